/** Measures some subjects in one process, taking turns. Most are given a process to themselves. */

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { subjects } from "./subjects.js";

const cpuTime = ({ user, system } = process.cpuUsage()) => (user + system) / 1000;
const now = process.env.COPPICE_BENCH_CPU ? cpuTime : () => performance.now();

async function prepare({ subject, files, lines, ...options }) {
  const whole = files.map((file) => readFileSync(file, "utf8"));
  const texts = lines ? whole[0].split("\n") : whole;
  return { texts, parse: await subjects[subject](options), ms: Infinity, ...options };
}

/** The best of at least two runs, or eight in company, and of as many more as a second each allows. */
function timeInTurns(runners) {
  const until = now() + 1000 * runners.length;
  const least = runners.length > 1 ? 8 : 2;
  for (let runs = 0; runs < least || now() < until; runs++) {
    for (const runner of runners) {
      // None is to pay for another's garbage.
      if (runners.length > 1) globalThis.gc();
      const started = now();
      for (const text of runner.texts) runner.parse(text);
      runner.ms = Math.min(runner.ms, now() - started);
    }
  }
}

/**
 * For growth: the mean time of `copies` parses whose results are all kept, and the peak memory of the
 * first. A small input gets as many copies as make up the large one's work. Both then need as many
 * fresh pages, and neither runs on pages that an earlier run has warmed.
 */
function measureKept(runner) {
  const { parse, texts, copies, warmUp } = runner;
  for (let runs = 0; runs < 30; runs++) parse(warmUp);
  globalThis.gc();
  const [before, started] = [process.memoryUsage.rss(), now()];
  const kept = [parse(texts[0])];
  runner.bytes = process.resourceUsage().maxRSS * 1024 - before;
  while (kept.length < copies) kept.push(parse(texts[0]));
  runner.ms = (now() - started) / copies;
}

function figuresOf({ texts, parse, ms, bytes, compared }) {
  const characters = texts.reduce((total, text) => total + text.length, 0);
  const values = compared && JSON.stringify(texts.map((text) => parse(text)));
  const digest = compared && createHash("sha256").update(values).digest("hex");
  return { characters, inputs: texts.length, ms, bytes, digest };
}

const runners = [];
for (const request of JSON.parse(readFileSync(0, "utf8"))) runners.push(await prepare(request));
if (runners[0].copies) measureKept(runners[0]);
else timeInTurns(runners);
console.log(JSON.stringify(runners.map(figuresOf)));
