#!/usr/bin/env node
/** Starts the `coppice` command. The build bundles the rest, and once more for `parse` alone. */

const args = process.argv.slice(2);
// eslint-disable-next-line @typescript-eslint/no-require-imports -- `import` would start the ES loader
const { run } = require(
  args[0] === "parse" ? "./parse.js" : "./program.js",
) as typeof import("./program.js");

void run(args).then((status) => (process.exitCode = status));
