/** The results of `compare`: two semantics side by side. */

import type { Comparison, Difference, Reading } from "../analysis/compare.js";
import type { Removal } from "../analysis/findings.js";
import type { InputComparison } from "../analysis/input-comparison.js";
import { brackets } from "../forest/trees/brackets.js";
import type { Tree } from "../forest/trees/tree.js";
import type { PackedResult } from "../runtime/parser.js";
import { cutShort, excerptOf, printable, withGutter } from "../text/excerpt.js";
import { describeAbsence, describeCauses, describeTrees } from "./check.js";
import { excerptLines, indented, textOf } from "./check.js";
import { json } from "./json.js";
import { writeResultJson } from "./result.js";
import { writeTreeText } from "./trees/text.js";
import { describeCount, written, type Write } from "./write.js";

const WIDEST_COLUMN = 56;
const MOST_ROWS = 40;
/** Longer subtrees are shown by their top levels only. */
const LONGEST_SHOWN = 400;

export function describeComparison({ semantics, difference, further }: Comparison): string {
  if (difference.verdict !== "found")
    return textOf(describeAbsence("difference", `${semantics.join(" and ")} agree`, difference));
  return [difference, ...further].map((it, i) => textOf(describeDifference(it, i))).join("\n");
}

function describeDifference(difference: Difference, index: number): string[] {
  const { readings, witness } = difference;
  const named = readings[0].trees.join() === readings[1].trees.join();
  // What both sides remove is no part of the difference.
  const ownCauses = (reading: Reading): readonly Removal[] => {
    const others = readings.find((other) => other !== reading)!.causes.map(json);
    return reading.causes.filter((cause) => reading.count === "0" || !others.includes(json(cause)));
  };
  const describeReading = (reading: Reading): string[] => [
    headOf(reading.semantics, reading.count),
    ...indented([...describeTrees(reading, named), ...describeCauses(ownCauses(reading))], 2),
  ];
  const summary = summaryOf(
    difference.kind,
    readings.map((it) => it.semantics),
    readings.map((it) => it.count),
  );
  return [
    `${index === 0 ? "difference" : "also"}: ${summary}`,
    ...excerptLines(witness),
    ...indented(readings.flatMap(describeReading), 2),
    ...indented(difference.notes, 2),
  ];
}

const headOf = (semantics: string, count: string): string =>
  `${semantics}: ${count === "0" ? "rejected" : describeCount(count)}`;

function summaryOf(
  verdict: InputComparison["verdict"],
  names: readonly string[],
  counts: readonly string[],
): string {
  const both = names.join(" and ");
  switch (verdict) {
    case "same":
      return counts[0] === "0"
        ? `${both} both reject it`
        : `${both} agree, on ${describeCount(counts[0])}`;
    case "undecided":
      return `${both} each give ${describeCount(counts[0])}, too many to compare`;
    case "rejected":
      return `only ${names[counts.indexOf("0")]} rejects it`;
    case "ambiguous":
      return `only ${names[1 - counts.indexOf("1")]} finds it ambiguous`;
    case "trees":
      return `${both} give different trees`;
  }
}

/** `line` is the line of its file on which the input starts. */
export function describeInputComparison(
  comparison: InputComparison,
  input: { name: string; line: number },
): string {
  const { semantics, results, verdict, span, subtrees } = comparison;
  const counts = results.map(({ forest, errors }) =>
    errors.length > 0 ? "0" : `${forest!.count()}`,
  );
  const lines = [`${input.name}: ${summaryOf(verdict, semantics, counts)}`];
  if (span) {
    const { line, column } = span.source.position(span.start);
    lines.push(`  --> ${span.source.name}:${line + input.line - 1}:${column}`);
    lines.push(...withGutter(excerptOf(span)));
  }
  const heads = semantics.map((name, i) => headOf(name, counts[i]));
  const columns = results.map((result, i) =>
    subtrees ? outline(subtrees[i]) : briefly(result, input.line),
  );
  return textOf([...lines, ...indented(sideBySide(heads, columns, span !== undefined), 2)]);
}

function briefly({ forest, errors }: PackedResult, firstLine: number): string[] {
  if (errors.length === 0) {
    const isShort = forest!.store.meter.source.text.length <= LONGEST_SHOWN;
    return isShort ? wrapped(brackets(forest!.treeAt(0)!)) : [];
  }
  const { line, column, message, notes } = errors[0];
  return [`${line + firstLine - 1}:${column}: ${message}`, ...notes].flatMap(wrapped);
}

function outline(tree: Tree): string[] {
  const isShort = tree.end - tree.start <= LONGEST_SHOWN;
  const lines = written((write) => writeTreeText(isShort ? tree : pruned(tree, 2), write))
    .trimEnd()
    .split("\n");
  return [...(isShort ? wrapped(brackets(tree)) : []), ...lines];
}

function pruned(tree: Tree, levels: number): Tree {
  if ("token" in tree) return tree;
  if (levels === 0)
    return { token: `${tree.symbol} …`, text: "", start: tree.start, end: tree.end };
  const children = tree.children.slice(0, MOST_ROWS).map((child) => pruned(child, levels - 1));
  return { ...tree, rule: tree.rule, fields: {}, children };
}

const ROW = new RegExp(`\\S.{0,${WIDEST_COLUMN - 1}}(?= |$)|\\S{${WIDEST_COLUMN}}`, "gu");
const wrapped = (text: string): string[] => printable(text).match(ROW) ?? [];

/** If `marks`, the rows that differ have a `≠` between their halves. */
function sideBySide(heads: string[], columns: string[][], marks: boolean): string[] {
  const cut = (cell: string): string => cutShort(cell, WIDEST_COLUMN);
  const [left, right] = columns.map((cells, i) => [heads[i], ...cells]);
  const length = Math.max(left.length, right.length);
  const rows = Array.from({ length }, (_, i) => [left[i] ?? "", right[i] ?? ""]);
  const shown = rows.slice(0, MOST_ROWS);
  const width = Math.max(...shown.map(([a]) => cut(a).length));
  const lines = shown.map(([a, b], i) =>
    `${cut(a).padEnd(width)}  ${marks && i > 0 && a !== b ? "≠" : " "}  ${cut(b)}`.trimEnd(),
  );
  return rows.length > MOST_ROWS ? [...lines, "…"] : lines;
}

/** One line. Each of its `results` is as `coppice parse` prints it. */
export function writeInputComparisonJson(
  { semantics, results, verdict, span }: InputComparison,
  input: string,
  maxTrees: number,
  write: Write,
): void {
  const parts = span ? { start: span.start, end: span.end } : null;
  write(`${json({ input, semantics, verdict, span: parts }).slice(0, -1)},"results":[`);
  for (const [i, { forest, errors }] of results.entries()) {
    if (i > 0) write(",");
    // JSON has no line feed but the one that ends it.
    writeResultJson(
      { input, forest, errors },
      { maxTrees, several: true, terminal: false },
      (text) => write(text.replace("\n", "")),
    );
  }
  write("]}\n");
}
