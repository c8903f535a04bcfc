/**
 * What indentation says about brackets. A grammar notices a missing or a spare bracket long after
 * its place, often at the end of the input; the lines around it show it at once.
 */

const OPENERS = "([{";
const CLOSERS = ")]}";
const TAB_WIDTH = 4;
const MOST_SITES = 10;

export function isBracket(text: string): boolean {
  return text.length === 1 && (OPENERS + CLOSERS).includes(text);
}

/** An open bracket; or, with no closer, a line after which the next one is indented without any. */
interface Opening<Site> {
  readonly closer: string | undefined;
  /** Of its line. */
  readonly indent: number;
  readonly line: number;
  readonly site: Site;
  readonly outer: Opening<Site> | undefined;
}

/** It is persistent. A `Site` is whatever lets the caller go back to the place before a token. */
export class Indentation<Site> {
  constructor(
    private readonly indent = 0,
    private readonly line = 0,
    private readonly open?: Opening<Site>,
    /** How many lines have contradicted the brackets. */
    readonly misfits = 0,
    /** Where a bracket may be missing or spare, the latest first. */
    readonly sites: readonly Site[] = [],
  ) {}

  /**
   * After a token whose text is `token`, if that is one character. `indent` is that of the line that
   * it starts, or -1. Deleted text counts as the token "".
   */
  after(token: string, indent: number, before: () => Site): Indentation<Site> {
    let { open, line, indent: own } = this;
    const closes = token !== "" && CLOSERS.includes(token);
    const suspected: Site[] = [];
    if (indent >= 0) {
      if (indent > own && open?.line !== line)
        open = { closer: undefined, indent: own, line, site: before(), outer: open };
      for (; open && !open.closer && open.indent >= indent; open = open.outer)
        if (closes && open.indent === indent) suspected.push(open.site);
      own = indent;
      line++;
    }
    let bracket = open;
    while (bracket && !bracket.closer) bracket = bracket.outer;
    let isMisfit = false;
    if (bracket && bracket.line < line && token !== "") {
      if (indent < 0) isMisfit = token === "}" && bracket.closer === token;
      else isMisfit = closes ? indent !== bracket.indent : indent <= bracket.indent;
    }
    let { sites } = this;
    // One bracket that is out of place makes misfits of many lines, and the first is the nearest.
    if (isMisfit && (closes || !sites.includes(bracket!.site)))
      sites = [...new Set([before(), ...suspected, bracket!.site, ...sites])].slice(0, MOST_SITES);
    if (closes && bracket?.closer === token) {
      open = bracket.outer;
      if (token !== "}") own = bracket.indent;
    } else if (token !== "" && OPENERS.includes(token)) {
      const closer = CLOSERS[OPENERS.indexOf(token)];
      open = { closer, indent: own, line, site: before(), outer: open };
    }
    return new Indentation(own, line, open, this.misfits + Number(isMisfit), sites);
  }
}

/** The indent of the line that a token at this offset starts, or -1 if it starts none. */
export function indentAt(text: string, offset: number): number {
  for (let indent = 0; ; indent += text[offset] === " " ? 1 : TAB_WIDTH) {
    const character = --offset < 0 ? "\n" : text[offset];
    if (character === "\n") return indent;
    if (character !== " " && character !== "\t") return -1;
  }
}
