/** What is known of Rascal's standard library, which the users of a grammar seldom have. */

const BLANK = String.raw`[\t-\r \  \u0085 \u00A0 \u1680 \u180E \u2000-\u200A \u2028-\u2029 \u202F \u205F \u3000]`;
const WORD = "[0-9A-Z_a-z]";

/** These give the sorts, labels and languages of Rascal's modules of the same names. */
const WITH_SYNTAX = new Map(
  Object.entries({
    Whitespace: [`lexical Whitespace = ${BLANK};`],
    Comment: [String.raw`lexical Comment = @category{comment} "//" ![\n]* $;`],
    Layout: [
      "extend lang::std::Comment;",
      "extend lang::std::Whitespace;",
      "lexical WhitespaceOrComment = whitespace: Whitespace | comment: Comment;",
      `layout Standard = WhitespaceOrComment* !>> "//" !>> ${BLANK};`,
    ],
    Id: [`lexical Id = ${WORD} !<< ([A-Za-z] ${WORD}*) !>> ${WORD};`],
    ASCII: Object.entries({
      Alnum: "0-9A-Za-z",
      Alpha: "A-Za-z",
      Ascii: String.raw`\a00-\a7F`,
      Blank: String.raw`\t\a20`,
      Ctrl: String.raw`\a00-\a1F\a7F`,
      Digit: "0-9",
      Graph: "!-~",
      HexNumber: "0-9A-Fa-f",
      Lower: "a-z",
      Print: String.raw`\a20-~`,
      // Rascal spells it so, and includes the small letters.
      Punt: String.raw`!-/:-@\[-~`,
      Space: String.raw`\t-\r\a20`,
      Upper: "A-Z",
    }).map(([sort, characters]) => `lexical ${sort} = [${characters}];`),
  }).map(([name, lines]) => [`lang::std::${name}`, lines.join("\n")]),
);

/** A module that Coppice has built in. Its name in messages is no file's. */
export function standardModule(module: string): { name: string; text: string } | undefined {
  const text = WITH_SYNTAX.get(module);
  return text === undefined ? undefined : { name: `<${module}>`, text };
}

export const isStandard = ({ name }: { name: string }): boolean => name.startsWith("<lang::std::");

const CORE = new Set(
  `Ambiguity Boolean Content DateTime Exception Grammar IO List ListRelation Location Map Message
  Node Origins ParseTree Prelude Relation Set String ToString Traversal Tuple Type ValueIO`.split(
    /\s+/,
  ),
);
const PACKAGES =
  /^(util|analysis|vis|resource)::|^lang::(csv|html|html5|json|xml|yaml)::(IO|AST|DOM|Model)$/;

/** Is it one of the library's core modules, none of which defines syntax? */
export const isCoreModule = (module: string): boolean => CORE.has(module);

/** Is it in a package of the library that defines no syntax? A project may add its own to those. */
export const isInCodePackage = (module: string): boolean => PACKAGES.test(module);
