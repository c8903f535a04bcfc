/** What the fuzzer starts from: the example grammars, and fixtures for what those leave out. */

import { readdirSync, readFileSync } from "node:fs";

const GRAMMARS = new URL("../../grammars/", import.meta.url);
const READERS = new URL("../readers/", import.meta.url);

const fileIn = (folder, name) => ({ name, text: readFileSync(new URL(name, folder), "utf8") });
const fixture = (name) => fileIn(new URL("fixtures/", READERS), name);

function examplesIn(folder) {
  const names = readdirSync(folder).sort();
  const files = (ending) => names.filter((n) => ending.test(n)).map((n) => fileIn(folder, n));
  const inputs = files(/\.txt$/).map(({ text }) => text);
  return files(/\.(y|ly|rsc)$/).map((grammar) => {
    const others = files(grammar.name.endsWith(".rsc") ? /\.rsc$/ : /\.l$/);
    return { files: [grammar, ...others.filter(({ name }) => name !== grammar.name)], inputs };
  });
}

const examples = readdirSync(GRAMMARS, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => name)
  .sort()
  .flatMap((name) => examplesIn(new URL(`${name}/`, GRAMMARS)));

const fixtures = [
  { files: [fixture("yacc.y")], inputs: ["A plus", "< S1", "A plus x \n <"] },
  { files: [fixture("happy.y")], inputs: ["λ => \\ int", "=> => int"] },
  { files: [fixture("modes.y"), fixture("modes.l")], inputs: ['#1.x2 + "s"xyy ((a)) yy\ny\n!'] },
  {
    files: [fixture("Main.rsc"), fixture("Words.rsc")],
    inputs: ['{ IF a < 1 b = -c * &0xf else "t${ (é) }" /* /* */ */ ; x }', "a: 1 / 2 and"],
  },
];

const scannerless = JSON.parse(fileIn(READERS, "rascal/counts.json").text).map((it) => ({
  files: [{ name: `${it.name}.rsc`, text: it.grammar }],
  inputs: Object.keys(it.counts),
}));

/** A seed has `files`, of which the first is the grammar, and `inputs`. Groups are drawn evenly. */
export const SEED_GROUPS = [examples, fixtures, scannerless];
