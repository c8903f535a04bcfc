/** An editor for one text, with inline diagnostics and a span that can be lit up. */

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { setDiagnostics } from "@codemirror/lint";
import {
  Compartment,
  EditorState,
  StateEffect,
  StateField,
  type Extension,
} from "@codemirror/state";
import { Decoration, EditorView, highlightSpecialChars, keymap } from "@codemirror/view";
import { lineNumbers, placeholder, type DecorationSet } from "@codemirror/view";
import type { Extent } from "../../render/pictures/sketch.js";
import type { Diagnostic } from "../../text/diagnostic.js";
import { highlighting, type Notation } from "./highlight.js";

const light = StateEffect.define<DecorationSet>();
const LIT = Decoration.mark({ class: "lit" });
const lit = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, docChanged }) =>
    effects.find((effect) => effect.is(light))?.value ?? (docChanged ? Decoration.none : old),
  provide: (field) => EditorView.decorations.from(field),
});

interface EditorOptions {
  readonly label: string;
  /** What it shows while it is empty. */
  readonly hint: string;
  readonly numbered: boolean;
  readonly edited: () => void;
}

export class Editor {
  readonly #view: EditorView;
  readonly #language = new Compartment();
  #notation: Notation | undefined;
  #isSetting = false;

  constructor(parent: Element, { label, hint, numbered, edited }: EditorOptions) {
    const extensions = [
      numbered ? lineNumbers() : [],
      history(),
      // Tab is left unbound, so that it moves the focus.
      keymap.of([...defaultKeymap, ...historyKeymap]),
      highlightSpecialChars(),
      placeholder(hint),
      lit,
      this.#language.of([]),
      EditorState.tabSize.of(8),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": label }),
      EditorView.updateListener.of(({ docChanged }) => {
        if (docChanged && !this.#isSetting) edited();
      }),
    ];
    this.#view = new EditorView({ parent, extensions });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** It can be undone, and does not count as an edit. */
  set text(insert: string) {
    this.#isSetting = true;
    const changes = { from: 0, to: this.#view.state.doc.length, insert };
    this.#view.dispatch({ changes, selection: { anchor: 0 }, userEvent: "set" });
    this.#isSetting = false;
  }

  /** As one step that can be undone, and shown. It does not count as an edit. */
  apply(edits: readonly { start: number; end: number; text: string }[]): void {
    this.#isSetting = true;
    const changes = edits.map(({ start, end, text }) => ({ from: start, to: end, insert: text }));
    const selection = { anchor: edits[0].start };
    this.#view.dispatch({ changes, selection, scrollIntoView: true, userEvent: "set" });
    this.#isSetting = false;
  }

  highlightAs(notation: Notation): void {
    if (notation === this.#notation) return;
    this.#notation = notation;
    this.#view.dispatch({ effects: this.#language.reconfigure(highlighting(notation)) });
  }

  /** The language marks the errors itself, so those of the last one go. */
  follow(language: Extension): void {
    this.#view.dispatch({ effects: this.#language.reconfigure(language) });
    this.mark([]);
  }

  mark(diagnostics: readonly Diagnostic[]): void {
    const { state } = this.#view;
    const marks = diagnostics.map(({ severity, message, notes, offset, end }) => {
      const from = Math.min(offset, state.doc.length);
      const to = Math.min(Math.max(end, from + 1), state.doc.lineAt(from).to);
      return { from, to, severity, message: [message, ...notes].join("\n") };
    });
    this.#view.dispatch(setDiagnostics(state, marks));
  }

  light(span: Extent | undefined): void {
    const fits = span && span.start < span.end && span.end <= this.#view.state.doc.length;
    const marks = Decoration.set(fits ? LIT.range(span.start, span.end) : []);
    this.#view.dispatch({ effects: light.of(marks) });
    if (fits) this.#scrollTo(span.start);
  }

  goTo(offset: number): void {
    const anchor = Math.min(offset, this.#view.state.doc.length);
    this.#view.dispatch({ selection: { anchor }, scrollIntoView: true });
    this.#view.focus();
  }

  /** Inside the editor only: the page must not move under the pointer. */
  #scrollTo(offset: number): void {
    const { scrollDOM } = this.#view;
    const { top } = this.#view.lineBlockAt(offset);
    const seen =
      top >= scrollDOM.scrollTop && top < scrollDOM.scrollTop + scrollDOM.clientHeight - 20;
    if (!seen) scrollDOM.scrollTop = top;
  }
}
