/** The report of `check`, for people to read. */

import type { Suggestion } from "../analysis/advice/suggest.js";
import type { AmbiguousSentence, Conflict } from "../analysis/ambiguity.js";
import type { PartialCheckReport } from "../analysis/check.js";
import { bracketsSuffice } from "../analysis/findings.js";
import type { Bounded, Declared, Finding, Proved, Removal, Trees } from "../analysis/findings.js";
import type { LostSentence } from "../analysis/safety.js";
import { excerptOf, printable, quoted } from "../text/excerpt.js";
import { listed } from "../text/options.js";
import { Source } from "../text/source.js";
import { counted, describeCount, groupBy } from "./write.js";

const MOST_CAUSES = 4;
const MOST_STATES = 3;
const MOST_SHIFTS = 2;
/** Lines of one suggestion's edits. */
const MOST_DIFF = 24;

/** Warnings are not part of it: they go to standard error. */
export function describeReport(report: PartialCheckReport): string {
  const { semantics, safety, ambiguity, intended, conflicts } = report;
  const losses = intended.flatMap(({ example, ...cause }) => [
    `  ${shown(example)}`,
    ...indented(describeCause(cause), 4),
  ]);
  return [
    textOf([`semantics: ${semantics}`]),
    safety && describeSafety(safety),
    ambiguity && describeAmbiguity(ambiguity),
    textOf(losses.length > 0 ? ["intended: these sentences are lost on purpose", ...losses] : []),
    describeConflicts(conflicts.filter(({ reachable }) => reachable)),
  ]
    .filter(Boolean)
    .join("\n");
}

export function describeSafety(finding: Finding<LostSentence>): string {
  if (finding.verdict !== "found")
    return textOf(describeAbsence("safety", "no sentence is lost", finding));
  const { witness, offset, count, causes } = finding;
  return textOf([
    "safety: the parser rejects a sentence that the grammar derives",
    ...excerptLines(witness, offset),
    `  without the declarations it has ${describeCount(count)}:`,
    ...indented(describeTrees(finding), 4),
    ...indented(describeCauses(causes), 2),
    ...indented([...finding.notes, ...describeSuggestions("to parse it", finding.suggestions)], 2),
  ]);
}

function describeAmbiguity(finding: Finding<AmbiguousSentence>): string {
  if (finding.verdict !== "found")
    return textOf(describeAbsence("ambiguity", "no sentence is ambiguous", finding));
  const { witness, count, chosen, suggestions, tradeoffs } = finding;
  return textOf([
    `ambiguity: the declarations leave a sentence with ${describeCount(count)}`,
    ...excerptLines(witness),
    ...indented(describeTrees(finding), 4),
    ...(chosen === null ? [] : [`  the parser silently takes ${chosen}`]),
    ...indented(finding.notes, 2),
    ...indented(describeSuggestions("to settle it", [...suggestions, ...tradeoffs]), 2),
  ]);
}

function describeSuggestions(aim: string, suggestions: readonly Suggestion[]): string[] {
  return suggestions.flatMap((suggestion, i) => {
    const { advice, diff } = suggestion;
    const shownDiff = diff.length > MOST_DIFF ? [...diff.slice(0, MOST_DIFF), "…"] : diff;
    const details = [...shownDiff, ...describeEffects(suggestion)];
    return [`${i === 0 ? `${aim},` : "or"} ${advice}`, ...indented(details, 2)];
  });
}

export function describeEffects({ tree, loses, proved }: Suggestion): string[] {
  const effects = [`that leaves ${tree || "one tree"}`];
  if (loses !== null) return [...(tree ? effects : []), `but ${quoted(loses)} then has no parse`];
  return proved ? effects : [...effects, "a search found no sentence that it loses"];
}

