/**
 * The C preprocessor, as it would run with no `-D` and no headers. Macros are expanded by Prosser's
 * algorithm, in which each token carries the set of macros that may not expand it again.
 */

import { integer, OPERATIONS, type Operator } from "../../text/c-values.js";
import type { Budget } from "../../text/limits.js";
import { textOf, type Span } from "../../text/source.js";
import { Fault } from "../faults.js";
import { ExpressionParser } from "./expressions.js";
import type { Expression } from "./syntax.js";
import { closing, isName, spell, tokenise, type Token } from "./tokens.js";

interface Macro {
  /** A macro may have none, not even an empty list. The last of a variadic one takes the rest. */
  readonly parameters?: readonly string[];
  readonly isVariadic?: boolean;
  readonly body: readonly Token[];
}

/** An `#if` with its `#elif`s and `#else`. */
interface Group {
  isActive: boolean;
  /** Has a branch been chosen, or is the whole group inside one that was not? */
  isSettled: boolean;
  /** The open names in its conditions so far. */
  readonly open: [name: string, condition: Span][];
}

const MOST_TOKENS = 200_000;
const word = (text: string): Token => ({ text, spaced: true });

export class Preprocessor {
  /** The names that conditions ask about and the file leaves open, each with its first condition. */
  readonly openNames = new Map<string, Span>();
  readonly #macros = new Map<string, Macro | undefined>();
  #groups: Group[] = [];
  #span!: Span;
  #produced = 0;

  constructor(
    private readonly budget: Budget,
    /** These names keep their meaning, whatever the file defines. */
    private readonly isReserved: (name: string) => boolean,
    /** Conditions on these open names come out the other way. */
    private readonly inverted: readonly string[] = [],
  ) {}

  /** The tokens of pieces of code that follow each other. Their macros stay defined. */
  run(...pieces: Span[]): Token[] {
    this.#groups = [];
    return pieces.flatMap((span) => {
      this.#span = span;
      this.#produced = 0;
      return this.#piece(tokenise(textOf(span)));
    });
  }

  #piece(tokens: readonly Token[]): Token[] {
    const startsDirective = ({ text, startsLine }: Token): boolean => text === "#" && !!startsLine;
    const output: Token[][] = [];
    for (let at = 0, end = 1; at < tokens.length; at = end++) {
      const isDirective = startsDirective(tokens[at]);
      while (
        end < tokens.length &&
        !(isDirective ? tokens[end].startsLine : startsDirective(tokens[end]))
      )
        end++;
      if (!isDirective || /^(?:define|undef)$/.test(tokens[at + 1]?.text)) this.#noteOpenNames();
      if (isDirective) this.#obey(tokens.slice(at, end), spell(tokens.slice(end, end + 3)));
      else if (this.#isActive) output.push(this.#expand(tokens.slice(at, end), 0));
    }
    return output.flat();
  }

  /** A condition that guards only `#include`s and the like decides nothing here. */
  #noteOpenNames(): void {
    for (const [name, span] of this.#groups.flatMap(({ open }) => open.splice(0)))
      if (!this.openNames.has(name)) this.openNames.set(name, span);
  }

