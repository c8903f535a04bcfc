#!/usr/bin/env node
/** Starts the `coppice` command. The build bundles the rest into one script, which loads faster. */

import { run } from "./program.js";

void run(process.argv.slice(2)).then((status) => (process.exitCode = status));
