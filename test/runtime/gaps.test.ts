import { describe, expect, test } from "vitest";
import { createParser, readGrammar } from "../../src/index.js";

const GREEDY = 'layout L = " "* !>> " ";';
const ONE = 'layout U = @manual " ";';

describe.each(["table", "forest"])("by the %s route", (via) => {
  const counts = (grammar, ...texts) => {
    const parser = createParser(readGrammar(grammar, { dialect: "rascal" }), { via });
    return texts.map((text) => parser.parse(text).forest?.count() ?? 0n).join();
  };

  test("derivations with other layout at their edges share no node", () => {
    const grammar = `${ONE} start syntax S = A "y"; syntax A = t: "x" "!"? | s: "x" U "!"?;`;
    expect(counts(grammar, "x y", "xy", "x  y")).toBe("1,1,0");
  });

  test("a lexical's parts touch, also where one is empty", () => {
    const grammar = `${GREEDY} start syntax S = Str; lexical Str = "{" A "}";
      syntax A = X | Y; lexical X = "x" F; syntax Y = Z; syntax Z = "x" F; syntax F = ;`;
    expect(counts(grammar, "{x }", "{x}")).toBe("1,2");
  });

  test("a condition on an empty symbol is tested where that stands, not at the next token", () => {
    const written = `${GREEDY} ${ONE} start syntax S = "a" (() !>> "b") U "b";`;
    expect(counts(written, "a b", "ab")).toBe("0,0");
    expect(counts(written.replace(GREEDY, ""), "a b", "ab")).toBe("1,0");
    const either = `${ONE} start syntax S = "a" (() !>> "b") "b" | "!" U "!";`;
    expect(counts(`${GREEDY} ${either}`, "a b")).toBe("0");
    expect(counts(`layout L = " "*; ${either}`, "a b", "ab")).toBe("1,0");
  });

  test("a gap does not depend on the text before it", () => {
    const grammar = `${ONE} start syntax S = I+; syntax I = "a" U "!"? U "b" | "c" "d" | "e" U "d";`;
    expect(counts(grammar, "a b", "cda b", "a  b", "e da  b")).toBe("0,0,1,1");
  });

  test("an error names the gap at fault, which a later reduction finds", () => {
    const grammar = readGrammar(`${ONE} syntax S = "a" U "!"? U "b" "c";`, { dialect: "rascal" });
    const [{ message }] = createParser(grammar, { via }).parse("a bc").errors;
    expect(message).toBe("white space is missing or not allowed before the token at 1:3");
  });

  test("a gap may have one layout before an empty symbol, and another after it", () => {
    const grammar = `${GREEDY} layout D = @manual "-"+; start syntax S = "a" D "!"? "b";`;
    expect(counts(grammar, "a-- b", "a-b", "a -b", "a b")).toBe("1,1,0,0");
  });

  test("a condition on an empty sort in a lexical is tested before the layout after it", () => {
    const grammar = `${GREEDY} start syntax S = X "b"; lexical X = "a" F >> " "; syntax F = ;`;
    expect(counts(grammar, "a b", "ab")).toBe("1,0");
  });

  test("a reject does not read the layout after an empty sort in a lexical", () => {
    const grammar = `${GREEDY} start syntax S = X \\ "a" "!"; lexical X = [ab] F; syntax F = ;`;
    expect(counts(grammar, "a !", "b !")).toBe("0,1");
  });

  test("a cycle of empty symbols with layout between them ends", () => {
    const grammar = `layout U = @manual " "?; start syntax S = "a" E "b"; syntax E = | E U E;`;
    expect(counts(grammar, "a   b")).toBe("infinite");
  });

  test("an edge may be deep", () => {
    const grammar = `${ONE} start syntax S = A "b"; syntax A = "a" A | "a" U ();`;
    expect(counts(grammar, `${"a".repeat(20_000)} b`)).toBe("1");
  });
});
