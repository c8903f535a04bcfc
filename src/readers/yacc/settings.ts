/** Reads the directives that concern the parser as a whole. */

import type { Production } from "../../grammar/grammar.js";
import { quoted } from "../../text/excerpt.js";
import { listed } from "../../text/options.js";
import { textOf, type Span } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";
import { codeLanguage, LANGUAGES, type YaccFile } from "./file.js";
import { codeOf, type Token } from "./scanner.js";

/** Reads what follows a directive. */
export type Directive = (file: YaccFile, directive: Token) => void;

const each = (names: string, read: Directive): [string, Directive][] =>
  names.split(" ").map((name) => [name, read]);

export const SETTINGS: readonly [string, Directive][] = [
  ["%define", readDefine],
  ["%code", readCode],
  ["%union", readUnion],
  ["%language", readLanguage],
  ["%skeleton", readSkeleton],
  ...each("%expect %expect-rr", (file, it) =>
    Object.assign(file.settings, readExpectation(file, it)),
  ),
  ["%default-prec", (file) => (file.defaultPrecedence = true)],
  ["%no-default-prec", (file) => (file.defaultPrecedence = false)],
  ...each("%glr-parser %nondeterministic-parser", (file) => (file.settings.glr = true)),
  // The rest only shape the code that Bison or Berkeley yacc would write.
  ["%header", ({ input }) => input.accept("string")],
  ...each("%file-prefix %name-prefix %output %require %ident", readString),
  ...each("%initial-action %param %lex-param %parse-param", readBlocks),
  ...each("%debug %error-verbose %fixed-output-files %locations %no-lines", () => {}),
  ...each("%pure-parser %token-table %verbose %yacc", () => {}),
];

function readString({ input }: YaccFile): Token | undefined {
  input.accept("=");
  return input.expect("string", "a string in double quotes");
}

function readBlocks({ input }: YaccFile): void {
  input.expect("code", "code in braces");
  while (input.at("code")) input.take();
}

function readUnion({ input }: YaccFile): void {
  input.accept("name");
  input.expect("code", "code in braces");
}

function readCode({ input, prologue }: YaccFile): void {
  input.accept("name");
  const code = input.expect("code", "code in braces");
  if (code) prologue.push(codeOf(code));
}

function readLanguage(file: YaccFile): void {
  const name = readString(file);
  if (!name) return;
  file.settings.language = choose(
    file,
    name.span,
    "language",
    name.literal!.toLowerCase(),
    LANGUAGES,
  );
  file.input.scanner.language = codeLanguage(file.settings.language, file.skeleton);
}

function readSkeleton(file: YaccFile): void {
  file.skeleton = readString(file)?.literal ?? "";
}

/** After `%expect` or `%expect-rr`, among the declarations or in a rule. */
export function readExpectation({ input }: YaccFile, directive: Token): Production["expects"] {
  const number = input.expect("number", "a number of conflicts");
  if (!number) return {};
  const count = Number(number.text);
  const it = { count, text: `${directive.text} ${count}`, span: input.spanFrom(directive) };
  return directive.text === "%expect" ? { expectShiftReduce: it } : { expectReduceReduce: it };
}

const OLD_VARIABLES = new Map([
  ["lr.default-reductions", "lr.default-reduction"],
  ["lr.keep-unreachable-states", "lr.keep-unreachable-state"],
  ["api.tokens.prefix", "api.token.prefix"],
]);

function readDefine(file: YaccFile, directive: Token): void {
  const { input, variables } = file;
  const variable = input.accept("string") ?? input.expect("name", "the name of a variable");
  if (!variable) return;
  const written = (variable.literal ?? variable.text).replaceAll("_", "-");
  const name = OLD_VARIABLES.get(written) ?? written;
  const token = input.accept("name") ?? input.accept("string") ?? input.accept("code");
  const value = token?.kind === "code" ? textOf(codeOf(token)) : (token?.literal ?? token?.text);
  const trimmed = value?.trim() ?? "";
  const span = input.spanFrom(directive);
  if ((variables.get(name) ?? trimmed) !== trimmed) {
    file.diagnostics.error(span, `${quoted(name)} is defined twice`, "keep only one `%define`");
  }
  variables.set(name, trimmed);
  applyVariable(file, span, name, trimmed);
}

function applyVariable(file: YaccFile, span: Span, name: string, value: string): void {
  const { settings } = file;
  const among = <T extends string>(...choices: T[]): T | undefined =>
    choose(file, span, quoted(name), value, choices);
  if (name === "lr.type") settings.lrType = among("lalr", "ielr", "canonical-lr");
  else if (name === "lr.default-reduction") {
    settings.defaultReduction = value === "all" ? "most" : among("most", "consistent", "accepting");
  } else if (name === "lr.keep-unreachable-state") {
    settings.keepUnreachableStates = value === "" || among("true", "false") === "true";
  } else if (name === "parse.lac") settings.lookaheadCorrection = among("none", "full") === "full";
  else if (name === "api.token.prefix") settings.tokenPrefix = value;
  else if (name === "api.prefix") settings.apiPrefix = value;
  else if (name.startsWith("lr.")) {
    // Other variables are free, since each skeleton has its own. A slip here would change the table.
    const known = ["lr.type", "lr.default-reduction", "lr.keep-unreachable-state"];
    file.diagnostics.error(span, `unknown variable ${quoted(name)}`, ...didYouMean(name, known));
  }
}

function choose<T extends string>(
  { diagnostics }: YaccFile,
  span: Span,
  what: string,
  value: string,
  choices: readonly T[],
): T | undefined {
  const choice = choices.find((candidate) => candidate === value);
  if (!choice)
    diagnostics.error(span, `the ${what} cannot be ${quoted(value)}`, `use ${listed(choices)}`);
  return choice;
}
