/** Finds the terminal that a C expression names. */

import type { Grammar, Terminal } from "../../grammar/grammar.js";
import type { LexerRule } from "../../grammar/lexer.js";
import { unescaped } from "../c/escapes.js";
import { closing, isName, split, type Code } from "./macros.js";

export type Result = LexerRule["result"];

const YYTEXT = String.raw`(?:yytext|YYText\(\)|yyget_text\(\w+\))`;
const FIRST_CHARACTER = new RegExp(
  String.raw`^(?:\*${YYTEXT}|${YYTEXT}\[0\])(?:&(?:0x[fF]{2}|0377|255))?$`,
);
const CONVERSION = /^(?:int|char|\w+_cast|symbol_type|token_(?:kind_)?type|yytoken\w+)$/;
const MOST_WRAPPERS = 32;

/** The expression without the brackets, casts, assignments and namespaces around its value. */
export function unwrap(expression: Code): Code {
  let code = expression;
  for (let i = 0; i < MOST_WRAPPERS; i++) {
    const inner = innerValue(code);
    if (inner.length === code.length) break;
    code = inner;
  }
  return code;
}

function innerValue(code: Code): Code {
  if (split(code, "?").length > 1) return code;
  const last = split(split(code, ",").at(-1)!, "=").at(-1)!;
  if (last.length < code.length) return last;
  if (code[0] === "::") return code.slice(1);
  if (isName(code[0]) && code[1] === "::") return code.slice(2);
  const open = code.indexOf("(");
  if (open < 0) return code;
  const close = closing(code, open);
  if (close === code.length - 1) {
    if (open === 0) return code.slice(1, -1);
    return CONVERSION.test(code[0]) ? split(code.slice(open + 1, -1), ",")[0] : code;
  }
  const isCast = open === 0 && code.slice(1, close).every((word) => isName(word) || word === "::");
  return isCast ? code.slice(close + 1) : code;
}

/** The tokens of a grammar, under the names that its lexer has for them. */
export class TokenNames {
  readonly end: Terminal;
  readonly byName = new Map<string, Result>();
  /** The terminals that one character stands for. */
  readonly byCharacter = new Map<string, Terminal>();
  readonly #byLiteral = new Map<string, Terminal>();
  readonly #prefix: string;

  constructor({ terminals, settings, dialect }: Grammar) {
    const { tokenPrefix = "", apiPrefix = "YY", endNames = [] } = settings;
    this.end = terminals[0];
    this.#prefix = tokenPrefix;
    const name = (bare: string, result: Result): void =>
      void this.byName.set(tokenPrefix + bare, result);
    for (const yy of ["YY", apiPrefix.toUpperCase()]) {
      name(`${yy}EOF`, this.end);
      name(`${yy}UNDEF`, "invalid");
      name(`${yy}error`, "invalid");
    }
    for (const bare of endNames) name(bare, this.end);
    for (const terminal of terminals) {
      const { literal, character, role } = terminal;
      if (role) continue;
      if (isName(terminal.name)) name(terminal.name, terminal);
      if (literal !== undefined) this.#byLiteral.set(literal, terminal);
      if (character !== undefined) this.byCharacter.set(String.fromCodePoint(character), terminal);
      else if (dialect === "happy" && [...(literal ?? "")].length === 1) {
        this.byCharacter.set(literal!, terminal);
      }
    }
  }

  /** What an unwrapped expression gives, if that is plain from its text. */
  resultOf(code: Code): Result | undefined {
    const text = code.join("");
    if (FIRST_CHARACTER.test(text)) return "character";
    if (code[0]?.startsWith("make_") && code[1] === "(" && closing(code, 1) === code.length - 1) {
      return this.byName.get(this.#prefix + code[0].slice("make_".length));
    }
    if (this.byName.has(text)) return this.byName.get(text);
    if (/^(?:0|-\d+|EOF|YY_NULL|'\\0')$/.test(text)) return this.end;
    if (code.length !== 1) return undefined;
    if (/^[1-9]\d*$/.test(text) && Number(text) < 256)
      return this.#character(String.fromCharCode(Number(text)));
    const literal = /^['"]/.test(text) ? unescaped(text.slice(1, -1)) : undefined;
    if (literal === undefined) return undefined;
    if ([...literal].length === 1 && text[0] === "'") return this.#character(literal);
    return this.#byLiteral.get(literal);
  }

  #character(character: string): Result {
    return this.byCharacter.get(character) ?? "invalid";
  }
}
