/** Runs trials on the built library for run.js, and answers each with its outcome. */

import { parentPort } from "node:worker_threads";
import * as coppice from "../../dist/index.js";
import { runTrial } from "./trial.js";

parentPort.on("message", (trial) => parentPort.postMessage(runTrial(coppice, trial)));
