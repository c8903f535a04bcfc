import { expect, test } from "vitest";
import { check, compare } from "../../src/analysis/index.js";
import { grammarOf, optionsOf, readCases } from "../support/cases.js";

function expectFinding(finding, wanted) {
  if (wanted.verdict) expect(finding.verdict).toBe(wanted.verdict);
  else if (wanted.witnesses) {
    expect(wanted.witnesses).toContain(finding.witness);
    expect(finding.shortest).toBe(true);
  } else if (finding.verdict === "found")
    expect(finding.witness.split(" ").length).toBeGreaterThan(wanted.noneUpTo);
  else if (finding.verdict === "bounded")
    expect(finding.bound).toBeGreaterThanOrEqual(wanted.noneUpTo);
}

const verdicts = readCases("verdicts").filter((it) => it.check);

test.each([...readCases("analysis"), ...verdicts])(
  "$name agrees with brute force and the real tools",
  (it) => {
    const [grammar, options] = [grammarOf(it), optionsOf(it)];
    const report = it.check
      ? check(grammar, options)
      : compare(grammar, { semantics: options.semantics.split(",") });
    for (const [question, wanted] of Object.entries(it.check ?? { difference: it.compare }))
      expectFinding(report[question], wanted);
    expect(JSON.parse(JSON.stringify(report))).toStrictEqual(report);
  },
);
