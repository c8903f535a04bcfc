/** The long run of the fuzzer, after a build: `node test/fuzz/run.js [--minutes 10] [--seed N]`. */

import { randomInt } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { Worker } from "node:worker_threads";
import { drawTrial } from "./trial.js";

/** A trial that takes longer has hung. It runs in a worker, so that this thread can still tell. */
const SECONDS_TO_HANG = 30;
const MOST_FAILURES = 10;

function readArguments() {
  try {
    const options = { minutes: { type: "string" }, seed: { type: "string" } };
    const { minutes = 10, seed = randomInt(2 ** 31) } = parseArgs({ options }).values;
    if (minutes > 0) return { minutes, seed };
    throw new Error("--minutes must be a positive number");
  } catch (error) {
    console.error(`${error.message}\nusage: node test/fuzz/run.js [--minutes 10] [--seed N]`);
    process.exit(2);
  }
}

function startWorker() {
  const resourceLimits = { maxOldGenerationSizeMb: 1024, stackSizeMb: 1 };
  return new Worker(new URL("worker.js", import.meta.url), { resourceLimits });
}

async function outcomeOf(trial, worker) {
  const watchdog = new AbortController();
  const timer = setTimeout(() => watchdog.abort(), SECONDS_TO_HANG * 1000);
  worker.postMessage(trial);
  try {
    return (await once(worker, "message", watchdog))[0];
  } catch (error) {
    throw watchdog.signal.aborted ? new Error(`no answer in ${SECONDS_TO_HANG} s`) : error;
  } finally {
    clearTimeout(timer);
  }
}

/** `trial.json` is exact. The files beside it are for trying the command on. */
function save(trial) {
  const folder = mkdtempSync(join(tmpdir(), "coppice-fuzz-"));
  writeFileSync(join(folder, "trial.json"), JSON.stringify(trial, null, 2));
  for (const { name, text } of trial.files) writeFileSync(join(folder, name), text);
  trial.inputs.forEach((text, i) => writeFileSync(join(folder, `input${i + 1}.txt`), text));
  return folder;
}

const { minutes, seed } = readArguments();
const end = Date.now() + minutes * 60_000;
const tally = { refused: 0, read: 0, parsed: 0, failed: 0 };
let worker = startWorker();
console.log(`fuzzing for ${minutes} min with --seed ${seed}`);
for (let number = 0; Date.now() < end && tally.failed < MOST_FAILURES; number++) {
  const trial = drawTrial(seed, number);
  try {
    tally[await outcomeOf(trial, worker)]++;
  } catch (error) {
    tally.failed++;
    console.error(`trial ${number} failed, and is saved in ${save(trial)}\n${error.stack}\n`);
    await worker.terminate();
    worker = startWorker();
  }
}
await worker.terminate();
console.log(
  Object.entries(tally)
    .map(([outcome, count]) => `${count} ${outcome}`)
    .join(", "),
);
process.exitCode = tally.failed > 0 ? 1 : 0;
