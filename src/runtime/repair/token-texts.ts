/** A text for each token, for edits and completions. Tables do not store these: the scanner has them. */

import { CoppiceError } from "../../text/diagnostic.js";
import type { ParseOptions } from "../api.js";
import type { Machine } from "../machine.js";
import { END_OF_INPUT, realTerminals } from "../tables.js";
import type { Column, LexerTables, ScannerlessTables, Tables } from "../tables.js";
import { lexemesOf, type Lexeme, type Lexemes } from "./lexemes.js";
import { addTo, samplesOf } from "../scanning/samples.js";

export interface TokenText {
  readonly text: string;
  /** Is it the token's only text? A name or a number has many. */
  readonly isLiteral: boolean;
}

export type TokenTexts = readonly (TokenText | undefined)[];

/** Gives the first token of a text that stands alone. */
export type Probe = (text: string) => Lexeme | undefined;

/** For tokens that a lexer puts together from several rules, and for a caller's patterns. */
const GUESSES = ["x", "y", "X", "0", "1", "0.0", '""', '"x"', "'x'", "'y'"];
const PROBE_LIMITS = { work: 100_000 };

const TEXTS = new WeakMap<Tables["scanning"], TokenTexts>();

/** A caller's lexer is only tried on other texts if it is patterns, which have no effects. */
export function probeFor(
  { tables, scanning }: Machine,
  options: ParseOptions = {},
): Probe | undefined {
  const { lexer, skip } = options;
  if (lexer && !isPatterns(lexer)) return undefined;
  return (text) => {
    try {
      const lexemes = lexemesOf(
        scanning.open(tables, text, { lexer, skip, limits: PROBE_LIMITS }, false),
      );
      return lexemes.next(lexemes.origin);
    } catch (error) {
      if (error instanceof CoppiceError) return undefined;
      throw error;
    }
  };
}

export function isPatterns(lexer: object): boolean {
  const values = Object.values(lexer);
  return (
    !(Symbol.iterator in lexer) &&
    values.length > 0 &&
    values.every((value) => value instanceof RegExp)
  );
}

/** By the grammar's own scanner. A token that no text was found for has none. */
export function tokenTexts(machine: Machine): TokenTexts {
  const { tables } = machine;
  const { scanning } = tables;
  if (!TEXTS.has(scanning)) {
    const texts =
      scanning.kind === "lexer"
        ? lexerTexts(tables, scanning, probeFor(machine)!)
        : scannerlessTexts(tables, scanning);
    TEXTS.set(scanning, texts);
  }
  return TEXTS.get(scanning)!;
}

/** By a caller's lexer: what a probe finds, or else a text that the token has had in this input. */
export function callersTexts(
  machine: Machine,
  probe: Probe | undefined,
  { origin, meter }: Lexemes,
): TokenTexts {
  const { tables } = machine;
  const own = tokenTexts(machine);
  const found = new Map<Column, string[]>();
  if (probe) probeAll([...GUESSES, ...realTerminals(tables).flatMap(named(tables))], probe, found);
  for (let seen = origin.next; seen; seen = seen.next)
    if (!found.has(seen.terminal))
      found.set(seen.terminal, [meter.source.text.slice(seen.start, seen.end)]);
  return own.map((known, terminal) => {
    const text = found.get(terminal)?.[0] ?? known?.text ?? tables.displayNames[terminal];
    return known?.isLiteral || terminal === END_OF_INPUT ? known : { text, isLiteral: false };
  });
}

function scannerlessTexts(tables: Tables, scanning: ScannerlessTables): TokenTexts {
  const found = samplesOf(scanning.dfa, scanning.tokenStarts);
  return tables.displayNames.map((name, terminal) => {
    // Layout would swallow a text that starts with a blank.
    const samples = found.get(terminal) ?? [];
    const text = samples.find((sample) => /^\S/.test(sample)) ?? samples.find(Boolean);
    if (text === undefined) return undefined;
    // A literal that matches in any case is written as the grammar has it.
    const written = name.slice(1, -1);
    const isLiteral = scanning.literals.includes(terminal);
    return { text: written.toLowerCase() === text.toLowerCase() ? written : text, isLiteral };
  });
}

/** What a rule gives may depend on its action, so each sample is put to the lexer itself. */
function lexerTexts(tables: Tables, { dfa, modes, rules }: LexerTables, probe: Probe): TokenTexts {
  const { terminals } = tables.vocabulary;
  const samples = samplesOf(
    dfa,
    modes.flatMap(({ inLine, atLineStart }) => [inLine, atLineStart]),
  );
  const found = new Map<Column, string[]>();
  probeAll([...[...samples.values()].flat(), ...GUESSES], probe, found);
  // A keyword that an action picks out of a rule for names is usually called after its text.
  for (const terminal of realTerminals(tables))
    if (!found.has(terminal)) probeAll(named(tables)(terminal), probe, found);
  // The tokens of other start conditions, and those that need a context.
  const unprobed = new Map<Column, string[]>();
  for (const [label, texts] of samples)
    for (const text of texts) addTo(unprobed, rules[label].result, text);
  // The built-in lexer reads every token's name as that token, and such a name is no literal.
  const readsNames = realTerminals(tables).every(
    (t) => t === END_OF_INPUT || /^['"]/.test(terminals[t]) || found.get(t)?.includes(terminals[t]),
  );
  return terminals.map((name, terminal) => {
    const texts = found.get(terminal) ?? unprobed.get(terminal);
    if (!texts || terminal === END_OF_INPUT) return undefined;
    const literals = texts.filter((text) => !readsNames || text !== name);
    return { text: literals[0] ?? texts[0], isLiteral: literals.length === 1 };
  });
}

function probeAll(texts: readonly string[], probe: Probe, found: Map<Column, string[]>): void {
  for (const text of new Set(texts)) {
    const token = probe(text);
    // A string that is put together from several rules may start at the last of them.
    if (text !== "" && token?.end === text.length) addTo(found, token.terminal, text);
  }
}

/** The texts that a token's name and alias suggest. */
function named({ vocabulary, displayNames }: Tables): (terminal: Column) => string[] {
  return (terminal) =>
    [displayNames[terminal], vocabulary.terminals[terminal]].flatMap((name) => {
      if (/^['"]/.test(name))
        return [name.slice(1, -1).replace("\\n", "\n").replace(/\\(.)/g, "$1")];
      return [name.toLowerCase(), name, name.toLowerCase().replace(/^[a-z]+_|_p$/, "")];
    });
}
