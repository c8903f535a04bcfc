%option noyywrap
%%
let         return let;
in          return in;
[a-z]+      return name;
[0-9]+      return number;
[ \t\r\n]+  /* skipped */
.           return yytext[0];
