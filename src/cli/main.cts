#!/usr/bin/env node
/**
 * Starts the `coppice` command. Compiling it would take longer than most of its runs, so the build
 * bundles it into one script and saves V8's code for that. Another V8 just compiles the script.
 */

import fs = require("node:fs");
import path = require("node:path");
import vm = require("node:vm");

type Program = typeof import("./program.js");
type Wrapper = (module: object, require: NodeJS.Require, folder: string) => void;

const filename = path.join(__dirname, "program.js");
const cache = path.join(__dirname, `${process.arch}-${process.versions.v8}.cache`);
const cachedData = fs.existsSync(cache) ? fs.readFileSync(cache) : undefined;
const script = new vm.Script(fs.readFileSync(filename, "utf8"), { filename, cachedData });

const bundle = { exports: {} as Program };
(script.runInThisContext() as Wrapper)(bundle, require, __dirname);
const { run } = bundle.exports;

if (require.main === module)
  void run(process.argv.slice(2)).then((status) => (process.exitCode = status));

export = { run, saveCode: (): void => fs.writeFileSync(cache, script.createCachedData()) };
