// What every page does: choosing a cell of a grid, and walking through the algorithm of ==.

/** @param {HTMLButtonElement} button */
function chooseCell(button) {
  for (const other of button.closest("tbody")?.querySelectorAll("[tabindex='0']") ?? []) {
    other.setAttribute("tabindex", "-1");
    other.removeAttribute("aria-pressed");
  }
  button.tabIndex = 0;
  button.setAttribute("aria-pressed", "true");
  button.focus();
  const template = /** @type {HTMLTemplateElement} */ (button.nextElementSibling);
  document.getElementById("why")?.replaceChildren(template.content.cloneNode(true));
  button.closest(".panes")?.scrollIntoView({ block: "nearest" });
  button.dispatchEvent(new Event("choose", { bubbles: true }));
}

/**
 * Shows a comparison as it stands after some of its steps. At first all are shown, and either button starts a walk.
 * @param {HTMLElement} figure
 * @param {number} direction
 */
function walk(figure, direction) {
  const visits = [...figure.querySelectorAll("div")].sort((a, b) => Number(a.dataset.turn) - Number(b.dataset.turn));
  const state = /** @type {HTMLElement} */ (figure.querySelector("figcaption code"));
  const start = (figure.dataset.start ??= state.textContent ?? "");
  const before = Number(figure.dataset.turn ?? (direction > 0 ? 0 : visits.length));
  const turn = Math.max(0, Math.min(visits.length, before + direction));
  figure.dataset.turn = String(turn);

  const current = visits[turn - 1];
  const lines = [...(figure.previousElementSibling?.querySelectorAll(":scope > li > .line[data-step]") ?? [])];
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
  (lines[turn - 1] ?? figure).dispatchEvent(new Event("choose", { bubbles: true }));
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
  if (!cell || !move) return;
  const row = cell.closest("tbody")?.rows[(cell.closest("tr")?.sectionRowIndex ?? 0) + move[0]];
  const next = row?.cells[cell.cellIndex + move[1]]?.querySelector("button");
  event.preventDefault();
  if (next) chooseCell(next);
});
