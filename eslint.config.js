import js from "@eslint/js";
import globals from "globals";
import { readdirSync } from "node:fs";
import ts from "typescript-eslint";
import { noCycles } from "./scripts/no-cycles.js";

/** Data flows down this list: a folder imports only from those before it. */
const layers = [
  "text",
  "grammar",
  "readers",
  "semantics",
  "forest",
  "runtime",
  "compile",
  "analysis",
  "render",
];
/** Every other folder is a way in, which no layer may import. */
const waysIn = readdirSync(new URL("src", import.meta.url)).filter(
  (name) => !name.includes(".") && !layers.includes(name),
);
/** What a generated parser ships. It knows nothing of grammars, and needs no package. */
const shipped = ["text", "forest", "runtime"];

const noBuiltIns = { regex: "^node:", message: "The library also runs in browsers." };
const noPackages = { regex: "^[^.]", message: "The parsing path has no dependencies." };

function importRules(layer, index) {
  const ships = shipped.includes(layer);
  const allowed = layers.slice(0, index + 1).filter((other) => !ships || shipped.includes(other));
  const barred = [...layers, ...waysIn].filter((other) => !allowed.includes(other));
  const order = {
    regex: `^(\\.\\./)+((${barred.join("|")})/|index\\.js$)`,
    message: `${layer}/ imports only from ${allowed.join("/, ")}/.`,
  };
  return {
    files: [`src/${layer}/**`],
    rules: {
      "no-restricted-imports": ["error", { patterns: [order, ships ? noPackages : noBuiltIns] }],
    },
  };
}

export default ts.config(
  { ignores: ["dist", "test/fixtures"] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: "error" } },
  {
    files: ["src/**/*.ts"],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { coppice: { rules: { "no-cycles": noCycles } } },
    rules: {
      "coppice/no-cycles": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  {
    files: ["src/*.ts"],
    rules: { "no-restricted-imports": ["error", { patterns: [noBuiltIns] }] },
  },
  ...layers.map(importRules),
);
