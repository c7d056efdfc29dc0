// What every page does: choosing a cell of a grid, and walking through the algorithm of ==.

/** @param {HTMLButtonElement} button */
function focusCell(button) {
  button.closest("tbody")?.querySelector("[tabindex='0']")?.setAttribute("tabindex", "-1");
  button.tabIndex = 0;
  button.focus();
  button.scrollIntoView({ block: "nearest", inline: "nearest" });
}

/** @param {HTMLButtonElement} button */
function chooseCell(button) {
  button.closest("tbody")?.querySelector("[aria-pressed]")?.removeAttribute("aria-pressed");
  button.setAttribute("aria-pressed", "true");
  focusCell(button);
  const template = /** @type {HTMLTemplateElement} */ (button.nextElementSibling);
  document.getElementById("why")?.replaceChildren(template.content.cloneNode(true));
  button.closest(".panes")?.scrollIntoView({ block: "nearest" });
  button.dispatchEvent(new Event("choose", { bubbles: true }));
}

/** @param {Element} figure */
const linesBeside = figure => [...(figure.previousElementSibling?.querySelectorAll(":scope > li > .line[data-step]") ?? [])];

/**
 * Shows a comparison as it stands after some of its steps, in the algorithm and in the list beside it.
 * @param {HTMLElement} figure
 * @param {number} wanted
 */
function walkTo(figure, wanted) {
  const visits = [...figure.querySelectorAll("div")].sort((a, b) => Number(a.dataset.turn) - Number(b.dataset.turn));
  const state = /** @type {HTMLElement} */ (figure.querySelector("figcaption code"));
  const start = (figure.dataset.start ??= state.textContent ?? "");
  const turn = Math.max(0, Math.min(visits.length, wanted));
  figure.dataset.turn = String(turn);

  const current = visits[turn - 1];
  const lines = linesBeside(figure);
  for (const old of figure.parentElement?.querySelectorAll("[aria-current]") ?? []) old.removeAttribute("aria-current");
  for (const element of [current, lines[turn - 1]]) element?.setAttribute("aria-current", "step");
  visits.forEach((visit, index) => visit.classList.toggle("ahead", index >= turn));
  const rows = [...figure.querySelectorAll("li")];
  const taken = rows.findIndex(row => row === current?.parentElement);
  rows.forEach((row, index) => row.classList.toggle("passed", index < taken));
  state.textContent = current?.lastElementChild?.textContent ?? start;
  const [back, next] = figure.querySelectorAll("button");
  back.setAttribute("aria-disabled", String(turn === 0));
  next.setAttribute("aria-disabled", String(turn === visits.length));
  return lines[turn - 1] ?? figure;
}

/**
 * At first all the steps are shown, and either button starts a walk.
 * @param {HTMLElement} figure
 * @param {number} direction
 */
function walk(figure, direction) {
  const before = Number(figure.dataset.turn ?? (direction > 0 ? 0 : linesBeside(figure).length));
  walkTo(figure, before + direction).dispatchEvent(new Event("choose", { bubbles: true }));
}

// Choosing a line of the list brings the algorithm to the same step.
for (const type of ["click", "focusin"]) {
  document.addEventListener(type, ({ target }) => {
    const item = target instanceof Element && target.closest(".beside > .lines > li");
    const figure = item && item.parentElement?.nextElementSibling;
    if (!item || !(figure instanceof HTMLElement)) return;
    const isReached = (/** @type {Element} */ line) => !(line.compareDocumentPosition(item) & Node.DOCUMENT_POSITION_PRECEDING) || item.contains(line);
    walkTo(figure, linesBeside(figure).filter(isReached).length);
  }, { capture: true });
}

document.addEventListener("click", ({ target }) => {
  if (!(target instanceof HTMLElement)) return;
  const cell = target.closest("td")?.querySelector("button");
  const figure = target.closest("figure");
  if (cell) chooseCell(cell);
  else if (figure && target.dataset.walk) walk(figure, Number(target.dataset.walk));
});

/** @type {Record<string, [number, number] | undefined>} */
const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

document.addEventListener("keydown", event => {
  const cell = event.target instanceof HTMLElement && event.target.closest("td");
  const move = MOVES[event.key];
  if (!cell || !move || event.altKey || event.ctrlKey || event.metaKey) return;
  const row = cell.closest("tbody")?.rows[(cell.closest("tr")?.sectionRowIndex ?? 0) + move[0]];
  const next = row?.cells[cell.cellIndex + move[1]]?.querySelector("button");
  event.preventDefault();
  // A covered cell stays covered until it is chosen.
  if (next) (next.closest(".covered") ? focusCell : chooseCell)(next);
});
