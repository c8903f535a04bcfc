/** Reads a flex file as the lexer of a grammar. */

import type { Grammar } from "../../grammar/grammar.js";
import type { Lexer, LexerRule } from "../../grammar/lexer.js";
import {
  choice,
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
import { ActionReader, undecidable, type Effect } from "./actions.js";
import type { RulePattern } from "./pattern.js";
import { FlexFile, type WrittenRule } from "./sections.js";
import { TokenNames } from "./tokens.js";

const COMMENT_OPENER = /^(?:"\/\*"|"\/""\*"|\\\/\\\*)$/;
const MATCH_IT_ALL = 'make the pattern match all the text, as in `"//".*`, and take out the call';

/** Faults go to the context's diagnostics. After an error, the lexer is only a part of one. */
export function readFlex(source: Source, grammar: Grammar, context: ReadContext): Lexer {
  const file = new FlexFile(source, context);
  const tokens = new TokenNames(grammar);
  const actions = new ActionReader(file, tokens, context);
  const everywhere = [...file.modes.values()];
  const withoutEnd = new Set(everywhere);

  function compile({ match, modes, span }: WrittenRule, action: Span): LexerRule[] {
    const effect = actions.effectOf(action, span, match === "end");
    if (match === "end") {
      // Without start conditions, it serves all those that have no such rule yet.
      const served = (modes.length > 0 ? modes : everywhere).filter((mode) =>
        withoutEnd.delete(mode),
      );
      return [{ pattern: "end", modes: served, result: effect.result, change: effect.change }];
    }
    const rule = ruleFor(match, effect, modes.length > 0 ? modes : file.inclusive, span);
    // Skipping only the `/*` makes no sense, so code that is out of sight must skip the rest.
    const opensComment = COMMENT_OPENER.test(textOf(span)) && rule.result === "skip";
    if (opensComment && (effect.readsOn || (!rule.change && /\w\s*\(/.test(textOf(action))))) {
      return asComment(rule, span, context);
    }
    if (effect.readsOn) throw undecidable(span, "it reads on with `input`", MATCH_IT_ALL);
    const lacksCharacters = rule.result === "character" && grammar.dialect !== "yacc";
    return lacksCharacters ? forEachCharacter(rule, tokens, span) : [rule];
  }

  const rules = withActions(file.rules, context).flatMap(([rule, action]) => {
    context.budget.poll();
    if (context.diagnostics.full) return [];
    return attempt(context.diagnostics, () => compile(rule, action)) ?? [];
  });
  if (file.hasDefaultRule) rules.push({ pattern: oneIn(ANY), modes: everywhere, result: "skip" });
  return { modes: [...file.modes.keys()], rules };
}

/** Pairs each rule with its action, which for `|` is that of the next rule. */
function withActions(
  rules: readonly WrittenRule[],
  { diagnostics }: ReadContext,
): [WrittenRule, Span][] {
  const pairs: [WrittenRule, Span][] = [];
  let action: Span | undefined;
  for (const rule of rules.toReversed()) {
    if (rule.action !== "|") action = rule.action;
    if (action) pairs.push([rule, action]);
    else diagnostics.error(rule.span, "no rule follows this `|`", "give this rule an action");
  }
  return pairs.reverse();
}

function ruleFor(
  match: RulePattern,
  effect: Effect,
  modes: readonly number[],
  span: Span,
): LexerRule {
  const { result, change } = effect;
  const keep = keptAfter(match, effect.keep, span);
  if (keep === 0 && !change) {
    const note = "keep at least one character, or change the start condition";
    throw new Fault(span, "this rule takes no text, so it would match for ever", note);
  }
  return { pattern: match.pattern, modes, atLineStart: match.atLineStart, keep, result, change };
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

/** The one common use of `input()` whose meaning is plain: skipping the rest of a C comment. */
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
    { ...rule, result: "invalid" },
  ];
}

/** Only yacc has character tokens. For other grammars, `return yytext[0]` is spelled out. */
function forEachCharacter(rule: LexerRule, tokens: TokenNames, span: Span): LexerRule[] {
  const { pattern } = rule;
  if (pattern === "end" || pattern.kind !== "set") {
    const note = "return the token by its name or its text";
    throw new Fault(span, "for this grammar, `yytext[0]` needs a pattern of one character", note);
  }
  const known = [...tokens.byCharacter]
    .filter(([character]) => contains(pattern.set, character.codePointAt(0)!))
    .map(([character, result]) => ({ ...rule, pattern: literal(character), result }));
  return [...known, { ...rule, result: "invalid" }];
}
