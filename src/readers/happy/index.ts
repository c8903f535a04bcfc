/** Reads a Happy grammar, plain or literate. */

import { GrammarBuilder } from "../../grammar/builder.js";
import type { Entry, Grammar, Nonterminal, Part, Production } from "../../grammar/grammar.js";
import type { Diagnostics } from "../../text/diagnostic.js";
import { quoted } from "../../text/excerpt.js";
import type { Source } from "../../text/source.js";
import type { ReadContext } from "../context.js";
import { readDirectives, type Directives } from "./directives.js";
import { expandRules } from "./instances.js";
import { readRules, type Alternative } from "./rules.js";
import { Lexemes } from "./scanner.js";
import { spanOf, Symbols } from "./symbols.js";

/** Faults go to `context.diagnostics`, and after an error the grammar may be partial. */
export function readHappy(source: Source, context: ReadContext): Grammar {
  const { diagnostics, budget } = context;
  const input = new Lexemes(source, context);
  const directives = readDirectives(input);
  const rules = readRules(input);
  const instances = expandRules(rules, diagnostics, budget);
  if (rules.length > 0 && instances.length === 0) {
    const wayOut = "add a rule without parameters, for parsing to start from";
    diagnostics.error(rules[0].name, "every rule has parameters", wayOut);
  }

  const builder = new GrammarBuilder(source);
  const symbols = new Symbols(builder, directives, diagnostics, rules);
  symbols.declare(instances);
  for (const instance of instances) {
    for (const { alternative, rhs } of instance.bodies) {
      const found = rhs.map((reference) => symbols.find(reference));
      const parts = found.flatMap((symbol) => (symbol ? [{ symbol }] : []));
      builder.production(symbols.nonterminalOf(instance), parts, {
        ...precedenceOf(alternative, parts, directives, diagnostics),
        span: alternative.span,
      });
    }
  }

  const { expectation } = directives;
  return builder.finish({
    dialect: "happy",
    entries: entriesOf(directives, builder.nonterminals.at(0), symbols, diagnostics),
    settings: expectation ? { expectShiftReduce: expectation } : {},
    warnings: [],
  });
}

/** Unlike Bison, Happy looks past `error` and `catch` for a production's last terminal. */
function precedenceOf(
  { prec, shift }: Alternative,
  parts: readonly Part[],
  { precedences }: Directives,
  diagnostics: Diagnostics,
): Pick<Production, "precedence" | "yields"> {
  if (shift) return { yields: { text: shift.text, span: spanOf(shift) } };
  const last = parts.findLast(({ symbol }) => symbol.kind === "terminal" && !symbol.role);
  const precedence = precedences.get(prec?.text ?? last?.symbol.name ?? "");
  if (prec && !precedence) {
    const wayOut = "list it under `%left`, `%right` or `%nonassoc`";
    diagnostics.error(prec, `${quoted(prec.text)} has no precedence`, wayOut);
  }
  return precedence ? { precedence } : {};
}

function entriesOf(
  { parsers }: Directives,
  first: Nonterminal | undefined,
  symbols: Symbols,
  diagnostics: Diagnostics,
): Entry[] {
  if (parsers.length === 0) return first ? [{ name: first.name, symbol: first }] : [];
  const entries = new Map<string, Entry>();
  for (const { name, start, partial } of parsers) {
    const symbol = start ? symbols.find(start) : first;
    if (entries.has(name.text)) {
      diagnostics.error(name, `there is already a parser named ${quoted(name.text)}`, "rename one");
    } else if (symbol) {
      entries.set(name.text, { name: name.text, symbol, ...(partial && { partial }) });
    }
  }
  return [...entries.values()];
}
