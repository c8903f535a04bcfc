/** Follows `import` and `extend`, and settles which definitions count and under which layout. */

import { MultiDirectedGraph } from "graphology";
import { quoted } from "../../text/excerpt.js";
import { listed } from "../../text/options.js";
import type { Source } from "../../text/source.js";
import type { ReadContext } from "../context.js";
import { grammarSource } from "../source.js";
import { remembered } from "./memo.js";
import { parseModule } from "./syntax/module.js";
import { alternativesOf, signature, symbolsIn } from "./syntax/syntax.js";
import type { Definition, Import, Module } from "./syntax/syntax.js";

/**
 * Finds the text of a module such as `lang::pico::Syntax`. `root` is the name that the main module
 * declares. The `name` in the answer is the one that messages show, such as a path.
 */
export type ModuleResolver = (
  module: string,
  root: string | undefined,
) => { name: string; text: string } | undefined;

/** A definition, with the name of the layout that is active in its module. */
export interface Placed extends Definition {
  readonly layout: string | undefined;
  /** Its module's node in the graph of imports. */
  readonly node: string;
}

export interface Scope {
  /** By signature, in the order declared, the main module's first. */
  readonly sorts: ReadonlyMap<string, readonly Placed[]>;
  /** The definitions that the main module can see. */
  readonly visible: readonly Placed[];
  /** The names of the modules that were not found. */
  readonly missing: readonly string[];
}

/** A module that was not found is a node without a `module`. */
type ModuleGraph = MultiDirectedGraph<{ module?: Module }, { kind: Import["kind"] }>;

/** graphology keeps neighbours in plain objects, so no user's name is a key as it stands. */
const nodeOf = (module: string): string => `:${module}`;

export function loadScope(source: Source, context: ReadContext, resolve?: ModuleResolver): Scope {
  const graph = loadModules(source, context, resolve);
  const [main] = graph.nodes();
  const layouts = activeLayouts(graph, context);
  const place = (node: string): Placed[] =>
    definitionsOf(graph, node).map((definition) => ({
      ...definition,
      layout: layouts.get(node),
      node,
    }));

  const seen = visibleFrom(graph, main);
  const near = [...seen].flatMap(place);
  const distant = graph.filterNodes((node) => !seen.has(node)).flatMap(place);
  // A module that only gathers others stands for them.
  const visible = near.length > 0 ? near : distant;
  const spare = bySignature(visible === near ? distant : []);
  const sorts = bySignature(withNeeded(visible, spare, graph, context));
  return { sorts, visible, missing: reportMissing(graph, seen, context) };
}

function loadModules(source: Source, context: ReadContext, resolve?: ModuleResolver): ModuleGraph {
  const graph: ModuleGraph = new MultiDirectedGraph();
  const main = parseModule(source, context);
  const queue = [graph.addNode(nodeOf(main.name ?? ""), { module: main })];
  for (const node of queue) {
    for (const { kind, module: name } of graph.getNodeAttribute(node, "module")?.imports ?? []) {
      if (!graph.hasNode(nodeOf(name))) {
        const found = resolve?.(name, main.name);
        const module = found && parseModule(grammarSource(found.name, found.text), context);
        queue.push(graph.addNode(nodeOf(name), { module }));
      }
      graph.addEdge(node, nodeOf(name), { kind });
    }
  }
  return graph;
}

function definitionsOf(graph: ModuleGraph, node: string): readonly Definition[] {
  return graph.getNodeAttribute(node, "module")?.definitions ?? [];
}

function targets(graph: ModuleGraph, node: string, kind: Import["kind"]): string[] {
  return graph.filterOutEdges(node, (_, edge) => edge.kind === kind).map((e) => graph.target(e));
}

/** The module, what it extends, what those import, and what those extend, nearest first. */
function visibleFrom(graph: ModuleGraph, node: string): Set<string> {
  const withExtended = (nodes: Iterable<string>): Set<string> => {
    const all = new Set(nodes);
    for (const each of all) for (const next of targets(graph, each, "extend")) all.add(next);
    return all;
  };
  const own = [...withExtended([node])];
  return withExtended([...own, ...own.flatMap((each) => targets(graph, each, "import"))]);
}

