/** The tokens of C code, and what can be told from them without parsing. */

import { CodeScanner } from "./code.js";

export interface Token {
  readonly text: string;
  /** Does white space come before it? */
  readonly spaced: boolean;
  readonly startsLine?: boolean;
  /** Where it starts in the text that was tokenised. */
  readonly offset?: number;
  /** The macros that it came from, which may not expand it again. */
  readonly hidden?: ReadonlySet<string>;
}

const NUMBER = /\.?\d(?:[eEpP][-+]|[\w.]|'\w)*/y;
const OPERATOR = /\.\.\.|<<=?|>>=?|->|::|##|\+\+|--|&&|\|\||[-+*/%&|^=!<>]=/y;

export const isName = (text = ""): boolean => /^[A-Za-z_]\w*$/.test(text);
export const isAssignment = (text = ""): boolean => /^(?:[-+*/%&|^]|<<|>>)?=$/.test(text);

export function tokenise(code: string): Token[] {
  const scanner = new CodeScanner(code, 0, "c++");
  const tokens: Token[] = [];
  for (let end = 0; scanner.next() !== "end"; end = scanner.end) {
    const { start } = scanner;
    for (const pattern of [NUMBER, OPERATOR]) {
      pattern.lastIndex = start;
      if (pattern.test(code)) scanner.end = pattern.lastIndex;
    }
    const startsLine = scanner.startsLine || end === 0;
    tokens.push({
      text: code.slice(start, scanner.end),
      spaced: start > end,
      startsLine,
      offset: start,
    });
  }
  return tokens;
}

export function spell(tokens: readonly Token[]): string {
  return tokens.map(({ text, spaced }, i) => (spaced && i > 0 ? ` ${text}` : text)).join("");
}

/** 1 for an opening bracket, -1 for a closing one. */
export function nestingOf({ text }: Token): number {
  return Number("([{".includes(text)) - Number(")]}".includes(text));
}

/** The index of the bracket that closes the one at `open`, or the number of tokens. */
export function closing(tokens: readonly Token[], open: number): number {
  let at = open;
  for (let depth = 0; at < tokens.length && (depth += nestingOf(tokens[at])) > 0;) at++;
  return at;
}

/** How often each variable or member is assigned, stepped or has its address taken. It errs high. */
export function writesIn(tokens: readonly Token[]): Map<string, number> {
  const writes = new Map<string, number>();
  const textAt = (at: number): string => tokens[at]?.text ?? "";
  const isStep = (at: number): boolean => textAt(at) === "++" || textAt(at) === "--";
  let prefixed = false;
  tokens.forEach(({ text }, at) => {
    if (!isName(text)) {
      const takesAddress = text === "&" && !/^[\w\]']/.test(textAt(at - 1));
      prefixed = isStep(at) || takesAddress || (prefixed && /^(?:[(*.]|->|::)$/.test(text));
      return;
    }
    let after = at + 1;
    while (textAt(after) === ")" || textAt(after) === "[") after = closing(tokens, after) + 1;
    if (/^(?:\.|->|::)$/.test(textAt(after))) return;
    const isTarget = prefixed || isStep(after) || isAssignment(textAt(after));
    // `*p = 1` and `(*p)++` leave `p` as it is.
    if (isTarget && (textAt(at - 1) !== "*" || isStep(at + 1)))
      writes.set(text, (writes.get(text) ?? 0) + 1);
    prefixed = false;
  });
  return writes;
}
