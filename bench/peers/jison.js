/** Jison, with yacc's directives and its own lexer. */

import jison from "jison";
import { unquote } from "./ast.js";

const ARITHMETIC = String.raw`
%lex
%%
\s+                 /* skipped */
[0-9]+("."[0-9]+)?  return "NUMBER";
[a-z][a-z0-9]*      return "NAME";
<<EOF>>             return "EOF";
.                   return yytext;
/lex
%nonassoc '<' '>'
%left '+' '-'
%left '*' '/'
%left NEGATE
%right '^'
%%
top : program EOF { return $1; } ;
program : { $$ = []; } | program NAME '=' exp ';' { $1.push(yy.make.assign($2, $4)); } ;
exp : NUMBER { $$ = yy.make.number($1); }
    | NAME { $$ = yy.make.variable($1); }
    | '(' exp ')' { $$ = $2; }
    | '-' exp %prec NEGATE { $$ = yy.make.negate($2); }
${[..."^*/+-<>"].map((sign) => `| exp '${sign}' exp { $$ = yy.make.binary($1, $2, $3); }`).join("\n")}
    ;
`;

const JSON_TEXT = String.raw`
%lex
%%
\s+                                                      /* skipped */
\"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\"u"[0-9a-fA-F]{4})*\"  return "STRING";
\-?(?:"0"|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?  return "NUMBER";
"true"|"false"|"null"                                    return "WORD";
<<EOF>>                                                  return "EOF";
.                                                        return yytext;
/lex
%%
top : value EOF { return $1; } ;
value : STRING { $$ = yy.unquote($1); } | NUMBER { $$ = Number($1); }
      | WORD { $$ = $1 === "null" ? null : $1 === "true"; }
      | '{' '}' { $$ = {}; } | '{' members '}' { $$ = $2; }
      | '[' ']' { $$ = []; } | '[' elements ']' { $$ = $2; } ;
members : STRING ':' value { $$ = {}; $$[yy.unquote($1)] = $3; }
        | members ',' STRING ':' value { $1[yy.unquote($3)] = $5; } ;
elements : value { $$ = [$1]; } | elements ',' value { $1.push($3); } ;
`;

function parserFor(grammar, shared) {
  const parser = new jison.Parser(grammar);
  parser.yy = shared;
  return (text) => parser.parse(text);
}

export const arithmetic = (make) => parserFor(ARITHMETIC, { make });
export const json = () => parserFor(JSON_TEXT, { unquote });
