// Shows the engine's answer, and ties each part of it to the code that it is about.

/** @import { Editor } from "./editor.js" */
/** @import { Bytes, Part } from "./messages.js" */

/** @type {Partial<Record<Part["kind"], string>>} */
const QUESTIONS = { output: "What is printed?", result: "What is the result?", error: "How does it end?" };

export class Answers {
  /** @type {Map<Element, Part>} */
  #parts = new Map();
  #container;
  #editor;

  /**
   * @param {HTMLElement} container
   * @param {Editor} editor
   */
  constructor(container, editor) {
    this.#container = container;
    this.#editor = editor;
    for (const type of ["click", "focusin", "choose"]) {
      container.addEventListener(type, event => event.target instanceof Element && this.#choose(event.target, event));
    }
  }

  /**
   * @param {Part[]} parts The engine has escaped whatever text of the user's is in their HTML.
   * @param {boolean} isQuiz
   */
  show(parts, isQuiz) {
    this.#parts.clear();
    const elements = parts.filter(part => !isQuiz || part.kind !== "summary").map(part => {
      const element = Object.assign(document.createElement("div"), { className: "part", innerHTML: part.html });
      this.#parts.set(element, part);
      if (part.kind === "steps") for (const line of element.querySelectorAll(".line")) line.setAttribute("tabindex", "0");
      for (const link of element.querySelectorAll(".citation")) link.setAttribute("target", "_blank");
      if (isQuiz && part.kind === "grid") coverCells(element);
      return isQuiz && !["aside", "grid"].includes(part.kind) ? this.#covered(element, part) : element;
    });
    this.#container.replaceChildren(...elements);
    const underlines = parts.flatMap(({ kind, range, cause }) =>
      range && !isQuiz && (cause || kind === "error") ? [{ range, className: cause ? "is-surprise" : "is-error", title: cause ?? "" }] : [],
    );
    this.#editor.mark("underlines", underlines);
    this.#editor.mark("subject", []);
  }

  /**
   * Brings forward the innermost surprise at a place in the code, and gives its cause.
   * @param {number} byte
   */
  chooseSurpriseAt(byte) {
    const size = (/** @type {Part} */ { range }) => (range ? range[1] - range[0] : 0);
    const found = [...this.#parts]
      .filter(([element, { range, cause }]) => element.isConnected && cause && range && range[0] <= byte && byte <= range[1])
      .sort(([, a], [, b]) => size(a) - size(b))
      .at(0);
    for (const element of this.#parts.keys()) element.classList.toggle("chosen", element === found?.[0]);
    // Where the answers are below the code, scrolling to them would take the cursor out of sight.
    if (getComputedStyle(this.#container).overflowY === "auto") found?.[0].scrollIntoView({ block: "nearest" });
    return found?.[1].cause ?? "";
  }

  /**
   * @param {HTMLElement} element
   * @param {Part} part
   */
  #covered(element, { kind, range }) {
    const question = QUESTIONS[kind] ?? `${range ? this.#editor.slice(range).slice(0, 200) : "Code in a string"} → ?`;
    const cover = Object.assign(document.createElement("button"), { className: "card cover", textContent: question });
    cover.onclick = () => {
      cover.replaceWith(element);
      element.tabIndex = -1;
      element.focus();
    };
    return cover;
  }

  /**
   * @param {Element} target
   * @param {Event} event
   */
  #choose(target, event) {
    const line = /^#line-(\d+)$/.exec(target.getAttribute("href") ?? "");
    if (line && event.type === "click") {
      event.preventDefault();
      this.#editor.goToLine(Number(line[1]));
    }
    const part = this.#parts.get(target.closest(".part") ?? target);
    if (part?.kind !== "steps" || (target.closest(".algorithm") && event.type !== "choose")) return;
    const range = subjectOf(target, part);
    for (const old of this.#container.querySelectorAll(".line[aria-current]")) old.removeAttribute("aria-current");
    target.closest(".line")?.setAttribute("aria-current", "step");
    this.#editor.mark("subject", range ? [{ range, className: "is-subject" }] : []);
  }
}

/**
 * A line that names no code of its own is about the same code as the line above it.
 * @param {Element} target
 * @param {Part} part
 * @returns {Bytes | null | undefined}
 */
function subjectOf(target, part) {
  for (let item = target.closest("li"); item; item = item.parentElement?.closest("li") ?? null) {
    const { span, side } = /** @type {HTMLElement | null} */ (item.querySelector(":scope > .line"))?.dataset ?? {};
    const isOutermost = !item.parentElement?.closest("li");
    if (span) return /** @type {Bytes} */ (span.split(" ").map(Number));
    if (side && isOutermost && part.operands) return part.operands[Number(side)];
  }
  return part.range;
}

/**
 * Hides each cell's answer, from screen readers too, until it is chosen.
 * @param {HTMLElement} grid
 */
function coverCells(grid) {
  for (const button of grid.querySelectorAll("td > button")) {
    const cell = /** @type {HTMLElement} */ (button.parentElement);
    const [className, mark, label] = [cell.className, button.textContent, button.ariaLabel];
    [cell.className, button.textContent, button.ariaLabel] = ["no", "?", button.getAttribute("data-question")];
    button.addEventListener("choose", () => ([cell.className, button.textContent, button.ariaLabel] = [className, mark, label]));
  }
}
