import { expect, test } from "vitest";
import { deletionsOf } from "../../src/analysis/deletions.js";
import { Engine } from "../../src/compile/engine.js";
import { readGrammar } from "../../src/index.js";
import { describeItem } from "../../src/render/tables/columns.js";
import { kindOf, operandOf, REDUCE } from "../../src/runtime/tables.js";
import { grammarOf, optionsOf, readCases } from "../support/cases.js";

/** The deletions of the states whose kernel has this item. */
function deletedAt(source, semantics, item) {
  const engine = new Engine(readGrammar(source), { semantics });
  const { rules, states } = engine.table;
  const found = deletionsOf(engine)
    .filter((_, state) => states[state].kernel.some((it) => describeItem(rules, it) === item))
    .flat()
    .map(({ terminal, move, cause }) => {
      const action = move === "shift" ? move : `reduce ${move.index}`;
      return `${action} on ${terminal.name}: ${cause.reason}`;
    });
  return [...new Set(found)].sort();
}

const OPERATORS = "%nonassoc '<' %left '+' %right '^' %% e: e '<' e | e '+' e | e '^' e | 'a';";

test.each(["'<'", "'+'", "'^'"])("priorities delete what yacc deletes after %s", (operator) => {
  const item = `e: e ${operator} e •`;
  const recorded = deletedAt(OPERATORS, "yacc", item);
  expect(recorded.length).toBeGreaterThan(2);
  // Classes split a state by its last operand, which may lose shifts of its own.
  for (const semantics of ["priority", "deep"]) {
    const found = deletedAt(OPERATORS, semantics, item);
    const others = found.filter((deletion) => !recorded.includes(deletion));
    expect(found).toEqual(expect.arrayContaining(recorded));
    expect(others.filter((deletion) => !deletion.startsWith("shift on '^'"))).toEqual([]);
  }
});

test("`!label` deletes the shift that would begin the production", () => {
  const source = 'start syntax S = "[" E!neg "]"; syntax E = neg: "-" E | "a";';
  expect(deletedAt(source, "priority", 'S: "[" • E "]"')).toEqual([
    'shift on "-": `neg` is excepted here',
  ]);
});

test("`deep` blames a production down the spine", () => {
  const source = 'start syntax E = "a" | neg: "-" E > left add: E "+" E > cond: "if" E;';
  const deep = 'reduce 1 on "+": `+` binds tighter than `cond`';
  expect(deletedAt(source, "deep", 'E: "-" E •')).toContain(deep);
  expect(deletedAt(source, "priority", 'E: "-" E •')).not.toContain(deep);
});

test("`greedy` blames a tail, and a production above the helper sort that is reduced", () => {
  const source = 'start syntax E = "a" | left E "+" E > fn: "fn" C+; syntax C = "|" E;';
  expect(deletedAt(source, "greedy", 'C: "|" E •')).toEqual([
    expect.stringMatching(/^reduce \d on "\+": `\+` binds tighter than `fn`$/),
  ]);
  expect(deletedAt(source, "greedy", "C+: C… •")).toContainEqual(
    expect.stringMatching(/on "\|": the innermost `C\+` takes all the elements that it can$/),
  );
});

test.each(["priority", "deep", "greedy"])(
  "on %s, each is gone and names a declaration",
  (suite) => {
    let checked = 0;
    for (const found of readCases(suite)) {
      const engine = new Engine(grammarOf(found), optionsOf(found));
      const { table } = engine;
      const moveOf = (action) =>
        kindOf(action) === REDUCE ? table.rules.rules[operandOf(action)].production : "shift";
      for (const [state, deletions] of deletionsOf(engine).entries()) {
        for (const { terminal, move, cause } of deletions) {
          const survives = table.actionsAt(state, terminal.index).map(moveOf).includes(move);
          expect([survives, !cause.declaration], found.name).toEqual([false, false]);
          checked++;
        }
      }
    }
    expect(checked).toBeGreaterThan(100);
  },
);
