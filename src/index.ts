/** The library. It uses no Node built-ins, so it runs in browsers too. */

export { readGrammar, type ReadOptions } from "./readers/index.js";
export type { Dialect, Grammar } from "./grammar/grammar.js";
export { createParser, type Parser, type ParserOptions, type Route } from "./compile/parser.js";
export type { TableKind } from "./compile/table.js";
export type { Semantics } from "./semantics/semantics.js";
export type { ParseOptions, ParseResult } from "./runtime/parser.js";
export type { ParseError } from "./runtime/syntax-error.js";
export { AmbiguityError, type Forest } from "./forest/forest.js";
export type { Ambiguity } from "./forest/ambiguity.js";
export type { Token, Tree, TreeNode } from "./forest/tree.js";
export { brackets } from "./forest/brackets.js";
export {
  CoppiceError,
  formatDiagnostic,
  GrammarError,
  type Diagnostic,
} from "./text/diagnostic.js";
export { LimitError, type Limits } from "./text/limits.js";
