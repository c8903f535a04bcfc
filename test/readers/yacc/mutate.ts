/** Small random edits to a text. */

import fc from "fast-check";

export function mutationsOf(text: string): fc.Arbitrary<string> {
  const piece = fc.constantFrom(...`{}()[]<>"'\\/*%|;:^$#,\n “\0😀`, "%%", "/*", "%{", "");
  const edit = fc.tuple(fc.nat(text.length), fc.nat(6), piece);
  return fc
    .array(edit, { minLength: 1, maxLength: 5 })
    .map((edits) =>
      edits.reduce((now, [at, cut, put]) => now.slice(0, at) + put + now.slice(at + cut), text),
    );
}
