/** Grammars and inputs with their right results, recorded from brute force and from the real tools. */

import { readFileSync } from "node:fs";
import { readGrammar } from "../../src/index.js";

export function readCases(suite: string) {
  const text = readFileSync(new URL(`../fixtures/cases/${suite}.jsonl`, import.meta.url), "utf8");
  return text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

export function grammarOf({ files }) {
  const [[name, text]] = Object.entries<string>(files);
  return readGrammar(text, { name, lex: files["g.l"] });
}

/** A case's command-line options, as the library takes them. */
export function optionsOf({ args }) {
  return Object.fromEntries(
    args.flatMap((arg, i) => (i % 2 === 0 ? [[arg.slice(2), args[i + 1]]] : [])),
  );
}
