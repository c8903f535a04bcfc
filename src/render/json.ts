/** JSON that is safe to read line by line, to show on a terminal and to paste into a script. */

/** What `JSON.stringify` leaves as it is: the upper control characters, and the line separators. */
const LEFT_RAW = /[\x7f-\x9f\u2028\u2029]/g;

export function json(value: unknown): string {
  return JSON.stringify(value).replace(
    LEFT_RAW,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** A text as it stands between the quotes of a JSON string. */
export function jsonEscaped(text: string): string {
  return json(text).slice(1, -1);
}

/** Is it short, and free of all that any format escapes? Most tokens are. */
export function isPlain(text: string): boolean {
  if (text.length > 200) return false;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit < 0x20 || unit > 0x7e || unit === 0x22 || unit === 0x5c) return false;
  }
  return true;
}
