/**
 * What a built checkout offers to programs, as lines of text. A later release offers every line.
 * To record a release: `node test/release/surface.js CHECKOUT > test/fixtures/release/VERSION.txt`.
 */

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const ts = createRequire(import.meta.url)("typescript");

/** The ES module behind each entry point, by the name under which it is imported. */
function entryPoints(root) {
  const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  return Object.entries(exports)
    .map(([name, target]) => [`coppice${name.slice(1)}`, join(root, target.default ?? target)])
    .filter(([, file]) => file.endsWith(".js"));
}

/** The values that exist at run time. The other entry points need their peers to be running. */
export async function values(root) {
  const lines = [];
  for (const [entry, file] of entryPoints(root)) {
    if (!/^coppice(\/node|\/runtime|\/fast-check)?$/.test(entry)) continue;
    for (const [name, value] of Object.entries(await import(pathToFileURL(file).href)))
      lines.push(`value ${entry} ${name}: ${typeof value}`);
  }
  return lines;
}

/** The manual gives these properties of a grammar. The rest is the engine's own model. */
const OF_GRAMMAR = ["dialect", "warnings"];

/**
 * Each export, with its methods, arguments, options, fields and the strings that it can be. A type
 * that `wasExported` does not know is spelled out wherever it is used, as it was before its export.
 */
export function declarations(root, wasExported = () => true) {
  const entries = entryPoints(root).map(([name, file]) => [name, file.replace(/js$/, "d.ts")]);
  const files = entries.map(([, file]) => file);
  const options = { strict: true, module: ts.ModuleKind.NodeNext, lib: ["lib.es2023.d.ts"] };
  const program = ts.createProgram(files, { ...options, types: [] });
  const checker = program.getTypeChecker();
  const isOwn = (declaration) => declaration?.getSourceFile().fileName.startsWith(`${root}/dist/`);
  const lines = new Set();
  const exported = new Map();
  for (const [entry, file] of entries) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file));
    for (const alias of checker.getExportsOfModule(module)) {
      lines.add(`export ${entry} ${alias.name}`);
      const isAlias = alias.flags & ts.SymbolFlags.Alias;
      if (wasExported(alias.name))
        exported.set(isAlias ? checker.getAliasedSymbol(alias) : alias, alias.name);
    }
  }

  const visit = (type, path, above) => {
    if (above.includes(type) || above.length > 8) return;
    const enter = (inner, step) => visit(inner, path + step, [...above, type]);
    if (type.isStringLiteral()) return lines.add(`type ${path} = "${type.value}"`);
    // An exported type is listed under its own name, and must still stand here.
    const name = above.length > 0 && exported.get(type.aliasSymbol ?? type.symbol);
    if (name) return lines.add(`type ${path}: ${name}`);
    if (type.isUnion()) return type.types.forEach((member) => enter(member, ""));
    if (checker.isArrayType(type)) return enter(checker.getTypeArguments(type)[0], "[]");
    for (const signature of type.getCallSignatures().filter((it) => isOwn(it.declaration))) {
      const { parameters, minArgumentCount } = signature;
      for (let count = minArgumentCount; count <= parameters.length; count++)
        lines.add(`type ${path}(${count} arguments)`);
      parameters.forEach((it, i) => enter(checker.getTypeOfSymbol(it), `(#${i + 1})`));
      enter(signature.getReturnType(), "()");
    }
    for (const property of type.getProperties()) {
      const { name, declarations } = property;
      if (!isOwn(declarations?.[0]) || /^(#|__@)/.test(name)) continue;
      if (path === "Grammar" && !OF_GRAMMAR.includes(name)) continue;
      lines.add(`type ${path}.${name}`);
      enter(checker.getTypeOfSymbol(property), `.${name}`);
    }
    return undefined;
  };
  for (const [symbol, name] of exported) {
    // Only generated modules use these, and test/fixtures/generated holds them to that.
    if (name === "loadTables" || name.endsWith("Part")) continue;
    const isType = symbol.flags & ts.SymbolFlags.Type;
    visit(checker[isType ? "getDeclaredTypeOfSymbol" : "getTypeOfSymbol"](symbol), name, []);
  }
  return [...lines];
}

/** `run` takes the command's arguments, and gives its standard output. */
export function flags(run) {
  const commands = [...run(["--help"]).matchAll(/^ {2}(\w+) \[options\]/gm)].map(([, it]) => it);
  return ["", ...commands].flatMap((command) => {
    const options = run([command, "--help"].filter(Boolean)).split(/^ {2}(?=-)/m);
    return options.slice(1).flatMap((text) => {
      const [, short, long, value] = /^(?:(-\w), )?(--[\w-]+)( <)?/.exec(text);
      const choices = /\(choices:([^)]*)/.exec(text)?.[1].match(/"[^"]+"/g) ?? [];
      return [short, long, ...choices.map((choice) => `${long} ${choice}`)]
        .filter(Boolean)
        .map((flag) => `flag coppice ${command} ${flag}${value ? " (takes a value)" : ""}`);
    });
  });
}

const CALLS = [
  "parse sum.y -e a+a+a -e a+ --semantics none",
  "parse sum.y missing.txt",
  "parse Exp.rsc -e a+a",
  "table sum.y --states --examples",
  "table Exp.rsc --states",
  "check sum.y --bound 5 --semantics precedence",
  "check lossy.y --bound 5",
  "check sum.y --bound 5",
  "check mirror.y --bound 3",
  "check Exp.rsc --bound 5",
  "compare sum.y --semantics none,yacc --bound 5",
  "compare sum.y --semantics yacc,happy --bound 5",
  "compare sum.y --semantics none,yacc -e a+a+a -e a+",
];

/** `run` works in this folder. */
export const GRAMMARS = fileURLToPath(new URL("../fixtures/release", import.meta.url));

/** The path and the type of every field in the JSON of each command. */
export function fields(run) {
  const lines = new Set();
  const visit = (value, path) => {
    if (value === null) return;
    const isArray = Array.isArray(value);
    lines.add(`json ${path}: ${isArray ? "array" : typeof value}`);
    if (typeof value !== "object") return;
    // These are keyed by the grammar's symbols.
    const isMap = isArray || /\.(actions|gotos)$/.test(path);
    for (const [key, inner] of Object.entries(value))
      visit(
        inner,
        `${path}${isMap ? "[]" : `.${key}`}`.replace(/(\.children\[\])\.children/, ".children"),
      );
  };
  for (const args of CALLS.map((call) => call.split(" "))) {
    const output = run([...args, "--format", "json"]);
    for (const line of output.trimEnd().split("\n")) visit(JSON.parse(line), args[0]);
  }
  return [...lines];
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const root = resolve(process.argv[2]);
  const main = join(root, "dist/cli/main.js");
  const run = (args) =>
    spawnSync(process.execPath, [main, ...args], { cwd: GRAMMARS, encoding: "utf8" }).stdout;
  const lines = [...(await values(root)), ...declarations(root), ...flags(run), ...fields(run)];
  console.log(lines.sort().join("\n"));
}
