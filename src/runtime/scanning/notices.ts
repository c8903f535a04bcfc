/** What a lexer has to say about text that it has gone past, and text that it dropped. */

import { diagnostic, type Diagnostic } from "../../text/diagnostic.js";
import { quoted } from "../../text/excerpt.js";
import type { Source } from "../../text/source.js";
import type { ParseError } from "../api.js";

interface Notice {
  readonly start: number;
  end: number;
  /** Without one, the text was dropped. */
  readonly report?: { readonly message: string; readonly notes: readonly string[] };
  /** Dropped text is only warned of, and so is a report that comes with a token. */
  readonly isError?: boolean;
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
    if (last?.end === notice.start && !last.report && !notice.report) last.end = notice.end;
    else this.#all.push(notice);
  }

  /** A caller's lexer has made a token of this text, and so overruled the flex file. */
  withdraw(start: number, end: number): void {
    const all = this.#all;
    for (let i = all.length - 1; i >= this.#heard && all[i].start >= start; i--) {
      const isAboutToken = all[i].report && all[i].start === start && all[i].end === end;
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
      const { start, end, report, isError } = this.#all[this.#heard];
      if (!isError) continue;
      const found = diagnostic(
        "error",
        this.source.span(start, end),
        report!.message,
        report!.notes,
      );
      errors.push({ ...found, found: this.source.text.slice(start, end), expected: [] });
    }
    return errors;
  }

  /** The first warning stands for all. */
  warning(): Diagnostic | undefined {
    if (this.#all.length === 0) return undefined;
    const [first, ...others] = this.#all.filter(({ isError }) => !isError);
    if (!first) return undefined;
    const { source } = this;
    const { start, end, report } = first;
    const { length } = others;
    const more = length > 0 ? ` (and warns in ${length} more place${length > 1 ? "s" : ""})` : "";
    const { message, notes } = report ?? {
      message: `the lexer has no token for ${quoted(source.text.slice(start, end))}, and drops it`,
      notes: [
        "give the flex file a rule for it; a last rule `. return yytext[0];` makes it a syntax error",
      ],
    };
    return diagnostic("warning", source.span(start, end), message + more, notes);
  }
}
