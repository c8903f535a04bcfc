/** Random texts of tokens and comments, which reach the escapes and rare characters that short samples miss. */

import type { Grammar, Terminal } from "../../grammar/grammar.js";
import type { LexerRule } from "../../grammar/lexer.js";
import type { Pattern } from "../../grammar/pattern.js";
import { intersection, type CharSet } from "../../text/charset.js";
import { READABLE, Samples } from "./samples.js";

/** A whole number from 0 to `most`. */
export type Random = (most: number) => number;

/** After this many choices, the rest of a text is as short as it can be. */
const MOST_CHOICES = 40;
const MOST_REPEATS = 4;
const MOST_RULES = 8;
const PRINTABLE: CharSet = [0x20, 0x7f];
/** A lone surrogate is no text. */
const WELL_FORMED: CharSet = [0, 0xd800, 0xe000, 0x110000];

/** Conditions and rival tokens are not heeded, so only a parse shows whether a text will do. */
export class RandomTexts {
  readonly #samples = new Samples(READABLE);
  readonly #layouts: Pattern[];

  constructor(private readonly grammar: Grammar) {
    const between = grammar.productions.flatMap(({ rhs }) => rhs.map(({ layout }) => layout));
    this.#layouts = [...new Set([grammar.layout, ...between])].flatMap((it) => it?.pattern ?? []);
  }

  token(terminal: Terminal, random: Random): string | undefined {
    if (terminal.pattern) return this.#match(terminal.pattern, random);
    return this.#byRules(({ result }) => result === terminal, random);
  }

  /** Something to skip that is more than white space. */
  comment(random: Random): string | undefined {
    const text =
      this.#layouts.length > 0
        ? this.#match(pick(this.#layouts, random), random)
        : this.#byRules(
            (rule, mode) => rule.result === "skip" && modeAfter(rule, mode) === 0,
            random,
          );
    return text?.trim() ? text : undefined;
  }

  /** Follows a flex lexer through rules that give no token, up to one that `ends` the text. */
  #byRules(ends: (rule: LexerRule, mode: number) => boolean, random: Random): string | undefined {
    const rules = this.grammar.lexer?.rules.filter(({ pattern }) => pattern !== "end") ?? [];
    let text = "";
    for (let mode = 0, step = 0; step < MOST_RULES; step++) {
      const leadsOn = (rule: LexerRule): boolean =>
        rule.result === "more" || (rule.result === "skip" && modeAfter(rule, mode) !== 0);
      const open = rules.filter((it) => it.modes.includes(mode) && (ends(it, mode) || leadsOn(it)));
      if (open.length === 0) break;
      const rule = pick(open, random);
      text += Array.from(this.#match(rule.pattern as Pattern, random))
        .slice(0, rule.keep)
        .join("");
      if (ends(rule, mode)) return text;
      mode = modeAfter(rule, mode);
    }
    return undefined;
  }

  #match(root: Pattern, random: Random): string {
    let text = "";
    const todo = [root];
    for (let choices = 0, pattern = todo.pop(); pattern; pattern = todo.pop()) {
      if (choices >= MOST_CHOICES) text += this.#samples.of(pattern).at(0) ?? "";
      else if (pattern.kind === "set") text += characterIn(pattern.set, random);
      else if (pattern.kind === "sequence")
        for (const it of pattern.items.toReversed()) todo.push(it);
      else if (pattern.kind === "reject") todo.push(pattern.item);
      else if (pattern.kind !== "condition") {
        choices++;
        if (pattern.kind === "lexical") todo.push(pattern.body);
        else if (pattern.kind === "repeat")
          todo.push(...Array<Pattern>(random(MOST_REPEATS)).fill(pattern.item));
        else if (pattern.items.length > 0) todo.push(pick(pattern.items, random));
      }
    }
    return text;
  }
}

const pick = <T>(items: readonly T[], random: Random): T => items[random(items.length - 1)];

/** A pop is taken to lead back to the first start condition. */
const modeAfter = ({ change }: LexerRule, mode: number): number =>
  !change ? mode : "mode" in change ? change.mode : 0;

/** Mostly printable ASCII, where the set has some. */
function characterIn(whole: CharSet, random: Random): string {
  const printable = intersection(whole, PRINTABLE);
  const set = printable.length > 0 && random(7) > 0 ? printable : intersection(whole, WELL_FORMED);
  if (set.length === 0) return "";
  const first = 2 * random(set.length / 2 - 1);
  return String.fromCodePoint(set[first] + random(set[first + 1] - set[first] - 1));
}
