-- A block whose closing brace may be left out: as in Haskell, a token that cannot go on closes it.
%name blocks
%tokentype { Token }
%token
  let    { Let }
  in     { In }
  name   { Name $$ }
  number { Number $$ }
  '='    { Equals }
  ';'    { Semicolon }
  '+'    { Plus }
  '{'    { Open }
  '}'    { Close }
  '('    { OpenRound }
  ')'    { CloseRound }
%%

Exp      : let '{' Bindings Close in Exp { Let $3 $6 }
         | Sum                           { $1 }

Close    : '}'                           { () }
         | error                         { () }

Bindings : Binding                       { [$1] }
         | Bindings ';' Binding          { $3 : $1 }

Binding  : name '=' Exp                  { ($1, $3) }

Sum      : Sum '+' Atom                  { Add $1 $3 }
         | Atom                          { $1 }

Atom     : name                          { Variable $1 }
         | number                        { Constant $1 }
         | '(' Exp ')'                   { $2 }
