%option noyywrap
%%
[a-z][a-z0-9]*      return NAME;
[0-9]+("."[0-9]+)?  return NUMBER;
[ \t\r\n]+          /* skipped */
.                   return yytext[0];
