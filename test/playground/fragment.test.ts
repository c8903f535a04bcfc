import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { fragmentOf, stateIn } from "../../src/playground/fragment.js";
import { sideOf } from "../../src/playground/state.js";

const STATE = {
  title: "é.y",
  sources: { grammar: "%%\ns: '#' '%' ;", lexer: "", modules: [["__proto__", "x"]] },
  input: "😀\ud800</script>",
  sides: [sideOf("none"), { semantics: "deep", view: "tree", tree: 3 }],
} as const;
const packed = (text: string) => gzipSync(text).toString("base64url");

test("a state comes back as it went, in characters that a URL keeps", async () => {
  const fragment = await fragmentOf(STATE);
  expect(fragment).toMatch(/^[\w-]+$/);
  expect(await stateIn(fragment)).toEqual(STATE);
  expect(await stateIn(packed(JSON.stringify(STATE)))).toEqual(STATE);
});

test.each([
  ["no base64", "%%%"],
  ["cut short", packed(JSON.stringify(STATE)).slice(0, -12)],
  ["no state", packed("null")],
  ["an unknown semantics", packed(JSON.stringify(STATE).replace("deep", "shallow"))],
  [
    "a grammar that is no text",
    packed(JSON.stringify({ ...STATE, sources: { ...STATE.sources, grammar: 1 } })),
  ],
  ["too much", packed(JSON.stringify({ ...STATE, input: " ".repeat(65_000_000) }))],
])("a damaged fragment gives nothing: %s", async (_, fragment) => {
  expect(await stateIn(fragment)).toBeUndefined();
});
