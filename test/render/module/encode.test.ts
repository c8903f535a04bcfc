import { expect, test } from "vitest";
import { Engine } from "../../../src/compile/engine.js";
import { encode } from "../../../src/render/module/encode.js";
import { machineFor } from "../../../src/runtime/parts.js";
import { decode } from "../../../src/runtime/stored/decode.js";
import { grammarOf, optionsOf, readCases } from "../../support/cases.js";

const SUITES = [
  "deep",
  "examples",
  "flex",
  "greedy",
  "happy",
  "recovery",
  "scannerless",
  "translated",
];

const asData = ({ scanning, ...rest }) => ({
  ...rest,
  scanning: { ...scanning, unrestricted: scanning.unrestricted?.() },
});

test.each(SUITES)("the tables of the %s cases come back as they were stored", (suite) => {
  const cases = readCases(suite).filter(({ inputs }) => inputs?.length > 0);
  expect(cases.length).toBeGreaterThan(0);
  for (const testCase of cases) {
    const { tables } = new Engine(grammarOf(testCase), optionsOf(testCase));
    const decoded = decode(encode(tables), machineFor(tables).scanning.decode);
    expect(asData(decoded), testCase.name).toEqual(asData(tables));
  }
});
