/** Literate grammars, in which only the lines that start with `>` count. */

import type { Source } from "../../text/source.js";

const DIRECTIVE = /^(>?)[ \t]*%(?:%[ \t\r]*$|(?:name|partial|token|tokentype)\b)/gm;

/** Without the `.ly`, most directives must be behind a `>`: prose and comments may quote some. */
export function isLiterate({ name, text }: Source): boolean {
  if (/\.ly$/i.test(name)) return /^>/m.test(text);
  let majority = 0;
  for (const [, mark] of text.matchAll(DIRECTIVE)) majority += mark ? 1 : -1;
  return majority > 0;
}

/** Prose and marks become spaces, so that every offset stays as it is in the file. */
export function withoutProse(text: string): string {
  return text.replace(/[^\n]+/g, (line) =>
    line.startsWith(">") ? ` ${line.slice(1)}` : " ".repeat(line.length),
  );
}
