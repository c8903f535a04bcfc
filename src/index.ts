/** The library. It uses no Node built-ins, so it runs in browsers too. */

export { readGrammar, type ReadOptions } from "./readers/index.js";
export type { Dialect, Grammar } from "./grammar/grammar.js";
export { createParser, type Parser, type ParserOptions, type Route } from "./compile/parser.js";
export type { TableKind } from "./compile/table.js";
export type { Semantics } from "./semantics/semantics.js";
export * from "./analysis/index.js";
export { forestGraph, type ForestGraph } from "./render/forest-graph.js";
export { GrammarError } from "./text/diagnostic.js";

// What a generated parser's users need too.
export { ActionError, AmbiguityError, CoppiceError, LimitError } from "./runtime/index.js";
export { brackets, errorAt, foldTree, formatDiagnostic } from "./runtime/index.js";
export type {
  Action,
  Actions,
  Alternative,
  Ambiguity,
  Ast,
  AstNode,
  AstOptions,
  CompleteOptions,
  Completions,
  Diagnostic,
  Edit,
  EvaluateOptions,
  Evaluation,
  FoldOptions,
  Forest,
  Input,
  InputToken,
  Lexer,
  LexerRequest,
  Limits,
  Location,
  NodeCursor,
  ParseError,
  ParseOptions,
  ParseResult,
  PushOptions,
  PushParser,
  Reduction,
  RepairedResult,
  SharedNode,
  Site,
  Token,
  TokenCursor,
  Tree,
  TreeNode,
  Visitor,
} from "./runtime/index.js";
