%option noyywrap
%%
typedef                 return TYPEDEF;
int                     return INT;
[A-Za-z_][A-Za-z_0-9]*  return NAME;
[0-9]+                  return NUMBER;
[ \t\r\n]+              /* skipped */
.                       return yytext[0];
