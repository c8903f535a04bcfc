/** The words about symbols and actions that a grammar and a shipped parser share. */

/**
 * How a nonterminal shows in a tree.
 * - `node`: one that the author defined.
 * - `list`, `option`, `sequence`, `alternative`: a node for one of Rascal's regular symbols.
 * - `inline`: none. Its children take its place, as the elements on the spine of a list do.
 * - `token`: a token, for a lexical that may be empty or holds `syntax` sorts. The nodes among its
 *   children stay, as the token's `children`, and the tokens among them go.
 */
export type Shape = "node" | "list" | "option" | "sequence" | "alternative" | "inline" | "token";

/** Terminals that no text stands for. */
export type SpecialRole = "end" | "error" | "catch";

/** What a yacc action does to the parser on every path through its code. */
export interface Steering {
  /** `yyerrok`: the next syntax error is reported, however soon it comes. */
  readonly errok?: boolean;
  /** `yyclearin`: the lookahead is dropped, if one has been read. */
  readonly clearin?: boolean;
  /** `YYACCEPT`, `YYABORT` or `YYERROR`. */
  readonly exit?: "accept" | "abort" | "error";
  /** What it reports, as by `yyerror`, before `YYABORT` or `YYERROR`. */
  readonly message?: string;
}
