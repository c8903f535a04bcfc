%option noyywrap
%%
[a-z]+      return name;
[0-9]+      return number;
[ \t\r\n]+  /* skipped */
.           return yytext[0];
