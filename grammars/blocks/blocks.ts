/** The lexer opens a block after each `let`, and Happy's `error` rule closes it. */

import { createParser } from "coppice";
import { loadGrammar } from "coppice/node";
import type { Actions, Evaluation, InputToken } from "coppice/runtime";

const parser = createParser(loadGrammar(new URL("blocks.y", import.meta.url)));

function* tokensOf(text: string): Generator<InputToken> {
  let needsBrace = false;
  for (const { 0: word, index: offset } of text.matchAll(/[a-z]+|\d+|\S/g)) {
    if (needsBrace && word !== "{") yield { type: "{", offset };
    needsBrace = word === "let";
    const isName = /^[a-z]/.test(word) && word !== "let" && word !== "in";
    yield { type: isName ? "name" : /^\d/.test(word) ? "number" : word, text: word, offset };
  }
}

const spelled = (_: unknown, ...parts: unknown[]): string => parts.join(" ");

const actions: Actions = {
  Exp: {
    "let '{' Bindings Close in Exp": (_, _let, _open, bindings, _close, _in, body) =>
      `let { ${bindings} } in ${body}`,
  },
  Bindings: { "Bindings ';' Binding": (_, earlier, __, last) => `${earlier}; ${last}` },
  Binding: spelled,
  Sum: spelled,
  Atom: { "'(' Exp ')'": (_, __, inner) => `(${inner})` },
};

/** The text with every brace written out. */
export function withBraces(text: string): Evaluation<string> {
  return parser.evaluate(text, actions, { lexer: tokensOf(text) }) as Evaluation<string>;
}
