import { expect, test } from "vitest";
import * as coppice from "../../src/index.js";
import { SEED_GROUPS } from "./seeds.js";
import { drawTrial, runTrial } from "./trial.js";

test.each(SEED_GROUPS.flat())("the seed $files.0.name reads as it stands", (seed) => {
  expect(runTrial(coppice, { ...seed, options: {} })).not.toBe("refused");
});

test("a mutant is a grammar or has located faults, and its parser throws only on purpose", () => {
  const outcomes = new Set();
  for (let number = 0; number < 600; number++) {
    const trial = drawTrial(1, number);
    try {
      outcomes.add(runTrial(coppice, trial));
    } catch (cause) {
      throw new Error(`trial ${number} failed: ${JSON.stringify(trial)}`, { cause });
    }
  }
  expect(outcomes).toEqual(new Set(["refused", "read", "parsed"]));
});

test("a crash, or a diagnostic outside the text, fails a trial", () => {
  const trial = { ...SEED_GROUPS[0][0], options: {} };
  const misplaced = (text, options) => coppice.readGrammar(`${text}\n%% ?`.padStart(1e5), options);
  const crash = () => null.name;
  expect(() => runTrial({ ...coppice, readGrammar: misplaced }, trial)).toThrow("outside the text");
  expect(() => runTrial({ ...coppice, createParser: crash }, trial)).toThrow(TypeError);
});
