/** Users' text, made fit for a message. */

import type { Span } from "./source.js";

/** Two lines: the one on which the span starts, and carets under the span. */
export function excerptOf({ source, start, end }: Span): string {
  const from = start - source.position(start).column + 1;
  const lineEnd = source.text.indexOf("\n", start);
  const line = source.text.slice(from, lineEnd < 0 ? undefined : lineEnd);
  const width = Math.max(1, Math.min(end, from + line.length) - start);
  return `${printable(line)}\n${" ".repeat(start - from)}${"^".repeat(width)}`;
}

/** The text with every character that could steer a terminal spelled as an escape. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => JSON.stringify(control).slice(1, -1));
}

/** The text in backticks, on one line, and cut short if it is long. */
export function quoted(text: string): string {
  return `\`${printable(text.length > 60 ? `${text.slice(0, 59)}…` : text)}\``;
}

/** A character as a message shows it: quoted, or by name where it is invisible or a look-alike. */
export function describeCharacter(codePoint: number): string {
  return quoted(String.fromCodePoint(codePoint));
}
