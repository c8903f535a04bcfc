/** C's escapes, as grammars and lexers write them. */

const LETTERS = "abfnrtv";
const CONTROLS = "\x07\b\f\n\r\t\v";
const ESCAPE = /\\(?:([0-7]{1,3})|x([\da-fA-F]+)|u([\da-fA-F]{4})|U([\da-fA-F]{8})|([^]))/gu;

/** The character that `\n` and its like stand for, given the letter. */
export function controlFor(letter: string): string | undefined {
  return CONTROLS[LETTERS.indexOf(letter)];
}

/** The text that stands between quotes, or undefined if it has an escape that C lacks. */
export function unescaped(text: string): string | undefined {
  let valid = true;
  const result = text.replace(ESCAPE, (_, ...groups: (string | undefined)[]) => {
    const [octal, byte, short, long, other] = groups;
    const code = octal ? parseInt(octal, 8) : parseInt(byte ?? short ?? long ?? "", 16);
    if (code <= 0x10ffff) return String.fromCodePoint(code);
    const character = other && (`"'?\\`.includes(other) ? other : controlFor(other));
    valid &&= character !== undefined;
    return character ?? "";
  });
  return valid ? result : undefined;
}

/** The one name of a character token, however it was written: `'\x41'` is `'A'`. */
export function characterName(character: string): string {
  const code = character.codePointAt(0)!;
  if (CONTROLS.includes(character)) return `'\\${LETTERS[CONTROLS.indexOf(character)]}'`;
  if (character === "'" || character === "\\") return `'\\${character}'`;
  const isPrintable = (code >= 32 && code < 127) || code > 255;
  return isPrintable ? `'${character}'` : `'\\${code.toString(8).padStart(3, "0")}'`;
}
