import { expect, test } from "vitest";
import { holds } from "../../src/text/condition.js";

const where = (condition, text) =>
  Array.from({ length: text.length + 1 }, (_, at) => at).filter((at) => holds(condition, text, at));

test.each([
  ["a\nb", [0, 2], [1, 3]],
  ["a\r\nb", [0, 3], [2, 4]],
  ["a\rb", [0, 2], [1, 3]],
  ["a\r\rb", [0, 3], [2, 4]],
  ["a\r", [0], [2]],
  ["a\n", [0, 2], [1, 2]],
])("lines of %j start and end where Rascal's do", (text, starts, ends) => {
  expect(where({ kind: "lineStart" }, text)).toEqual(starts);
  expect(where({ kind: "lineEnd" }, text)).toEqual(ends);
});

test("columns count code points from 0", () => {
  expect(where({ kind: "column", column: 2 }, "😀ab\r\ncd\re")).toEqual([3, 8]);
});
