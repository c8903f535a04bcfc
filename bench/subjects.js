/** What can be measured. Each subject makes its parser, and gives a function from an input to a result. */

import { fileURLToPath, pathToFileURL } from "node:url";
import * as actions from "./actions.js";
import * as ast from "./peers/ast.js";

/** `checkout` is the folder of another build of Coppice, to compare this one with. */
async function parserFor({ file, grammar, semantics, checkout }) {
  const root = checkout ? pathToFileURL(`${checkout}/`) : new URL("../", import.meta.url);
  const { createParser, readGrammar } = await import(new URL("dist/index.js", root));
  const { loadGrammar } = await import(new URL("dist/node/index.js", root));
  const path = file && fileURLToPath(new URL(file, new URL("../grammars/", import.meta.url)));
  return createParser(path ? loadGrammar(path) : readGrammar(grammar), { semantics });
}

export const subjects = {
  /** Parses to a finished forest, and counts it. */
  async forest(options) {
    const parser = await parserFor(options);
    return (text) => {
      const { forest } = parser.parse(text, options.settings);
      return [forest, forest.count()];
    };
  },

  /** Does not count, which on an ambiguous forest is arithmetic on ever longer numbers. */
  async uncounted(options) {
    const parser = await parserFor(options);
    return (text) => parser.parse(text).forest;
  },

  /** The same, and then visits every node and token. */
  async walk(options) {
    const parser = await parserFor(options);
    return (text) => {
      const { forest } = parser.parse(text);
      forest.count();
      return actions.visitAll(forest);
    };
  },

  /** The same, but builds an object for every node and token. */
  async tree(options) {
    const parser = await parserFor(options);
    return (text) => parser.parse(text).forest.tree();
  },

  async values(options) {
    const parser = await parserFor(options);
    const ours = actions[options.workload](
      ast.value(),
      options.file.endsWith(".rsc") ? "rascal" : "yacc",
    );
    return (text) => parser.evaluate(text, ours, options.settings).value;
  },

  async ast(options) {
    const parser = await parserFor(options);
    return (text) => parser.ast(text).value;
  },

  async peer({ name, workload, makes = "tree" }) {
    const peer = await import(`./peers/${name}.js`);
    // A peer without actions has a second way in, which walks its tree for the values.
    const make = (makes === "value" && peer[`${workload}Values`]) || peer[workload];
    return make(ast[makes]());
  },
};
