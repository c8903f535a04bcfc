/** Answers a request piece by piece, so that the page shows each result as soon as it is known. */

import { check } from "../../analysis/check.js";
import { compare } from "../../analysis/compare.js";
import type { Engine } from "../../compile/engine.js";
import { encode } from "../../render/module/encode.js";
import type { InputTables, Reply, Request } from "../messages.js";
import { parseSide } from "./parse.js";
import { attempt, readingOf } from "./reading.js";

/** For each analysis, in seconds. The commands take longer, and search further. */
const TIMEOUT = 5;

export async function answer(request: Request, send: (reply: Reply) => void): Promise<void> {
  const reading = readingOf(request.sources);
  const { grammar, options, read } = reading;
  if (request.job === "parse") {
    send({ kind: "read", ...read });
    for (const [side, wanted] of grammar ? request.sides.entries() : []) {
      const result = await attempt(() => parseSide(reading, request.input, wanted));
      send({ kind: "parsed", side, result });
    }
    const engine = request.wantsTables && reading.parsers.get(request.sides[1].semantics)?.engine;
    if (engine) send({ kind: "tables", ...inputTables(engine) });
  } else if (grammar) {
    const settings = { ...options, timeout: TIMEOUT };
    const pair = request.semantics;
    for (const [side, semantics] of [...new Set(pair)].entries()) {
      const result = await attempt(() => check(grammar, { ...settings, semantics }));
      send({ kind: "checked", side, result });
    }
    if (pair[0] !== pair[1]) {
      const result = await attempt(() => compare(grammar, { ...settings, semantics: pair }));
      send({ kind: "compared", result });
    }
  }
  send({ kind: "done" });
}

function inputTables({ tables, entry }: Engine): InputTables {
  const { scanning } = tables;
  const kind = scanning.kind === "lexer" && scanning.programs ? "programs" : scanning.kind;
  return { stored: encode(tables), scanning: kind, start: entry.name };
}
