/** The words about symbols that a grammar and a shipped parser share. */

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
