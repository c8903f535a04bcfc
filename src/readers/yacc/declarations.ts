/** Reads the directives that declare symbols, and passes the others on. */

import type { Draft } from "../../grammar/builder.js";
import type { Associativity, Precedence } from "../../grammar/grammar.js";
import { quoted } from "../../text/excerpt.js";
import { textOf } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";
import type { YaccFile } from "./file.js";
import type { Token } from "./scanner.js";
import { SETTINGS, type Directive } from "./settings.js";
import type { YaccSymbol } from "./symbols.js";

const DIRECTIVES = new Map<string, Directive>([
  ...SETTINGS,
  ["%token", readTokens],
  ["%nterm", readNonterminals],
  ["%type", (file) => readSymbols(file, () => {})],
  ["%left", precedenceReader("left")],
  ["%right", precedenceReader("right")],
  ["%nonassoc", precedenceReader("non-assoc")],
  ["%precedence", precedenceReader(undefined)],
  ["%start", readStarts],
  ["%destructor", readSymbolCode],
  ["%printer", readSymbolCode],
]);

const OLD_SPELLINGS = new Map([
  ["%term", "%token"],
  ["%0", "%token"],
  ["%<", "%left"],
  ["%>", "%right"],
  ["%binary", "%nonassoc"],
  ["%2", "%nonassoc"],
  ["%=", "%prec"],
  ["%defines", "%header"],
]);

const IN_RULES = ["%prec", "%empty", "%dprec", "%merge"];

export function directiveName({ text }: Token): string {
  return OLD_SPELLINGS.get(text) ?? text;
}

export function isDeclaration(directive: Token): boolean {
  return DIRECTIVES.has(directiveName(directive));
}

export function readDeclaration(file: YaccFile): void {
  const directive = file.input.take();
  const read = DIRECTIVES.get(directiveName(directive));
  if (read) return read(file, directive);
  reportDirective(file, directive);
  skipDeclaration(file);
}

export function reportDirective({ diagnostics }: YaccFile, { text, span }: Token): void {
  if (IN_RULES.includes(text)) return diagnostics.error(span, `${quoted(text)} belongs in a rule`);
  const notes = didYouMean(text, [...DIRECTIVES.keys(), ...IN_RULES]);
  diagnostics.error(span, `unknown directive ${quoted(textOf(span))}`, ...notes);
}

/** Moves on to where a declaration or a rule may start. */
export function skipDeclaration({ input }: YaccFile): void {
  const stops = ["directive", "prologue", "lhs", "%%"];
  input.skipUntil(() => stops.includes(input.peek().kind));
}

/** A list of symbols, in which each tag gives the type of those after it. */
function readSymbols(file: YaccFile, declare: (symbol: YaccSymbol, token: Token) => void): void {
  const { input, symbols } = file;
  let tag: Token | undefined;
  let isEmpty = true;
  for (;;) {
    if (input.at("tag")) tag = input.take();
    else if (input.atSymbol()) {
      const token = input.take();
      const symbol = symbols.get(token);
      declare(symbol, token);
      if (tag) symbols.setType(symbol, tag.text, token.span);
      isEmpty = false;
    } else if (input.accept("invalid")) isEmpty = false;
    else break;
  }
  if (isEmpty) input.unexpected("a symbol");
}

function readTokens(file: YaccFile): void {
  readSymbols(file, (symbol, token) => {
    file.symbols.define(symbol, "terminal", token.span);
    if (token.kind === "string") return;
    readCode(file, symbol);
    const alias = file.input.accept("string");
    if (alias && symbol.kind === "terminal") file.symbols.setAlias(symbol, alias);
  });
}

function readCode({ input, symbols }: YaccFile, symbol: YaccSymbol): void {
  const number = input.accept("number");
  if (number) symbols.setCode(symbol, Number(number.text), number.span);
}

function readNonterminals(file: YaccFile): void {
  readSymbols(file, (symbol, { span }) => file.symbols.classify(symbol, "nonterminal", span));
}

function precedenceReader(associativity: Associativity | undefined): Directive {
  return (file, directive) => {
    const { span } = directive;
    const precedence: Draft<Precedence> = { level: ++file.levels, associativity, text: "", span };
    const words = [directive.text];
    readSymbols(file, (symbol, token) => {
      file.symbols.classify(symbol, "terminal", token.span);
      file.symbols.setPrecedence(symbol, precedence, token.span);
      readCode(file, symbol);
      words.push(token.text);
    });
    precedence.text = words.join(" ");
    precedence.span = file.input.spanFrom(directive);
  };
}

function readStarts(file: YaccFile): void {
  readSymbols(file, (symbol, { span }) => file.starts.push({ symbol, span }));
}

/** `%printer {…} <*> NUM "+"`, where a quoted symbol comes into being by being named. */
function readSymbolCode({ input, symbols }: YaccFile): void {
  input.expect("code", "code in braces");
  while (input.atSymbol() || input.at("tag")) {
    const token = input.take();
    if (token.kind !== "tag") symbols.get(token);
  }
}
