/**
 * `npm run bench -- [CORPUS] [--only SECTION,…] [--against CHECKOUT]`: Coppice beside its peers.
 * docs/performance.md gives the method, and says what CORPUS holds.
 */

import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { createParser } from "../dist/index.js";
import { loadGrammar } from "../dist/node/index.js";
import { here, measureInTurns, measureTogether, printTable } from "./harness.js";
import { save, timeCommands, times } from "./harness.js";
import * as inputs from "./inputs.js";

const SIZE = 2_000_000;
const LIBRARY = "rascal/src/org/rascalmpl/library";
const PEERS = ["Peggy", "Lezer", "Jison", "nearley", "Chevrotain"];
const YACC = { file: "calculator/calc.y" };
const PRIORITY = { file: "calculator/Calc.rsc", semantics: "priority" };
const EAGER = { ...PRIORITY, settings: { eager: true } };
const DEEP = { file: "calculator/Calc.rsc", semantics: "deep" };
const JSON_Y = { file: "json/json.y" };
const RIGHT_LIST = { grammar: "%%\nlist : 'a' | 'a' '+' list ;" };

/** `[name, request]` for each peer. nearley keeps a column for each token, so it gets less input. */
function peers(workload, names, files, extra = {}) {
  return names.map((name) => {
    const request = { subject: "peer", name: name.toLowerCase(), workload, files, ...extra };
    if (name !== "nearley") return [name, request];
    return [name, { ...request, files: save(inputs[workload](SIZE / 10)), compared: false }];
  });
}

function requireEqualValues(title, figures) {
  if (new Set(figures.map(({ digest }) => digest).filter(Boolean)).size > 1) {
    throw new Error(`${title}: the parsers compute different values`);
  }
}

/** Each baseline is a column of ratios to the fastest of some runners. */
function race(title, runners, baselines, measure = measureInTurns) {
  const figures = measure(runners.map(([, request]) => request));
  requireEqualValues(title, figures);
  const speeds = new Map(runners.map(([name], i) => [name, figures[i].speed]));
  const best = (names) => Math.max(...names.map((name) => speeds.get(name)));
  const rows = [...speeds].map(([name, speed]) => [
    name,
    speed.toFixed(1),
    ...Object.values(baselines).map((names) => times(speed / best(names))),
  ]);
  printTable(title, ["Parser", "MB/s", ...Object.keys(baselines)], rows);
}

function trees(title, workload, grammars, extraPeers = []) {
  const files = save(inputs[workload](SIZE));
  const stages = { forest: "forest", walk: "forest and a walk", tree: "forest and an object tree" };
  const ours = Object.entries(grammars).flatMap(([name, grammar]) =>
    Object.entries(stages).map(([subject, stage]) => [
      `Coppice, ${name}: ${stage}`,
      { subject, files, ...grammar },
    ]),
  );
  race(title, [...ours, ...peers(workload, [...PEERS, ...extraPeers], files)], {
    "To the best of Peggy, Lezer, Jison": ["Peggy", "Lezer", "Jison"],
    "To Chevrotain": ["Chevrotain"],
  });
}

function values(title, workload, grammars) {
  const files = save(inputs[workload](SIZE));
  const ours = Object.entries(grammars).map(([name, grammar]) => [
    `Coppice, ${name}`,
    { subject: "values", workload, files, compared: true, ...grammar },
  ]);
  const theirs = peers(workload, PEERS, files, { makes: "value", compared: true });
  race(title, [...ours, ...theirs], { "To the best peer": PEERS });
}

/** As in an application: one process runs several grammars, and every way of using them. */
function together() {
  const long = { workload: "arithmetic", files: save(inputs.arithmetic(SIZE)) };
  const short = { workload: "arithmetic", files: save(inputs.statements(20_000)), lines: true };
  const json = { workload: "json", files: save(inputs.json(SIZE)) };
  const peggy = { subject: "peer", name: "peggy" };
  const valuesOf = (grammar, input) =>
    [
      { subject: "values", ...grammar },
      { ...peggy, makes: "value" },
    ].map((it) => ({ ...it, ...input, compared: true }));
  const pairs = {
    "Arithmetic, `.y`, to values": valuesOf(YACC, long),
    "Arithmetic, `.rsc`, to values": valuesOf(EAGER, long),
    "Arithmetic, `.rsc`, to an AST": [
      { subject: "ast", ...PRIORITY, ...long },
      { ...peggy, ...long },
    ],
    "Arithmetic, `.rsc`, to a forest": [
      { subject: "forest", ...PRIORITY, ...long },
      { ...peggy, ...long },
    ],
    "JSON, `.y`, to values": valuesOf(JSON_Y, json),
    "20,000 lines one by one, `.y`, to values": valuesOf(YACC, short),
    "20,000 lines one by one, `.rsc`, to values": valuesOf(EAGER, short),
  };
  printPairs("All in one process", "Peggy", pairs);
}

/** What has no peer is compared with another build. */
function against() {
  if (!flags.against) return;
  const files = save(inputs.arithmetic(SIZE));
  const stages = {
    forest: "a forest",
    walk: "a walk",
    tree: "`forest.tree()`",
    values: "values, by a fold",
  };
  const pairs = Object.entries(stages).map(([subject, stage]) => {
    const request = { subject, workload: "arithmetic", files, ...PRIORITY };
    return [
      `Arithmetic, \`.rsc\`, to ${stage}`,
      [request, { ...request, checkout: resolve(flags.against) }],
    ];
  });
  printPairs("Beside another build", "The other", Object.fromEntries(pairs));
}

