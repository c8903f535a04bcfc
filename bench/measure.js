/** Measures one subject on some files, in a process of its own so that none warms or litters another's. */

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { subjects } from "./subjects.js";

const { subject, files, memory, growth, compared, ...options } = JSON.parse(
  readFileSync(0, "utf8"),
);
const texts = files.map((file) => readFileSync(file, "utf8"));
const parse = await subjects[subject](options);
const characters = texts.reduce((total, text) => total + text.length, 0);

/** The best of at least two runs, and of as many more as a second allows. */
function bestTime() {
  let best = Infinity;
  for (
    let runs = 0, until = performance.now() + 1000;
    runs < 2 || performance.now() < until;
    runs++
  ) {
    const started = performance.now();
    for (const text of texts) parse(text);
    best = Math.min(best, performance.now() - started);
  }
  return best;
}

/**
 * The best of three runs whose results are all kept. Otherwise the allocator hands a small input
 * pages that are warm from the run before, which it never does for a large one.
 */
function timeInFreshMemory() {
  const runs = Array.from({ length: 3 }, () => {
    const started = performance.now();
    return { result: parse(texts[0]), ms: performance.now() - started };
  });
  return Math.min(...runs.map(({ ms }) => ms));
}

/** How far one parse raises the resident size, at its peak. */
function peakBytes() {
  globalThis.gc();
  const before = process.memoryUsage.rss();
  parse(texts[0]);
  return process.resourceUsage().maxRSS * 1024 - before;
}

const digest = () =>
  createHash("sha256")
    .update(JSON.stringify(parse(texts[0])))
    .digest("hex");
const time = growth ? timeInFreshMemory : bestTime;
const figures = memory ? { bytes: peakBytes() } : { ms: time(), digest: compared && digest() };
console.log(JSON.stringify({ characters, ...figures }));
