-- Statements that recover from syntax errors by Happy's `catch`.
%name statements
%tokentype { Token }
%error { abort } { report }
%token
  name   { Name $$ }
  number { Number $$ }
  '='    { Equals }
  ';'    { Semicolon }
  '+'    { Plus }
  '('    { Open }
  ')'    { Close }
%left '+'
%%

Statements : {- empty -}              { [] }
           | Statements Statement ';' { $2 : $1 }

Statement  : name '=' Exp             { Assign $1 $3 }
           | catch                    { Skipped }

Exp        : Exp '+' Exp              { Add $1 $3 }
           | '(' Exp ')'              { $2 }
           | name                     { Variable $1 }
           | number                   { Constant $1 }
           | catch                    { Hole }
