/** Puts a table and a scanner together as the plain data that the runtime runs on. */

import type { Dialect, Grammar, Production, Terminal } from "../grammar/grammar.js";
import { MOST_CHILDREN, MOST_PRODUCTIONS } from "../forest/store/store.js";
import type { ProductionInfo, Vocabulary } from "../forest/vocabulary.js";
import { RULE_WIDTH, unread, type Blame, type Tables } from "../runtime/tables.js";
import { ranksOf } from "../semantics/preferences.js";
import { isDeterministic, whereDeclared, type Cause } from "../semantics/semantics.js";
import { diagnostic, GrammarError } from "../text/diagnostic.js";
import { astInfoOf, PLAIN, shownParts } from "./ast.js";
import { hintsFor } from "./hints.js";
import { happyDefault, yaccDefault, type Markers } from "./defaults.js";
import { checksOf } from "./scanner/scannerless.js";
import type { Table } from "./table.js";

export function assemble(table: Table, scanning: Tables["scanning"]): Tables {
  const { grammar, entries, semantics } = table.spec;
  const markers = {
    errorColumn: grammar.terminals.findIndex(({ role }) => role === "error"),
    catchColumn: grammar.terminals.findIndex(({ role }) => role === "catch"),
  };
  const recovery = recoveryOf(table);
  const deterministic = isDeterministic(semantics);
  return {
    vocabulary: { ...vocabularyOf(grammar), ranks: ranksOf(grammar, semantics) },
    displayNames: grammar.terminals.map(displayNameOf),
    ...markers,
    entries: entries.map(({ name, symbol, partial = false }, state) => ({
      name,
      symbol: symbol.name,
      state,
      partial,
    })),
    actions: table.actions,
    width: table.rules.width,
    forks: Int32Array.from(table.forks),
    defaults: addDefaults(table, recovery, markers),
    rules: encodeRules(table, scanning),
    hints: hintsFor(table.rules),
    blames: table.failures.map(blameFor),
    deterministic,
    decidesByLookahead: semantics === "precedence" || table.rules.barsLookaheads,
    correctsLookahead: correctsLookahead(table),
    recovery,
    scanning,
  };
}

/** Rascal escapes `<` and `>` inside a literal, and those who read a syntax error know no Rascal. */
function displayNameOf({ name, alias, pattern, literal }: Terminal): string {
  return alias ?? (pattern && literal !== undefined ? name.replace(/\\([^])/g, unescaped) : name);
}

const unescaped = (whole: string, character: string): string =>
  "<>".includes(character) ? character : whole;

export function blameFor(cause: Cause): Blame {
  return { reason: cause.reason, note: whereDeclared(cause) };
}

function correctsLookahead({ spec: { grammar, semantics } }: Table): boolean {
  return semantics === "yacc" && grammar.settings.lookaheadCorrection === true;
}

/** `precedence` is what Bison's GLR parsers do, and they recover as its others do. */
function recoveryOf({ spec: { grammar, semantics } }: Table): Tables["recovery"] {
  if (grammar.dialect === "rascal") return "none";
  if (isDeterministic(semantics)) return semantics;
  return semantics === "precedence" && grammar.dialect === "yacc" ? "yacc" : "none";
}

/** Gives each state's default reduction, and enters those that need no lookahead in the table. */
function addDefaults(table: Table, recovery: Tables["recovery"], markers: Markers): Int32Array {
  const defaults = new Int32Array(table.states.length);
  if (recovery === "none") return defaults;
  const defaultOf = recovery === "yacc" ? yaccDefault : happyDefault;
  for (const state of defaults.keys()) {
    const { action, immediate } = defaultOf(table, state, markers);
    // With lookahead correction, no reduction is made on a token that has no action.
    if (immediate || !correctsLookahead(table)) defaults[state] = action;
    if (immediate) table.row(state)[unread(table.rules.terminals)] = action;
  }
  return defaults;
}

function encodeRules({ rules: { rules } }: Table, scanning: Tables["scanning"]): Int32Array {
  const encoded = new Int32Array(rules.length * RULE_WIDTH);
  for (const [id, { production, lhs, rhs }] of rules.entries()) {
    if (!production) continue;
    const guard = scanning.kind === "scannerless" ? scanning.guards[production.index] : null;
    encoded.set([rhs.length, lhs, production.index, guard ? checksOf(guard) : 0], id * RULE_WIDTH);
  }
  return encoded;
}

function vocabularyOf({ dialect, terminals, nonterminals, productions }: Grammar): Vocabulary {
  const unfit = productions.find(
    ({ index, rhs }) => rhs.length > MOST_CHILDREN || index + 1 >= MOST_PRODUCTIONS,
  );
  if (unfit) {
    const message = `a parser can have ${MOST_PRODUCTIONS - 1} productions of ${MOST_CHILDREN} symbols each, and no more`;
    throw new GrammarError([
      diagnostic("error", unfit.span, message, ["split the production in several"]),
    ]);
  }
  const steering = productions.map(({ action }) => action?.steering);
  const infos = productions.map((production) => infoOf(production, dialect));
  const categories = [
    ...[...terminals, ...nonterminals].map(({ name, category }) => [name, category]),
    ...infos.map(({ symbol, rule }, i) => [`${symbol}: ${rule}`, productions[i].category]),
  ].filter((pair): pair is [string, string] => pair[1] !== undefined);
  return {
    terminals: terminals.map(({ name }) => name),
    categories: categories.length > 0 ? categories : undefined,
    steering: steering.some(Boolean) ? steering : undefined,
    productions: [
      ...infos,
      { symbol: "$accept", shape: "inline", label: null, rule: "", ast: PLAIN },
    ],
  };
}

function infoOf(production: Production, dialect: Dialect): ProductionInfo {
  const { lhs, rhs, label, merge, action } = production;
  const shown = shownParts(production);
  const separators = rhs.flatMap(({ separator }, position) => (separator ? [position] : []));
  return {
    symbol: lhs.name,
    shape: lhs.shape,
    label: label ?? null,
    rule: (lhs.shape === "node" ? shown : rhs).map(({ symbol }) => symbol.name).join(" "),
    fields: shown.some(({ name }) => name) ? shown.map(({ name }) => name ?? null) : undefined,
    separators: separators.length > 0 ? separators : undefined,
    merge,
    isPredicate: action?.isPredicate,
    ast: astInfoOf(production, dialect),
  };
}
