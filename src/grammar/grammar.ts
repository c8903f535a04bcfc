/** The one model that every reader produces: plain productions, with the declarations beside them. */

import type { Condition, Word } from "../text/condition.js";
import type { Diagnostic } from "../text/diagnostic.js";
import type { Shape, SpecialRole, Steering } from "../text/shape.js";
import type { Source, Span } from "../text/source.js";
import type { Lexer } from "./lexer.js";
import type { Pattern } from "./pattern.js";

export const DIALECTS = ["yacc", "happy", "rascal"] as const;
export type Dialect = (typeof DIALECTS)[number];

export interface Grammar {
  readonly dialect: Dialect;
  readonly source: Source;
  readonly warnings: readonly Diagnostic[];
  /** The first is the end of input, `$end`. */
  readonly terminals: readonly Terminal[];
  readonly nonterminals: readonly Nonterminal[];
  /** In the order in which the dialect's own tool numbers them, since that settles conflicts. */
  readonly productions: readonly Production[];
  /** In the order declared. There is at least one. */
  readonly entries: readonly Entry[];
  readonly priorities: readonly Priority[];
  readonly groups: readonly Group[];
  /** From a flex file. Without one, yacc and Happy grammars get the built-in lexer. */
  readonly lexer?: Lexer;
  /** What may stand around a whole input, in a Rascal grammar. */
  readonly layout?: Layout;
  readonly settings: Settings;
  readonly files?: Files;
}

/** What a grammar was read from, so that an edit of it can be tried. */
export interface Files {
  /** The grammar's own file and its user's modules, by name, as they were given. */
  readonly texts: ReadonlyMap<string, string>;
  /** Reads it in the same way, with these texts in place of those of the same names. */
  reread(edited: ReadonlyMap<string, string>): Grammar;
}

export type GrammarSymbol = Terminal | Nonterminal;

export interface Terminal {
  readonly kind: "terminal";
  /** Its place in `Grammar.terminals`. */
  readonly index: number;
  /** As the dialect's own tool spells it: `NUM`, `'+'`, `"if"`. */
  readonly name: string;
  /** With its quotes. */
  readonly alias?: string;
  readonly role?: SpecialRole;
  /** The text of a quoted token or an alias, unescaped. */
  readonly literal?: string;
  /** The code point of a yacc character token such as `'+'`. */
  readonly character?: number;
  /** The number in `%token NAME 300`. */
  readonly code?: number;
  /** In a Rascal grammar, the token's text. Only matches that are not empty count. */
  readonly pattern?: Pattern;
  /** The `@category` that all alternatives of its lexical have, as written. */
  readonly category?: string;
  readonly precedence?: Precedence;
  /** The type of its value, from `%token <type>` or `%type`. */
  readonly valueType?: string;
  readonly span: Span;
}

export interface Nonterminal {
  readonly kind: "nonterminal";
  /** Its place in `Grammar.nonterminals`. */
  readonly index: number;
  /** Instances and regular symbols are spelled out: `Pair[Id,Num]`, `{Exp ","}*`, `list(x)`. */
  readonly name: string;
  readonly shape: Shape;
  readonly productions: readonly Production[];
  /** As for a terminal, where the shape is `token`. */
  readonly category?: string;
  readonly valueType?: string;
  readonly span: Span;
}

export interface Production {
  /** Its place in `Grammar.productions`. */
  readonly index: number;
  readonly lhs: Nonterminal;
  /** A Bison named reference for the left-hand side: `exp[result]:`. */
  readonly lhsName?: string;
  readonly rhs: readonly Part[];
  /** Without a leading backslash. */
  readonly label?: string;
  /** That of `%prec`, or else of the last terminal. */
  readonly precedence?: Precedence;
  /** Happy's `%shift`. */
  readonly yields?: Declaration;
  /** The name in Bison's `%merge <name>`. */
  readonly merge?: string;
  /** `%expect` and `%expect-rr` inside the production: the conflicts that it should be in. */
  readonly expects?: Pick<Settings, "expectShiftReduce" | "expectReduceReduce">;
  /** For an empty production: it applies only where this pattern matches the empty text. */
  readonly where?: Pattern;
  readonly preference?: Preference;
  /** Rascal's `bracket`: it only groups, and has no node in an AST. */
  readonly bracket?: boolean;
  /** Rascal's `@category`, as written. */
  readonly category?: string;
  readonly action?: InlineAction;
  readonly span: Span;
  /** For an alternative of a `syntax` sort: its text with its tags and modifiers. */
  readonly extent?: Span;
}

