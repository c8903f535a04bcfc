/** Describes a grammar twice, in one form: from Bison's XML report, and from the reader. */

import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readYacc } from "../../../src/readers/yacc/index.js";
import { Diagnostics } from "../../../src/text/diagnostic.js";
import { Budget } from "../../../src/text/limits.js";
import { Source } from "../../../src/text/source.js";

export function read(text) {
  const diagnostics = new Diagnostics();
  const grammar = readYacc(new Source("g.y", text), { diagnostics, budget: new Budget() });
  return { ...grammar, warnings: diagnostics.finish() };
}

const ENTITIES = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
const decode = (text) => text?.replace(/&(\w+);/g, (_, name) => ENTITIES[name]);
const attribute = (tag, name) => decode(new RegExp(` ${name}="([^"]*)"`).exec(tag)?.[1]);
const all = (text, pattern) => [...text.matchAll(pattern)].map((found) => found[1]);

function report(bison, text) {
  const cwd = mkdtempSync(join(tmpdir(), "coppice-"));
  try {
    writeFileSync(join(cwd, "g.y"), text);
    const env = { ...process.env, LC_ALL: "C" };
    spawnSync(bison, ["-Wnone", "--xml=g.xml", "g.y"], { cwd, env });
    return readFileSync(join(cwd, "g.xml"), "utf8").split("</grammar>")[0];
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

export function asBisonReads(bison, text) {
  const xml = report(bison, text);
  const number = (tag) => Number(attribute(tag, "symbol-number"));
  const symbols = (pattern) => all(xml, pattern).sort((a, b) => number(a) - number(b));
  const terminals = symbols(/(<terminal .*)/g).map((tag) => ({
    name: number(tag) === 0 ? "$end" : attribute(tag, "name"),
    spelling: attribute(tag, "name"),
    precedence: attribute(tag, "prec") && `${attribute(tag, "prec")} ${attribute(tag, "assoc")}`,
  }));
  const bySpelling = new Map(terminals.map((terminal) => [terminal.spelling, terminal]));
  const rules = all(xml, /(<rule [^]*?)<\/rule>/g).map((rule) => {
    const [lhs, ...rhs] = all(rule, /<(?:lhs|symbol)>(.*)<\//g).map(decode);
    const decider = attribute(rule, "percent_prec") ?? rhs.findLast((name) => bySpelling.has(name));
    const names = rhs.map((name) => bySpelling.get(name)?.name ?? name);
    return { lhs, rhs: names, precedence: bySpelling.get(decider)?.precedence };
  });
  return {
    terminals: terminals.map(({ name, precedence }) => ({ name, precedence })),
    nonterminals: symbols(/(<nonterminal .*)/g)
      .slice(1)
      .map((tag) => attribute(tag, "name")),
    rules: rules.slice(1),
    start: rules[0].rhs[0],
  };
}

export function asCoppiceReads(text) {
  const { terminals, nonterminals, productions, entries } = read(text);
  const spell = (symbol) => (symbol.role ? symbol.name : (symbol.alias ?? symbol.name));
  const rank = ({ precedence }) =>
    precedence &&
    `${precedence.level} ${precedence.associativity?.replace("-", "") ?? "precedence"}`;
  return {
    terminals: terminals.map((terminal) => ({ name: spell(terminal), precedence: rank(terminal) })),
    nonterminals: nonterminals.map(({ name }) => name),
    rules: productions.map((production) => ({
      lhs: production.lhs.name,
      rhs: production.rhs.map(({ symbol }) => spell(symbol)),
      precedence: rank(production),
    })),
    start: entries[0].name,
  };
}
