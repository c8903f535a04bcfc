/**
 * Searches for the repair of one error, after Diekmann and Tratt's CPCT+ ("Don't Panic!", 2020):
 * the cheapest edits after which the parser gets on, ranked by how far it then gets. It departs in
 * four ways. Edits are also tried a few tokens back, and where indentation casts doubt on a bracket.
 * Candidates run side by side, so that they are ranked while they merge. Only the most promising get
 * a second or a third edit. And it counts steps, not time, so that one input has one result.
 */

import { END_OF_INPUT } from "../tables.js";
import { stacksOf, type Editor } from "./editor.js";
import { charged, isAccepted, isInsideWord, type Front } from "./recogniser.js";

/** A repair must get this many tokens past the error. One that gets `ENOUGH` ends the search. */
export const PASSED = 3;
const ENOUGH = 10;
/** Edits are tried this many tokens back, and further where tokens are very short. */
const TOKENS_BACK = 7;
const CHARACTERS_BACK = 20;
const ROUNDS = 3;
/** How many candidates of a round get another edit. */
const BEAM = 10;
/** Beside single edits: the first tokens of the cheapest ending, and some deletions after them. */
const ENDING_DELETIONS = 3;
const MOST_WORK = 60_000;

/** Costs, beside those of edits: each token back, a bracket further back, each line whose indent
 * contradicts the brackets, and a further error. */
const BACK = 1;
const FAR_BACK = 4;
const MISFIT = 4;
const FAILURE = 20;
/** The most that it costs to end a text. */
const UNFINISHED = 12;

interface Candidate {
  front: Front;
  /** The tokens that it has read since the error. */
  gained: number;
  /** The position at which it got stuck, or infinity. */
  reach: number;
}

/** The front after the best repair, some way past it. Unless `isThorough`, only at the error itself. */
export function mend(editor: Editor, stuck: Front, isThorough: boolean): Front | undefined {
  const limit = isThorough ? editor.work + MOST_WORK : 0;
  const passed: Candidate[] = [];
  let fronts = [...firstEdits(editor, stuck, isThorough), ...finished(editor, stuck, stuck)];
  for (let round = 1; ; round++) {
    const stopped: Candidate[] = [];
    for (const candidate of race(editor, fronts, stuck.last.position, limit)) {
      const { front, gained, reach } = candidate;
      // What fails only because the text ends has got on too: the rest is another mistake.
      if (gained >= PASSED || reach === Infinity || (gained > 0 && isAtEnd(editor, front)))
        passed.push(candidate);
      if (
        reach >= stuck.last.position &&
        reach < Infinity &&
        (gained < PASSED || isAtEnd(editor, front))
      )
        stopped.push(candidate);
    }
    const best = bestOf(passed);
    const isGood = best && (best.gained >= ENOUGH || best.reach === Infinity);
    if (isGood || round === ROUNDS || editor.work > limit) return best?.front;
    stopped.sort((a, b) => b.gained - a.gained || a.front.cost - b.front.cost);
    fronts = stopped
      .slice(0, BEAM)
      .flatMap(({ front }) =>
        isAtEnd(editor, front)
          ? finished(editor, front, front)
          : [...editor.closings(front, front), ...editor.edits(front, front)],
      );
    if (round === 1) fronts.unshift(...endings(editor, stuck));
  }
}

function isAtEnd({ recogniser }: Editor, { last }: Front): boolean {
  return !recogniser.isPrefix && recogniser.lexemes.next(last).terminal === END_OF_INPUT;
}

/** A text that stops short is one mistake, however many tokens it lacks. */
function finished(editor: Editor, front: Front, stuck: Front): Front[] {
  const accepted = isAtEnd(editor, front) && editor.finish(front, stuck, 0);
  if (!accepted) return [];
  return [charged(accepted, Math.min(0, front.cost + UNFINISHED - accepted.cost))];
}

function firstEdits(editor: Editor, stuck: Front, isThorough: boolean): Front[] {
  const fronts: Front[] = [];
  let back = 0;
  const { text } = editor.recogniser.lexemes.meter.source;
  for (let site: Front | undefined = stuck; site; site = site.previous) {
    const { end } = site.last;
    if (back > TOKENS_BACK && stuck.last.end - end > CHARACTERS_BACK) break;
    if (site !== stuck && isInsideWord(site, text)) continue;
    const from = charged(site, BACK * back++);
    fronts.push(...editor.closings(from, stuck), ...editor.edits(from, stuck));
    if (!isThorough) return fronts;
  }
  for (const site of stuck.indentation.sites)
    if (site.change === stuck.change)
      fronts.push(...editor.edits(charged(site, FAR_BACK), stuck, true));
  return fronts;
}

function endings(editor: Editor, stuck: Front): Front[] {
  const along = editor.alongEnding(stuck);
  const fronts = along.slice(1);
  let to = editor.deletable(stuck.last);
  for (let deleted = 0, cost = 0; to && deleted < ENDING_DELETIONS; deleted++) {
    cost += editor.deletionCost(to, deleted > 0);
    for (const front of along) fronts.push(editor.recogniser.remove(front, stuck, to, cost));
    to = editor.deletable(to);
    if (!to) fronts.push(...finished(editor, fronts.at(-along.length)!, stuck));
  }
  return fronts;
}

/** Runs the candidates abreast, until they have failed, merged or been told apart. */
function race(editor: Editor, fronts: readonly Front[], error: number, limit: number): Candidate[] {
  const { text } = editor.recogniser.lexemes.meter.source;
  const ended: Candidate[] = [];
  let running = fronts.map((front) => ({ front, gained: 0, reach: Infinity }));
  while (running.length > 0) {
    let position = Infinity;
    for (const { front } of running) position = Math.min(position, front.last.position);
    const ahead: Candidate[] = [];
    const distinct = new Map<number, Candidate>();
    for (const candidate of running) {
      const { front } = candidate;
      if (isAccepted(front)) ended.push(candidate);
      else if (front.last.position > position) ahead.push(candidate);
      else {
        const key = stacksOf(front);
        const twin = distinct.get(key);
        if (!twin || scoreOf(front) < scoreOf(twin.front)) distinct.set(key, candidate);
      }
    }
    let hindmost = [...distinct.values()];
    if (ahead.length === 0 && hindmost.every(({ gained }) => gained >= ENOUGH)) {
      const least = Math.min(...hindmost.map(({ front }) => scoreOf(front)));
      hindmost = hindmost.filter(({ front }) => scoreOf(front) <= least + FAILURE);
      if (hindmost.length <= 1 || editor.work > limit) return [...ended, ...hindmost];
    }
    for (const candidate of hindmost) {
      const next = editor.recogniser.advance(candidate.front);
      if (next) candidate.front = next;
      else candidate.reach = position;
      if (next && position >= error && !isInsideWord(next, text)) candidate.gained++;
      (next ? ahead : ended).push(candidate);
    }
    running = ahead;
  }
  return ended;
}

function scoreOf({ cost, indentation }: Front): number {
  return cost + MISFIT * indentation.misfits;
}

/** Those that got furthest are taken to have met the next mistake, and the others to have made one. */
function bestOf(candidates: readonly Candidate[]): Candidate | undefined {
  const furthest = Math.max(...candidates.map(({ reach }) => reach));
  const misfits = candidates.map(({ front, reach }) =>
    reach === furthest ? front.indentation.misfits : Infinity,
  );
  const fewest = Math.min(...misfits);
  const scores = candidates.map(
    ({ front }, i) => front.cost + Math.min(MISFIT * (misfits[i] - fewest), FAILURE),
  );
  return candidates[scores.indexOf(Math.min(...scores))];
}
