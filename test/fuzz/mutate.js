/** Small random edits to a text, by characters and by lexemes. */

import fc from "fast-check";
import { createHash } from "node:crypto";

/** A stream of choices that depends only on the seed. */
export class Choices {
  #drawn = 0;

  constructor(seed) {
    this.seed = seed;
  }

  below(bound) {
    const bytes = createHash("sha256").update(`${this.seed} ${this.#drawn++}`).digest();
    return bytes.readUInt32LE() % bound;
  }

  among(items) {
    return items[this.below(items.length)];
  }
}

const CHARACTERS = [
  ..."{}()[]<>\"'`\\/*+?%|;:=!&@^$#,.-_0aZ \t\r\n\f\0“’\xa0\ufeff\u2028é😀",
  "\ud800",
];

/** Lexemes of all four languages, and names that are special somewhere. */
const LEXEMES = String.raw`%% %{ %} /* */ // {- -} -- :: %token %left %right %nonassoc %precedence
  %prec %empty %start %expect %glr-parser %define %dprec %shift %name %partial %option %x %s error
  catch YYEOF <<EOF>> BEGIN(0); yymore(); yyless(0); yyless(1); yy_pop_state(); return {0} {2,}
  {999} "" '' () [] ![] syntax lexical layout keyword start import extend left right non-assoc ...
  >> !>> << !<< &T 0 4294967296 __proto__ constructor`.split(/\s+/);

const LEXEME = /\s+|%?[\w.-]+|'(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*"|\[[^\]\n]*\]|[^]/gu;

/** Lexemes of one kind can often stand for one another, so that the mutant still reads. */
const kindOf = (lexeme) => lexeme[0].replace(/[a-z]/, "a").replace(/[A-Z]/, "A");

function editCharacters(text, choices) {
  const at = choices.below(text.length + 1);
  const cut = choices.among([0, 0, 1, 1, 2, 6, 30, Infinity]);
  return text.slice(0, at) + choices.among(["", choices.among(CHARACTERS)]) + text.slice(at + cut);
}

function editLexemes(text, choices) {
  const lexemes = text.match(LEXEME) ?? [];
  const places = [...lexemes.keys()].filter((at) => lexemes[at].trim());
  if (places.length === 0) return choices.among(LEXEMES);
  const at = choices.among(places);
  const old = lexemes[at];
  const alike = () => choices.among(lexemes.filter((other) => kindOf(other) === kindOf(old)));
  const stretch = (from) => lexemes.slice(from, from + 1 + choices.below(12)).join("");
  lexemes[at] = choices.among([
    () => "",
    alike,
    alike,
    alike,
    () => `${old} ${alike()}`,
    () => `${old} ${choices.among(LEXEMES)} `,
    () => choices.among(LEXEMES),
    () => old + choices.among([..."*+?|"]),
    () => `${stretch(choices.among(places))} ${old}`,
    () => stretch(at).repeat(choices.among([1, 2, 300]) * Number(text.length < 10_000)) + old,
  ])();
  return lexemes.join("");
}

export function mutate(text, choices) {
  for (let edits = choices.among([1, 1, 1, 2, 2, 3, 5]); edits > 0; edits--) {
    text = choices.among([editCharacters, editLexemes, editLexemes])(text, choices);
  }
  return text;
}

/** The same, for a property test. */
export function mutationsOf(text) {
  return fc.noBias(fc.nat()).map((seed) => mutate(text, new Choices(seed)));
}
