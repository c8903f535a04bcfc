/** Compiles the actions of a yacc grammar that declares `%language "typescript"`. */

import { ruleKey } from "../../forest/values/resolve.js";
import type { Vocabulary } from "../../forest/vocabulary.js";
import type { Grammar, GrammarSymbol, Part, Production } from "../../grammar/grammar.js";
import { CodeScanner, findReferences, type Reference } from "../../readers/c/code.js";
import { Diagnostics } from "../../text/diagnostic.js";
import { quoted } from "../../text/excerpt.js";
import { textOf, type Span } from "../../text/source.js";
import { groupBy } from "../write.js";
import { indented, key, literal, ownKey } from "./syntax.js";

/** A lexer gives text, and these types of token are made from it. */
const CONVERSIONS = new Map([
  ["number", "Number"],
  ["bigint", "BigInt"],
]);

/** Bison's macros. `$$` need not have been set on the way to a `YYACCEPT`. */
const MACROS = new Map([
  ["yyerrok", "yy.errok()"],
  ["yyclearin", "yy.clearin()"],
  ["YYACCEPT", "return yy.accept($$!)"],
  ["YYABORT", "yy.abort()"],
  ["YYERROR", "yy.error()"],
]);

export function inlineActions(grammar: Grammar, { productions }: Vocabulary): string[] {
  const { terminals, nonterminals, settings } = grammar;
  const diagnostics = new Diagnostics();
  const hasContext = settings.prologue?.some((code) => /\bYYContext\b/.test(textOf(code)));
  const context = hasContext ? "YYContext" : "undefined";
  const compile = (copies: readonly Production[]): string => {
    const repeated = copies.slice(1).find(({ action }) => action);
    if (repeated)
      diagnostics.error(
        repeated.span,
        "this rule repeats an earlier one, and so cannot have an action of its own",
        "remove one of the two",
      );
    const name = ownKey(ruleKey(productions[copies[0].index]));
    return `${name}: ${new ActionCompiler(copies[0], context, diagnostics).compile()},`;
  };
  const members = [
    ...terminals.flatMap(({ name, valueType = "" }) => {
      const convert = CONVERSIONS.get(valueType.trim());
      return convert ? [`${ownKey(name)}: (_, text) => ${convert}(text),`] : [];
    }),
    ...nonterminals.flatMap(({ name, productions: own }) => {
      const actions = groupBy(own, ({ index }) => ruleKey(productions[index])).map(compile);
      return own.length > 0 ? [`${ownKey(name)}: {`, ...indented(actions), "},"] : [];
    }),
  ];
  diagnostics.finish();
  const types = [...terminals, ...nonterminals].flatMap((symbol) => {
    const type = declaredType(symbol);
    return type ? [`${key(symbol.name)}: ${type};`] : [];
  });
  return [
    "/** The types that the grammar declares. */",
    "export interface Values {",
    ...indented(types),
    "}",
    "",
    "/** The grammar's own actions, for `parser.evaluate`. */",
    `export const actions: Actions<Values, ${context}> = {`,
    ...indented(members),
    "};",
  ];
}

/** A mid-rule action may say its type by `$<type>$`. */
function declaredType(symbol: GrammarSymbol): string | undefined {
  if (symbol.valueType || symbol.kind === "terminal") return symbol.valueType;
  const { action } = symbol.productions.at(0) ?? {};
  if (!action?.after) return undefined;
  return findReferences(action.span, "typescript").find(
    ({ target, valueType }) => target === "$" && valueType,
  )?.valueType;
}

function typeOf(symbol: GrammarSymbol): string {
  return declaredType(symbol) ?? (symbol.kind === "terminal" ? "string" : "unknown");
}

/** The uses of `MACROS` in an action, with or without `()`, and what each becomes. */
function macrosIn({ source, start, end }: Span): { start: number; end: number; text: string }[] {
  const code = source.text.slice(0, end);
  const scanner = new CodeScanner(code, start, "typescript");
  const found = [];
  for (let kind = scanner.next(); kind !== "end"; kind = scanner.next()) {
    const text = MACROS.get(code.slice(scanner.start, scanner.end));
    if (!text || /[.$]/.test(code[scanner.start - 1])) continue;
    const call = /^[ \t]*\(\s*\)/.exec(code.slice(scanner.end, scanner.end + 20))?.[0] ?? "";
    found.push({ start: scanner.start, end: scanner.end + call.length, text });
  }
  return found;
}

class ActionCompiler {
  /** What `$1`, `$2`, … stand for. For a mid-rule action they lie to the left of its own node. */
  readonly #parts: readonly Part[];
  readonly #shift: number;
  readonly #usedParameters = new Set<number>();
  /** Values that are no parameters, or are given another type, by the expression for each. */
  readonly #constants = new Map<string, string>();