  get #isActive(): boolean {
    return this.#groups.at(-1)?.isActive ?? true;
  }

  #obey(line: readonly Token[], following: string): void {
    const keyword = line.at(1)?.text ?? "";
    const name = line.at(2)?.text ?? "";
    if (/^if(?:n?def)?$/.test(keyword))
      this.#groups.push({ isActive: false, isSettled: !this.#isActive, open: [] });
    const group = this.#groups.at(-1);
    if (keyword === "endif") this.#groups.pop();
    else if (group && /^(?:else|(?:el)?if(?:n?def)?)$/.test(keyword)) {
      // `#ifndef X` before `#define X` gives a default, which is no guess.
      if (
        keyword === "ifndef" &&
        following.replace(/^# /, "#") === `#define ${name}` &&
        !group.isSettled
      )
        this.#macros.set(name, this.#macros.get(name));
      group.isActive =
        !group.isSettled && (keyword === "else" || this.#holds(keyword, line, group));
      group.isSettled ||= group.isActive;
    } else if (this.#isActive && isName(name) && !this.isReserved(name)) {
      if (keyword === "define") this.#macros.set(name, macroOf(line.slice(3)));
      if (keyword === "undef") this.#macros.set(name, undefined);
    }
  }

  #holds(keyword: string, line: readonly Token[], group: Group): boolean {
    const open: string[] = [];
    const known = (name: string): boolean =>
      this.#macros.has(name) || this.isReserved(name) || !open.push(name);
    const asked = keyword.endsWith("def") ? [word("defined"), ...line.slice(2, 3)] : line.slice(2);
    const tested: Token[] = [];
    for (let at = 0; at < asked.length; at++) {
      if (asked[at].text !== "defined") tested.push(asked[at]);
      else {
        const name = spell(asked.slice(at + 1, (at = closing(asked, at + 1)) + 1)).replace(
          /[() ]/g,
          "",
        );
        tested.push(word(known(name) && this.#macros.get(name) ? "1" : "0"));
      }
    }
    const tokens = this.#expand(tested, 0);
    for (const { text } of tokens) if (isName(text)) known(text);
    const parser = new ExpressionParser(tokens, (depth) => this.#checkDepth(depth));
    const test = parser.attempt(() => parser.expression());
    const { source, start } = this.#span;
    const end = line.at(-1)!.offset! + line.at(-1)!.text.length;
    const span = source.span(start + line[0].offset!, start + end);
    for (const name of open) group.open.push([name, span]);
    const holds = Boolean(test && valueOf(test)) !== keyword.endsWith("ndef");
    return holds !== open.some((name) => this.inverted.includes(name));
  }

  #expand(tokens: readonly Token[], depth: number): Token[] {
    this.#checkDepth(depth);
    const output: Token[] = [];
    const pending = tokens.toReversed();
    for (let token; (token = pending.pop());) {
      const macro = token.hidden?.has(token.text) ? undefined : this.#macros.get(token.text);
      if (!macro || (macro.parameters && pending.at(-1)?.text !== "(")) {
        output.push(token);
        continue;
      }
      const body = this.#substitute(
        macro,
        macro.parameters ? takeArguments(pending, macro) : [],
        depth,
      );
      const hidden = new Set([...(token.hidden ?? []), token.text]);
      this.#checkDepth(hidden.size);
      this.#count(body.length + 1);
      for (const [i, part] of [...body.entries()].reverse()) {
        const all = part.hidden ? new Set([...part.hidden, ...hidden]) : hidden;
        pending.push({ text: part.text, spaced: (i === 0 ? token : part).spaced, hidden: all });
      }
    }
    return output;
  }

  #substitute({ parameters = [], body }: Macro, given: readonly Token[][], depth: number): Token[] {
    const argument = (token?: Token): Token[] | undefined => {
      const index = parameters.indexOf(token?.text ?? "");
      return index < 0 ? undefined : (given[index] ?? []);
    };
    const result: Token[] = [];
    let previous: Token[] = [];
    for (let at = 0; at < body.length; at++) {
      const pastes = body[at].text === "##" && at + 1 < body.length;
      const quotes = body[at].text === "#" && argument(body[at + 1]) !== undefined;
      if (pastes || quotes) at++;
      const raw = argument(body[at]);
      let tokens = quotes ? [word(JSON.stringify(spell(raw!)))] : (raw ?? [body[at]]);
      if (raw && !pastes && body[at + 1]?.text !== "##") tokens = this.#expand(tokens, depth + 1);
      // GNU's `, ## __VA_ARGS__` drops the comma if nothing follows it, and pastes nothing.
      if (pastes && previous.at(-1)?.text === ",") result.length -= Number(tokens.length === 0);
      else if (pastes && previous.length > 0 && tokens.length > 0)
        tokens = [word(result.pop()!.text + tokens[0].text), ...tokens.slice(1)];
      this.#count(tokens.length);
      for (const token of (previous = tokens)) result.push(token);
    }
    return result;
  }

  #count(tokens: number): void {
    if ((this.#produced += tokens) <= MOST_TOKENS) return;
    const { source, start } = this.#span;
    throw new Fault(source.span(start), "the macros in this code grow too large", "simplify them");
  }

  #checkDepth(depth: number): void {
    this.budget.check("nesting", depth, "levels of nesting in macros", this.#span);
  }
}

/** From the tokens after the name in `#define`. */
function macroOf(tokens: readonly Token[]): Macro {
  if (tokens[0]?.text !== "(" || tokens[0].spaced) return { body: tokens };
  const end = closing(tokens, 0);
  const list = spell(tokens.slice(1, end));
  const parameters = list.split(",").map((it) => it.replace("...", "").trim() || "__VA_ARGS__");
  return { parameters, isVariadic: list.endsWith("..."), body: tokens.slice(end + 1) };
}

/** Takes `(a, b)` off the end of the reversed tokens. Only round brackets protect a comma. */
function takeArguments(pending: Token[], { parameters, isVariadic }: Macro): Token[][] {
  const given: Token[][] = [[]];
  pending.pop();
  for (let depth = 1, token; (token = pending.pop());) {
    depth += Number(token.text === "(") - Number(token.text === ")");
    if (depth === 0) break;
    const isRest = isVariadic && given.length === parameters!.length;
    if (depth === 1 && token.text === "," && !isRest) given.push([]);
    else given.at(-1)!.push(token);
  }
  return given;
}

/** In a condition, a name that is left is 0. */
function valueOf(test: Expression): number {
  if (test.kind === "number") return test.value;
  if (test.kind === "conditional") return valueOf(valueOf(test.test) ? test.yes : test.no);
  if (test.kind === "unary") {
    const value = valueOf(test.operand);
    return { "-": -value, "!": Number(!value), "~": ~value }[test.operator] ?? value;
  }
  if (test.kind !== "binary") return 0;
  const [left, right] = [valueOf(test.left), valueOf(test.right)];
  if (test.operator === "&&" || test.operator === "||")
    return Number(Boolean(test.operator === "&&" ? left && right : left || right));
  return test.operator === ","
    ? right
    : integer(OPERATIONS[test.operator as Operator](left, right, 0));
}
