/** The tokens of a grammar as its lexer's C sees them: names and numbers. */

import type { Grammar, Terminal } from "../../grammar/grammar.js";
import { isName } from "../c/tokens.js";

/** A number that is no token's. */
export const NO_TOKEN = 2 ** 31 - 1;
/** Bison keeps 256 and 257 for `error` and `YYUNDEF`. */
const LAST_RESERVED = 257;
const ERROR_NAME = /err|invalid|illegal|bad|garbage|junk|unknown|unexpected|unterm|unrecog|abort/i;

export class TokenCodes {
  readonly byName = new Map<string, number>();
  readonly byLiteral = new Map<string, number>();
  readonly terminals = new Map<number, Terminal>();
  /** `api.token.prefix` */
  readonly prefix: string;
  /** For each token that the productions use: all the places where it stands. */
  readonly #uses = new Map<Terminal, string>();

  constructor(private readonly grammar: Grammar) {
    const { terminals, settings, dialect } = grammar;
    const { tokenPrefix = "", apiPrefix = "YY", endNames = [] } = settings;
    this.prefix = tokenPrefix;
    const name = (bare: string, code: number): void =>
      void this.byName.set(tokenPrefix + bare, code);
    for (const yy of ["YY", apiPrefix.toUpperCase()]) {
      name(`${yy}EOF`, 0);
      name(`${yy}UNDEF`, NO_TOKEN);
      name(`${yy}error`, NO_TOKEN);
    }
    for (const bare of endNames) name(bare, 0);
    const real = terminals.filter(({ role }) => !role);
    const ownCode = ({ code, character, literal = "" }: Terminal): number | undefined =>
      code ??
      character ??
      (dialect === "happy" && [...literal].length === 1 ? literal.codePointAt(0) : undefined);
    let last = real.reduce((most, it) => Math.max(most, ownCode(it) ?? 0), LAST_RESERVED);
    for (const terminal of real) {
      const code = ownCode(terminal) ?? ++last;
      this.terminals.set(code, terminal);
      if (isName(terminal.name)) name(terminal.name, code);
      if (terminal.literal !== undefined) this.byLiteral.set(terminal.literal, code);
    }
  }

  /** As in Bison, every number below 1 is the end of input. */
  terminalOf(code: number): Terminal | undefined {
    return code <= 0 ? this.grammar.terminals[0] : this.terminals.get(code);
  }

  /** Many lexers give bad input a token that no production takes. Others are for a filter to rename. */
  isError(code: number): boolean {
    const name = this.terminals.get(code)?.name ?? "error";
    return code > 0 && ERROR_NAME.test(name) && this.#usesOf(code) === "";
  }

  /** Can each stand wherever the other can, so that the choice changes no parse? */
  areEquivalent(a: number, b: number): boolean {
    return this.#usesOf(a) !== "" && this.#usesOf(a) === this.#usesOf(b);
  }

  #usesOf(code: number): string {
    const terminal = this.terminals.get(code);
    if (!terminal) return "";
    if (!this.#uses.has(terminal)) {
      const places = this.grammar.productions.flatMap(({ lhs, rhs, precedence }) =>
        rhs.flatMap(({ symbol }, at) => {
          if (symbol !== terminal) return [];
          const names = rhs.map((part, i) => (i === at ? "•" : part.symbol.name));
          return [[lhs.name, precedence?.level, terminal.precedence?.level, ...names].join(" ")];
        }),
      );
      this.#uses.set(terminal, places.sort().join("\n"));
    }
    return this.#uses.get(terminal)!;
  }
}
