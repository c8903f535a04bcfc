/** Follows `import` and `extend`, and settles which definitions count and under which layout. */

import { quoted } from "../../text/excerpt.js";
import { listed } from "../../text/options.js";
import type { Source } from "../../text/source.js";
import type { ReadContext } from "../context.js";
import { grammarSource } from "../source.js";
import { remembered } from "./memo.js";
import { isCoreModule, isInCodePackage, isStandard, standardModule } from "./standard.js";
import { parseModule } from "./syntax/module.js";
import { alternativesOf, signature, symbolsIn } from "./syntax/syntax.js";
import type { Definition, Import, Module } from "./syntax/syntax.js";
import { tagged, type Tag } from "./syntax/tags.js";

/**
 * Finds the text of a module such as `lang::pico::Syntax`. `root` is the name that the main module
 * declares. The `name` in the answer is the one that messages show, such as a path.
 */
export type ModuleResolver = (
  module: string,
  root: string | undefined,
) => { name: string; text: string } | undefined;

/** A definition, with the names of its module and of the layout that is active there. */
export interface Placed extends Definition {
  readonly layout: string | undefined;
  readonly module: string;
}

export interface Scope {
  /** By signature, in the order declared, the main module's first. */
  readonly sorts: ReadonlyMap<string, readonly Placed[]>;
  /** The definitions that the main module can see. */
  readonly visible: readonly Placed[];
  /** The names of the modules that were not found, and that may define syntax. */
  readonly missing: readonly string[];
  /** The `@semantics` tag of the main module, or else of the nearest that it can see. */
  readonly semantics: Tag | undefined;
}

/** By name, the main module first. One that was not found is `undefined`. */
type Modules = ReadonlyMap<string, Module | undefined>;

export function loadScope(source: Source, context: ReadContext, resolve?: ModuleResolver): Scope {
  const modules = loadModules(source, context, resolve);
  const [main, ...others] = modules.keys();
  const seen = visibleFrom(modules, main);
  const layouts = activeLayouts(modules, seen, context);
  const place = (module: string): Placed[] =>
    definitionsOf(modules, module).map((each) => ({
      ...each,
      layout: layouts.get(module),
      module,
    }));

  const near = [...seen].flatMap(place);
  const distant = others.filter((name) => !seen.has(name)).flatMap(place);
  // A module that only imports others stands for them.
  const visible = near.length > 0 ? near : distant;
  const spare = bySignature(visible === near ? distant : []);
  const sorts = bySignature(withNeeded(visible, spare, modules, context));
  for (const [key, definitions] of sorts) sorts.set(key, overridden(definitions, context));
  const [semantics] = [...seen].flatMap((name) => semanticsOf(modules.get(name), context));
  return { sorts, visible, semantics, missing: reportMissing(modules, seen, context) };
}

function loadModules(source: Source, context: ReadContext, resolve?: ModuleResolver): Modules {
  const main = parseModule(source, context);
  const modules = new Map<string, Module | undefined>([[main.name ?? "", main]]);
  for (const importer of modules.values()) {
    for (const { module: name } of importer?.imports ?? []) {
      if (modules.has(name)) continue;
      const found = resolve?.(name, main.name) ?? standardModule(name);
      modules.set(name, found && parseModule(grammarSource(found.name, found.text), context));
    }
  }
  return modules;
}

function semanticsOf(module: Module | undefined, { diagnostics }: ReadContext): Tag | [] {
  const own = module && tagged(module, "semantics");
  for (const definition of module?.definitions ?? []) {
    const stray = tagged(definition, "semantics");
    if (!stray || stray === own) continue;
    const note = "put it at the top of the file, before `module`";
    diagnostics.warn(stray.span, "`@semantics` is ignored here: it is a tag of the module", note);
  }
  return own ?? [];
}

function definitionsOf(modules: Modules, name: string): readonly Definition[] {
  return modules.get(name)?.definitions ?? [];
}

function importsOf(modules: Modules, name: string, kind?: Import["kind"]): string[] {
  const imports = modules.get(name)?.imports ?? [];
  return imports.filter((each) => !kind || each.kind === kind).map(({ module }) => module);
}

/** The roots, and all that they lead to by imports of this kind or of any, nearest first. */
function closure(modules: Modules, roots: readonly string[], kind?: Import["kind"]): string[] {
  const all = new Set(roots);
  for (const each of all) for (const next of importsOf(modules, each, kind)) all.add(next);
  return [...all];
}

/** The module, what it extends, what those import, and what those extend, nearest first. */
function visibleFrom(modules: Modules, name: string): Set<string> {
  const own = closure(modules, [name], "extend");
  const imported = own.flatMap((each) => importsOf(modules, each, "import"));
  return new Set(closure(modules, [...own, ...imported], "extend"));
}

