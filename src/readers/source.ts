/** Makes the text of a grammar, a module or a lexer ready to be read. */

import { Source } from "../text/source.js";

/** Drops a byte-order mark. Where every line ends in a bare CR, each becomes an LF. */
export function grammarSource(name: string, text: string): Source {
  const body = text.startsWith("\ufeff") ? text.slice(1) : text;
  return new Source(name, body.includes("\n") ? body : body.replaceAll("\r", "\n"));
}
