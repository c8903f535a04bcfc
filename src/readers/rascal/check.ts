/** Checks syntax definitions as they are written: their sorts, parameters, labels and rejects. */

import type { Diagnostics } from "../../text/diagnostic.js";
import { quoted } from "../../text/excerpt.js";
import { placeOf, textOf } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";
import { describeMissing, type Scope } from "./imports.js";
import { alternativesOf, modifiersOf, piecesOf, signature, symbolsIn } from "./syntax/syntax.js";
import type { Alternative, Body, Definition, Written } from "./syntax/syntax.js";

export function checkDefinitions(scope: Scope, diagnostics: Diagnostics): void {
  const checker = new Checker(scope, diagnostics);
  for (const definitions of scope.sorts.values()) {
    for (const definition of definitions) checker.check(definition, definitions[0]);
  }
}

class Checker {
  readonly #labels = new Map<string, Set<string>>();
  readonly #arities = new Map<string, number>();
  readonly #undefined = new Set<string>();
  /** The sorts that stand somewhere other than in the operand of a condition. */
  readonly #needed = new Set<string>();

  constructor(
    private readonly scope: Scope,
    private readonly diagnostics: Diagnostics,
  ) {
    for (const [key, definitions] of scope.sorts) {
      const alternatives = definitions.flatMap(({ body }) => alternativesOf(body));
      this.#labels.set(key, new Set(alternatives.flatMap(({ label }) => label ?? [])));
      this.#arities.set(definitions[0].name, definitions[0].parameters.length);
      for (const { form } of definitions.flatMap(({ body }) => symbolsIn(body, false)))
        if (form.kind === "sort") this.#needed.add(form.name);
    }
  }

  check(definition: Definition, first: Definition): void {
    const { name, kind, span, body } = definition;
    if (kind !== first.kind) {
      this.diagnostics.error(
        span,
        `${quoted(name)} is defined both as \`${first.kind}\` and as \`${kind}\``,
        `the first definition is at ${placeOf(first.span)}; rename one of them`,
      );
    }
    for (const piece of piecesOf(body)) this.#checkPiece(piece, definition);
    for (const { symbols } of kind === "syntax" ? [] : alternativesOf(body))
      this.#checkReject(symbols);
    for (const symbol of symbolsIn(body)) {
      if (kind !== "syntax" && symbol.form.kind === "sequence")
        this.#checkReject(symbol.form.items);
      this.#checkForm(symbol, definition);
      this.#checkExcepts(symbol);
    }
  }

  #checkPiece(piece: Body, { name, kind, parameters }: Definition): void {
    if (piece.kind === "reference") {
      const labels = this.#labels.get(signature(name, parameters.length))!;
      if (labels.has(piece.label) || !this.diagnostics.wants(piece.span)) return;
      const message = `${quoted(name)} has no alternative labelled ${quoted(piece.label)}`;
      this.diagnostics.error(piece.span, message, ...didYouMean(piece.label, labels));
    } else if (kind !== "syntax") {
      const strict = modifiersOf(piece).find(({ associativity }) => associativity === "non-assoc");
      if (strict && alternativesOf(piece).some((each) => isOpen(each, name))) {
        const note = "a token has no inner structure, so it may match more than it does in Rascal";
        this.diagnostics.warn(strict.span, "`non-assoc` is ignored inside a token", note);
      }
    }
  }

  #checkForm({ form, span }: Written, owner: Definition): void {
    if (form.kind === "parameter" && !owner.parameters.includes(form.name)) {
      const note = `declare it as in ${quoted(`${owner.kind} ${owner.name}[&${form.name}]`)}`;
      this.diagnostics.error(span, `unknown parameter ${quoted(`&${form.name}`)}`, note);
    }
    if (form.kind !== "sort" || this.scope.sorts.has(signature(form.name, form.items.length))) {
      return;
    }
    const arity = this.#arities.get(form.name);
    if (arity !== undefined) {
      const wanted = `${arity || "no"} argument${arity === 1 ? "" : "s"}`;
      this.diagnostics.error(
        span,
        `${quoted(form.name)} takes ${wanted}, not ${form.items.length}`,
      );
    } else if (!this.#undefined.has(form.name) && this.diagnostics.wants(span)) {
      this.#undefined.add(form.name);
      const isNeeded = this.#needed.has(form.name);
      const outcome = isNeeded ? "" : ", so a condition on it has no effect";
      this.diagnostics[isNeeded ? "error" : "warn"](
        span,
        `the sort ${quoted(form.name)} is not defined${outcome}`,
        ...didYouMean(
          form.name,
          this.#arities.keys(),
          "define it with `syntax` or `lexical`, or import a module that does",
        ),
        ...describeMissing(this.scope.missing),
      );
    }
  }

  /** In `[a-z] [a-z0-9]* \ Words` the words are compared with all but the first letter. */
  #checkReject(symbols: readonly Written[]): void {
    const last = symbols.at(-1);
    // After a literal, as in `"@" [a-z]+ \ Words`, the last symbol is a word by itself.
    if (!last || symbols.length < 2 || symbols.at(-2)!.form.kind === "literal") return;
    const reject = last.constraints.find((each) => each.kind === "\\");
    if (!reject || !("operand" in reject) || !["star", "plus", "option"].includes(last.form.kind))
      return;
    const whole = symbols.map(({ span }) => textOf(span)).join(" ");
    const mended = quoted(`(${whole}) \\ ${textOf(reject.operand.span)}`);
    this.diagnostics.warn(
      last.extent ?? last.span,
      `\`\\\` applies only to the symbol before it, ${quoted(textOf(last.span))}`,
      `to reject the whole text, put it in brackets: ${mended}`,
    );
  }

  /** An except on a parameter is let be, since it may suit some arguments and not others. */
  #checkExcepts({ form, constraints }: Written): void {
    if (form.kind === "parameter") return;
    const key = form.kind === "sort" ? signature(form.name, form.items.length) : "";
    const sort = this.scope.sorts.get(key)?.[0];
    if (form.kind === "sort" && !sort) return;
    for (const { label, span } of constraints.filter((each) => each.kind === "!")) {
      const except = quoted(`!${label}`);
      if (!this.#labels.get(key)?.has(label)) {
        const subject = sort ? quoted(sort.name) : "this symbol";
        this.diagnostics.warn(span, `${except} rules out nothing: ${subject} has no such label`);
      }
    }
  }
}

function isOpen({ symbols }: Alternative, sort: string): boolean {
  const edges = [...symbols.slice(0, 1), ...symbols.slice(-1)];
  return edges.some(({ form }) => form.kind === "sort" && form.name === sort);
}