/** The best example of each of the first few states. More would bury the verdicts. */
function describeConflicts(conflicts: readonly Conflict[]): string {
  const states = groupBy(conflicts, ({ state }) => `${state}`);
  const lines = states.slice(0, MOST_STATES).flatMap((all) => {
    const { state, token, actions, shifts, example } =
      all.find((it) => it.example?.ambiguous) ?? all.find((it) => it.example) ?? all[0];
    const others = all.length > 1 ? `, and on ${counted(all.length - 1, "other token")}` : "";
    const shift = shifts.length > 0 ? `shift in ${listed(shifts, "and", MOST_SHIFTS)}` : "shift";
    const choices = actions.map(
      (it, i) => `    ${i === 0 ? "either" : "or"} ${it === "shift" ? shift : it}`,
    );
    const head = [`  state ${state}, on ${token}${others}:`, ...choices];
    if (!example) return [...head, "    no example was found"];
    const differ = new Set(example.trees).size > 1;
    const trees = differ ? example.trees : ["two trees with the same brackets differ here"];
    const unclear = "it is not ambiguous here: more lookahead may decide";
    const excerpt = excerptLines(example.sentence, example.offset);
    return [...head, ...excerpt, ...indented(example.ambiguous ? trees : [unclear], 4)];
  });
  const head = `conflicts: ${conflicts.length} in ${counted(states.length, "state")} left unresolved`;
  const more = states.length - MOST_STATES;
  const rest = "`coppice table --examples` shows them all, and so does `--format json`";
  if (more > 0) lines.push(`  and ${counted(more, "more state")}: ${rest}`);
  return textOf(lines.length > 0 ? [head, ...lines] : []);
}

export function describeAbsence(
  question: string,
  claim: string,
  finding: Proved | Bounded,
): string[] {
  if (finding.verdict === "proved") {
    const assumptions = finding.assumptions.map((it) => `note: ${it}`);
    return [`${question}: proved, ${claim}`, ...indented([finding.reason, ...assumptions], 2)];
  }
  const tried = finding.sampled ? " with the sample texts that were tried" : "";
  const extent =
    finding.bound < 0
      ? "nothing is known"
      : `up to ${counted(finding.bound, "token")}, ${claim}${tried}`;
  const lines = [`no proof, since ${finding.obstacle}`, ...finding.notes];
  return [`${question}: not proved; ${extent}`, ...indented(lines, 2)];
}

/** In brackets, unless those would hide a difference or show nothing. */
export function describeTrees(found: Trees, named = false): string[] {
  const { count, trees, derivations } = found;
  const plain = !named && bracketsSuffice(found);
  return [...(plain ? trees : derivations), ...(count === `${trees.length}` ? [] : ["…"])];
}

export function describeCauses(causes: readonly Removal[]): string[] {
  const more = causes.length - MOST_CAUSES;
  return [
    ...causes.slice(0, MOST_CAUSES).flatMap(describeCause),
    ...(more > 0 ? [`and ${counted(more, "more cause")}`] : []),
  ];
}

function describeCause({ reason, declaration, outranked }: Removal): string[] {
  const place = ({ file, line, column, text }: Declared): string =>
    `${file}:${line}:${column}, \`${text}\``;
  return [
    `cause: ${reason}`,
    declaration ? `  declared at ${place(declaration)}` : "  no declaration decides this",
    ...(outranked ? [`  it outranks ${place(outranked)}`] : []),
  ];
}

const shown = (sentence: string): string => (sentence === "" ? "(the empty input)" : sentence);

/** The whole sentence on one line, and a caret at `offset`. */
export function excerptLines(sentence: string, offset?: number): string[] {
  const line = `   | ${shown(sentence)}`;
  if (offset === undefined || sentence === "") return [line];
  const before = printable(sentence.slice(0, offset));
  const isNarrow = /^[ -~]*$/.test(before);
  const caret = isNarrow
    ? `${" ".repeat(before.length)}^`
    : excerptOf(new Source("", before).span(before.length)).split("\n")[1];
  return [line, `   | ${caret}`];
}

export const indented = (lines: readonly string[], depth: number): string[] =>
  lines.map((line) => " ".repeat(depth) + line);

/** The lines may hold users' text. */
export const textOf = (lines: readonly string[]): string =>
  lines.map((line) => `${printable(line)}\n`).join("");
