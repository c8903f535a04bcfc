/** Errors with their fixes, and ambiguous spans, as CodeMirror's linter shows them. */

import type { Action, Diagnostic } from "@codemirror/lint";
import type { Ambiguity } from "../forest/ambiguity.js";
import type { Edit } from "../runtime/api.js";
import { quoted } from "../text/excerpt.js";
import { listed } from "../text/options.js";
import type { Analysis } from "./analyser.js";

const MOST_SHOWN = 200;

export function diagnosticsOf({ findings, ambiguities, refusal }: Analysis): Diagnostic[] {
  if (refusal) return [{ from: 0, to: 0, severity: "error", message: refusal.message }];
  const errors = findings.slice(0, MOST_SHOWN).map((finding): Diagnostic => {
    const { offset, end, severity, message, notes } = finding;
    const edits = "edits" in finding ? finding.edits : undefined;
    const actions = edits?.length ? [fix(edits, offset)] : undefined;
    return { from: offset, to: end, severity, message: [message, ...notes].join("\n"), actions };
  });
  return [...errors, ...innermost(ambiguities).slice(0, MOST_SHOWN).map(ambiguous)];
}

/** The text may have changed since the error was found. Its edits move as its mark has. */
function fix(edits: readonly Edit[], offset: number): Action {
  const [{ start, end, text }] = edits;
  const verb = start === end ? "Insert" : "Replace with";
  return {
    name:
      edits.length > 1
        ? "Fix"
        : text.trim() === ""
          ? "Remove"
          : `${verb} ${text.trim().slice(0, 20)}`,
    apply(view, from) {
      const moved = (at: number): number => Math.min(at + from - offset, view.state.doc.length);
      const changes = edits.map(({ start, end, text }) => ({
        from: moved(start),
        to: moved(end),
        insert: text,
      }));
      view.dispatch({ changes, userEvent: "input.fix" });
    },
  };
}

/** An outer span comes before the spans in it. */
function innermost(all: readonly Ambiguity[]): Ambiguity[] {
  return all.filter(({ end }, i) => !(all[i + 1]?.end <= end));
}

function ambiguous({ symbol, start, end, productions }: Ambiguity): Diagnostic {
  const ways = productions.map(({ label, rule }) => quoted(label ?? rule));
  const message = `this ${symbol} can be read in several ways, by ${listed(ways, "and")}`;
  return { from: start, to: end, severity: "warning", message };
}
