/** Tells a grammar's dialect from its name and its text. */

import type { Dialect } from "../grammar/grammar.js";
import { diagnostic, GrammarError } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";
import { isLiterate } from "./happy/literate.js";

const BY_EXTENSION: readonly (readonly [RegExp, Dialect])[] = [
  [/\.rsc$/i, "rascal"],
  [/\.ly$/i, "happy"],
  [/\.(yy|ypp|yxx|y\+\+|yacc|bison)$/i, "yacc"],
];

const DECLARATION =
  /^[ \t]*%(token|tokentype|left|right|nonassoc|precedence|start|type|union|define|name)\s/m;
const RULE = /(?:^|%%|\*\/)[ \t]*[A-Za-z_.][\w.-]*(?:\[[\w.-]+\])?\s*:/m;
const RASCAL_RULE =
  /(?:^|[\s;])(?:syntax|lexical|layout|keyword)\s+\\?[A-Za-z_][\w-]*\s*(?:\[[^\]]{0,200}\]\s*)?=/;
const RASCAL_MODULE = /^[ \t]*module\s+[\w\\:]+\s+(?:import|extend)\s+[\w\\:]+\s*;/m;

const FLEX_NAME = /\.(l|ll|lex|flex)$/i;
const FLEX_DECLARATION = /^%(option|[sx])[ \t]/m;
/** After `%%`, something that starts a pattern and could not start a rule. */
const FLEX_RULE = /^%%\s+(?:[["\\(^<{]|\.\s|\w+[ \t]+(?:\{|return\b))/m;

const HAPPY_DIRECTIVE = /^%(tokentype|name|partial|monad|lexer|error|importedidentity|attribute)$/;

/** Throws a `GrammarError` if the text is no grammar. */
export function detectDialect(source: Source): Dialect {
  const { name, text } = source;
  const named = BY_EXTENSION.find(([extension]) => extension.test(name));
  if (named) return named[1];
  if (isLiterate(source)) return "happy";
  if (DECLARATION.test(text) && text.includes("%%")) return yaccOrHappy(text);
  if (FLEX_NAME.test(name) || FLEX_DECLARATION.test(text) || startsFlexRules(text)) {
    const wayOut = "give the grammar first, and this file with `--lex` (`lex` in the library)";
    throw refusal(source, "this is a flex file, not a grammar", wayOut);
  }
  if (/^[ \t]*%%/m.test(text) && RULE.test(text)) return yaccOrHappy(text);
  if (RASCAL_RULE.test(text) || RASCAL_MODULE.test(text)) return "rascal";
  // Half a grammar is enough where the name vouches for it: its reader says what is missing.
  const signs = Number(/\.y$/i.test(name)) + Number(text.includes("%%")) + Number(RULE.test(text));
  if (signs >= 2 || DECLARATION.test(text)) return yaccOrHappy(text);
  throw refusal(
    source,
    "this does not look like a grammar: it has neither rules after `%%` nor a `syntax` rule",
    "if this is the input, swap the two: the grammar comes first",
    "if it is a grammar, name its dialect with `--dialect yacc`, `happy` or `rascal` (`dialect` in the library)",
  );
}

/** An error about a text as a whole. */
export function refusal(source: Source, message: string, ...notes: string[]): GrammarError {
  return new GrammarError([diagnostic("error", source.span(0), message, notes)]);
}

function startsFlexRules(text: string): boolean {
  const rules = text.search(/^%%/m);
  return rules >= 0 && FLEX_RULE.exec(text)?.index === rules;
}

/** The first thing among the declarations that only one of the two allows decides. */
function yaccOrHappy(text: string): Dialect {
  // Quoted text, tags and names are matched only to be passed over: each may hold `--` or `{`.
  const marks =
    /\/\*|\/\/.*|(['"])(?:\\.|(?!\1)[^\\\n]){0,200}\1|<[^>\n]{0,200}>|%[%{]|%?\w+(?:-+\w+)*|--|\{-?/g;
  let directive: string | undefined;
  for (let found; (found = marks.exec(text));) {
    const [mark] = found;
    if (mark === "%%" || mark === "%{") break;
    if (mark === "--" || mark === "{-" || HAPPY_DIRECTIVE.test(mark)) return "happy";
    // Bare braces hold Happy's module header, or the pattern of a token.
    if (mark === "{") return directive === undefined || directive === "%token" ? "happy" : "yacc";
    if (mark.startsWith("%")) directive = mark;
    if (mark === "/*") {
      const end = text.indexOf("*/", marks.lastIndex);
      marks.lastIndex = end < 0 ? text.length : end + 2;
    }
  }
  return "yacc";
}
