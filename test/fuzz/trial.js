/** One trial of the fuzzer: how it is drawn, and what must hold of it. */

import assert from "node:assert/strict";
import { Choices, mutate } from "./mutate.js";
import { SEED_GROUPS } from "./seeds.js";

const SEMANTICS = [undefined, "none", "priority", "deep", "greedy", "precedence", "yacc", "happy"];
const LIMITS = { instances: 200, states: 2000, dfa: 2000, memory: 64, work: 200_000 };
const MILLISECONDS_TO_PARSE = 2000;

/** Plain data, which depends only on the two numbers. */
export function drawTrial(seed, number) {
  const choices = new Choices(`${seed} ${number}`);
  const { files, inputs } = choices.among(choices.among(SEED_GROUPS));
  const victim = choices.among(files);
  const input = choices.among(inputs);
  return {
    files: files.map((it) => (it === victim ? { ...it, text: mutate(it.text, choices) } : it)),
    inputs: [input, mutate(input, choices)],
    options: {
      semantics: choices.among(SEMANTICS),
      via: choices.among(["table", "forest"]),
      tables: choices.among([undefined, undefined, "slr", "lr1"]),
    },
  };
}

/** Says how far the trial got: `refused`, `read` or `parsed`. Anything that it throws is a fault. */
export function runTrial(coppice, { files, inputs, options }) {
  const grammar = read(coppice, files);
  if (!grammar) return "refused";
  const budget = { limits: LIMITS, deadline: Date.now() + MILLISECONDS_TO_PARSE };
  const parser = unlessRefused(coppice, () =>
    coppice.createParser(grammar, { ...options, ...budget }),
  );
  if (!parser) return "read";
  const forests = inputs.map((input) =>
    unlessRefused(coppice, () => {
      const { forest, errors } = parser.parse(input, budget);
      assert(forest || errors.length > 0, "no forest, and no error either");
      for (const { offset } of errors) assert(offset >= 0 && offset <= input.length);
      if (forest) assert(forest.count() !== 0n, "a forest without a tree");
      return forest?.trees()[Symbol.iterator]().next().value;
    }),
  );
  return forests.some(Boolean) ? "parsed" : "read";
}

/** There is no deadline here: a reader must end by itself. */
function read({ readGrammar, GrammarError, LimitError }, files) {
  const [{ name, text }] = files;
  const lex = files.find((file) => file.name.endsWith(".l"));
  const resolve = (module) => files.find((file) => file.name === `${module}.rsc`);
  try {
    const grammar = readGrammar(text, { name, lex, resolve, limits: LIMITS });
    assert(grammar.entries.length > 0, "a grammar without an entry point");
    const names = new Set(grammar.terminals.map((terminal) => terminal.name));
    assert.equal(names.size, grammar.terminals.length, "two terminals share a name");
    checkPlaces(grammar.warnings, files);
    return grammar;
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    if (!(error instanceof GrammarError)) throw error;
    assert(error.diagnostics.some(({ severity }) => severity === "error"));
    checkPlaces(error.diagnostics, files);
    return undefined;
  }
}

function checkPlaces(diagnostics, files) {
  for (const { file, offset, line, column, message } of diagnostics) {
    const text = files.find(({ name }) => name === file).text.replace(/^\ufeff/, "");
    assert(offset >= 0 && offset <= text.length, `outside the text: ${message}`);
    // In a file without line feeds, carriage returns end the lines.
    const lines = text.slice(0, offset).split(text.includes("\n") ? "\n" : "\r");
    assert.deepEqual([line, column], [lines.length, lines.at(-1).length + 1], message);
  }
}

function unlessRefused({ CoppiceError }, work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof CoppiceError) return undefined;
    throw error;
  }
}
