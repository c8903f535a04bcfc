/** Runs actions on a repaired input. Each runs once, and only for the tree that is given. */

import type { Resolved } from "../../forest/values/resolve.js";
import type { EvaluateOptions, Evaluation, ParseError } from "../api.js";
import { neverForks } from "../eager.js";
import { errorFor } from "../causes/repaired.js";
import type { Machine } from "../machine.js";
import { folded, Parse } from "../parse.js";
import { entryPoint } from "../tables.js";
import type { Input } from "../tokens/lexers.js";
import { EditWriter, mistakesOf } from "./mistakes.js";
import { OpenInput } from "./open-input.js";
import { Planner } from "./plan.js";
import { inOrder, parseRepaired, refusedErrors } from "./repair.js";
import { Replay } from "./replay.js";
import { isPatterns } from "./token-texts.js";

export function evaluateRepaired(
  machine: Machine,
  input: Input,
  actions: Resolved,
  options: EvaluateOptions,
): Evaluation {
  const { tables } = machine;
  const { lexer } = options;
  const actsAtOnce =
    tables.scanning.kind === "lexer" && neverForks(tables, entryPoint(tables, options.start));
  const isRepeatable = lexer
    ? isPatterns(lexer)
    : typeof input === "string" || Array.isArray(input);
  const evaluate = (): Evaluation =>
    new Parse(machine, input, { ...options, onError: undefined }, actions).advance().evaluation();
  // The actions of an AST have no effects, so nothing is lost by trying them first.
  const attempt = actions.astBuilders && isRepeatable ? evaluate() : undefined;
  if (attempt?.parsed && attempt.errors.length === 0) return attempt;
  if (actsAtOnce && !actions.astBuilders && !isRepeatable)
    return inPlace(machine, input, actions, options);
  const { result, isRepaired } = parseRepaired(machine, input, options);
  if (isRepaired || !actsAtOnce || actions.astBuilders) return folded(result, actions, options);
  // These actions may look at the lookahead or steer recovery, which no fold lets them do.
  const evaluation = evaluate();
  const errors = evaluation.errors.map(
    (error) =>
      result.errors.find(({ offset, found }) => offset === error.offset && found === error.found) ??
      error,
  );
  return { ...evaluation, errors };
}

/**
 * For a lexer that the actions may steer, so that they must run as it reads. No action is taken
 * back: each error is mended where the parser has got to, and never at an earlier token.
 */
function inPlace(
  machine: Machine,
  input: Input,
  actions: Resolved,
  options: EvaluateOptions,
): Evaluation {
  const open = new OpenInput(machine, input, options);
  const scanner = new Replay(open.lexemes);
  const parse = open.replay({ ...options, onError: undefined }, scanner, actions);
  const mended: ParseError[] = [];
  const superseded = new Set<number>();
  let planner: Planner | undefined;
  try {
    for (let stack, stuck; (stack = parse.advance().stuckStack) && stuck !== scanner.before;) {
      const { editor } = (planner ??= new Planner(open.editor()));
      stuck = scanner.before;
      const front = planner.repair(editor.recogniser.start(stuck, stack.topAt(stack.top)));
      if (!front?.change) break;
      const mistakes = mistakesOf(editor, front);
      const writer = new EditWriter(editor, open.probe);
      for (const one of mistakes) mended.push(errorFor(editor, one, writer.edit(one, "needed")));
      superseded.add(scanner.start);
      scanner.goOnWith(mistakes.flatMap(({ changes }) => changes));
      stack.commit();
    }
  } finally {
    open.opened.close?.();
  }
  const evaluation = parse.evaluation();
  const errors = inOrder([
    ...evaluation.errors.filter(({ offset }) => !superseded.has(offset)),
    ...mended,
  ]);
  const refused = refusedErrors(errors, options);
  return refused ? { parsed: false, value: undefined, errors: refused } : { ...evaluation, errors };
}
