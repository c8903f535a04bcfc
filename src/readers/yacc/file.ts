/** A yacc file as it is written, before its symbols are resolved and numbered. */

import type { Draft } from "../../grammar/builder.js";
import type { InlineAction, Production, Settings } from "../../grammar/grammar.js";
import type { Diagnostics } from "../../text/diagnostic.js";
import type { Source, Span } from "../../text/source.js";
import type { CodeLanguage } from "../c/code.js";
import type { ReadContext } from "../context.js";
import { Tokens, type Token } from "./scanner.js";
import { SymbolTable, type YaccSymbol } from "./symbols.js";

/** One mention of a symbol. */
export interface Use {
  readonly symbol: YaccSymbol;
  readonly span: Span;
  /** Its named reference. */
  readonly name?: string;
  /** For the symbol of a mid-rule action: the action, and the `%expect`s before it. */
  readonly action?: InlineAction;
  readonly expects?: Production["expects"];
}

export interface Alternative extends Pick<Production, "preference" | "merge" | "expects"> {
  readonly lhs: Use;
  readonly rhs: readonly Use[];
  readonly prec?: YaccSymbol;
  readonly action?: InlineAction;
  readonly span: Span;
}

export class YaccFile {
  readonly input: Tokens;
  readonly symbols: SymbolTable;
  readonly diagnostics: Diagnostics;
  readonly alternatives: Alternative[] = [];
  readonly starts: Use[] = [];
  readonly prologue: Span[] = [];
  readonly settings: Draft<Settings> = { prologue: this.prologue };
  /** The value of each `%define`. */
  readonly variables = new Map<string, string>();
  /** Does a rule take the precedence of its last terminal? */
  defaultPrecedence = true;
  /** The first `%dprec` or `%merge`. */
  forGlr: Token | undefined;
  skeleton = "";
  levels = 0;
  midRuleActions = 0;

  constructor(
    readonly source: Source,
    context: ReadContext,
  ) {
    // Code may come before the directive that says what language it is in.
    const ahead = (pattern: RegExp): string | undefined => pattern.exec(source.text)?.[1];
    const language = ahead(/^[ \t]*%language\s*"([^"\n]*)"/m)?.toLowerCase();
    const skeleton = ahead(/^[ \t]*%skeleton\s*"([^"\n]*)"/m);
    this.diagnostics = context.diagnostics;
    this.symbols = new SymbolTable(source, context.diagnostics);
    this.input = new Tokens(source, context, codeLanguage(language, skeleton));
  }
}

export const LANGUAGES: readonly CodeLanguage[] = ["c", "c++", "d", "java", "typescript"];

export function codeLanguage(language: string | undefined, skeleton = ""): CodeLanguage {
  const extension = /\.(cc|d|java)$/.exec(skeleton)?.[1].replace("cc", "c++");
  return LANGUAGES.find((known) => known === (language ?? extension)) ?? "c";
}
