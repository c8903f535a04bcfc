/** The two stages of a search: sentences aimed at conflicts and deletions, then every sentence by length. */

import type { Terminal } from "../../grammar/grammar.js";
import type { Tables } from "../../runtime/tables.js";
import { terminalClasses } from "./terminal-classes.js";
import type { Clock } from "./clock.js";
import type { SearchSettings } from "./options.js";
import { Enumeration } from "./enumeration.js";
import type { Language } from "../sentences/language.js";
import type { Search } from "./search.js";
import type { Sentence } from "../sentences/sentence.js";
import { LONGEST, type Yields } from "../sentences/yields.js";

export const DEFAULT_BOUND = 7;
/** Past the bound, a length is tried only if it is within these. */
const QUICK = { length: 12, sentences: 2_000, strings: 60_000 };
/** Lengths below that of a known witness get more, since they can show that it is the shortest. */
const BELOW_WITNESS = { sentences: 40_000, strings: 400_000 };
const REPORT_EVERY = 512;

export function searchDirected(
  search: Search,
  candidates: Iterable<Sentence>,
  clock: Clock,
  { onProgress }: SearchSettings,
): void {
  const tried = new Set<Sentence>();
  const finished = clock.allows(() => {
    for (const sentence of candidates) {
      clock.poll();
      if (!search.wants(sentence.length) || tried.has(sentence)) continue;
      if (tried.size % REPORT_EVERY === 0)
        onProgress({ stage: "directed", length: 0, done: tried.size, total: null });
      search.consider(sentence);
      tried.add(sentence);
    }
  });
  if (tried.size === 0) return;
  const count = `${tried.size.toLocaleString("en")} ${tried.size === 1 ? "sentence" : "sentences"}`;
  const rest = finished ? "" : ", until the time for them ran out";
  search.notes.push(`also tried: ${count} aimed at the conflicts and the declarations${rest}`);
}

/** `tables` are all that the searches parse with, besides the whole ones. */
export function searchExhaustively(
  searches: readonly Search[],
  language: Language,
  tables: readonly Tables[],
  settings: SearchSettings,
): void {
  const { clock, bound = DEFAULT_BOUND } = settings;
  if (searches.length === 0) return;
  const { mostTokens } = language;
  // The empty sentence is always tried, so that there is a bound to give.
  let length = 0;
  const poll = (): void => void (length > 0 && clock.poll());
  const enumeration = new Enumeration(
    representativeYields(language, tables, clock.share(0.3)),
    poll,
  );
  let obstacle: string | undefined;
  const finished = clock.allows(() => {
    for (; length <= Math.min(settings.bound ?? Infinity, LONGEST); length++) {
      if (!searches.some((search) => search.wants(length))) return;
      const isBelowWitness = searches.some((search) => search.hasHitBeyond(length));
      const isExtra = length > bound;
      // The last lengths of a finite language are worth as much, since they complete a proof.
      const isWorthMore = isBelowWitness || (length <= mostTokens && mostTokens < Infinity);
      if (isExtra && length > QUICK.length && !isWorthMore) return;
      const extra = isWorthMore ? BELOW_WITNESS : QUICK;
      const sentences = enumeration.sentences(
        length,
        isExtra ? extra.strings : settings.maxStrings,
      );
      if (!sentences && !isExtra)
        obstacle = `there are too many sentences of ${length} tokens to try in the time`;
      if (!sentences || (isExtra && sentences.length > extra.sentences)) return;
      for (const [done, sentence] of sentences.entries()) {
        if (done % REPORT_EVERY === 0)
          settings.onProgress({ stage: "exhaustive", length, done, total: sentences.length });
        poll();
        for (const search of searches) if (search.wants(length)) search.consider(sentence);
      }
      for (const search of searches) if (search.wants(length)) search.exhausted = length;
      poll();
    }
  });
  if (!finished && length <= bound)
    obstacle = `the time ran out among the sentences of ${length} tokens`;
  for (const search of searches) if (obstacle) search.notes.push(obstacle);
}

/** Uses one terminal of each class that the tables tell apart, preferring one that has a text. */
function representativeYields(language: Language, tables: readonly Tables[], clock: Clock): Yields {
  if (!language.dependsOnTokensOnly) return language.yields();
  const { grammar, whole, hasText } = language;
  const classes = terminalClasses(grammar, [whole.tables, ...tables], clock);
  const chosen = new Map<number, Terminal>();
  for (const terminal of grammar.terminals.filter(({ role }) => role === undefined)) {
    const rival = chosen.get(classes[terminal.index]);
    if (!rival || (!hasText(rival) && hasText(terminal)))
      chosen.set(classes[terminal.index], terminal);
  }
  return language.yields((terminal) => chosen.get(classes[terminal.index]) === terminal);
}
