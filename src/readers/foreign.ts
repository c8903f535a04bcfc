/** Recognises the files of other tools, so that each gets one message and not an error on every line. */

import { diagnostic, type Diagnostic } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";

interface Notation {
  /** Matches on a line that gives it away. */
  readonly sign: RegExp;
  readonly message: string;
  readonly waysOut: readonly string[];
}

const AS_RASCAL =
  'write it as a Rascal grammar, which has `*`, `+`, `?` and groups: `start syntax List = "[" Item* "]";`';
const AS_YACC =
  "in a yacc grammar, give each repetition or option a rule: `items: %empty | items item;`";

const NOTATIONS: readonly Notation[] = [
  {
    sign: /^[ \t]*(?:%wrapper[ \t]+"|\$white\b|(?:\w+[ \t]*)?:-\s*(?:[$@<"[\\]|--))/gm,
    message: "this is an Alex lexer, which Coppice cannot read",
    waysOut: [
      "give the Happy grammar first, and a lexer in JavaScript with `--lexer FILE.js` (`lexer` in the library)",
    ],
  },
  {
    sign: /^[ \t]*%(?:lex|ebnf|options)(?![\w-])/gm,
    message: "this is a Jison grammar, which Coppice cannot read as it is",
    waysOut: [
      "the rules are yacc's: keep them, declare their tokens with `%token`, and remove `%lex … /lex`, `%ebnf` and `%options`",
      "give the lexer as a flex file with `--lex`, or in JavaScript with `--lexer FILE.js`",
    ],
  },
  {
    sign: /^[ \t]*(?:(?:lexer|parser)[ \t]+)?grammar[ \t]+\w+[ \t]*;/gm,
    message: "this is an ANTLR grammar, in an EBNF that Coppice cannot read",
    waysOut: [AS_RASCAL, AS_YACC],
  },
  {
    sign: /^[ \t]*(?:\[\d+\w?\][ \t]*)?(?:<[\w -]{1,80}>|[A-Za-z_][\w-]*)\s{0,80}::=/gm,
    message: "this is BNF or EBNF, which Coppice cannot read",
    waysOut: [AS_RASCAL, AS_YACC],
  },
];

/** ISO's and Wirth's `name = "a", { b } | c ;`. It needs a quoted token and a bar, unlike most code. */
const ISO_RULE = /^[ \t]*[A-Za-z][\w -]{0,80}=(?=[^=;]{0,400}["'])[^=;|]{1,400}\|(?!\|)/m;
/** `item*`, `(a b)+` or `'x'?`, and not the `e + e` of a token that lacks its quotes. */
const REPETITION = /(?<=[\w)'"])[*+?](?=[\s;|)]|$)|\)[*+?]/y;

/**
 * The one error for a file that failed to read with these `errors`, if it is in another notation.
 * Where the file has the frame of a grammar, a sign counts only on a line that has an error:
 * comments and actions may hold anything.
 */
export function foreignNotation(
  source: Source,
  errors: readonly Diagnostic[],
): Diagnostic | undefined {
  const { name, text } = source;
  const own = errors.filter(({ file, severity }) => file === name && severity === "error");
  if (own.length === 0) return undefined;
  const hasFrame = /\.rsc$/i.test(name) || /%%|^[ \t]*(?:start[ \t]+)?syntax\s/m.test(text);
  const faulty = new Set(own.map(({ line }) => line));
  const refusal = (at: number, message: string, waysOut: readonly string[]): Diagnostic =>
    diagnostic("error", source.span(at), message, waysOut);

  for (const { sign, message, waysOut } of NOTATIONS) {
    for (const { index } of text.matchAll(sign)) {
      if (!hasFrame || faulty.has(source.position(index).line))
        return refusal(index, message, waysOut);
    }
  }
  const rule = hasFrame ? -1 : /\.e?bnf$/i.test(name) ? 0 : text.search(ISO_RULE);
  if (rule >= 0)
    return refusal(rule, "this is EBNF, which Coppice cannot read", [AS_RASCAL, AS_YACC]);
  if (!text.includes("%%")) return undefined;
  const operator = own.find(
    ({ offset }) => ((REPETITION.lastIndex = offset), REPETITION.test(text)),
  );
  const message = "this rule is in EBNF, but yacc and Happy have no `*`, `+`, `?` or groups";
  return operator && refusal(operator.offset, message, [AS_YACC, `or ${AS_RASCAL}`]);
}
