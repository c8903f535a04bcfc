/** Reads the part of a Happy file before `%%`. */

import type { Associativity, Expectation, Precedence } from "../../grammar/grammar.js";
import { quoted } from "../../text/excerpt.js";
import { listed } from "../../text/options.js";
import { placeOf } from "../../text/source.js";
import type { Cursor } from "./cursor.js";
import type { Lexeme } from "./scanner.js";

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

type Reader = (cursor: Cursor, found: Directives, directive: Lexeme) => unknown;

const REPEATABLE = new Map<string, Reader>([
  ["%token", readTokens],
  ["%name", readParser],
  ["%partial", readParser],
  ["%left", precedenceReader("left")],
  ["%right", precedenceReader("right")],
  ["%nonassoc", precedenceReader("non-assoc")],
  ["%attribute", (cursor) => cursor.expect("name", "an attribute's name") && readCode(cursor, 1)],
  ["%error.expected", () => undefined],
]);

const SINGLE = new Map<string, Reader>([
  ["%tokentype", (cursor) => readCode(cursor, 1)],
  ["%monad", (cursor) => readCode(cursor, 1, 4)],
  ["%lexer", (cursor) => readCode(cursor, 2)],
  ["%error", (cursor, found) => (found.resumptive = readCode(cursor, 1, 2) === 2)],
  ["%errorhandlertype", (cursor) => cursor.expect("name", "`explist` or `default`")],
  ["%expect", readExpectation],
  ["%attributetype", (cursor) => readCode(cursor, 1)],
  ["%importedidentity", () => undefined],
]);

export function readDirectives(cursor: Cursor): Directives {
  const found: Directives = { tokens: [], parsers: [], precedences: new Map(), levels: 0 };
  const seen = new Map<string, Lexeme>();
  const atBoundary = (): boolean => cursor.at("directive") || cursor.at("%%") || cursor.atRule();
  cursor.accept("code");
  while (!cursor.accept("%%")) {
    if (cursor.at("end") || cursor.atRule()) {
      cursor.complain("`%%`", "a line of `%%` stands between the directives and the rules");
      break;
    }
    const directive = cursor.expect("directive", "a directive or `%%`");
    const read = directive && readerOf(directive, seen, cursor);
    if (read) read(cursor, found, directive);
    else cursor.skipUntil(atBoundary);
  }
  return found;
}

function readerOf(
  directive: Lexeme,
  seen: Map<string, Lexeme>,
  { faults }: Cursor,
): Reader | undefined {
  const { text } = directive;
  const earlier = seen.get(text);
  if (earlier) {
    faults.error(
      directive,
      `${quoted(text)} is given twice`,
      `the first is at ${placeOf(earlier)}`,
    );
  } else if (SINGLE.has(text)) {
    seen.set(text, directive);
  }
  const reader = SINGLE.get(text) ?? REPEATABLE.get(text);
  if (!reader) {
    const known = listed([...REPEATABLE.keys(), ...SINGLE.keys()], "and", Infinity);
    faults.error(
      directive,
      `unknown directive ${quoted(text)}`,
      `before \`%%\` Happy has ${known}`,
    );
  }
  return reader;
}

/** Gives the number of blocks that it read. */
function readCode(cursor: Cursor, least: number, most = least): number {
  let count = 0;
  while (count < most && cursor.accept("code")) count++;
  if (count < least) cursor.complain("Haskell code in braces");
  return count;
}

function acceptName(cursor: Cursor): Lexeme | undefined {
  return cursor.atRule() ? undefined : cursor.accept("name");
}

function readTokens(cursor: Cursor, { tokens }: Directives): void {
  if (!cursor.at("name")) cursor.complain("the name of a token");
  for (let name; (name = acceptName(cursor));) {
    tokens.push(name);
    if (cursor.accept("code")) continue;
    const wayOut = "follow it with a Haskell pattern in braces, as in `int { TokenInt $$ }`";
    cursor.faults.error(name, `the token ${quoted(name.text)} has no pattern`, wayOut);
  }
}

function readParser(cursor: Cursor, { parsers }: Directives, directive: Lexeme): void {
  const name = cursor.expect("name", "a name for the parser");
  const partial = directive.text === "%partial";
  if (name) parsers.push({ name, start: acceptName(cursor), partial });
}

function readExpectation(cursor: Cursor, found: Directives, directive: Lexeme): void {
  const number = cursor.expect("number", "the number of shift/reduce conflicts");
  if (!number) return;
  const span = cursor.spanFrom(directive);
  found.expectation = { count: Number(number.text), text: `%expect ${number.text}`, span };
}

function precedenceReader(associativity: Associativity): Reader {
  return (cursor, found, directive) => {
    const names: Lexeme[] = [];
    for (let name; (name = acceptName(cursor));) names.push(name);
    const text = [directive, ...names].map((lexeme) => lexeme.text).join(" ");
    const span = cursor.spanFrom(directive);
    const precedence = { level: ++found.levels, associativity, text, span };
    for (const name of names) {
      const earlier = found.precedences.get(name.text);
      if (!earlier) found.precedences.set(name.text, precedence);
      else {
        const kept = `Happy keeps the first, at ${placeOf(earlier.span)}: remove one of them`;
        cursor.faults.warn(name, `${quoted(name.text)} already has a precedence`, kept);
      }
    }
  };
}
