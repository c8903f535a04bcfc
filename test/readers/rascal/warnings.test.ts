import { expect, test } from "vitest";
import { attempt } from "./support.js";

const saidOf = (text) =>
  attempt(text).found.map(({ message, notes }) => [message, ...notes].join("; "));
const r = String.raw;

test.each([
  [r`lexical A = [\t\n ];`, "a bare space"],
  [r`lexical A = [ \n\r];`, "a bare space"],
  [r`lexical A = [\t \n];`, "a bare space"],
  [r`lexical A = ![a-z0-9 ];`, "a bare space"],
  [r`lexical A = "a" [ ]*;`, "a bare space"],
  [r`lexical A = [^\"a];`, r`write ${"`"}![\"a]`],
  [r`lexical A = [a-Z];`, "is read as `Z-a`"],
  [r`lexical A = [a-z] [a-z0-9]* !>> [a-z] \ "if";`, r`([a-z] [a-z0-9]*) \ "if"`],
  [r`lexical A = ([a-z] [a-z]+ \ "if") "!";`, "applies only to the symbol before it, `[a-z]+`"],
  [r`layout L = [\ ]+; syntax S = "a";`, "the layout `L` cannot be empty"],
  [r`syntax E = "1"; sytnax E = "2";`, "did you mean `syntax`?"],
  [r`syntax E = "1"; Lexical N = [0-9];`, "did you mean `lexical`?"],
  [r`syntax E = "1"; start Syntax P[&T] = "2";`, "`Syntax` starts no"],
  [r`syntax E = "1"; strat syntax S = E;`, "did you mean `start`?"],
  [r`syntax E = "1"; token N = [0-9];`, "a definition starts with"],
  [r`extends lang::std::Layout; syntax E = "1";`, "did you mean `extend`?"],
])("%s draws one warning", (text, said) => {
  expect(saidOf(text)).toEqual([expect.stringContaining(said)]);
  expect(attempt(text).found[0].severity).toBe("warning");
});

test.each([
  r`lexical A = [a-z A-Z] [ a-z ] [a-z 0-9 ] [\n \r] [\t \  \n] [\a20\t ];`,
  r`lexical A = [^] [+^] [a-a] [a-];`,
  r`lexical A = ([a-z] [a-z]*) \ "if" | "@" [a-z]+ \ "if" | [a-z] !<< [a-z]+ \ "if";`,
  r`syntax S = "a" A+ \ "if"; lexical A = "a";`,
  r`layout L = @manual " "; syntax S = "a" L "b";`,
  r`syntax E = "1"; int N = 1; data D = d(); alias A = int; Env Top = (); str name; Layout l = x;`,
])("%s draws none", (text) => {
  expect(saidOf(text)).toEqual([]);
});

test("many warnings of one kind are one, which names the other places", () => {
  const imports = Array.from({ length: 14 }, (_, i) => `import M${i};`).join("\n");
  const [missing, reversed, ...others] = saidOf(`${imports} syntax S = [z-a];`);
  expect(missing).toMatch(/^module `M0` was not.*; 13 more of this kind, at 2:8 \(`M1`\), .*…$/);
  expect(reversed).toContain("reversed");
  expect(others).toEqual([]);
});
