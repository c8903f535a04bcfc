/**
 * Chevrotain, as its page on performance advises: embedded actions, one parser reused, offsets
 * only, and the alternatives of each `OR` made once.
 */

import { createToken, EmbeddedActionsParser, Lexer } from "chevrotain";
import { unquote } from "./ast.js";
import { JSON_NUMBER, JSON_STRING, JSON_WORDS, NAME, NUMBER, SPACE } from "./tokens.js";

/** `define` adds the rules to the parser, and the first token of each kind is `tokens[name]`. */
function parserFor(patterns, define) {
  const tokens = Object.fromEntries(
    Object.entries(patterns).map(([name, pattern]) => [name, createToken({ name, pattern })]),
  );
  const all = [
    createToken({ name: "space", pattern: SPACE, group: Lexer.SKIPPED }),
    ...Object.values(tokens),
  ];
  const lexer = new Lexer(all, { positionTracking: "onlyOffset", ensureOptimizations: true });
  class Parser extends EmbeddedActionsParser {
    constructor() {
      super(all);
      define(this, tokens);
      this.performSelfAnalysis();
    }
  }
  const parser = new Parser();
  return (text) => {
    parser.input = lexer.tokenize(text).tokens;
    const result = parser.top();
    if (parser.errors.length > 0) throw parser.errors[0];
    return result;
  };
}

export function arithmetic(make) {
  const signs = {
    plus: /[+]/,
    minus: /-/,
    times: /[*/]/,
    less: /[<>]/,
    power: /\^/,
    is: /=/,
    stop: /;/,
  };
  return parserFor({ name: NAME, number: NUMBER, ...signs, open: /\(/, close: /\)/ }, ($, t) => {
    $.RULE("top", () => {
      const statements = [];
      $.MANY(() => {
        const name = $.CONSUME(t.name).image;
        $.CONSUME(t.is);
        statements.push(make.assign(name, $.SUBRULE($.compare)));
        $.CONSUME(t.stop);
      });
      return statements;
    });
    $.RULE("compare", () => {
      let left = $.SUBRULE($.sum);
      $.OPTION(() => (left = combine($, left, $.CONSUME(t.less), $.SUBRULE2($.sum))));
      return left;
    });
    const additive = [{ ALT: () => $.CONSUME(t.plus) }, { ALT: () => $.CONSUME(t.minus) }];
    $.RULE("sum", () => {
      let left = $.SUBRULE($.product);
      $.MANY(() => (left = combine($, left, $.OR(additive), $.SUBRULE2($.product))));
      return left;
    });
    $.RULE("product", () => {
      let left = $.SUBRULE($.unary);
      $.MANY(() => (left = combine($, left, $.CONSUME(t.times), $.SUBRULE2($.unary))));
      return left;
    });
    const negation = () => {
      $.CONSUME(t.minus);
      const operand = $.SUBRULE($.unary);
      return $.RECORDING_PHASE || make.negate(operand);
    };
    const power = () => {
      let left = $.OR2(atoms);
      $.OPTION(() => (left = combine($, left, $.CONSUME(t.power), $.SUBRULE2($.unary))));
      return left;
    };
    const group = () => {
      $.CONSUME(t.open);
      const inner = $.SUBRULE($.compare);
      $.CONSUME(t.close);
      return inner;
    };
    const atoms = [
      { ALT: () => make.number($.CONSUME(t.number).image) },
      { ALT: () => make.variable($.CONSUME(t.name).image) },
      { ALT: group },
    ];
    const unaries = [{ ALT: power }, { ALT: negation }];
    $.RULE("unary", () => $.OR(unaries));
  });

  function combine($, left, sign, right) {
    return $.RECORDING_PHASE || make.binary(left, sign.image, right);
  }
}

export function json() {
  const signs = {
    openObject: /{/,
    closeObject: /}/,
    openArray: /\[/,
    closeArray: /]/,
    comma: /,/,
    colon: /:/,
  };
  return parserFor(
    { string: JSON_STRING, number: JSON_NUMBER, word: /true|false|null/, ...signs },
    ($, t) => {
      const values = [
        { ALT: () => unquote($.CONSUME(t.string).image) },
        { ALT: () => Number($.CONSUME(t.number).image) },
        { ALT: () => $.SUBRULE($.object) },
        { ALT: () => $.SUBRULE($.array) },
        { ALT: () => JSON_WORDS.get($.CONSUME(t.word).image) },
      ];
      $.RULE("top", () => $.OR(values));
      $.RULE("object", () => {
        const object = {};
        $.CONSUME(t.openObject);
        $.MANY_SEP({
          SEP: t.comma,
          DEF() {
            const key = unquote($.CONSUME(t.string).image);
            $.CONSUME(t.colon);
            object[key] = $.SUBRULE($.top);
          },
        });
        $.CONSUME(t.closeObject);
        return object;
      });
      $.RULE("array", () => {
        const array = [];
        $.CONSUME(t.openArray);
        $.MANY_SEP({ SEP: t.comma, DEF: () => array.push($.SUBRULE($.top)) });
        $.CONSUME(t.closeArray);
        return array;
      });
    },
  );
}
