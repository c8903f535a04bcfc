/** Reads the tables of Bison, Happy and the engine into one form, in which equal tables are equal. */

import { spawnSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Table } from "../../src/compile/table.js";
import { ACCEPT, FAIL, kindOf, operandOf, REDUCE, SHIFT } from "../../src/runtime/tables.js";
import type { PlainGrammar } from "../reference/grammar.js";
import { isReduced } from "../reference/language.js";

/** For each symbol, the state that it leads to, or any other action in words. */
type Row = Map<string, number | string>;

/** Numbers the states in the order in which a walk from the entry points meets them. */
function canonical(rows: readonly Row[], entries: number): string[] {
  const order = [...Array(entries).keys()];
  const numberOf = (state: number) =>
    order.includes(state) ? order.indexOf(state) : order.push(state) - 1;
  const lines = [];
  for (const state of order) {
    for (const symbol of [...rows[state].keys()].sort()) {
      const action = rows[state].get(symbol)!;
      lines.push(
        `${numberOf(state)} on ${symbol}: ${typeof action === "number" ? `to ${numberOf(action)}` : action}`,
      );
    }
  }
  return lines;
}

/** Repeated rules are told apart by which repetition they are. */
function reductions(rules: readonly string[]): string[] {
  return rules.map(
    (rule, i) => `reduce ${rule} #${rules.slice(0, i).filter((it) => it === rule).length}`,
  );
}

export function engineReport(table: Table) {
  const { spec, rules, states, conflicts } = table;
  const names = reductions(
    spec.grammar.productions.map(({ lhs, rhs }) =>
      [lhs, ...rhs.map((it) => it.symbol)].map(({ name }) => name).join(" "),
    ),
  );
  const describe = (action: number) =>
    ({
      [SHIFT]: () => operandOf(action),
      [REDUCE]: () => names[rules.rules[operandOf(action)].production!.index],
      [ACCEPT]: () => "accept",
      [FAIL]: () => "error",
    })[kindOf(action)]();
  const rows = states.map((_, state): Row => {
    const columns = [...Array(rules.width).keys()].filter((column) => rules.symbolOf(column));
    return new Map(
      columns.flatMap((column) =>
        table
          .actionsAt(state, column)
          .map((action) => [rules.symbolOf(column)!.name, describe(action)]),
      ),
    );
  });
  return { cells: canonical(rows, spec.entries.length), states: states.length, conflicts };
}

function run(tool: string, args: string[], folder: string, text: string) {
  writeFileSync(join(folder, "g.y"), text);
  rmSync(join(folder, "report"), { force: true });
  const env = { ...process.env, LC_ALL: "C" };
  const { status, stdout, stderr } = spawnSync(tool, [...args, "g.y"], {
    cwd: folder,
    env,
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`${tool} refuses\n${text}\n${stderr}`);
  const count = (pattern: RegExp) => Number(pattern.exec(stdout + stderr)?.[1] ?? 0);
  return { report: readFileSync(join(folder, "report"), "utf8"), count };
}

/** With useless rules, Bison 3.8 loses lookaheads from canonical LR(1) tables, and so sentences. */
export const bisonCopes = (directive: string) => (grammar: PlainGrammar) =>
  !directive.includes("canonical-lr") || isReduced(grammar);

const all = (text: string, pattern: RegExp) =>
  [...text.matchAll(pattern)].map((found) => found.slice(1));

export function bisonReport(bison: string, folder: string, text: string) {
  const flags = [
    "-Wnone",
    "-Wconflicts-sr",
    "-Wconflicts-rr",
    "-Flr.default-reduction=accepting",
    "--xml=report",
  ];
  const { report, count } = run(bison, flags, folder, text);
  const xml = report.replaceAll("&apos;", "'");
  const names = reductions(
    all(xml, /<rule number([^]*?)<\/rule>/g).map(([rule]) =>
      all(rule, /<(?:lhs|symbol)>(.*)<\//g).join(" "),
    ),
  );
  const rows = all(xml, /<state number([^]*?)<\/state>/g).map(([state]): Row => {
    const moves = all(state, /<transition type="\w+" symbol="(.*?)" state="(\d+)"/g);
    const reduced = all(state, /<reduction symbol="(.*?)" rule="(\d+)" enabled="true"/g);
    return new Map<string, number | string>([
      ...reduced.map(([symbol, rule]) => [symbol, names[+rule]] as const),
      ...moves.map(([symbol, target]) => [symbol, symbol === "$end" ? "accept" : +target] as const),
      ...all(state, /<error symbol="(.*?)"/g).map(([symbol]) => [symbol, "error"] as const),
    ]);
  });
  const conflicts = {
    shiftReduce: count(/(\d+) shift\/reduce/),
    reduceReduce: count(/(\d+) reduce\/reduce/),
  };
  return { cells: canonical(rows, 1), states: rows.length, conflicts };
}

/** It gives no count of states, since Happy 1.20 makes one that nothing leads to. */
export function happyReport(happy: string, folder: string, text: string) {
  const { report, count } = run(happy, ["-ireport"], folder, text);
  const rules = all(report.split(/^Terminals$/m)[0], /^\t(\S+) ->(.*?) +\(\d+\)$/gm).map(
    ([lhs, rhs]) => (lhs + rhs).trim(),
  );
  const names = reductions(rules);
  const rows = report
    .split(/^State \d+\n/m)
    .slice(1)
    .map((state): Row => {
      const lines = all(
        state,
        /^\t(\S+) +(shift, and enter state|goto state|reduce using rule|accept|fail) ?(\d*)$/gm,
      );
      return new Map(
        lines.map(([symbol, verb, number]) => {
          const words = { accept: "accept", fail: "error", "reduce using rule": names[+number] };
          return [symbol === "%eof" ? "$end" : symbol, words[verb] ?? +number];
        }),
      );
    });
  const entries = rules.filter((rule) => rule.startsWith("%start_")).length;
  const conflicts = {
    shiftReduce: count(/shift\/reduce conflicts: +(\d+)/),
    reduceReduce: count(/reduce\/reduce conflicts: +(\d+)/),
  };
  return { cells: canonical(rows, entries), conflicts };
}
