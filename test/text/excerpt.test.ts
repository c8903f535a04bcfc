import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { describeCharacter, excerptOf, printable, quoted } from "../../src/text/excerpt.js";
import { Source } from "../../src/text/source.js";

const excerpt = (before, marked, after = "") => {
  const source = new Source("input", before + marked + after);
  return excerptOf(source.span(before.length, before.length + marked.length)).split("\n");
};

describe("an excerpt", () => {
  it.each([
    ["ab", 2],
    ["\t", 4],
    ["a\tb\t", 8],
    ["日本語", 6],
    ["한ｚｱ", 5],
    ["e\u0301", 1],
    ["𝐀", 1],
    ["😀", 2],
    ["👍🏽", 2],
    ["👩🏽‍👩‍👧", 2],
    ["🇬🇧", 2],
    ["❤️", 2],
    ["\x1b", 6],
  ])("gives %j a width of %i", (text, width) => {
    expect(excerpt(`first\n${text}`, "x")[1]).toBe(`${" ".repeat(width)}^`);
    expect(excerpt("", text, "x")[1]).toBe("^".repeat(width));
  });

  it("shows one line, without its carriage return", () => {
    expect(excerpt("a\r\nb ", "c\r\nd")).toEqual(["b c", "  ^"]);
    expect(excerpt("ab", "\r", "\n")).toEqual(["ab", "  ^"]);
    expect(excerpt("ab\r", "\n")).toEqual(["ab", "  ^"]);
    expect(excerpt("a", "\r", "b")).toEqual(["a\\rb", " ^^"]);
    expect(excerpt("a\n", "")).toEqual(["", "^"]);
  });

  it("shows a window on a long line", () => {
    const long = "a".repeat(25_000_000);
    for (const [before, after] of [
      [long, long],
      [long, ""],
      ["", long],
    ]) {
      const [line, carets] = excerpt(before, "X", after);
      expect(line.length).toBeLessThan(125);
      expect(carets.indexOf("^")).toBe(line.indexOf("X"));
      expect([line.startsWith("…"), line.endsWith("…")]).toEqual([!!before, !!after]);
    }
  });

  it("does not cut a character in half", () => {
    const faces = "😀".repeat(200);
    for (const gap of ["", " "])
      expect(excerpt(faces + gap, "X", gap + faces)[0]).not.toContain("\\");
    expect(quoted(faces)).toBe(`\`${"😀".repeat(29)}…\``);
  });

  it("lets no control character through", () => {
    const unit = fc.constantFrom(
      ..."a \0\t\r\n\x1b\x7f\x9b\u2028\u2029\u202e\u2066\udc00\ud800\u200d",
    );
    const text = fc.string({ unit });
    const property = fc.property(text, text, text, (before, marked, after) => {
      const lines = excerpt(before, marked, after);
      expect(lines).toHaveLength(2);
      expect(lines.join("") + printable(marked)).not.toMatch(/[\p{Cc}\p{Cs}\u2028-\u202e\u2066]/u);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

it.each([
  ["x", "`x`"],
  ["é", "`é` (U+00E9)"],
  ["😀", "`😀` (U+1F600)"],
  ["\r", "carriage return (U+000D)"],
  ["\t", "tab (U+0009)"],
  ["\u00a0", "no-break space (U+00A0)"],
  ["“", "typographic quote `“` (U+201C)"],
  ["–", "typographic dash `–` (U+2013)"],
  ["\ufeff", "byte-order mark (U+FEFF)"],
  ["\u202e", "text direction mark (U+202E)"],
  ["\x9b", "control character (U+009B)"],
  ["\ud800", "lone surrogate (U+D800)"],
])("describes %j", (character, description) => {
  expect(describeCharacter(character.codePointAt(0)!)).toBe(description);
});
