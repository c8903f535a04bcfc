/** What can be measured. Each subject makes its parser, and gives a function from an input to a result. */

import { fileURLToPath } from "node:url";
import { createParser, readGrammar } from "../dist/index.js";
import { loadGrammar } from "../dist/node/index.js";
import * as actions from "./actions.js";
import * as ast from "./peers/ast.js";

function parserFor({ file, grammar, semantics }) {
  const path = file && fileURLToPath(new URL(file, new URL("../grammars/", import.meta.url)));
  return createParser(path ? loadGrammar(path) : readGrammar(grammar), { semantics });
}

export const subjects = {
  /** Parses to a finished forest, and counts it. */
  forest(options) {
    const parser = parserFor(options);
    return (text) => {
      const { forest } = parser.parse(text);
      return [forest, forest.count()];
    };
  },

  /** Does not count, which on an ambiguous forest is arithmetic on ever longer numbers. */
  uncounted(options) {
    const parser = parserFor(options);
    return (text) => parser.parse(text).forest;
  },

  /** The same, and then visits every node and token. */
  walk(options) {
    const parser = parserFor(options);
    return (text) => {
      const { forest } = parser.parse(text);
      forest.count();
      return actions.visitAll(forest);
    };
  },

  /** The same, but builds an object for every node and token. */
  tree(options) {
    const parser = parserFor(options);
    return (text) => parser.parse(text).forest.tree();
  },

  values(options) {
    const parser = parserFor(options);
    const ours = actions[options.workload](
      ast.value(),
      options.file.endsWith(".rsc") ? "rascal" : "yacc",
    );
    return (text) => parser.evaluate(text, ours).value;
  },

  async peer({ name, workload, makes = "tree" }) {
    const peer = await import(`./peers/${name}.js`);
    // A peer without actions has a second way in, which walks its tree for the values.
    const make = (makes === "value" && peer[`${workload}Values`]) || peer[workload];
    return make(ast[makes]());
  },
};
