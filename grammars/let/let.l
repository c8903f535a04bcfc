%option noyywrap
%%
let                 return LET;
in                  return IN;
[a-z][a-z0-9]*      return NAME;
[0-9]+("."[0-9]+)?  return NUMBER;
[ \t\r\n]+          /* skipped */
.                   return yytext[0];
