/** A program that was written against a release keeps working: nothing that it offered goes. */

import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { coppice, ROOT } from "../support/command.js";
import { declarations, fields, flags, GRAMMARS, values } from "./surface.js";

const released = readFileSync(join(GRAMMARS, "0.1.0.txt"), "utf8").trimEnd().split("\n");
const run = (args) => coppice(args, { cwd: GRAMMARS }).stdout;
const wasExported = (name) => released.some((it) => /^export /.test(it) && it.endsWith(` ${name}`));

test.each([
  ["exported values", /^value /, () => values(ROOT)],
  ["types, methods and options", /^(export|type) /, () => declarations(resolve(ROOT), wasExported)],
  ["flags", /^flag /, () => flags(run)],
  ["JSON fields", /^json /, () => fields(run)],
])("the %s of 0.1.0 are all still there", async (_, kind, current) => {
  const wanted = released.filter((line) => kind.test(line));
  const offered = new Set(await current());
  expect(wanted.length).toBeGreaterThan(20);
  expect(wanted.filter((line) => !offered.has(line))).toEqual([]);
});
