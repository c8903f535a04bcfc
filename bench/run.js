/**
 * `npm run bench -- [CORPUS] [--only SECTION,…]`: Coppice beside its peers, in one run.
 * docs/performance.md gives the method, and says what CORPUS holds.
 */

import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { createParser } from "../dist/index.js";
import { loadGrammar } from "../dist/node/index.js";
import { here, measure, printTable, save, timeCommands, times } from "./harness.js";
import * as inputs from "./inputs.js";

const SIZE = 2_000_000;
const YACC = { file: "calculator/calc.y" };
const PRIORITY = { file: "calculator/Calc.rsc", semantics: "priority" };
const DEEP = { file: "calculator/Calc.rsc", semantics: "deep" };
const JSON_Y = { file: "json/json.y" };
const RIGHT_LIST = { grammar: "%%\nlist : 'a' | 'a' '+' list ;" };

/** nearley keeps a column for each token, so it gets a tenth of the input. */
function peers(workload, names, extra = {}) {
  const files = save(inputs[workload](SIZE));
  const fewer = save(inputs[workload](SIZE / 10));
  const measured = names.map((name) => {
    const request = { subject: "peer", name: name.toLowerCase(), workload, ...extra };
    return [
      name,
      measure(
        name === "nearley" ? { ...request, files: fewer, compared: false } : { ...request, files },
      ),
    ];
  });
  return { files, measured };
}

function printRace(title, ours, theirs, baselines) {
  const speedOf = (names) =>
    Math.max(...theirs.filter(([name]) => names.includes(name)).map(([, { speed }]) => speed));
  const rows = [...ours, ...theirs].map(([name, { speed }]) => [
    name,
    speed.toFixed(1),
    ...Object.values(baselines).map((names) => times(speed / speedOf(names))),
  ]);
  printTable(title, ["Parser", "MB/s", ...Object.keys(baselines)], rows);
}

function trees(title, workload, grammars, extraPeers = []) {
  const { files, measured } = peers(workload, [
    "Peggy",
    "Lezer",
    "Jison",
    "nearley",
    "Chevrotain",
    ...extraPeers,
  ]);
  const stages = { forest: "forest", walk: "forest and a walk", tree: "forest and an object tree" };
  const ours = Object.entries(grammars).flatMap(([name, grammar]) =>
    Object.entries(stages).map(([subject, stage]) => [
      `Coppice, ${name}: ${stage}`,
      measure({ subject, files, ...grammar }),
    ]),
  );
  const baselines = {
    "To the best of Peggy, Lezer, Jison": ["Peggy", "Lezer", "Jison"],
    "To Chevrotain": ["Chevrotain"],
  };
  printRace(title, ours, measured, baselines);
}

function values(title, workload, grammars) {
  const extra = { makes: "value", compared: true };
  const { files, measured } = peers(workload, ["Peggy", "Jison", "nearley", "Chevrotain"], extra);
  measured.push([
    "Lezer",
    measure({ subject: "peer", name: "lezer", workload: `${workload}Values`, files, ...extra }),
  ]);
  const ours = Object.entries(grammars).map(([name, grammar]) => [
    `Coppice, ${name}`,
    measure({ subject: "values", workload, files, compared: true, ...grammar }),
  ]);
  const odd = [...ours, ...measured].find(
    ([, { digest }]) => digest && digest !== ours[0][1].digest,
  );
  if (odd) throw new Error(`${odd[0]} computes other values`);
  printRace(title, ours, measured, { "To the best peer": measured.map(([name]) => name) });
}

function linear() {
  const cases = [
    ["Arithmetic, `.y`", YACC, inputs.arithmetic],
    ["Arithmetic, `.rsc`", PRIORITY, inputs.arithmetic],
    ["JSON", JSON_Y, inputs.json],
    ["A right-recursive list, `a+a+…`", RIGHT_LIST, (size) => inputs.sum(size / 2)],
  ];
  const rows = cases.map(([name, grammar, make]) => {
    const [small, large] = [SIZE, 10 * SIZE].map((size) => {
      const request = { subject: "forest", files: save(make(size)), growth: true, ...grammar };
      return { ...measure({ ...request, memory: true }), ms: measure(request).ms };
    });
    return [
      name,
      times(large.ms / small.ms),
      times(large.bytes / small.bytes),
      (large.bytes / large.characters).toFixed(1),
    ];
  });
  printTable(
    "From 2 MB to 20 MB",
    ["Input", "Time", "Memory", "Peak bytes for each character"],
    rows,
  );
}

