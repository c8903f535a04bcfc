import { describe, expect, it } from "vitest";
import { findReferences, skipCode } from "../../../src/readers/c/code.js";
import { Source, textOf } from "../../../src/text/source.js";

describe("skipCode", () => {
  it.each([
    ["c", `if (a) { f("}\\"}", '}', '\\''); } /* } */ // }\n`],
    ["c", "// spliced \\\r\n } \n"],
    ["c", "if (a) <% b; }"],
    ["c++", `f(R"x(})" )x", 1'000, '}', L'}');`],
    ["java", `s = """\n } " \n""";`],
    ["d", '/+ /+ } +/ } +/ s = `}\\` ~ r"}\\" ~ q"(}")" ~ "\n}";'],
    ["typescript", "$$ = `}${ { a: `}${1}` }.a }'\\``;"],
    ["typescript", "$$ = /[/}]'\\/}/.test($1); return /}/;"],
    ["typescript", "if (a) /}/.test(b);"],
    ["typescript", "$$ = $$ / 2;"],
    ["typescript", "$$ = f(a) / 2;"],
    ["typescript", "$$ = a[0]! / 2;"],
    ["typescript", "$$ = i++ / 2;"],
    ["typescript", "$$ = a.in / 2;"],
  ])("passes %s: %s", (language, code) => {
    expect(skipCode(`${code}} x }`, 0, "}", language)).toEqual({ close: code.length });
  });

  it("ends a prologue only outside strings and comments", () => {
    expect(skipCode(`"%}" /* %} */ { %}`, 0, "%}", "c").close).toBe(16);
  });

  it("says what is left open", () => {
    expect(skipCode("a /* }", 0, "}", "c")).toEqual({
      close: -1,
      unclosed: { start: 2, closer: "*/" },
    });
  });
});

describe("findReferences", () => {
  const find = (code, language) =>
    findReferences(new Source("g.y", `{${code}}`).span(1, code.length + 1), language);

  it("reads every form", () => {
    const found = find(`$$ = $1 + $<n>-2 + $a.b + $[c.d] + @$ + @3 + "$4" /* $5 */`, "c");
    expect(found.map(({ target }) => target)).toEqual(["$", 1, -2, "a", "c.d", "$", 3]);
    expect(found.filter(({ kind }) => kind === "location")).toHaveLength(2);
    expect([found[2].valueType, textOf(found[2].span)]).toEqual(["n", "$<n>-2"]);
  });

  it("looks into the holes of a template, and nowhere else in it", () => {
    const found = find("`$1 ${$2} $3` + /$4/ + a$5", "typescript");
    expect(found.map(({ target }) => target)).toEqual([2]);
  });
});
