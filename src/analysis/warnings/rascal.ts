/** Where a grammar is unambiguous here, but not in Rascal, whose trees also show layout and the inside of tokens. */

import { nullableSymbols, reachableSymbols } from "../../grammar/derives.js";
import type { GrammarSymbol, Layout, Production } from "../../grammar/grammar.js";
import { sequence } from "../../grammar/pattern.js";
import { diagnostic, type Diagnostic } from "../../text/diagnostic.js";
import { quoted } from "../../text/excerpt.js";
import { listed } from "../../text/options.js";
import type { Span } from "../../text/source.js";
import { ambiguousText } from "../product/pattern-product.js";
import type { Clock } from "../search/clock.js";
import type { Language } from "../sentences/language.js";

const ONE_TREE = "Coppice gives one tree, since it keeps no structure in";

export function ambiguitiesInRascal(language: Language, clock: Clock): Diagnostic[] {
  let warnings: Diagnostic[] = [];
  if (language.isScannerless) clock.allows(() => void (warnings = findAll(language, clock)));
  return warnings;
}

function findAll(language: Language, { poll }: Clock): Diagnostic[] {
  const { grammar, productions, engine } = language;
  const reached = reachableSymbols([engine.entry.symbol]);
  const between = productions.flatMap(({ rhs }) => rhs.map(({ layout }) => layout));
  const layouts = [...new Set([grammar.layout, ...between])].filter((it) => it !== undefined);
  const lexicals = grammar.terminals.filter(
    (it) => reached.has(it) && it.pattern?.kind === "lexical",
  );
  const found = [...layouts, ...lexicals].flatMap((owner) => {
    poll();
    const text = ambiguousText(owner.pattern!);
    return text === undefined ? [] : [{ owner, text }];
  });

  const warnings: Diagnostic[] = [];
  if (found.length > 0) {
    const [{ owner, text }, ...others] = found;
    const names = [...new Set(others.map((it) => it.owner.name))].filter((it) => it !== owner.name);
    warnings.push(
      diagnostic(
        "warning",
        owner.span,
        `in Rascal, ${quoted(owner.name)} would be ambiguous: it matches ${shown(text)} in two ways`,
        [
          `${ONE_TREE} layout or in a token`,
          ...(names.length > 0 ? [`the same goes for ${listed(names.map(quoted), "and", 6)}`] : []),
        ],
      ),
    );
  }
  const sound = new Set(layouts.filter((it) => !found.some(({ owner }) => owner === it)));
  for (const { first, second, symbol, span } of adjacentLayouts(language)) {
    poll();
    const text =
      sound.has(first) && sound.has(second)
        ? ambiguousText(sequence([first.pattern, second.pattern]))
        : undefined;
    if (text === undefined) continue;
    const message = `in Rascal, the layout around an empty ${quoted(symbol.name)} would be ambiguous: ${shown(text)} can stand on either side of it`;
    const cure = `make ${quoted(first.name)} take all that it can, with a \`!>>\` for each way that it can go on`;
    return [...warnings, diagnostic("warning", span, message, [`${ONE_TREE} layout`, cure])];
  }
  return warnings;
}

const shown = (text: string): string =>
  text === "" ? "the empty text" : quoted(JSON.stringify(text));

/** Two layouts with only an empty symbol between them. */
interface Adjacent {
  readonly first: Layout;
  readonly second: Layout;
  readonly symbol: GrammarSymbol;
  readonly span: Span;
}

/** One place for each pair of layouts. */
function adjacentLayouts({ grammar, productions, engine }: Language): Adjacent[] {
  const nullable = nullableSymbols(grammar);
  const root = engine.entry.symbol;
  const [before, after] = [0, 1].map((side) =>
    layoutsBeside(productions, root, grammar.layout, side),
  );
  const found: Adjacent[] = [];
  const note = (
    firsts: Iterable<Layout | undefined>,
    seconds: Iterable<Layout | undefined>,
    symbol: GrammarSymbol,
    span: Span,
  ): void => {
    for (const first of firsts)
      for (const second of seconds)
        if (first && second && !found.some((it) => it.first === first && it.second === second))
          found.push({ first, second, symbol, span });
  };
  for (const { lhs, rhs, span } of productions.filter(({ rhs }) => rhs.length > 1)) {
    for (const [i, { symbol, layout, extent }] of rhs.entries()) {
      if (!nullable.has(symbol)) continue;
      const firsts = i > 0 ? [layout] : (before.get(lhs) ?? []);
      note(
        firsts,
        i + 1 < rhs.length ? [rhs[i + 1].layout] : (after.get(lhs) ?? []),
        symbol,
        extent ?? span,
      );
    }
  }
  if (nullable.has(root)) note([grammar.layout], [grammar.layout], root, root.span);
  return found;
}

/** For each symbol, the layouts that can stand right before it (`side` 0) or right after it (1). */
function layoutsBeside(
  productions: readonly Production[],
  root: GrammarSymbol,
  outer: Layout | undefined,
  side: number,
): Map<GrammarSymbol, Set<Layout | undefined>> {
  const beside = new Map<GrammarSymbol, Set<Layout | undefined>>();
  const todo: [GrammarSymbol, Layout | undefined][] = [[root, outer]];
  for (const { rhs } of productions)
    for (let gap = 1; gap < rhs.length; gap++) todo.push([rhs[gap - side].symbol, rhs[gap].layout]);
  for (const [symbol, layout] of todo) {
    if (symbol.kind === "terminal" || beside.get(symbol)?.has(layout)) continue;
    beside.set(symbol, (beside.get(symbol) ?? new Set<Layout | undefined>()).add(layout));
    for (const { rhs } of symbol.productions)
      if (rhs.length > 0) todo.push([rhs.at(-side)!.symbol, layout]);
  }
  return beside;
}
