/** Reads grammars for the tests, and derives short texts from the model by brute force. */

import { readRascal } from "../../../src/readers/rascal/index.js";
import { contains } from "../../../src/text/charset.js";
import { holds, spells } from "../../../src/text/condition.js";
import { Diagnostics, GrammarError } from "../../../src/text/diagnostic.js";
import { Budget } from "../../../src/text/limits.js";
import { Source } from "../../../src/text/source.js";

export function attempt(text, modules = {}, limits = {}) {
  const context = { diagnostics: new Diagnostics(), budget: new Budget({ limits }) };
  const texts = new Map(Object.entries(modules));
  const resolve = (name) => (texts.has(name) ? { name, text: texts.get(name) } : undefined);
  const grammar = readRascal(new Source("g.rsc", text), context, resolve);
  let found;
  try {
    found = context.diagnostics.finish();
  } catch (error) {
    if (!(error instanceof GrammarError)) throw error;
    found = error.diagnostics;
  }
  return { grammar, found, messages: found.map((d) => `${d.severity} ${d.line}: ${d.message}`) };
}

/** The grammar, which must draw no comment at all. */
export function read(text, modules = {}) {
  const { grammar, messages } = attempt(text, modules);
  if (messages.length > 0) throw new Error(messages.join("\n"));
  return grammar;
}

export const sortOf = (grammar, name) => grammar.nonterminals.find((each) => each.name === name);

/** Each production of the sort, with the layout of a gap in angle brackets. */
export const rulesOf = (grammar, name) =>
  sortOf(grammar, name).productions.map(({ rhs }) =>
    rhs.map(({ symbol, layout }) => (layout ? `<${layout.name}> ` : "") + symbol.name).join(" "),
  );

/** The offsets at which a match can end. The pattern must not be left-recursive. */
export function endsOf(pattern, text, at) {
  const after = (item, starts) => [...new Set(starts.flatMap((from) => endsOf(item, text, from)))];
  switch (pattern.kind) {
    case "set": {
      const point = text.codePointAt(at);
      const fits = point !== undefined && contains(pattern.set, point);
      return fits ? [at + String.fromCodePoint(point).length] : [];
    }
    case "sequence":
      return pattern.items.reduce((starts, item) => after(item, starts), [at]);
    case "choice":
      return [...new Set(pattern.items.flatMap((item) => endsOf(item, text, at)))];
    case "repeat": {
      const ends = new Set([at]);
      for (const from of ends) for (const end of endsOf(pattern.item, text, from)) ends.add(end);
      return [...ends];
    }
    case "condition":
      return holds(pattern.condition, text, at) ? [at] : [];
    case "reject":
      return endsOf(pattern.item, text, at).filter((end) => !spells(pattern.words, text, at, end));
    default:
      return endsOf(pattern.body, text, at);
  }
}

/**
 * For each derivation of the text, the spans of its `node`s, such as `S0-3 E1-2`. Priorities are
 * ignored, and the number of derivations must be finite.
 */
export function derivations(grammar, text) {
  const offsets = Array.from({ length: text.length + 1 }, (_, at) => at);
  const chart = grammar.nonterminals.map(() => offsets.map(() => new Map()));
  const skip = (layout, at) => (layout ? endsOf(layout.pattern, text, at) : [at]);
  const matches = (symbol, at) =>
    symbol.kind === "nonterminal"
      ? [...chart[symbol.index][at].values()]
      : endsOf(symbol.pattern, text, at)
          .filter((end) => end > at)
          .map((end) => ({ end, key: `${at}-${end}`, nodes: [] }));
  const fits = (part, at, { end, label }) =>
    (part.before ?? []).every((each) => holds(each, text, at)) &&
    (part.after ?? []).every((each) => holds(each, text, end)) &&
    !spells(part.rejects ?? [], text, at, end) &&
    !part.excepts?.some((except) => except.label === label);
  const extend = (prefixes, part) =>
    prefixes.flatMap(({ end, key, nodes }) =>
      skip(part.layout, end).flatMap((at) =>
        matches(part.symbol, at)
          .filter((match) => fits(part, at, match))
          .map((m) => ({ end: m.end, key: `${key} ${m.key}`, nodes: [...nodes, ...m.nodes] })),
      ),
    );

  for (const at of offsets.toReversed()) {
    for (let grew = true; grew;) {
      grew = false;
      for (const { index, lhs, rhs, where, label } of grammar.productions) {
        if (where && !endsOf(where, text, at).includes(at)) continue;
        const cell = chart[lhs.index][at];
        for (const { end, key, nodes } of rhs.reduce(extend, [{ end: at, key: "", nodes: [] }])) {
          const own = lhs.shape === "node" ? [`${lhs.name}${at}-${end}`] : [];
          const match = { end, label, key: `(${index}${key})`, nodes: [...own, ...nodes] };
          grew ||= !cell.has(match.key + end);
          cell.set(match.key + end, match);
        }
      }
    }
  }
  const whole = skip(grammar.layout, 0)
    .flatMap((at) => matches(grammar.entries[0].symbol, at))
    .filter(({ end }) => skip(grammar.layout, end).includes(text.length));
  return [...new Map(whole.map(({ key, nodes }) => [key, nodes.join(" ")])).values()];
}
