// The code, with its surprises underlined and the subject of the chosen step marked.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { javascriptLanguage } from "@codemirror/lang-javascript";
import { bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

/** @import { DecorationSet } from "@codemirror/view" */
/** @import { Bytes } from "./messages.js" */
/** @typedef {{ range: Bytes, className: string, title?: string }} Mark */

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
  #bytes = new Uint8Array();
  #view;

  /**
   * @param {HTMLElement} parent
   * @param {{ onEdit: () => void, onChoose: (byte: number) => void }} listeners The second is told where the cursor is put.
   */
  constructor(parent, { onEdit, onChoose }) {
    const extensions = [
      [lineNumbers(), history(), bracketMatching(), EditorView.lineWrapping, placeholder("Type or paste some JavaScript")],
      [keymap.of([...defaultKeymap, ...historyKeymap]), javascriptLanguage, syntaxHighlighting(classHighlighter)],
      Object.values(this.#layers).map(({ field }) => field),
      EditorView.contentAttributes.of({ "aria-label": "JavaScript code", tabindex: "0" }),
      EditorView.updateListener.of(({ docChanged, selectionSet, state }) => {
        if (docChanged) {
          this.#bytes = new TextEncoder().encode(state.doc.toString());
          onEdit();
        } else if (selectionSet) {
          onChoose(new TextEncoder().encode(state.sliceDoc(0, state.selection.main.head)).length);
        }
      }),
    ];
    this.#view = new EditorView({ parent, extensions });
  }

  /** A lone surrogate becomes U+FFFD, as the engine reads UTF-8. */
  get code() {
    return this.slice([0, this.#bytes.length]);
  }

  set code(code) {
    this.#view.dispatch({ changes: { from: 0, to: this.#view.state.doc.length, insert: code } });
  }

  /** @param {Bytes} range */
  slice(range) {
    return new TextDecoder("utf-8", { ignoreBOM: true }).decode(this.#bytes.subarray(...range));
  }

  /**
   * An empty range stands for the word that starts there.
   * @param {"underlines" | "subject"} name
   * @param {Mark[]} marks
   */
  mark(name, marks) {
    const { state } = this.#view;
    const ranges = marks.flatMap(({ range, className, title }) => {
      const [from, end] = range.map(byte => this.slice([0, byte]).length);
      const to = end > from ? end : Math.min(state.doc.length, Math.max(from + 1, state.wordAt(from)?.to ?? 0));
      return to > from ? [Decoration.mark({ class: className, attributes: title ? { title } : {} }).range(from, to)] : [];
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
    this.#view.dispatch({ selection: { anchor: doc.line(Math.min(number, doc.lines)).from }, scrollIntoView: true });
  }
}