function printPairs(title, peer, pairs) {
  const figures = measureTogether(Object.values(pairs).flat());
  const rows = Object.keys(pairs).map((name) => {
    const [ours, theirs] = figures.splice(0, 2);
    requireEqualValues(name, [ours, theirs]);
    return [name, ours.ms.toFixed(0), theirs.ms.toFixed(0), times(theirs.ms / ours.ms)];
  });
  printTable(title, ["Work", "Coppice, ms", `${peer}, ms`, "Speed"], rows);
}

/** The figures for one parse of a small input and of a large one, which is `copies` times the work. */
function growth(request, warmUp, [small, large], copies) {
  const requests = [
    [small, copies],
    [large, 1],
  ].map(([text, copies]) => ({ ...request, warmUp, copies, files: save(text) }));
  return measureInTurns(requests);
}

function linear() {
  const cases = [
    ["Arithmetic, `.y`", YACC, inputs.arithmetic],
    ["Arithmetic, `.rsc`", PRIORITY, inputs.arithmetic],
    ["The same, `greedy`", { ...PRIORITY, semantics: "greedy" }, inputs.arithmetic],
    [
      "The same, damaged, with `repair`",
      { ...PRIORITY, settings: { repair: true } },
      inputs.damaged,
    ],
    ["The same, to an AST", { ...PRIORITY, subject: "ast" }, inputs.arithmetic],
    ["JSON", JSON_Y, inputs.json],
    ["A right-recursive list, `a+a+…`", RIGHT_LIST, (size) => inputs.sum(size / 2)],
  ];
  const rows = cases.map(([name, grammar, make]) => {
    const texts = [SIZE, 10 * SIZE].map(make);
    const [small, large] = growth({ subject: "forest", ...grammar }, make(10_000), texts, 10);
    const perCharacter = (large.bytes / large.characters).toFixed(1);
    return [name, times(large.ms / small.ms), times(large.bytes / small.bytes), perCharacter];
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
      const request = { subject, grammar: `%%\n${rules} ;`, semantics: "none" };
      const [small, large] = growth(request, make(15), [100, 200].map(make), 8).map(({ ms }) => ms);
      const name = `\`${rules.replaceAll("|", "\\|")}\`${subject === "forest" ? ", counted" : ""}`;
      return [name, small.toFixed(0), large.toFixed(0), times(large / small)];
    }),
  );
  printTable("Every parse", ["Grammar", "100 operands, ms", "200 operands, ms", "Growth"], rows);
}

/** The files of a language that its grammar gives one tree, and the size of their forests. */
function sampleOf(grammar, folder, ending) {
  const parser = createParser(loadGrammar(grammar));
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(ending));
  let [bytes, characters] = [0, 0];
  const files = names
    .map((name) => join(folder, name))
    .filter((file) => {
      const text = readFileSync(file, "utf8");
      const { forest } = parser.parse(text);
      if (forest?.count() !== 1n) return false;
      bytes += forest.store.data.byteLength;
      characters += text.length;
      return true;
    });
  const size = `forests of ${(bytes / characters).toFixed(1)} bytes for each character`;
  const title = `${files.length} of ${names.length} files, ${size}`;
  return { title, request: { files, file: pathToFileURL(grammar).href } };
}

function java(corpus) {
  if (!corpus) return console.log("Java is left out: it needs the corpus's folder.\n");
  const grammar = join(corpus, LIBRARY, "lang/java/syntax/Java15.rsc");
  const { title, request } = sampleOf(grammar, join(corpus, "java"), ".java");
  const names = ["Lezer", "tree-sitter"];
  const runners = [
    ["Coppice: forest", { subject: "forest", ...request }],
    ["Coppice: AST", { subject: "ast", ...request }],
    ...peers("java", names, request.files),
  ];
  race(`Java: ${title}`, runners, { "To the faster peer": names }, measureTogether);
}

/** No peer has a grammar for Rascal, so the only comparison is with another build. */
function rascal(corpus) {
  if (!corpus) return console.log("Rascal's library is left out: it needs the corpus's folder.\n");
  const grammar = join(corpus, LIBRARY, "lang/rascal/syntax/Rascal.rsc");
  const { title, request } = sampleOf(grammar, join(corpus, LIBRARY), ".rsc");
  const ours = { subject: "forest", ...request };
  const runners = [["Coppice: forest", ours]];
  const other = "The other build";
  if (flags.against) runners.push([other, { ...ours, checkout: resolve(flags.against) }]);
  const baselines = flags.against ? { "To the other": [other] } : {};
  race(`Rascal's library: ${title}`, runners, baselines, measureTogether);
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
    const grammars = { "`.y`": YACC, "`.rsc`, `eager`": EAGER, "`.rsc`": PRIORITY };
    values("Values of arithmetic, by actions", "arithmetic", grammars);
    values("Values of JSON, by actions", "json", { "`.y`": JSON_Y });
  },
  together,
  against,
  java,
  rascal,
  linear,
  cubic,
  commands,
};

const { values: flags, positionals } = parseArgs({
  options: { only: { type: "string" }, against: { type: "string" } },
  allowPositionals: true,
});
const chosen = flags.only?.split(",") ?? Object.keys(sections);
if (!chosen.every((name) => Object.hasOwn(sections, name))) {
  console.error(`the sections are ${Object.keys(sections).join(", ")}`);
  process.exit(2);
}
for (const name of chosen) sections[name](positionals[0] && resolve(positionals[0]));
