/** Reads the part of a Happy file before `%%`. */

import type { Associativity, Expectation, Precedence } from "../../grammar/grammar.js";
import { quoted } from "../../text/excerpt.js";
import { listed } from "../../text/options.js";
import { placeOf } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";
import type { Lexeme, Lexemes } from "./scanner.js";

export interface Directives {
  readonly tokens: Lexeme[];
  readonly parsers: { name: Lexeme; start: Lexeme | undefined; partial: boolean }[];
  /** By name, since a precedence need not belong to any symbol. */
  readonly precedences: Map<string, Precedence>;
  levels: number;
  expectation?: Expectation;
  /** `%error` has its two-part form, which Happy needs for `catch`. */
  resumptive?: boolean;
}

type Reader = (input: Lexemes, found: Directives, directive: Lexeme) => unknown;

const REPEATABLE = new Map<string, Reader>([
  ["%token", readTokens],
  ["%name", readParser],
  ["%partial", readParser],
  ["%left", precedenceReader("left")],
  ["%right", precedenceReader("right")],
  ["%nonassoc", precedenceReader("non-assoc")],
  ["%attribute", (input) => input.expect("name", "an attribute's name") && readCode(input, 1)],
  ["%error.expected", () => undefined],
]);

const SINGLE = new Map<string, Reader>([
  ["%tokentype", (input) => readCode(input, 1)],
  ["%monad", (input) => readCode(input, 1, 4)],
  ["%lexer", (input) => readCode(input, 2)],
  ["%error", (input, found) => (found.resumptive = readCode(input, 1, 2) === 2)],
  ["%errorhandlertype", (input) => input.expect("name", "`explist` or `default`")],
  ["%expect", readExpectation],
  ["%attributetype", (input) => readCode(input, 1)],
  ["%importedidentity", () => undefined],
]);

export function readDirectives(input: Lexemes): Directives {
  const found: Directives = { tokens: [], parsers: [], precedences: new Map(), levels: 0 };
  const seen = new Map<string, Lexeme>();
  const atBoundary = (): boolean => input.at("directive") || input.at("%%") || input.atRule();
  input.accept("code");
  while (!input.accept("%%")) {
    if (input.at("end") || input.atRule()) {
      input.unexpected("`%%`", "a line of `%%` stands between the directives and the rules");
      break;
    }
    const directive = input.expect("directive", "a directive or `%%`");
    const read = directive && readerOf(directive, seen, input);
    if (read) read(input, found, directive);
    else input.skipUntil(atBoundary);
  }
  return found;
}

function readerOf(
  directive: Lexeme,
  seen: Map<string, Lexeme>,
  { diagnostics }: Lexemes,
): Reader | undefined {
  const { text } = directive;
  const earlier = seen.get(text);
  if (earlier) {
    diagnostics.error(
      directive,
      `${quoted(text)} is given twice`,
      `the first is at ${placeOf(earlier)}`,
    );
  } else if (SINGLE.has(text)) {
    seen.set(text, directive);
  }
  const reader = SINGLE.get(text) ?? REPEATABLE.get(text);
  if (!reader) {
    const known = [...REPEATABLE.keys(), ...SINGLE.keys()];
    const all = `before \`%%\` Happy has ${listed(known, "and", Infinity)}`;
    diagnostics.error(
      directive,
      `unknown directive ${quoted(text)}`,
      ...didYouMean(text, known, all),
    );
  }
  return reader;
}

/** Gives the number of blocks that it read. */
function readCode(input: Lexemes, least: number, most = least): number {
  let count = 0;
  while (count < most && input.accept("code")) count++;
  if (count < least) input.unexpected("Haskell code in braces");
  return count;
}

function acceptName(input: Lexemes): Lexeme | undefined {
  return input.atRule() ? undefined : input.accept("name");
}

function readTokens(input: Lexemes, { tokens }: Directives): void {
  if (!input.at("name")) input.unexpected("the name of a token");
  for (let name; (name = acceptName(input));) {
    tokens.push(name);
    if (input.accept("code")) continue;
    const wayOut = "follow it with a Haskell pattern in braces, as in `int { TokenInt $$ }`";
    input.diagnostics.error(name, `the token ${quoted(name.text)} has no pattern`, wayOut);
  }
}

function readParser(input: Lexemes, { parsers }: Directives, directive: Lexeme): void {
  const name = input.expect("name", "a name for the parser");
  const partial = directive.text === "%partial";
  if (name) parsers.push({ name, start: acceptName(input), partial });
}

function readExpectation(input: Lexemes, found: Directives, directive: Lexeme): void {
  const number = input.expect("number", "the number of shift/reduce conflicts");
  if (!number) return;
  const span = input.spanFrom(directive);
  found.expectation = { count: Number(number.text), text: `%expect ${number.text}`, span };
}

function precedenceReader(associativity: Associativity): Reader {
  return (input, found, directive) => {
    const names: Lexeme[] = [];
    for (let name; (name = acceptName(input));) names.push(name);
    const text = [directive, ...names].map((lexeme) => lexeme.text).join(" ");
    const span = input.spanFrom(directive);
    const precedence = { level: ++found.levels, associativity, text, span };
    for (const name of names) {
      const earlier = found.precedences.get(name.text);
      if (!earlier) found.precedences.set(name.text, precedence);
      else {
        const kept = `Happy keeps the first, at ${placeOf(earlier.span)}: remove one of them`;
        input.diagnostics.warn(name, `${quoted(name.text)} already has a precedence`, kept);
      }
    }
  };
}
