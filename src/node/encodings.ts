/** From the bytes of a file, as people save them, to its text. */

import { Buffer, isUtf8 } from "node:buffer";
import { TextDecoder } from "node:util";
import { CoppiceError, diagnostic, type Diagnostic } from "../text/diagnostic.js";
import { quoted } from "../text/excerpt.js";
import { Budget, type LimitError } from "../text/limits.js";
import { Source } from "../text/source.js";
import { codeOf, shownPath } from "./failures.js";

export interface TextOptions {
  /** For files without a byte-order mark. Without it: UTF-8, or failing that Windows-1252. */
  readonly encoding?: string;
  /** The limit on the text's size. The default is `input`. */
  readonly limit?: "grammar" | "input";
  readonly budget?: Budget;
}

export interface DecodedText {
  readonly name: string;
  /** Without a byte-order mark. */
  readonly text: string;
  readonly hasMark?: boolean;
  readonly warnings: readonly Diagnostic[];
}

/** UTF-32 comes first, since one of its marks starts as UTF-16's does. */
const BYTE_ORDER_MARKS = [
  ["fffe0000", "utf-32"],
  ["0000feff", "utf-32"],
  ["efbbbf", "utf-8"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
];

/** The bytes 0x80 to 0x9F, where it differs from Latin-1. Some TextDecoders confuse the two. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

export function decodeText(data: Uint8Array, name: string, options: TextOptions = {}): DecodedText {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  const chosen = options.encoding === undefined ? undefined : encodingNamed(options.encoding);
  const marked = markedEncoding(bytes, name);
  const stated = marked ?? chosen;
  const encoding = stated ?? (isUtf8(bytes) ? "utf-8" : "windows-1252");
  const text = decode(bytes, encoding, name);
  if (text.length > mostCharacters(options)) throw tooLarge(name, options);
  if (stated) return { name, text, ...(marked && { hasMark: true }), warnings: [] };
  if (looksBinary(text, encoding)) {
    throw new CoppiceError(
      `${shownPath(name)} is binary, not text: if it is UTF-16 without a byte-order mark, or ` +
        "other text, name its encoding with `--encoding` (`encoding` in the library)",
    );
  }
  const warnings = encoding === "utf-8" ? [] : [warnOfGuess(bytes, new Source(name, text))];
  return { name, text, warnings };
}

export function mostCharacters({ limit = "input", budget = new Budget() }: TextOptions): number {
  return budget.limits[limit];
}

export function tooLarge(name: string, options: TextOptions): LimitError {
  const { limit = "input", budget = new Budget() } = options;
  return budget.refusal(limit, `characters in ${shownPath(name)}`);
}

function encodingNamed(label: string): string {
  const plain = String(label).toLowerCase().replace(/[-_ ]/g, "");
  if (plain === "latin1" || plain === "iso88591") return "latin1";
  try {
    return new TextDecoder(label.replace(/^utf_?(?=16)/i, "utf-")).encoding;
  } catch {
    throw new CoppiceError(
      `unknown encoding ${quoted(String(label))}: use utf-8, utf-16le, utf-16be, windows-1252, ` +
        "latin1, or another name from the WHATWG Encoding Standard",
    );
  }
}

function markedEncoding(bytes: Buffer, name: string): string | undefined {
  const start = bytes.toString("hex", 0, 4);
  const encoding = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
  if (encoding !== "utf-32") return encoding;
  throw new CoppiceError(`${shownPath(name)} is UTF-32, which is not read: save it as UTF-8`);
}

function decode(bytes: Buffer, encoding: string, name: string): string {
  try {
    if (encoding === "latin1") return bytes.toString("latin1");
    if (encoding === "windows-1252") return decodeWindows1252(bytes);
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    throw new CoppiceError(
      codeOf(error) === "ERR_ENCODING_INVALID_ENCODED_DATA"
        ? `${shownPath(name)} is not valid ${encoding}: save it as UTF-8, or name its real ` +
            "encoding with `--encoding` (`encoding` in the library)"
        : `${shownPath(name)} is longer than a JavaScript string can be: split it`,
      { cause: error },
    );
  }
}

function decodeWindows1252(bytes: Buffer): string {
  const units = Buffer.allocUnsafe(2 * bytes.length);
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    const differs = byte >= 0x80 && byte < 0xa0;
    units.writeUInt16LE(differs ? WINDOWS_1252.charCodeAt(byte - 0x80) : byte, 2 * at);
  }
  return units.toString("utf16le");
}

/** A stray control character leaves good UTF-8 a text, so that its place can be reported. */
function looksBinary(text: string, encoding: string): boolean {
  const sample = text.slice(0, 8192);
  const controls = sample.replace(/[\P{Cc}\s]/gu, "").length;
  const many = controls > Math.max(1, sample.length / 10);
  return encoding === "utf-8" ? many && sample.includes("\0") : many || sample.includes("\0");
}

function warnOfGuess(bytes: Buffer, source: Source): Diagnostic {
  // The first byte that does not survive a round trip is the first that is not UTF-8.
  const repaired = Buffer.from(bytes.toString("utf8"));
  const differs = bytes.findIndex((byte, at) => byte !== repaired[at]);
  const at = differs < 0 ? bytes.length - 1 : differs;
  return diagnostic(
    "warning",
    source.span(at, at + 1),
    "this is not UTF-8, so it is read as Windows-1252 (which covers Latin-1)",
    ["save it as UTF-8, or name its encoding with `--encoding` (`encoding` in the library)"],
  );
}
