/** Actions tell the lexer which names are types. */

import { createParser } from "coppice";
import { loadGrammar } from "coppice/node";
import type { Actions, Evaluation, Lexer } from "coppice/runtime";

/** For each open block, the innermost last: whether each name that it declares is a type. */
type Scopes = Map<string, boolean>[];

const parser = createParser(loadGrammar(new URL("typedef.y", import.meta.url)));

const lexer: Lexer<Scopes> = ({ scan, context: scopes }) => {
  const token = scan();
  if (token?.type !== "NAME") return token;
  const isType = scopes.findLast((scope) => scope.has(token.text))?.get(token.text);
  return isType ? { ...token, type: "TYPE_NAME" } : token;
};

// A rule that ends in `;` or `}` is reduced before the next token is read, so the lexer is in time.
const actions: Actions<Scopes> = {
  items: {
    "%empty": () => [],
    "items item": (_, items: string[], item: string[]) => items.concat(item),
  },
  item: {
    "TYPEDEF type declarator ';'": ({ context }, _, __, name: string) => {
      context.at(-1)!.set(name, true);
      return [`type ${name}`];
    },
    "type declarator ';'": ({ context }, _, name: string) => {
      context.at(-1)!.set(name, false);
      return [`variable ${name}`];
    },
    "exp ';'": ({ text }) => [`expression ${text}`],
    "open items '}'": ({ context }, _, items) => {
      context.pop();
      return items;
    },
  },
  open: ({ context }) => context.push(new Map()),
  declarator: { "'*' declarator": (_, __, name) => name },
};

/** What each item of the text is. */
export function classify(text: string): Evaluation<string[]> {
  return parser.evaluate(text, actions, { lexer, context: [new Map()] }) as Evaluation<string[]>;
}
