// Hide answers. Until a person chooses, two programs that differ only in their outcome look the same.

/** @import { Part } from "./messages.js" */

/**
 * Every program gets these same covers, whatever is under them.
 * @type {{ question: string, kinds: Part["kind"][], otherwise: string }[]}
 */
export const COVERS = [
  { question: "What is printed?", kinds: ["output", "query"], otherwise: "Nothing is printed." },
  { question: "How does it end?", kinds: ["result", "error"], otherwise: "It has no result." },
  { question: "Why?", kinds: ["verdict", "steps", "aside", "folded"], otherwise: "There is nothing to explain." },
];

/**
 * Hides each cell's answer, from screen readers too, until it is chosen.
 * @param {HTMLElement} grid
 * @param {Set<string>} uncovered
 */
export function coverCells(grid, uncovered) {
  // The key tells which answers there are.
  for (const key of grid.querySelectorAll(".legend span")) key.remove();
  grid.querySelectorAll("td > button").forEach((button, index) => {
    if (uncovered.has(`${index}`)) return;
    const cell = /** @type {HTMLElement} */ (button.parentElement);
    const [className, mark, label] = [cell.className, button.textContent, button.ariaLabel];
    [cell.className, button.textContent, button.ariaLabel] = ["covered", "?", button.getAttribute("data-question")];
    button.addEventListener("choose", () => {
      [cell.className, button.textContent, button.ariaLabel] = [className, mark, label];
      uncovered.add(`${index}`);
    });
  });
}
