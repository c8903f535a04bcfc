/** What a parser offers, whether `createParser` built it or a generated module holds it. */

import type { Forest } from "../forest/forest.js";
import type { Tree } from "../forest/trees/tree.js";
import type { Actions, FoldOptions } from "../forest/values/actions.js";
import type { Diagnostic } from "../text/diagnostic.js";
import type { Ast } from "../forest/values/ast.js";
import type { BudgetOptions } from "../text/limits.js";
import type { Input, InputToken, Lexer } from "./tokens/lexers.js";

export interface RuntimeParser {
  parse<C = undefined>(input: Input, options: ParseOptions<C> & { repair: true }): RepairedResult;
  parse<C = undefined>(input: Input, options?: ParseOptions<C>): ParseResult;
  /** Parses and runs the actions: at each reduction if the table never forks, else on the forest. */
  evaluate<C = undefined>(
    input: Input,
    actions: Actions<C>,
    options?: EvaluateOptions<C>,
  ): Evaluation;
  /** Parses to plain objects, which the grammar's labels and names define. */
  ast<C = undefined>(input: Input, options?: AstOptions<C>): Evaluation<Ast>;
  /** The tokens that can stand where the word before `offset` begins. Earlier errors are repaired. */
  complete<C = undefined>(text: string, offset: number, options?: CompleteOptions<C>): Completions;
  /** Begins a parse that is given its tokens one by one. */
  push<C = undefined, A extends Actions<C> | undefined = undefined>(
    options?: PushOptions<C, A>,
  ): PushParser<PushResult<A>>;
}

export interface ParseOptions<C = unknown> extends BudgetOptions {
  /** What errors call the input. */
  readonly name?: string;
  /** Which of the parser's entry points to use. */
  readonly start?: string;
  /** Hears each syntax error. If it gives `false`, the parse does not try to recover. */
  readonly onError?: (error: ParseError) => boolean | void;
  /** Mends every syntax error, so that there is always a tree. */
  readonly repair?: boolean;
  /** Takes the place of the grammar's own lexer. */
  readonly lexer?: Lexer<C>;
  /** The types of token, from a caller's lexer, that the parser is not to see. */
  readonly skip?: readonly string[];
  /** Whatever the lexer and the actions need to share. */
  readonly context?: C;
}

export type CompleteOptions<C = unknown> = Omit<ParseOptions<C>, "onError" | "repair">;

export interface AstOptions<C = unknown> extends ParseOptions<C>, FoldOptions<C> {}

export interface EvaluateOptions<C = unknown> extends AstOptions<C> {
  /** Lets actions run during the parse, which is faster. They may run before an error is found. */
  readonly eager?: boolean;
}

export interface PushOptions<C = unknown, A = Actions<C>> extends Omit<
  EvaluateOptions<C>,
  "lexer" | "eager" | "repair"
> {
  /** With these, the parse ends in a value and not in a forest. */
  readonly actions?: A;
}

export interface ParseError extends Diagnostic {
  /** The name of the token at fault, or its text if it is no token. */
  readonly found: string;
  /** The names of the tokens that could have come in its place. */
  readonly expected: readonly string[];
  /** With `repair`. Once the edits of all errors are applied, the text parses. */
  readonly edits?: readonly Edit[];
}

/** Puts `text` in the place of what stands from `start` to `end`. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export interface Completions {
  readonly start: number;
  /** `text` is a literal's text, and `null` for a token that has many, such as a name. */
  readonly tokens: readonly { readonly name: string; readonly text: string | null }[];
}

export interface ParseResult<T = Tree> extends Findings {
  /** `undefined` where nothing parsed. After recovery there are both a forest and errors. */
  readonly forest: Forest<T> | undefined;
}

export interface RepairedResult<T = Tree> extends ParseResult<T> {
  readonly forest: Forest<T>;
  readonly errors: readonly (ParseError & { readonly edits: readonly Edit[] })[];
}

export interface Findings {
  readonly errors: readonly ParseError[];
  /** There only if a flex lexer has dropped text, or has called `yyerror` about a token. */
  readonly warnings?: readonly Diagnostic[];
}

/** After recovery there are both a value and errors. */
export type Evaluation<T = unknown> = Findings &
  (
    | { readonly parsed: true; readonly value: T }
    | { readonly parsed: false; readonly value: undefined }
  );

export type PushResult<A> = A extends undefined ? ParseResult : Evaluation;

export interface PushParser<Result> {
  /** The names of the tokens that can come next. `$end` is among them if the input may end here. */
  expected(): string[];
  /** Gives whether the parser will take more: not once it has failed, or has accepted a prefix. */
  write(token: InputToken | string): boolean;
  end(): Result;
}
