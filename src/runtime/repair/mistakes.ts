/** Groups a repair's changes into mistakes, and gives each its edit. */

import type { Edit } from "../api.js";
import { END_OF_INPUT, type Column } from "../tables.js";
import type { Editor } from "./editor.js";
import type { Lexeme } from "./lexemes.js";
import type { Change, Front } from "./recogniser.js";
import type { Probe } from "./token-texts.js";

/** Changes with no token of the input between them. */
export interface Mistake {
  readonly changes: Change[];
  /** The token that stays before it, which may be the one that it closes. */
  readonly after: Lexeme;
  readonly closer: string;
  readonly inserted: Column[];
  /** What it deletes. */
  start: number;
  end: number;
}

/** Between an edit and its neighbours: a blank where tokens would run together, always, or never. */
export const PADDINGS = ["needed", "always", "never"] as const;
export type Padding = (typeof PADDINGS)[number];

const PUNCTUATION = /[()[\]{};,]/;
const WORD = /[\p{L}\p{N}_]/u;

export function mistakesOf(editor: Editor, { change: latest }: Front): Mistake[] {
  const changes: Change[] = [];
  for (let change = latest; change; change = change.earlier) changes.push(change);
  const mistakes: Mistake[] = [];
  for (const change of changes.reverse()) {
    const { from, to, terminal, closer = "" } = change;
    if (closer || mistakes.at(-1)?.changes.at(-1)!.to !== from) {
      const after = closer ? to : from;
      mistakes.push({ changes: [], after, closer, inserted: [], start: after.end, end: after.end });
    }
    const mistake = mistakes.at(-1)!;
    mistake.changes.push(change);
    if (terminal !== undefined) mistake.inserted.push(terminal);
    else if (!closer) {
      if (from === mistake.after && !mistake.closer) mistake.start = editor.startAfter(from);
      mistake.end = to.end;
    }
  }
  return mistakes;
}

export class EditWriter {
  readonly #text: string;
  readonly #blank: string;
  readonly #joins = new Map<string, boolean>();

  constructor(
    editor: Editor,
    private readonly probe: Probe | undefined,
  ) {
    this.#text = editor.recogniser.lexemes.meter.source.text;
    const isSkipped = (blank: string): boolean => !probe || probe(blank)?.terminal === END_OF_INPUT;
    this.#blank = [" ", "\n", "\t"].find(isSkipped) ?? "";
  }

  edit({ after, closer, changes, start, end }: Mistake, padding: Padding): Edit {
    const words = changes.flatMap(({ text }) => text ?? []);
    const next = /^\S{0,8}/.exec(this.#text.slice(end, end + 8))![0];
    let previous = after.end === start ? this.#text.slice(after.start, start) + closer : " ";
    let text = closer;
    for (const [i, word] of [...words, next].entries()) {
      const isBlank = previous === " " || (word === "" && end < this.#text.length);
      if (padding === "always" ? !isBlank : padding === "needed" && this.#join(previous, word))
        text += this.#blank;
      if (i < words.length) text += previous = word;
    }
    return { start, end, text };
  }

  /** Would the two be read differently if they touched? */
  #join(left: string, right: string): boolean {
    if (left.trim() === "" || right.trim() === "") return false;
    if (WORD.test(left.at(-1)!) && WORD.test(right[0])) return true;
    if (!this.probe) return !PUNCTUATION.test(left.at(-1)! + right[0]);
    const key = `${left} ${right}`;
    if (!this.#joins.has(key)) {
      const token = this.probe(left + right);
      // An opening comment hides what follows, so that nothing is read at all.
      const isOpen = (): boolean => token!.terminal !== this.probe!(left)?.terminal;
      this.#joins.set(key, !token || token.end > left.length || isOpen());
    }
    return this.#joins.get(key)!;
  }
}