  constructor(
    private readonly production: Production,
    private readonly context: string,
    private readonly diagnostics: Diagnostics,
  ) {
    const after = production.action?.after;
    this.#parts = after ?? production.rhs;
    this.#shift = after?.length ?? 0;
  }

  compile(): string {
    const { lhs, rhs, action } = this.production;
    if (!action) return rhs.length > 0 ? "(_, $1) => $1" : "() => undefined";
    const code = action.isPredicate ? this.#test() : this.#translate();
    const type = typeOf(lhs);
    // As in yacc, `$$` starts as `$1`. Where it cannot, TypeScript checks that the action sets it.
    const startsAsFirst = rhs.length > 0 && (type === "unknown" || type === typeOf(rhs[0].symbol));
    const start = startsAsFirst ? ` = ${this.#parameter(1)}` : "";
    const constants = [...this.#constants].map(([value, name]) => `const ${name} = ${value};`);
    const used = Array.from({ length: Math.max(0, ...this.#usedParameters) }, (_, i) =>
      this.#usedParameters.has(i + 1) ? `$${i + 1}` : `_${i + 1}`,
    );
    // Only an annotated `yy` lets TypeScript see that `yy.fail` never returns.
    const node = /\byy\b/.test(code + constants.join())
      ? `yy: coppice.Reduction<${this.context}, object>`
      : "_";
    const body = [
      ...constants,
      `let $$: ${type}${start};`,
      `{${code}${code.includes("//") ? "\n" : ""}}`,
      "return $$;",
    ];
    return `(${[node, ...used].join(", ")}) => {\n${body.map((line) => `      ${line}\n`).join("")}    }`;
  }

  /** A predicate that is false is a syntax error. */
  #test(): string {
    const written = textOf(this.production.action!.span).trim().replace(/\s+/g, " ");
    const message = literal(`the predicate ${quoted(written)} is false`);
    const code = this.#translate();
    return ` if (!(${code}${code.includes("//") ? "\n" : ""})) yy.error(${message}); `;
  }

  #translate(): string {
    const { span } = this.production.action!;
    const edits = [
      ...findReferences(span, "typescript").map((it) => ({
        ...it.span,
        text: this.#expressionFor(it),
      })),
      ...macrosIn(span),
    ].sort((a, b) => a.start - b.start);
    let code = "";
    let at = span.start;
    for (const { start, end, text } of edits) {
      code += span.source.text.slice(at, start) + text;
      at = end;
    }
    return code + span.source.text.slice(at, span.end);
  }

  #expressionFor(reference: Reference): string {
    const { kind, valueType, span } = reference;
    const position = this.#positionOf(reference);
    if (position === undefined) return textOf(span);
    if (position === "$") return kind === "value" ? "$$" : "yy.location()";
    if (kind === "location") return `yy.location(${position - this.#shift})`;
    const isChild = position > this.#shift;
    if (isChild && !valueType) return this.#parameter(position);
    const value = isChild ? this.#parameter(position) : `yy.value(${position - this.#shift})`;
    const type = valueType ?? (position > 0 ? typeOf(this.#parts[position - 1].symbol) : "unknown");
    const expression = `${value} as ${type}`;
    // A name, since a line that starts with a bracket would join the line before.
    if (!this.#constants.has(expression))
      this.#constants.set(expression, `yy${this.#constants.size + 1}`);
    return this.#constants.get(expression)!;
  }

  #parameter(position: number): string {
    this.#usedParameters.add(position);
    return `$${position}`;
  }

  /** Gives nothing for a name that the rule lacks: `$name` and `@name` are TypeScript too. */
  #positionOf({ target, span }: Reference): number | "$" | undefined {
    const { lhs, lhsName } = this.production;
    const parts = this.#parts;
    const written = quoted(textOf(span));
    if (target === "$") return target;
    if (typeof target === "number") {
      if (target <= parts.length) return target;
      this.diagnostics.error(
        span,
        `${written} refers to nothing: only ${parts.length} of the rule's symbols come before this action`,
      );
      return undefined;
    }
    const matches = [
      ...((lhsName ?? lhs.name) === target ? ["$" as const] : []),
      ...parts.flatMap(({ name, symbol }, i) => ((name ?? symbol.name) === target ? [i + 1] : [])),
    ];
    if (matches.length > 1) {
      this.diagnostics.error(
        span,
        `${written} could be several symbols of this rule`,
        "use a position such as `$1`, or name the symbol as in `exp[left]`",
      );
    } else if (matches.length === 0 && textOf(span).endsWith("]")) {
      this.diagnostics.error(span, `${written} refers to no symbol before this action`);
    }
    return matches.at(0);
  }
}
