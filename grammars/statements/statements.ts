/** Reports every syntax error with its line, and keeps what can be kept of each statement. */

import { createParser } from "coppice";
import { loadGrammar } from "coppice/node";
import type { Actions, ParseError } from "coppice/runtime";

const parser = createParser(loadGrammar(new URL("statements.y", import.meta.url)));

const actions: Actions<string[]> = {
  Statement: {
    "name '=' Exp": ({ context }, name, _, value) => context.push(`${name} = ${value}`),
  },
  Exp: {
    "Exp '+' Exp": (_, left, __, right) => `${left} + ${right}`,
    "'(' Exp ')'": (_, __, inner) => `(${inner})`,
    catch: () => "?",
  },
};

/** Gives up at error number `most`. */
export function check(text: string, most = 20): { statements: string[]; reports: string[] } {
  const statements: string[] = [];
  const reports: string[] = [];
  const onError = ({ line, message }: ParseError): boolean =>
    reports.push(`line ${line}: ${message}`) < most;
  parser.evaluate(text, actions, { context: statements, onError });
  return { statements, reports };
}
