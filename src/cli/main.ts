#!/usr/bin/env node
/** The `coppice` command. */

import { run } from "./program.js";

process.exitCode = await run(process.argv.slice(2));
