/** Users' text, made fit for a message. */

import type { Span } from "./source.js";

/** The most code units of a line that an excerpt shows. */
const WINDOW = 120;
const TAB_STOP = 4;

/** What could steer a terminal, or would hide in a message. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\xad\u200b\u2060\ufeff]/gu;
/** What a terminal draws as one: a flag, or a character with its marks and joined emoji. */
const GLYPH = /\p{RI}{2}|\p{EBase}\p{EMod}|\u200d\p{ExtPict}\p{EMod}?|\p{Emoji}\ufe0f|./gsu;
const ZERO_WIDTH = /^[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]/u;
const WIDE =
  /\p{EPres}|.\ufe0f|[\u1100-\u115f\u2329\u232a\u2e80-\u303e\u3041-\ua4cf\ua960-\ua97f\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{16fe0}-\u{1b2ff}\u{1f200}-\u{1f265}\u{20000}-\u{3fffd}]/u;

/** Two lines: the one on which the span starts, and carets under the span. */
export function excerptOf({ source, start, end }: Span): string {
  const [before, after] = lineAround(source.text, start);
  let line = "";
  let column = 0;
  let indent = 0;
  let carets = 0;
  let offset = start - before.length;
  for (const [glyph] of (before + after).matchAll(GLYPH)) {
    const shown = glyph === "\t" ? " ".repeat(TAB_STOP - (column % TAB_STOP)) : printable(glyph);
    const width = shown === glyph ? widthOf(glyph) : shown.length;
    if (offset + glyph.length <= start) indent += width;
    else if (offset < end) carets += width;
    line += shown;
    column += width;
    offset += glyph.length;
  }
  return `${line}\n${" ".repeat(indent)}${"^".repeat(carets || 1)}`;
}

/** An excerpt as messages set it off. */
export const withGutter = (excerpt: string): string[] =>
  excerpt.split("\n").map((line) => `   | ${line}`);

/** The line on each side of an offset. It looks no further than it shows. */
function lineAround(text: string, at: number): [string, string] {
  const behind = text.slice(Math.max(0, at - WINDOW - 1), at);
  const ahead = text.slice(at, at + WINDOW + 2).split("\n", 1)[0];
  const wholeBefore = behind.slice(behind.lastIndexOf("\n") + 1);
  const before = ahead ? wholeBefore : wholeBefore.replace(/\r$/, "");
  const after = ahead.replace(/\r$/, "");
  const room = Math.min(before.length, Math.max(WINDOW / 2, WINDOW - after.length));
  const tail = before.slice(before.length - room).replace(/^[\udc00-\udfff]/, "");
  return [room < before.length ? `…${tail}` : before, cutShort(after, WINDOW - room)];
}

export function cutShort(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1).replace(/[\ud800-\udbff]$/, "")}…` : text;
}

function widthOf(glyph: string): number {
  return ZERO_WIDTH.test(glyph) ? 0 : WIDE.test(glyph) ? 2 : 1;
}

/** The text with every character that could steer a terminal spelled as an escape. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) =>
    character < " " ? JSON.stringify(character).slice(1, -1) : `\\u${hex(character.charCodeAt(0))}`,
  );
}

/** The text in backticks, on one line, and cut short if it is long. */
export function quoted(text: string): string {
  return `\`${printable(cutShort(text, 60))}\``;
}

/** The first match names a character. */
const NAMES: readonly (readonly [RegExp, string])[] = [
  [/\t/, "tab"],
  [/\n/, "line feed"],
  [/\v/, "vertical tab"],
  [/\f/, "form feed"],
  [/\r/, "carriage return"],
  [/\0/, "null character"],
  [/ /, "space"],
  [/[\xa0\u2007\u202f]/, "no-break space"],
  [/\xad/, "soft hyphen"],
  [/\u200b/, "zero-width space"],
  [/\u200c/, "zero-width non-joiner"],
  [/\u200d/, "zero-width joiner"],
  [/\u2060/, "zero-width word joiner"],
  [/\u2028/, "line separator"],
  [/\u2029/, "paragraph separator"],
  [/\ufeff/, "byte-order mark"],
  [/\ufffd/, "replacement character"],
  [/[\u2018-\u201f\u2032\u2033\xab\xbb\xb4]/, "typographic quote"],
  [/[\u2010-\u2015\u2212]/, "typographic dash"],
  [/\p{Zs}/u, "typographic space"],
  [/\p{Bidi_Control}/u, "text direction mark"],
  [/\p{Cc}/u, "control character"],
  [/\p{Cs}/u, "lone surrogate"],
  [/\p{DI}|\p{Cf}/u, "invisible character"],
  [/\p{M}/u, "combining mark"],
];

/** A character as a message shows it: quoted, or by name where it is invisible or a look-alike. */
export function describeCharacter(codePoint: number): string {
  const character = String.fromCodePoint(codePoint);
  if (/[!-~]/.test(character)) return quoted(character);
  const name = NAMES.find(([pattern]) => pattern.test(character))?.[1];
  const shown = (!name || !/[\p{C}\p{Z}\p{M}\p{DI}]/u.test(character)) && quoted(character);
  return [name, shown, `(U+${hex(codePoint).toUpperCase()})`].filter(Boolean).join(" ");
}

function hex(codePoint: number): string {
  return codePoint.toString(16).padStart(4, "0");
}
