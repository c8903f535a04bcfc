/** The macros and functions that a flex file defines, through which its actions may act. */

import { textOf, type Span } from "../../text/source.js";
import { CodeScanner } from "../c/code.js";
import { Fault } from "../faults.js";
import { Conditionals, type Lookup } from "./conditionals.js";

/** Tokens of C code. */
export type Code = readonly string[];

export interface Definition {
  /** A macro may have none, not even an empty list. */
  readonly parameters?: readonly string[];
  readonly body: Code;
  readonly guesses?: readonly Guess[];
}

/** A token that is compiled, or not, by a conditional whose outcome the file does not tell. */
export interface Guess {
  readonly token: string;
  readonly conditional: Span;
  /** Its place among the tokens that were kept. */
  readonly at: number;
}

const MOST_EXPANSIONS = 1000;
const MOST_DEPTH = 32;
const MOST_TOKENS = 100_000;

export const isName = (token: string | undefined): boolean => /^[A-Za-z_]/.test(token ?? "");
export const nestingOf = (token: string): number =>
  Number("([{".includes(token)) - Number(")]}".includes(token));

/** The index of the bracket that closes the one at `open`, or the length of the code. */
export function closing(code: Code, open: number): number {
  let at = open;
  for (let depth = 0; at < code.length && (depth += nestingOf(code[at])) > 0;) at++;
  return at;
}

/** Cuts code at each separator that is outside all brackets. */
export function split(code: Code, separator: string): Code[] {
  const parts: string[][] = [[]];
  let depth = 0;
  for (const token of code) {
    depth += nestingOf(token);
    if (depth === 0 && token === separator) parts.push([]);
    else parts.at(-1)!.push(token);
  }
  return parts;
}

/** The body of a macro or a function, with the arguments in the place of its parameters. */
export function substitute({ parameters = [], body }: Definition, given: readonly Code[]): Code {
  const result: string[] = [];
  for (let at = 0; at < body.length && result.length <= MOST_TOKENS; at++) {
    const pastes = body[at] === "##" && at + 1 < body.length;
    if (pastes) at++;
    const tokens = given[parameters.indexOf(body[at])] ?? [body[at]];
    tokens.forEach((token, i) =>
      result.push(pastes && i === 0 ? (result.pop() ?? "") + token : token),
    );
  }
  return result;
}

export class Macros {
  readonly functions = new Map<string, Definition>();
  readonly #macros = new Map<string, Definition>();
  /** True for a name that the file defines, or undefines, whatever the compiler is told. */
  readonly #settled = new Map<string, boolean>();
  /** For a macro, the tokens of the definitions that doubtful conditionals give it. */
  readonly #doubtful = new Map<string, Omit<Guess, "at">[]>();

  /** Names that `isReserved` have a meaning of their own, whatever the file defines. */
  constructor(
    blocks: readonly Span[],
    private readonly isReserved: (name: string) => boolean,
  ) {
    for (const block of blocks) this.#findFunctions(this.tokenise(block, false));
  }

  defines(name: string): boolean {
    return this.#macros.has(name) || this.functions.has(name);
  }