/** One symbol of a production, with what the grammar says about it there. */
export interface Part {
  readonly symbol: GrammarSymbol;
  /** A Rascal field name, or a Bison named reference. */
  readonly name?: string;
  /** It is a token that is written as its alias, and so reads as a literal. */
  readonly byAlias?: boolean;
  /** What may stand between the part before and this one. Where there is none, they touch. */
  readonly layout?: Layout;
  /** It separates the elements of a list. */
  readonly separator?: boolean;
  /** Conditions at its start and at its end, and texts that it may not have. */
  readonly before?: readonly Condition[];
  readonly after?: readonly Condition[];
  readonly rejects?: readonly Word[];
  /** Rascal's `!label`. */
  readonly excepts?: readonly Except[];
  /** In a Rascal grammar, its text with its field name and conditions. */
  readonly extent?: Span;
}

export interface Layout {
  readonly name: string;
  readonly pattern: Pattern;
  /** Of its definition. */
  readonly span: Span;
}

export interface Entry {
  /** Happy's `%name`, or else the symbol's. */
  readonly name: string;
  readonly symbol: GrammarSymbol;
  /** Happy's `%partial`: it stops at the first token that does not fit. */
  readonly partial?: boolean;
}

/** Something that the author wrote in order to remove trees. */
export interface Declaration {
  /** On one line, for messages: `%nonassoc '<' '>'`, `mul > add`, `left add`, `Exp!neg`. */
  readonly text: string;
  readonly span: Span;
}

export type Associativity = "left" | "right" | "non-assoc";

/** One line of `%left`, `%right`, `%nonassoc` or `%precedence`, shared by all that it covers. */
export interface Precedence extends Declaration {
  /** Higher binds tighter. */
  readonly level: number;
  /** `%precedence` gives none. */
  readonly associativity?: Associativity;
}

/** One `>`, between the productions on its two sides. */
export interface Priority extends Declaration {
  readonly higher: readonly Production[];
  readonly lower: readonly Production[];
}

/** `left (A | B)` with nested groups flattened, or `left A` as a group of one. */
export interface Group extends Declaration {
  readonly associativity: Associativity;
  readonly members: readonly Production[];
  /** In a Rascal grammar, its whole text. `span` is only that of the word `left`. */
  readonly extent?: Span;
}

/** Of the alternatives of a node, the highest in rank win. `@prefer` is 1, and `@avoid` is -1. */
export interface Preference extends Declaration {
  readonly rank: number;
}

export interface Except extends Declaration {
  readonly label: string;
}

/** An action in a yacc file. Reading never runs it. */
export interface InlineAction {
  /** The code between the braces. */
  readonly span: Span;
  /** For a mid-rule action: the parts before it in the production that holds it. */
  readonly after?: readonly Part[];
  /** The code is the condition of `%?{ }`. */
  readonly isPredicate?: boolean;
  readonly steering?: Steering;
}

export interface Expectation extends Declaration {
  readonly count: number;
}

/** What a grammar file says about its own parser. */
export interface Settings {
  /** A Rascal module's `@semantics` tag. The reader does not check the name. */
  readonly semantics?: { readonly name: string; readonly span: Span };
  readonly glr?: boolean;
  readonly lrType?: "lalr" | "ielr" | "canonical-lr";
  readonly defaultReduction?: "most" | "consistent" | "accepting";
  /** `%define parse.lac full` */
  readonly lookaheadCorrection?: boolean;
  readonly keepUnreachableStates?: boolean;
  readonly expectShiftReduce?: Expectation;
  readonly expectReduceReduce?: Expectation;
  /** `%language`, in lower case. */
  readonly language?: string;
  /** The code of `%{ %}` and `%code`, and the code after the second `%%`. */
  readonly prologue?: readonly Span[];
  readonly epilogue?: Span;
  /** `api.token.prefix`, which a lexer writes before the name of each token. */
  readonly tokenPrefix?: string;
  /** `api.prefix`, which stands for the `YY` of `YYEOF`, `YYerror` and `YYUNDEF`. */
  readonly apiPrefix?: string;
  /** The names that the grammar gives to token 0, the end of input. */
  readonly endNames?: readonly string[];
}

/** `e: e '+' e`, with a dot before the part at `dot` if one is given. */
export function describeProduction({ lhs, rhs }: Production, dot?: number): string {
  const names = rhs.map(({ symbol }) => symbol.name);
  if (dot !== undefined) names.splice(dot, 0, "•");
  return `${lhs.name}: ${names.join(" ") || "%empty"}`;
}
