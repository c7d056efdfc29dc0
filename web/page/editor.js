// The code, with its surprises underlined and the subject of the chosen step marked.

import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { javascriptLanguage } from "@codemirror/lang-javascript";
import { bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers, placeholder, showTooltip } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

/** @import { DecorationSet } from "@codemirror/view" */
/** @import { Bytes } from "./messages.js" */
/** @typedef {{ range: Bytes, className: string }} Mark */

/** Some marks that are all replaced at once, and that follow the text as it is edited. */
function layer() {
  const replace = /** @type {import("@codemirror/state").StateEffectType<DecorationSet>} */ (StateEffect.define());
  const field = StateField.define({
    create: () => Decoration.none,
    update: (marks, { effects, changes }) => effects.find(effect => effect.is(replace))?.value ?? marks.map(changes),
    provide: field => EditorView.decorations.from(field),
  });
  return { replace, field };
}

export class Editor {
  #layers = { underlines: layer(), subject: layer() };
  #extensions;
  #view;

  /**
   * @param {HTMLElement} parent
   * @param {{ onEdit: () => void, onChoose: (byte: number) => string }} listeners The second is told where the cursor is put, and gives HTML to show there.
   */
  constructor(parent, { onEdit, onChoose }) {
    /** @type {StateField<import("@codemirror/view").Tooltip | null>} */
    const cause = StateField.define({
      create: () => /** @type {import("@codemirror/view").Tooltip | null} */ (null),
      update(shown, { docChanged, selection, effects, newDoc }) {
        if (docChanged || effects.length > 0) return null;
        const innerHTML = selection && onChoose(new TextEncoder().encode(newDoc.sliceString(0, selection.main.head)).length);
        if (!selection || !innerHTML) return selection ? null : shown;
        return { pos: selection.main.head, create: () => ({ offset: { x: -80, y: 6 }, dom: Object.assign(document.createElement("p"), { id: "cause", role: "status", innerHTML }) }) };
      },
      provide: field => showTooltip.from(field),
    });
    this.#extensions = [
      [lineNumbers(), history(), bracketMatching(), EditorView.lineWrapping, placeholder("Type or paste some JavaScript")],
      [keymap.of([...defaultKeymap, ...historyKeymap]), javascriptLanguage, syntaxHighlighting(classHighlighter), cause],
      Object.values(this.#layers).map(({ field }) => field),
      EditorView.contentAttributes.of({ "aria-label": "JavaScript code", tabindex: "0" }),
      // A browser takes minutes to put thousands of lines into the document by itself.
      EditorView.domEventHandlers({
        beforeinput({ inputType, data }, view) {
          const lines = inputType === "insertText" && data?.includes("\n") && data;
          if (lines) view.dispatch(view.state.replaceSelection(lines));
          return Boolean(lines);
        },
      }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onEdit()),
    ];
    this.#view = new EditorView({ parent });
  }

  /** A lone surrogate becomes U+FFFD, as the engine reads UTF-8. */
  get code() {
    return this.#view.state.doc.toString().toWellFormed();
  }

  /**
   * Starts afresh, with nothing to undo.
   * @param {string} doc
   */
  load(doc) {
    this.#view.setState(EditorState.create({ doc, extensions: this.#extensions }));
  }

  /**
   * One Undo reverses them all.
   * @param {{ range: Bytes, text: string }[]} edits
   */
  replace(edits) {
    const positionOf = this.#positions();
    const changes = edits.map(({ range, text }) => ({ from: positionOf(range[0]), to: positionOf(range[1]), insert: text }));
    this.#view.dispatch({ changes, annotations: isolateHistory.of("full") });
  }

  focus() {
    this.#view.focus();
  }

  /** Gives a way to find the position of a byte of UTF-8. */
  #positions() {
    const positions = [0];
    for (const byte of new TextEncoder().encode(this.code)) {
      positions.push(positions[positions.length - 1] + (byte >= 0xf0 ? 2 : byte >> 6 === 2 ? 0 : 1));
    }
    return (/** @type {number} */ byte) => positions[Math.min(byte, positions.length - 1)];
  }

  /**
   * An empty range stands for the word that starts there.
   * @param {"underlines" | "subject"} name
   * @param {Mark[]} marks
   */
  mark(name, marks) {
    const [{ state }, positionOf] = [this.#view, this.#positions()];
    const ranges = marks.flatMap(({ range, className }) => {
      const [from, end] = range.map(positionOf);
      const to = end > from ? end : Math.min(state.doc.length, Math.max(from + 1, state.wordAt(from)?.to ?? 0));
      return to > from ? [Decoration.mark({ class: className }).range(from, to)] : [];
    });
    this.#view.dispatch({ effects: this.#layers[name].replace.of(Decoration.set(ranges, true)) });
    if (name === "subject" && ranges.length > 0) this.#scrollTo(ranges[0].from);
  }

  /**
   * Scrolls the editor alone, and not the page.
   * @param {number} position
   */
  #scrollTo(position) {
    const { top, bottom } = this.#view.lineBlockAt(position);
    const scroller = this.#view.scrollDOM;
    if (top < scroller.scrollTop || bottom > scroller.scrollTop + scroller.clientHeight) {
      scroller.scrollTop = top - scroller.clientHeight / 3;
    }
  }

  /** @param {number} number */
  goToLine(number) {
    const { doc } = this.#view.state;
    this.#view.dispatch({ selection: { anchor: doc.line(Math.min(Math.max(Math.floor(number) || 1, 1), doc.lines)).from }, scrollIntoView: true });
  }
}
