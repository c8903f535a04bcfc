/** Follows `#if` and its kin, as a compiler would that is given no `-D` and no header. */

import type { Span } from "../../text/source.js";

export interface Truth {
  readonly holds: boolean;
  /** A header or a compiler flag could make it otherwise. */
  readonly guessed: boolean;
}

/** What the file itself says of a macro: its text, if it has one. */
export type Lookup = (name: string) => { readonly text?: string; readonly guessed: boolean };

interface Group {
  readonly span: Span;
  readonly around: Truth;
  reading: Truth;
  taken: boolean;
}

const CERTAIN: Truth = { holds: true, guessed: false };
const TERM = /^(!*)(?:defined ?\(?(\w+)\)?|(\w+)(?:([=!<>]=|[<>])(\d+))?)$/;

export class Conditionals {
  readonly #open: Group[] = [];

  constructor(private readonly lookup: Lookup) {}

  /** Is the code at this point compiled? */
  get here(): Truth {
    return this.#open.at(-1)?.reading ?? CERTAIN;
  }

  /** The innermost conditional around this point. */
  get span(): Span {
    return this.#open.at(-1)!.span;
  }

  /** Takes any line for the preprocessor, without its `#`. */
  follow([keyword = "", ...rest]: readonly string[], span: Span): void {
    if (keyword === "endif") return void this.#open.pop();
    if (/^if(?:n?def)?$/.test(keyword)) {
      const around = this.here;
      this.#open.push({ span, around, reading: around, taken: false });
    } else if (!/^el(?:se|if(?:n?def)?)$/.test(keyword)) return;
    const group = this.#open.at(-1);
    if (!group) return;
    const own = group.taken ? { holds: false, guessed: false } : this.#test(keyword, rest.join(""));
    group.taken ||= own.holds;
    group.reading = {
      holds: group.around.holds && own.holds,
      guessed: group.reading.guessed || (group.around.holds && own.guessed),
    };
  }

  #test(keyword: string, text: string): Truth {
    if (keyword === "else") return CERTAIN;
    if (keyword.endsWith("def"))
      return this.#term(`${keyword.endsWith("ndef") ? "!" : ""}defined ${text}`);
    const ways = text.split("||").map((way) => way.split("&&").map((it) => this.#term(it)));
    return {
      holds: ways.some((terms) => terms.every(({ holds }) => holds)),
      guessed: ways.flat().some(({ guessed }) => guessed),
    };
  }

  /** Anything harder than one name or number, perhaps compared with a number, is guessed false. */
  #term(term: string): Truth {
    const [, nots, defined, operand, operator = "!=", limit = "0"] = TERM.exec(term) ?? [];
    if (nots === undefined) return { holds: false, guessed: true };
    const name = defined ?? operand;
    const { text, guessed } = /^\d/.test(name) ? { text: name, guessed: false } : this.lookup(name);
    const value = defined ? Number(text !== undefined) : Number(text ?? 0);
    if (Number.isNaN(value)) return { holds: false, guessed: true };
    const left = nots.length % 2 ? Number(!value) : value;
    const sign = "<=>"[Math.sign(left - Number(limit)) + 1];
    return { holds: operator === "!=" ? sign !== "=" : operator.includes(sign), guessed };
  }
}