function activeLayouts(
  modules: Modules,
  seen: Set<string>,
  context: ReadContext,
): Map<string, string> {
  const names = [...modules.keys()];
  const own = new Map(names.map((n) => [n, ownLayout(definitionsOf(modules, n), context)]));
  const active = new Map<string, string>();
  for (const name of names) {
    context.budget.poll();
    const nearest = own.get(name) ? name : [...visibleFrom(modules, name)].find((n) => own.get(n));
    if (nearest !== undefined) active.set(name, own.get(nearest)!);
  }
  // `extend` copies definitions, so a module without layout takes that of one that extends it.
  for (const [name, layout] of active)
    for (const next of importsOf(modules, name, "extend")) remembered(active, next, () => layout);
  for (const name of names.filter((each) => !active.has(each))) {
    context.budget.poll();
    const rule = definitionsOf(modules, name).find(({ kind }) => kind === "syntax");
    const owner = rule && closure(modules, [name]).find((each) => own.get(each));
    if (!rule || owner === undefined) continue;
    active.set(name, own.get(owner)!);
    if (!seen.has(name)) continue;
    context.diagnostics.warn(
      rule.span,
      `this module takes the layout ${quoted(own.get(owner)!)} from an import of an import`,
      `Rascal would give it no layout: import ${quoted(owner)} here`,
    );
  }
  return active;
}

function ownLayout(definitions: readonly Definition[], context: ReadContext): string | undefined {
  const [first, ...others] = definitions.filter(
    ({ kind, parameters, body }) =>
      kind === "layout" &&
      parameters.length === 0 &&
      !alternativesOf(body).some((a) => tagged(a, "manual")),
  );
  for (const { name, span } of others.filter(({ name }) => name !== first.name)) {
    context.diagnostics.warn(
      span,
      `${quoted(first.name)} is this module's layout, so ${quoted(name)} applies only where it is written`,
      "tag its alternatives `@manual` to say so",
    );
  }
  return first?.name;
}

function bySignature(definitions: readonly Placed[]): Map<string, Placed[]> {
  const sorts = new Map<string, Placed[]>();
  for (const each of definitions) remembered(sorts, signatureOf(each), () => []).push(each);
  return sorts;
}

/**
 * Adds those definitions of more distant modules that the visible ones need. An imported sort keeps
 * every alternative that it has in its own module, while an unrelated sort of its name stays out.
 */
function withNeeded(
  visible: readonly Placed[],
  spare: ReadonlyMap<string, readonly Placed[]>,
  modules: Modules,
  { budget }: ReadContext,
): Placed[] {
  const all = new Set(visible);
  const kinds = new Map(visible.map((definition) => [signatureOf(definition), definition.kind]));
  const views = new Map<string, Set<string>>();
  for (const definition of all) {
    budget.poll();
    const view = remembered(views, definition.module, () =>
      visibleFrom(modules, definition.module),
    );
    for (const key of mentionedBy(definition)) {
      const candidates = spare.get(key) ?? [];
      const inView = candidates.filter(({ module }) => view.has(module));
      for (const found of inView.length > 0 || kinds.has(key) ? inView : candidates) {
        if (remembered(kinds, key, () => found.kind) === found.kind) all.add(found);
      }
    }
  }
  return [...all];
}

/** The kind of a standard sort has changed over the years, so a grammar's own kind wins. */
function overridden(definitions: Placed[], { diagnostics }: ReadContext): Placed[] {
  const own = definitions.filter(({ span }) => !isStandard(span.source));
  const other = definitions.find((each) => !own.includes(each) && each.kind !== own.at(0)?.kind);
  if (own.length === 0 || !other) return definitions;
  diagnostics.warn(
    own[0].span,
    `this replaces the \`${other.kind}\` ${quoted(other.name)} of ${quoted(other.module)}, there too`,
    `to add to that sort, define it with \`${other.kind}\`; for another sort, choose another name`,
  );
  return own;
}

/** The signatures of its own sort, its layout, and the sorts that it uses. */
function mentionedBy(definition: Placed): Set<string> {
  const { layout, body } = definition;
  const keys = new Set([signatureOf(definition)]);
  if (layout !== undefined) keys.add(signature(layout, 0));
  for (const { form } of symbolsIn(body)) {
    if (form.kind === "sort") keys.add(signature(form.name, form.items.length));
  }
  return keys;
}

function signatureOf({ name, parameters }: Definition): string {
  return signature(name, parameters.length);
}

/** An `import` in a module that defines no syntax serves only its code, and draws no warning. */
function reportMissing(modules: Modules, seen: Set<string>, context: ReadContext): string[] {
  const [main] = seen;
  const missing = new Set<string>();
  for (const name of seen) {
    const importer = modules.get(name);
    for (const { kind, module, span } of importer?.imports ?? []) {
      if (modules.get(module) || missing.has(module) || isCoreModule(module)) continue;
      if (name !== main && kind === "import" && importer?.definitions.length === 0) continue;
      missing.add(module);
      if (isInCodePackage(module)) continue;
      const note = "any syntax that it defines is left out; `--path` says where else to look";
      context.diagnostics.warn(span, `module ${quoted(module)} was not found`, note);
    }
  }
  return [...missing];
}

export function describeMissing(missing: readonly string[]): string[] {
  if (missing.length === 0) return [];
  const modules = listed(missing.map(quoted), "or", 4);
  return [`it may be in ${modules}, which could not be found; \`--path\` says where to look`];
}
