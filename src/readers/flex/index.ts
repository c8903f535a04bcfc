/** Reads a flex file as the lexer of a grammar. */

import type { Grammar } from "../../grammar/grammar.js";
import type { Lexer, LexerRule } from "../../grammar/lexer.js";
import {
  choice,
  innerPatterns,
  literal,
  oneIn,
  oneOrMore,
  repeat,
  sequence,
  type Pattern,
} from "../../grammar/pattern.js";
import { ANY, complement, contains, range } from "../../text/charset.js";
import { textOf, type Source, type Span } from "../../text/source.js";
import type { ReadContext } from "../context.js";
import { attempt, Fault } from "../faults.js";
import { evaluate, parseCode, type Evaluation } from "./evaluate.js";
import { nodesFrom, postorder, type Action } from "./graph.js";
import type { RulePattern } from "./pattern.js";
import { constantAction, terminalsOf, type ConstantAction } from "./rules.js";
import { FlexFile, type WrittenRule } from "./sections.js";
import { TokenCodes } from "./tokens.js";
import { Warnings } from "./warnings.js";

const COMMENT_OPENER = /^(?:"\/\*"|"\/""\*"|\\\/\\\*)$/;

/** Faults go to the context's diagnostics. After an error, the lexer is only a part of one. */
export function readFlex(source: Source, grammar: Grammar, context: ReadContext): Lexer {
  const { diagnostics, budget } = context;
  const file = new FlexFile(source, context);
  const codes = new TokenCodes(grammar);
  const modes = [...file.modes.keys()];
  const evaluation = attempt(diagnostics, () =>
    evaluate(parseCode(file, codes, budget), file, codes, budget),
  );
  if (!evaluation) return { modes, rules: [] };

  const { prelude, actions, assembler } = evaluation;
  const maker = new RuleMaker(file, evaluation, grammar, codes, context);
  const anything = { pattern: oneIn(ANY), atLineStart: false };
  const defaultRule = { match: anything, modes: [...modes.keys()], span: undefined };
  const rules = actions.flatMap(
    (action, i) =>
      attempt(diagnostics, () => maker.rules(file.rules[i] ?? defaultRule, action)) ?? [],
  );
  if (!diagnostics.failed) new Warnings(file, grammar, codes, context).give(evaluation);

  const hasPrelude = prelude.entry.next[0].kind !== "skip";
  if (!hasPrelude && !rules.some(({ program }) => program)) return { modes, rules };
  const programs = {
    file: source.name.replace(/^.*[/\\]/s, ""),
    prelude: hasPrelude ? assembler.program(prelude, lineOf(file.start)) : undefined,
    variables: assembler.initialValues,
    codes: codes.terminals,
  };
  return { modes, rules, programs };
}

const lineOf = ({ source, start }: Span): number => source.position(start).line;

class RuleMaker {
  /** The start conditions that have no `<<EOF>>` rule yet. */
  readonly #withoutEnd: Set<number>;
  readonly #usesMore: boolean;
  readonly #usesLineStarts: boolean;

  constructor(
    private readonly file: FlexFile,
    private readonly evaluation: Evaluation,
    private readonly grammar: Grammar,
    private readonly codes: TokenCodes,
    private readonly context: ReadContext,
  ) {
    this.#withoutEnd = new Set(file.modes.values());
    this.#usesMore = evaluation.actions.some(({ entry }) =>
      nodesFrom(entry).some(({ kind }) => kind === "more"),
    );
    this.#usesLineStarts = file.rules.some(({ match }) => match !== "end" && match.atLineStart);
  }

  rules(
    { match, modes, span }: Omit<WrittenRule, "action" | "span"> & { span?: Span },
    action: Action,
  ): LexerRule[] {
    const { file, codes } = this;
    const constant = constantAction(action, codes, file.modes.size);
    const computed = (): Pick<LexerRule, "result" | "program" | "gives"> => ({
      result: "computed",
      program: this.evaluation.assembler.program(action, lineOf(span ?? file.start)),
      gives: terminalsOf(action, codes),
    });
    if (match === "end") {
      // Without start conditions, it serves all those that have no such rule yet.
      const served = (modes.length > 0 ? modes : [...this.#withoutEnd]).filter((mode) =>
        this.#withoutEnd.delete(mode),
      );
      const { result, change } = constant ?? {};
      return [
        { pattern: "end", modes: served, span, ...(result ? { result, change } : computed()) },
      ];
    }
    const { pattern, atLineStart, head } = match;
    const common = {
      pattern,
      atLineStart,
      head,
      modes: modes.length > 0 ? modes : file.inclusive,
      span,
    };
    if (!constant || !this.#canBeConstant(match, constant))
      return [{ ...common, keep: match.keep, ...computed() }];

    const { result, change, less } = constant;
    const rule = { ...common, keep: keptAfter(match, less, span!), result, change };
    if (rule.keep === 0 && !change) {
      const note = "keep at least one character, or change the start condition";
      throw new Fault(span!, "this rule takes no text, so it would match for ever", note);
    }
    // Skipping only the `/*` makes no sense, so code that is out of sight must skip the rest.
    const opensComment = span && COMMENT_OPENER.test(textOf(span)) && result === "skip" && !change;
    return opensComment && action.caveats.delete("undefined call")
      ? asComment(rule, span, this.context)
      : [rule];
  }

  /** A constant rule counts from its own match, and takes the start of a line from the text. */
  #canBeConstant({ pattern, head }: RulePattern, { result, less }: ConstantAction): boolean {
    if (head || (result === "character" && this.grammar.dialect !== "yacc")) return false;
    if (less === undefined) return true;
    const holdsLineFeed = (it: Pattern): boolean => it.kind === "set" && contains(it.set, 10);
    const movesLineStart = less <= 0 || postorder([pattern], innerPatterns).some(holdsLineFeed);
    return !this.#usesMore && !(this.#usesLineStarts && movesLineStart);
  }
}

/** `yyless` cuts what trailing context has left. */
function keptAfter(
  { keep, length }: RulePattern,
  less: number | undefined,
  span: Span,
): number | undefined {
  if (less === undefined || less >= 0) return less ?? keep;
  if (length === undefined) return less + (keep ?? 0);
  if (length + less < 0) throw new Fault(span, "`yyless` gives back more than this rule matches");
  return length + less;
}

/** The one common use of a function from another file whose meaning is plain. */
function asComment(rule: LexerRule, span: Span, { diagnostics }: ReadContext): LexerRule[] {
  const note = 'to say so, write the rule as `"/*"([^*]|"*"+[^*/])*"*"+"/"`';
  diagnostics.warn(span, "the code of this rule is taken to skip a C comment", note);
  const stars = oneOrMore(literal("*"));
  const notStar = complement(range(42));
  const notStarOrSlash = complement([...range(42), ...range(47)]);
  const inside = repeat(choice([oneIn(notStar), sequence([stars, oneIn(notStarOrSlash)])]));
  const pattern: Pattern = sequence([literal("/*"), inside, stars, literal("/")]);
  return [
    { ...rule, pattern },
    { ...rule, result: "invalid", span: undefined },
  ];
}