function cubic() {
  const cases = [
    ["e : e '+' e | 'a'", inputs.sum],
    ["S : S S S | S S | 'b'", (length) => "b".repeat(length)],
  ];
  const rows = cases.flatMap(([rules, make]) =>
    ["uncounted", "forest"].map((subject) => {
      const request = { subject, grammar: `%%\n${rules} ;`, semantics: "none", growth: true };
      const [small, large] = [100, 200].map(
        (length) => measure({ ...request, files: save(make(length)) }).ms,
      );
      const name = `\`${rules.replaceAll("|", "\\|")}\`${subject === "forest" ? ", counted" : ""}`;
      return [name, small.toFixed(0), large.toFixed(0), times(large / small)];
    }),
  );
  printTable("Every parse", ["Grammar", "100 operands, ms", "200 operands, ms", "Growth"], rows);
}

function rascal(corpus) {
  if (!corpus) return console.log("Rascal's library is left out: it needs the corpus's folder.\n");
  const library = join(corpus, "rascal/src/org/rascalmpl/library");
  const grammar = join(library, "lang/rascal/syntax/Rascal.rsc");
  const parser = createParser(loadGrammar(grammar));
  const modules = readdirSync(library, { recursive: true }).filter((name) => name.endsWith(".rsc"));
  const files = modules
    .map((name) => join(library, name))
    .filter((file) => parser.parse(readFileSync(file, "utf8")).forest?.count() === 1n);
  const ours = ["forest", "walk"].map((subject) => [
    `Coppice, ${files.length} modules: forest${subject === "walk" ? " and a walk" : ""}`,
    measure({ subject, files, file: pathToFileURL(grammar).href }),
  ]);
  const [[, lezer]] = peers("arithmetic", ["Lezer"]).measured;
  printRace("Rascal's grammar on its library", ours, [["Lezer on arithmetic", lezer]], {
    "To Lezer": ["Lezer on arithmetic"],
  });
}

function commands(corpus) {
  const coppice = (...args) => [process.execPath, here("../dist/cli/main.js"), ...args];
  const small = (file) => coppice("parse", here(`../grammars/${file}`), "-e", "x = 1 + 2;");
  const races = [YACC, PRIORITY].map(({ file }) => [
    `parse ${file}`,
    "node -e 0",
    30,
    small(file),
    [process.execPath, "-e", "0"],
  ]);
  if (corpus) {
    const [postgres, ghc] = ["yacc/postgres.y", "happy/ghc.y"].map((file) => join(corpus, file));
    races.push([
      "table postgres.y",
      "bison",
      5,
      coppice("table", postgres),
      ["bison", "-o", "out.c", postgres],
    ]);
    races.push([
      "table ghc.y",
      "happy -agc",
      3,
      coppice("table", ghc),
      ["happy", "-agc", "-o", "out.hs", ghc],
    ]);
  }
  const rows = races.map(([name, peer, rounds, ...pair]) => {
    const [ours, theirs] = timeCommands(rounds, ...pair);
    return [
      `\`coppice ${name}\``,
      ours.toFixed(0),
      `\`${peer}\``,
      theirs.toFixed(0),
      times(ours / theirs),
    ];
  });
  printTable("Whole processes", ["Command", "ms", "Peer", "ms", "Time, to the peer's"], rows);
}

const calculators = { "`.y`": YACC, "`.rsc`, `priority`": PRIORITY, "`.rsc`, `deep`": DEEP };
const sections = {
  arithmetic: () => trees("Arithmetic, 2 MB", "arithmetic", calculators, ["Hand-written"]),
  json: () => trees("JSON, 2 MB", "json", { "`.y`": JSON_Y }),
  values() {
    values("Values of arithmetic, by actions", "arithmetic", { "`.y`": YACC, "`.rsc`": PRIORITY });
    values("Values of JSON, by actions", "json", { "`.y`": JSON_Y });
  },
  rascal,
  linear,
  cubic,
  commands,
};

const { values: flags, positionals } = parseArgs({
  options: { only: { type: "string" } },
  allowPositionals: true,
});
const chosen = flags.only?.split(",") ?? Object.keys(sections);
if (!chosen.every((name) => Object.hasOwn(sections, name))) {
  console.error(`the sections are ${Object.keys(sections).join(", ")}`);
  process.exit(2);
}
for (const name of chosen) sections[name](positionals[0] && resolve(positionals[0]));
