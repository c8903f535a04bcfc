/** Tags: `@name`, `@name{value}` and `@name=value`. Most are documentation, and are only kept. */

import type { Span } from "../../../text/source.js";
import type { Scanner } from "./scanner.js";
import { skipValue } from "./skip.js";

export interface Tag {
  /** In lower case. */
  readonly name: string;
  /** Without its braces or quotes. */
  readonly value: string;
  readonly span: Span;
}

/** Moves past the tag that is here, if one is. */
export function readTag(scanner: Scanner): Tag | undefined {
  const start = scanner.at;
  const name = scanner.take(/@\s*\\?([A-Za-z_][\w-]*)/y)?.[1].toLowerCase();
  if (name === undefined) return undefined;
  const end = scanner.at;
  if (scanner.take(/\s*=\s*/y)) {
    if (!skipValue(scanner)) scanner.error(scanner.at, "expected a value for this tag");
  } else if (scanner.sees(/\s*{/y)) {
    scanner.skipLayout();
    scanner.skipBraces();
    // The braces were those of a separated list.
    if (scanner.sees(/\s*[*+]/y)) scanner.at = end;
  }
  const written = scanner.text.slice(end, scanner.at).trim();
  const bare = (written.startsWith("{") ? written.slice(1, -1) : written.slice(1)).trim();
  return { name, value: bare.replace(/^"(.*)"$/, "$1"), span: scanner.spanFrom(start) };
}

/** The last tag with one of these names. */
export function tagged({ tags }: { tags: readonly Tag[] }, ...names: string[]): Tag | undefined {
  return tags.findLast(({ name }) => names.includes(name));
}