function activeLayouts(graph: ModuleGraph, context: ReadContext): Map<string, string> {
  const own = new Map(graph.mapNodes((n) => [n, ownLayout(definitionsOf(graph, n), context)]));
  const active = new Map<string, string>();
  graph.forEachNode((node) => {
    context.budget.poll();
    const nearest = own.get(node) ? node : [...visibleFrom(graph, node)].find((n) => own.get(n));
    if (nearest) active.set(node, own.get(nearest)!);
  });
  // `extend` copies definitions, so a module without layout takes that of one that extends it.
  for (const [node, layout] of active) {
    for (const next of targets(graph, node, "extend")) {
      if (!active.has(next)) active.set(next, layout);
    }
  }
  const seen = visibleFrom(graph, graph.nodes()[0]);
  for (const node of graph.filterNodes((each) => !active.has(each))) {
    context.budget.poll();
    const rule = definitionsOf(graph, node).find(({ kind }) => kind === "syntax");
    const owner = rule && [...reachableFrom(graph, node)].find((each) => own.get(each));
    if (!owner) continue;
    active.set(node, own.get(owner)!);
    if (!seen.has(node)) continue;
    context.diagnostics.warn(
      rule.span,
      `this module takes the layout ${quoted(own.get(owner)!)} from an import of an import`,
      `Rascal would give it no layout: import ${quoted(owner.slice(1))} here`,
    );
  }
  return active;
}

/** Nearest first. */
function reachableFrom(graph: ModuleGraph, node: string): Set<string> {
  const all = new Set([node]);
  for (const each of all) for (const next of graph.outNeighbors(each)) all.add(next);
  return all;
}

function ownLayout(definitions: readonly Definition[], context: ReadContext): string | undefined {
  const [first, ...others] = definitions.filter(
    ({ kind, parameters, body }) =>
      kind === "layout" && parameters.length === 0 && !alternativesOf(body).some((a) => a.manual),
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
  for (const definition of definitions) {
    const key = signatureOf(definition);
    if (!sorts.get(key)?.push(definition)) sorts.set(key, [definition]);
  }
  return sorts;
}

/**
 * Adds the spare definitions that the others need. An imported sort keeps every alternative that
 * it has in its own module, while a namesake in a grammar that only some code imports stays out.
 */
function withNeeded(
  visible: readonly Placed[],
  spare: ReadonlyMap<string, readonly Placed[]>,
  graph: ModuleGraph,
  { budget }: ReadContext,
): Placed[] {
  const all = new Set(visible);
  const kinds = new Map(visible.map((definition) => [signatureOf(definition), definition.kind]));
  const views = new Map<string, Set<string>>();
  for (const definition of all) {
    budget.poll();
    const view = remembered(views, definition.node, () => visibleFrom(graph, definition.node));
    for (const key of mentionedBy(definition)) {
      const candidates = spare.get(key) ?? [];
      const inView = candidates.filter(({ node }) => view.has(node));
      for (const found of inView.length > 0 || kinds.has(key) ? inView : candidates) {
        if (remembered(kinds, key, () => found.kind) === found.kind) all.add(found);
      }
    }
  }
  return [...all];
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

/** Warns only in modules whose syntax is read, since the rest is the business of their code. */
function reportMissing(graph: ModuleGraph, seen: Set<string>, context: ReadContext): string[] {
  const [main] = seen;
  const missing = new Set<string>();
  for (const node of seen) {
    const importer = graph.getNodeAttribute(node, "module");
    for (const { kind, module, span } of importer?.imports ?? []) {
      if (graph.getNodeAttribute(nodeOf(module), "module") || missing.has(module)) continue;
      if (node !== main && kind === "import" && importer?.definitions.length === 0) continue;
      missing.add(module);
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
