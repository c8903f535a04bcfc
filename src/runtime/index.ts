/** `coppice/runtime`: all that a generated module needs. It reads no grammar and builds no table. */

export type { Ambiguity } from "../forest/ambiguity.js";
export { brackets } from "../forest/trees/brackets.js";
export { AmbiguityError, type Forest } from "../forest/forest.js";
export type { Alternative, SharedNode } from "../forest/sharing/shared.js";
export type { Token, Tree, TreeNode } from "../forest/trees/tree.js";
export { ActionError } from "../forest/values/actions.js";
export type {
  Action,
  Actions,
  FoldOptions,
  Location,
  Reduction,
  Site,
} from "../forest/values/actions.js";
export type { Ast, AstNode } from "../forest/values/ast.js";
export { foldTree } from "../forest/values/fold.js";
export type { NodeCursor, TokenCursor, Visitor } from "../forest/trees/walk.js";
export { CoppiceError, errorAt, formatDiagnostic, type Diagnostic } from "../text/diagnostic.js";
export { LimitError, type Limits } from "../text/limits.js";
export type { EvaluateOptions, Evaluation, ParseOptions, ParseResult } from "./api.js";
export type { CompleteOptions, Completions, Edit, RepairedResult } from "./api.js";
export type { AstOptions, ParseError, PushOptions, PushParser } from "./api.js";
export { loadTables, loadTablesWithoutRepair } from "./parser.js";
export { glrPart, lexerPart, programPart, fullGlrPart } from "./parts.js";
export { regularPart, scannerlessPart } from "./parts.js";
export type { Input, InputToken, Lexer, LexerRequest } from "./tokens/lexers.js";
