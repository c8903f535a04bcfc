/**
 * `node bench/repair.js CORPUS [TEXTS]`: how well a text with one damaged token is repaired, beside
 * Lezer and tree-sitter. docs/performance.md gives the method.
 */

import { parser as lezerJava } from "@lezer/java";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createParser } from "../dist/index.js";
import { loadGrammar } from "../dist/node/index.js";
import { here, printTable, times } from "./harness.js";
import * as inputs from "./inputs.js";
import { javaParser } from "./peers/tree-sitter.js";

const [corpus, wanted = 1000] = process.argv.slice(2);

/** Each tool parses a text to `{ errors, nodes }`. A node is `[kind, start, end]`. */
function coppice(parser) {
  const parse = (text) => parser.parse(text, { repair: true });
  const read = ({ forest, errors }) => {
    const nodes = [];
    const todo = [forest.treeAt(0)];
    for (const { symbol, label, token, start, end, children = [] } of todo) {
      nodes.push([token ?? `${symbol}.${label}`, start, end]);
      for (const child of children) todo.push(child);
    }
    return { errors: errors.length, nodes };
  };
  return { parse, read };
}

const lezer = {
  parse: (text) => lezerJava.parse(text),
  read(tree) {
    const found = { errors: 0, nodes: [] };
    tree.iterate({
      enter({ type, from, to }) {
        if (type.isError) found.errors++;
        else found.nodes.push([type.id, from, to]);
      },
    });
    return found;
  },
};

function treeSitter(parser) {
  const read = (tree) => {
    const found = { errors: 0, nodes: [] };
    const cursor = tree.walk();
    for (let more = true; more;) {
      if (cursor.nodeType === "ERROR" || cursor.nodeIsMissing) found.errors++;
      else found.nodes.push([cursor.nodeTypeId, cursor.startIndex, cursor.endIndex]);
      if (!cursor.gotoFirstChild())
        while (more && !cursor.gotoNextSibling()) more = cursor.gotoParent();
    }
    cursor.delete();
    tree.delete();
    return found;
  };
  return { parse: (text) => parser.parse(text), read };
}

/** Texts in which one token was deleted, inserted or replaced, and that no longer parse. */
function damage(parser, texts) {
  let seed = Number(process.env.COPPICE_SEED ?? 1);
  const pick = (list) =>
    list[Math.floor(((seed = (seed * 48271) % 2147483647) / 2147483647) * list.length)];
  const damaged = [];
  while (damaged.length < wanted) {
    const clean = pick(texts);
    const { forest } = parser.parse(clean);
    if (forest?.count() !== 1n) continue;
    const tokens = [];
    forest.walk({ token: ({ start, end }) => void (start < end && tokens.push([start, end])) });
    if (tokens.length === 0) continue;
    const [start, last] = pick(tokens);
    const other = ` ${clean.slice(...pick(tokens))} `;
    const [end, inserted] = pick([
      [last, " "],
      [start, other],
      [last, other],
    ]);
    const text = clean.slice(0, start) + inserted + clean.slice(end);
    if (parser.parse(text).errors.length === 0) continue;
    const lineEnd = clean.indexOf("\n", last);
    const line = [clean.lastIndexOf("\n", start) + 1, lineEnd < 0 ? clean.length : lineEnd];
    damaged.push({ clean, text, line });
  }
  return damaged;
}

function survives(before, after, { clean, text, line: [from, to] }) {
  const shift = text.length - clean.length;
  const kept = new Set(after.nodes.map(String));
  return before.nodes.every(([kind, start, end]) => {
    if (start === end || (end > from && start < to)) return true;
    return kept.has(String(end <= from ? [kind, start, end] : [kind, start + shift, end + shift]));
  });
}

function measure(title, grammar, texts, peers = {}) {
  const parser = createParser(loadGrammar(grammar));
  const damaged = damage(parser, texts);
  const share = (count) => `${((100 * count) / damaged.length).toFixed(1)}%`;
  const rows = Object.entries({ Coppice: coppice(parser), ...peers }).map(([name, tool]) => {
    const sums = { once: 0, whole: 0, clean: 0, text: 0 };
    for (const item of damaged) {
      const [before, after] = ["clean", "text"].map((which) => {
        const started = performance.now();
        const result = tool.parse(item[which]);
        sums[which] += performance.now() - started;
        return tool.read(result);
      });
      sums.once += after.errors === 1;
      sums.whole += survives(before, after, item);
    }
    return [name, share(sums.once), share(sums.whole), times(sums.text / sums.clean)];
  });
  const header = ["Parser", "One error", "Other lines whole", "Time, to clean files"];
  printTable(`${title}: ${damaged.length} damaged texts`, header, rows);
}

function filesIn(folder, ending) {
  const names = readdirSync(join(corpus, folder), { recursive: true }).sort();
  return names
    .filter((name) => name.endsWith(ending))
    .map((name) => readFileSync(join(corpus, folder, name), "utf8"));
}

const java = join(corpus, "rascal/src/org/rascalmpl/library/lang/java/syntax/Java15.rsc");
const peers = { Lezer: lezer, "tree-sitter": treeSitter(javaParser) };
measure("Java", java, filesIn("java", ".java"), peers);
const pascal = "typepal/src/examples/pascal";
measure("Pascal", join(corpus, pascal, "Syntax.rsc"), filesIn(pascal, ".pascal"));
const documents = [2000, 5000, 20_000].map((size) => JSON.parse(inputs.json(size)));
const json = documents.map((value) => JSON.stringify(value, null, 2));
measure("JSON, by a yacc grammar", here("../grammars/json/json.y"), json);
