import fc from "fast-check";
import { expect, test } from "vitest";
import {
  hasFlex,
  realTokens,
  tokeniser,
  withLexer,
  withoutTexts,
} from "../readers/flex/support.js";
import { flexCases } from "./flex-actions.js";

const BATCH = 8;

test.skipIf(!hasFlex)(
  "random actions give the tokens that real flex and gcc do",
  () => {
    const seed = Number(process.env.COPPICE_SEED ?? 1965);
    const all = fc.sample(flexCases, {
      seed,
      numRuns: BATCH * Number(process.env.COPPICE_RUNS ?? 1),
    });
    // One run of gcc serves a batch, so a failure is not shrunk.
    while (all.length > 0) {
      const cases = all.splice(0, BATCH);
      realTokens(cases).forEach((real, i) => {
        const { lexer, inputs, keepsTexts } = cases[i];
        const grammar = withLexer(lexer);
        const tokensOf = tokeniser(grammar);
        // A token from before the first rule, or from the end of input, has a stale `yytext`.
        const shown = keepsTexts && !/<<EOF|m > 2\) \{ m = 0/.test(lexer) ? String : withoutTexts;
        const doubts = grammar.warnings.filter(({ message }) => !message.includes("`state.depth`"));
        expect(doubts, lexer).toEqual([]);
        // flex can die of an internal error if the input ends during `input()` or `yymore()`.
        const survived = [...inputs.keys()].filter((at) => real[at] !== undefined);
        if (keepsTexts) expect(survived.length, lexer).toBe(inputs.length);
        for (const at of survived)
          expect(shown(tokensOf(inputs[at])), lexer + JSON.stringify(inputs[at])).toBe(
            shown(real[at]),
          );
      });
    }
  },
  60_000,
);
