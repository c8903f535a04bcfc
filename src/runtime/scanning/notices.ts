/** What a lexer has to say about text that it has gone past: errors, and text that it dropped. */

import { diagnostic, type Diagnostic } from "../../text/diagnostic.js";
import { quoted } from "../../text/excerpt.js";
import type { Source } from "../../text/source.js";
import type { ParseError } from "../api.js";

interface Notice {
  readonly start: number;
  end: number;
  /** Without one, the text was dropped. */
  readonly error?: { readonly message: string; readonly notes: readonly string[] };
}

export class Notices {
  #all: Notice[] = [];
  /** How many have been looked at by `errorsUpTo`. */
  #heard = 0;

  constructor(private readonly source: Source) {}

  /** Text may be scanned more than once, so a notice counts only if it comes after the last. */
  add(notice: Notice): void {
    const last = this.#all.at(-1);
    if (last && (notice.start < last.end || notice.start === last.start)) return;
    if (last?.end === notice.start && !last.error && !notice.error) last.end = notice.end;
    else this.#all.push(notice);
  }

  /** A caller's lexer has made a token of this text, and so overruled the flex file. */
  withdraw(start: number, end: number): void {
    const all = this.#all;
    for (let i = all.length - 1; i >= this.#heard && all[i].start >= start; i--) {
      const isAboutToken = all[i].error && all[i].start === start && all[i].end === end;
      if (all[i].start < end && !isAboutToken) all.splice(i, 1);
    }
  }

  /** Gives each error once. */
  errorsUpTo(offset: number): ParseError[] {
    const errors = [];
    for (
      ;
      this.#heard < this.#all.length && this.#all[this.#heard].start <= offset;
      this.#heard++
    ) {
      const { start, end, error } = this.#all[this.#heard];
      const found =
        error && diagnostic("error", this.source.span(start, end), error.message, error.notes);
      if (found) errors.push({ ...found, found: this.source.text.slice(start, end), expected: [] });
    }
    return errors;
  }

  /** One warning stands for all that was dropped. */
  warning(): Diagnostic | undefined {
    if (this.#all.length === 0) return undefined;
    const [first, ...others] = this.#all.filter(({ error }) => !error);
    if (!first) return undefined;
    const { start, end } = first;
    const more =
      others.length > 0
        ? ` (and text in ${others.length} more place${others.length > 1 ? "s" : ""})`
        : "";
    const message = `the lexer has no token for ${quoted(this.source.text.slice(start, end))}, and drops it${more}`;
    const note =
      "give the flex file a rule for it; a last rule `. return yytext[0];` makes it a syntax error";
    return diagnostic("warning", this.source.span(start, end), message, [note]);
  }
}