  /**
   * Obeys the lines for the preprocessor, and leaves them out. A function under a doubtful
   * conditional is always read, since it does no harm unless it is called.
   */
  tokenise(span: Span, isAction: boolean): Definition {
    const text = textOf(span);
    const scanner = new CodeScanner(text, 0, "c++");
    const conditionals = new Conditionals(this.#lookup);
    const body: string[] = [];
    const guesses: Guess[] = [];
    let directive: string[] | undefined;
    let line = span;
    let takesArguments = false;
    let depth = Number(isAction);
    for (let kind = scanner.next(); ; kind = scanner.next()) {
      if (directive && (scanner.startsLine || kind === "end")) {
        conditionals.follow(directive, line);
        this.#obey(directive, takesArguments, conditionals);
        directive = undefined;
      }
      if (kind === "end") return { body, guesses };
      if (
        kind === "mark" &&
        /^(?:##|::|->|[-+=!<>]=)/.test(text.slice(scanner.start, scanner.end + 1))
      )
        scanner.end++;
      const token = text.slice(scanner.start, scanner.end);
      if (directive) {
        if (directive.push(token) === 2) takesArguments = text[scanner.end] === "(";
        line = span.source.span(line.start, span.start + scanner.end);
      } else if (token === "#") {
        directive = [];
        line = span.source.span(span.start + scanner.start);
      } else {
        const { holds, guessed } = conditionals.here;
        if (guessed && depth > 0)
          guesses.push({ token, conditional: conditionals.span, at: body.length });
        if (!holds && !(guessed && depth === 0)) continue;
        for (const guess of this.#doubtful.get(token) ?? [])
          guesses.push({ ...guess, at: body.length });
        body.push(token);
        depth += nestingOf(token);
      }
    }
  }

  #obey([keyword, ...rest]: Code, takesArguments: boolean, conditionals: Conditionals): void {
    if (keyword !== "define" && keyword !== "undef") return;
    const [name, ...text] = rest;
    const { holds, guessed } = conditionals.here;
    if (guessed && keyword === "define" && !this.isReserved(name)) {
      const known = this.#doubtful.get(name) ?? [];
      const own = text.map((token) => ({ token, conditional: conditionals.span }));
      const distinct = new Map([...known, ...own].map((guess) => [guess.token, guess]));
      this.#doubtful.set(name, [...distinct.values()]);
    }
    if (holds || guessed) this.#settled.set(name, !guessed);
    if (!holds) return;
    if (keyword === "define") this.#define(rest, takesArguments);
    else this.#macros.delete(name);
  }

  readonly #lookup: Lookup = (name) => ({
    text: this.#macros.get(name)?.body.join(""),
    guessed: !this.#settled.get(name),
  });

  #define([name, ...rest]: Code, takesArguments: boolean): void {
    if (!isName(name) || this.isReserved(name)) return;
    const end = takesArguments ? closing(rest, 0) : -1;
    const parameters = takesArguments ? rest.slice(1, end).filter(isName) : undefined;
    this.#macros.set(name, { parameters, body: rest.slice(end + 1) });
  }

  #findFunctions({ body: code, guesses = [] }: Definition): void {
    for (let at = 1; at < code.length; at++) {
      if (code[at] !== "(" || !isName(code[at - 1])) continue;
      const name = code[at - 1];
      const open = at;
      at = closing(code, open);
      if (code[at + 1] !== "{") continue;
      const parameters = split(code.slice(open + 1, at), ",").map((part) => part.at(-1) ?? "");
      const end = closing(code, at + 1);
      const own = guesses.filter((guess) => guess.at > open && guess.at <= end);
      if (!this.isReserved(name))
        this.functions.set(name, { parameters, body: code.slice(at + 2, end), guesses: own });
      at = end;
    }
  }

  /** `span` is the rule to blame if the macros grow without bound. */
  expand(code: Code, span: Span): Code {
    const result: string[] = [];
    const active = new Set<string>();
    let expansions = 0;
    const visit = (tokens: Code): void => {
      if (
        active.size > MOST_DEPTH ||
        expansions++ > MOST_EXPANSIONS ||
        result.length > MOST_TOKENS
      ) {
        throw new Fault(span, "the macros in this action grow too large", "simplify the action");
      }
      for (let at = 0; at < tokens.length; at++) {
        const name = tokens[at];
        const macro = active.has(name) ? undefined : this.#macros.get(name);
        if (!macro || (macro.parameters && tokens[at + 1] !== "(")) {
          result.push(name);
          continue;
        }
        const end = macro.parameters ? closing(tokens, at + 1) : at;
        active.add(name);
        visit(substitute(macro, split(tokens.slice(at + 2, end), ",")));
        active.delete(name);
        at = end;
      }
    };
    visit(code);
    return result;
  }
}
