/** Follows suggestions as a user would: by editing the text, or by giving the option. */

import { brackets, check, createParser, readGrammar } from "../../../src/index.js";

export const edited = (text: string, edits) =>
  edits.reduceRight((it, { start, end, text }) => it.slice(0, start) + text + it.slice(end), text);

export interface Subject {
  readonly name: string;
  readonly text: string;
  readonly semantics?: string;
}

export const followed = ({ name, text, semantics }: Subject, suggestion): Subject => ({
  name,
  text: edited(text, suggestion.edits),
  semantics: suggestion.semantics ?? semantics,
});

export const ambiguityOf = ({ name, text, semantics }: Subject, bound = 5) =>
  check(readGrammar(text, { name }), { semantics, bound, only: "ambiguity" }).ambiguity;

/** The subject after each first suggestion, until there is none. */
export function* stepsFrom(subject: Subject, bound?: number) {
  for (let step = 0; step < 20; step++) {
    const finding = ambiguityOf(subject, bound);
    const suggestion = finding.suggestions?.[0];
    if (!suggestion) return;
    const before = subject;
    yield { finding, suggestion, before, after: (subject = followed(subject, suggestion)) };
  }
  throw new Error(`the suggestions do not end:\n${subject.text}`);
}

/** Gives a text's first trees in brackets. A table forks where it would choose, unless `chooses`. */
export function treesBy({ name, text, semantics }: Subject, chooses = false) {
  const grammar = readGrammar(text, { name });
  const forks = grammar.dialect !== "rascal" && !chooses;
  const parser = createParser(grammar, {
    semantics: semantics ?? (forks ? "precedence" : undefined),
  });
  return (input: string, most = 30): string[] => {
    const { forest, errors } = parser.parse(input);
    const count = errors.length > 0 ? 0 : forest.count();
    const length = count === "infinite" ? most : Math.min(Number(count), most);
    return Array.from({ length }, (_, i) => brackets(forest.treeAt(i)));
  };
}
