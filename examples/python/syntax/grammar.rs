//! The grammar, in the order of The Python Language Reference: tokens, statements, patterns and
//! expressions.

use slr::slr_grammar;

use super::Nodes;
use super::ast::{ExprKind as E, PatternKind as P, StmtKind as S, *};
use super::check::{self, Use, reported};
use super::number;
use super::string::{self, Escapes, Literal};

slr_grammar! {
    #![algorithm(lalr)]
    // A level of nesting takes one to ten entries. CPython stops at 200 brackets and 100 blocks.
    #![max_depth(10_000)]
    #![tree]

    // `open_quotes` has the quote of each f-string that is being read.
    grammar(nodes: &mut Nodes<'input>, open_quotes: &mut Vec<&'input str>);

    // ---- Lines ----

    skip r"[ \t\x0c\r\n]+";
    skip r"#[^\r\n\x00]*";
    #[continues_line]
    skip r"\\(\r?\n(?=(?s:.))|\r(?=[^\n]))";
    layout
        #[label("a line break")] NEWLINE
        #[label("an indent")] INDENT
        #[label("a dedent")] DEDENT
        except "(" ")", "[" "]", "{" "}";

    // ---- Strings ----

    pattern PREFIX = r"(?i-u:[rub]|rb|br)?";
    pattern ESCAPE = r"\\(\r\n|(?s:.))";
    // Each of these is a string without its closing quotes.
    pattern SINGLE = r"'([^'\\\r\n]|(?&ESCAPE))*";
    pattern DOUBLE = r#""([^"\\\r\n]|(?&ESCAPE))*"#;
    pattern LONG_SINGLE = r"'''('{0,2}([^'\\]|(?&ESCAPE)))*";
    pattern LONG_DOUBLE = r#""""("{0,2}([^"\\]|(?&ESCAPE)))*"#;

    #[label("a string")]
    #[missing("''")]
    token STRING = r#"(?&PREFIX)((?&SINGLE)'|(?&DOUBLE)"|(?&LONG_SINGLE)'''|(?&LONG_DOUBLE)""")"#;
    #[mistake("this string is not closed on its line")]
    token OPEN_STRING = r"(?&PREFIX)((?&SINGLE)|(?&DOUBLE))";
    #[mistake("this string is never closed")]
    token OPEN_LONG_STRING = r"(?&PREFIX)((?&LONG_SINGLE)|(?&LONG_DOUBLE))";

    // ---- F-strings ----
    //
    // The opening quote chooses a mode for the text, and each `{` goes back to code.

    #[label("a string")] #[push(quote)] token F = r#"[fF](?=['"])"#;
    #[label("a string")] #[push(quote)] token RAW_F = r#"([fF][rR]|[rR][fF])(?=['"])"#;
    #[push(main)] token "{";
    #[pop] token "}";
    // Directly in a replacement field a colon begins the format, even in `{x:=10}`.
    #[contextual] #[pop] #[push(format)] token FORMAT_COLON = ":";
    #[contextual] token ":=";
    token COLON = ":";

    // A backslash before a brace or an `N` is a token of its own.
    pattern F_ESCAPE = r"\\(\r\n|[^{}N])";

    mode quote {
        #[pop] #[push(single)] token OPEN_SINGLE = "'";
        #[pop] #[push(double)] token OPEN_DOUBLE = "\"";
        #[pop] #[push(long_single)] token OPEN_LONG_SINGLE = "'''";
        #[pop] #[push(long_double)] token OPEN_LONG_DOUBLE = "\"\"\"";
    }
    mode single {
        token SINGLE_TEXT = r"([^'{}\\\r\n]|(?&F_ESCAPE))+|\\";
        #[pop] token CLOSE_SINGLE = "'";
        #[pop] skip r"[\r\n]";
        #[mistake("write `}}` for a brace in an f-string")] token LONE_BRACE = r"\}";
        // Contextual, since in a raw f-string `\N{x}` holds a field.
        #[contextual] token NAMED_ESCAPE = r"\\N(\{[-0-9A-Za-z ]*\})?";
        token DOUBLED_BRACE = r"\{\{|\}\}";
        token "{";
    }
    mode double {
        token DOUBLE_TEXT = r#"([^"{}\\\r\n]|(?&F_ESCAPE))+|\\"#;
        #[pop] token CLOSE_DOUBLE = "\"";
        #[pop] skip r"[\r\n]";
        token LONE_BRACE; token NAMED_ESCAPE; token DOUBLED_BRACE; token "{";
    }
    mode long_single {
        token LONG_SINGLE_TEXT = r"([^'{}\\]|(?&F_ESCAPE))+|[\\']";
        #[pop] token CLOSE_LONG_SINGLE = "'''";
        token LONE_BRACE; token NAMED_ESCAPE; token DOUBLED_BRACE; token "{";
    }
    mode long_double {
        token LONG_DOUBLE_TEXT = r#"([^"{}\\]|(?&F_ESCAPE))+|[\\"]"#;
        #[pop] token CLOSE_LONG_DOUBLE = "\"\"\"";
        token LONE_BRACE; token NAMED_ESCAPE; token DOUBLED_BRACE; token "{";
    }
    mode format {
        token FORMAT_TEXT = r"([^{}\\]|(?&F_ESCAPE))+|\\";
        token NAMED_ESCAPE; token "{"; token "}";
    }

    // ---- Names and numbers ----

    #[label("a name")]
    token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";
    #[contextual] token "case";

    pattern DIGITS = r"[0-9](_?[0-9])*";
    pattern NUMERAL = r"(?xi-u)
          [1-9](_?[0-9])* | 0(_?0)* | 0x(_?[0-9a-f])+ | 0o(_?[0-7])+ | 0b(_?[01])+
        | ((?&DIGITS) \. (?&DIGITS)? | \. (?&DIGITS)) (e [-+]? (?&DIGITS))? j?
        | (?&DIGITS) (e [-+]? (?&DIGITS) j? | j)";

    #[label("a number")]
    #[missing("0")]
    token NUMBER = r"(?&NUMERAL)";
    #[mistake("an integer cannot begin with a zero; octal is written `0o17`")]
    token OLD_OCTAL = r"0(_?[0-9])+";
    // Only `and`, `else`, `for`, `if`, `in`, `is`, `not` and `or` may touch a number.
    #[mistake("this number is malformed")]
    token BAD_NUMBER = r"(?&NUMERAL)([0-9A-Z_a-z--aefino]|as|fr)|0o";

    // ---- Files and blocks ----

    /// Parses a module.
    pub(crate) File: Block = body:Statements? end:@end {
        u32::try_from(end).map_err(|_| "a file must be shorter than 4 GiB")?;
        body.unwrap_or_default()
    };

    Statements: Block = before:Statements? (first, rest):Statement {
        let mut block = before.unwrap_or_default();
        block.push(first);
        block.extend(rest);
        block
    };

    // A statement, and any others on its line.
    #[inline]
    #[label("a statement")]
    Statement: (StmtId, Block) = only:CompoundStatement { (only, Block::new()) } | Line;

    #[inline]
    Line: (StmtId, Block) =
        first:SimpleStatement rest:(";" SimpleStatement)* ";"? NEWLINE { (first, rest) };

    Suite: Block =
        | ":" (first, rest):Line { std::iter::once(first).chain(rest).collect() }
        | (":" | MissingColon) NEWLINE INDENT body:Statements DEDENT { body };

    MissingColon = #[mistake("this line needs a `:` at its end")] ();

    // A list that has a comma, as a tuple must.
    Several<X>: Vec<X> = mut items:(X ",")+ last:X? { items.extend(last); items };

    // These words are keywords only at the start of their own statements. `match (x)` may go on as
    // either, so the parser looks ahead. `print (x)` is always a call.
    #[label("a name")]
    Name: &'input str = NAME | #[fork] "match" | "type" | #[prefer(reduce)] "print";

    // ---- Simple statements ----

    #[label("a statement")]
    SimpleStatement: StmtId = kind:Simple s:@span { nodes.stmt(s, kind) };

    #[inline]
    Simple: S<'input> =
        | value:Value { S::Expr(value) }
        | targets:(Assigned<Value> "=")+ value:Value { S::Assign { targets, value } }
        | target:Value op:AugmentedOp value:Value r:@report {
            S::AugAssign { target: check::target(nodes, target, Use::Update, r), op, value }
        }
        | target:Value ":" annotation:Expression value:("=" Value)? r:@report {
            let target = check::target(nodes, target, Use::Annotate, r);
            S::AnnAssign { target, annotation, value }
        }
        | "assert" test:Expression message:("," Expression)? { S::Assert { test, message } }
        | "pass" { S::Pass }
        | "del" targets:Deleted+ %% "," { S::Delete(targets) }
        | "return" value:StarredExpressions? { S::Return(value) }
        | "raise" { S::Raise { exception: None, cause: None } }
        | "raise" exception:Expression cause:("from" Expression)? {
            S::Raise { exception: Some(exception), cause }
        }
        | "break" { S::Break }
        | "continue" { S::Continue }
        | "import" names:Alias<DottedName>+ % "," { S::Import(names) }
        | "from" (level, module):Source "import" names:Imported {
            S::ImportFrom(Box::new(ImportFrom { level, module, names }))
        }
        | "global" names:Name+ % "," { S::Global(names) }
        | "nonlocal" names:Name+ % "," { S::Nonlocal(names) }
        | "type" name:Variable type_parameters:TypeParameters "=" value:Expression {
            S::TypeAlias { name, type_parameters, value }
        }
        | #[mistake("`print` is a function: write `print(...)`")]
          "print" StarredExpressions { S::Pass };

    #[label("an expression")]
    Value: ExprId = StarredExpressions | Yield;

    #[inline]
    Assigned<X>: ExprId = target:X r:@report { check::target(nodes, target, Use::Assign, r) };

    Deleted: ExprId = target:Expression r:@report { check::target(nodes, target, Use::Delete, r) };

    AugmentedOp: BinaryOp =
        | "|=" { BinaryOp::BitOr }
        | "^=" { BinaryOp::BitXor }
        | "&=" { BinaryOp::BitAnd }
        | "<<=" { BinaryOp::LShift }
        | ">>=" { BinaryOp::RShift }
        | "+=" { BinaryOp::Add }
        | "-=" { BinaryOp::Sub }
        | "*=" { BinaryOp::Mult }
        | "@=" { BinaryOp::MatMult }
        | "/=" { BinaryOp::Div }
        | "//=" { BinaryOp::FloorDiv }
        | "%=" { BinaryOp::Mod }
        | "**=" { BinaryOp::Pow };

    Source: (usize, Vec<&'input str>) =
        | level:Dots { (level, Vec::new()) }
        | level:Dots? module:DottedName { (level.unwrap_or(0), module) };

    Dots: usize = before:Dots? dots:("." | "...") { before.unwrap_or(0) + dots.len() };

    Imported: Vec<Alias<'input>> =
        | Alias<OneName>+ % ","
        | "(" Alias<OneName>+ %% "," ")"
        | star:"*" s:@span { vec![Alias { path: vec![star], rename: None, span: s.into() }] };

    Alias<Path>: Alias<'input> = path:Path rename:("as" Name)? s:@span {
        Alias { path, rename, span: s.into() }
    };

    DottedName: Vec<&'input str> = Name+ % ".";
    OneName: Vec<&'input str> = name:Name { vec![name] };

    // ---- Compound statements ----

    CompoundStatement: StmtId =
        | kind:Compound s:@span { nodes.stmt(s, kind) }
        | decorators:Decorator* start:@start mut definition:Definition end:@end {
            match &mut definition {
                S::FunctionDef(function) => function.decorators = decorators,
                S::ClassDef(class) => class.decorators = decorators,
                _ => {}
            }
            nodes.stmt(start..end, definition)
        };

    Compound: S<'input> =
        | "if" test:Condition body:Suite branches:ElifBranch* mut orelse:Else end:@end {
            for (start, test, body) in branches.into_iter().rev() {
                orelse = vec![nodes.stmt(start..end, S::If { test, body, orelse })];
            }
            S::If { test, body, orelse }
        }
        | "while" test:Condition body:Suite orelse:Else { S::While { test, body, orelse } }
        | is_async:Async "for" target:Targets "in" iter:StarredExpressions body:Suite orelse:Else {
            S::For(Box::new(For { is_async, target, iter, body, orelse }))
        }
        | "try" body:Suite (is_star, handlers):Handlers orelse:Else finally:Finally? {
            let finally = finally.unwrap_or_default();
            S::Try(Box::new(Try { body, is_star, handlers, orelse, finally }))
        }
        | "try" body:Suite finally:Finally {
            let (handlers, orelse) = (Vec::new(), Block::new());
            S::Try(Box::new(Try { body, is_star: false, handlers, orelse, finally }))
        }
        | is_async:Async "with" items:WithItems body:Suite { S::With { is_async, items, body } }
        | "match" subject:Subject ":" NEWLINE INDENT cases:Case+ DEDENT {
            S::Match { subject, cases }
        };

    #[inline]
    Async: bool = word:"async"? { word.is_some() };

    Condition: ExprId =
        | NamedExpression
        | test:NamedExpression StrayEquals Expression { test }
        | StrayNot NamedExpression;
    StrayNot = #[mistake("write `not`")] "!";
    StrayEquals = #[mistake("write `==` to compare, or `:=` to assign")] "=";

    ElifBranch: (usize, ExprId, Block) = start:@start Elif test:Condition body:Suite {
        (start, test, body)
    };
    Elif = "elif" | #[mistake("write `elif`")] "else" "if";

    #[inline]
    Else: Block = body:("else" Suite)? { body.unwrap_or_default() };

    Finally: Block = "finally" Suite;

    Handlers: (bool, Vec<Handler<'input>>) =
        | handlers:Handler<false>+ { (false, handlers) }
        | handlers:Handler<true>+ { (true, handlers) };

    Handler<const STAR>: Handler<'input> =
        | #[when(!STAR)] "except" body:Suite s:@span {
            Handler { exception: None, name: None, body, span: s.into() }
        }
        | "except" (#[when(STAR)] "*" | #[when(!STAR)] ()) exception:Caught name:("as" Name)?
          body:Suite s:@span {
            Handler { exception: Some(exception), name, body, span: s.into() }
        };

    Caught: ExprId =
        | Expression
        | #[mistake("several exception types need parentheses")]
          first:Expression ("," Expression)+ { first };

    WithItems: Vec<WithItem> = WithItem+ % "," | "(" WithItem+ %% "," ")";

    // `with (a, b):` has two items, but `with (a, b) as c:` has one, which is a tuple.
    WithItem: WithItem =
        | #[fork(reduce)] context:Expression { WithItem { context, target: None } }
        | context:Expression "as" target:Assigned<Target> {
            WithItem { context, target: Some(target) }
        };

    // These stop short of comparisons, which would take the `in` of a `for`.
    Targets: ExprId = Assigned<OneOrTuple<Target>>;
    #[label("a target")]
    Target: ExprId = Operation | Starred<Operation>;

    // ---- Definitions ----

    Decorator: ExprId = "@" NamedExpression NEWLINE;

    Definition: S<'input> =
        | is_async:Async "def" name:Name type_parameters:TypeParameters
          "(" parameters:Parameters<true> ")" returns:("->" Expression)? body:Suite {
            let decorators = Vec::new();
            S::FunctionDef(Box::new(FunctionDef {
                decorators, is_async, name, type_parameters, parameters, returns, body,
            }))
        }
        | "class" name:Name type_parameters:TypeParameters arguments:Arguments? body:Suite {
            let (decorators, arguments) = (Vec::new(), arguments.unwrap_or_default());
            S::ClassDef(Box::new(ClassDef { decorators, name, type_parameters, arguments, body }))
        };

    // Those of a lambda are not `TYPED`.
    Parameters<const TYPED>: Vec<Parameter<'input>> = list:Parameter<TYPED>* %% "," r:@report {
        check::parameters(&list, r);
        list
    };

    #[label("a parameter")]
    Parameter<const TYPED>: Parameter<'input> = kind:ParameterKind<TYPED> s:@span {
        Parameter { kind, span: s.into() }
    };

    #[inline]
    ParameterKind<const TYPED>: ParameterKind<'input> =
        | name:Name annotation:Annotation<TYPED, Expression>? default:("=" Expression)? {
            ParameterKind::Named { name, annotation, default }
        }
        | "/" { ParameterKind::EndOfPositionalOnly }
        | "*" { ParameterKind::StartOfKeywordOnly }
        | "*" name:Name annotation:Annotation<TYPED, StarredExpression>? {
            ParameterKind::ExtraPositional { name, annotation }
        }
        | "**" name:Name annotation:Annotation<TYPED, Expression>? {
            ParameterKind::ExtraKeywords { name, annotation }
        };

    Annotation<const TYPED, X>: X = #[when(TYPED)] ":" value:X { value };

    TypeParameters: Vec<TypeParameter<'input>> = "[" TypeParameter+ %% "," "]" | { Vec::new() };

    #[label("a type parameter")]
    TypeParameter: TypeParameter<'input> =
        | name:Name bound:Annotation<true, Expression>? default:("=" Expression)? s:@span {
            let kind = TypeParameterKind::TypeVar { bound };
            TypeParameter { kind, name, default, span: s.into() }
        }
        | "*" name:Name default:("=" StarredExpression)? s:@span {
            TypeParameter { kind: TypeParameterKind::TypeVarTuple, name, default, span: s.into() }
        }
        | "**" name:Name default:("=" Expression)? s:@span {
            TypeParameter { kind: TypeParameterKind::ParamSpec, name, default, span: s.into() }
        };

    // ---- Patterns ----

    Subject: ExprId =
        | NamedExpression
        | items:Several<Element> s:@span { nodes.expr(s, E::Tuple(items)) };

    Case: Case = "case" pattern:Patterns guard:("if" Condition)? body:Suite {
        Case { pattern, guard, body }
    };

    Patterns: PatternId =
        | Pattern
        | items:Several<SequenceItem> s:@span { nodes.pattern(s, P::Sequence(items)) };

    #[label("a pattern")]
    Pattern: PatternId =
        | OrPattern
        | pattern:OrPattern "as" name:Capture s:@span {
            nodes.pattern(s, P::As { pattern: Some(pattern), name: Some(name) })
        };

    OrPattern: PatternId =
        | ClosedPattern
        | mut choices:(ClosedPattern "|")+ last:ClosedPattern s:@span {
            choices.push(last);
            nodes.pattern(s, P::Or(choices))
        };

    #[label("a pattern")]
    ClosedPattern: PatternId = "(" Pattern ")" | kind:Closed s:@span { nodes.pattern(s, kind) };

    Closed: P<'input> =
        | value:LiteralValue { P::Value(value) }
        | value:NotWildcard<DottedValue> { P::Value(value) }
        | constant:Singleton { P::Singleton(constant) }
        | name:CaptureOrWildcard { P::As { pattern: None, name } }
        | "[" items:SequenceItem* %% "," "]" { P::Sequence(items) }
        | "(" items:Several<SequenceItem>? ")" { P::Sequence(items.unwrap_or_default()) }
        | "{" mut pairs:(PatternPair ",")* last:PatternPair? "}" {
            pairs.extend(last);
            P::Mapping { pairs, rest: None }
        }
        | "{" pairs:(PatternPair ",")* "**" rest:Capture ","? "}" {
            P::Mapping { pairs, rest: Some(rest) }
        }
        | class:NotWildcard<Dotted> "(" mut positional:(Pattern ",")* last:Pattern? ")" {
            positional.extend(last);
            P::Class { class, positional, keywords: Vec::new() }
        }
        | class:NotWildcard<Dotted>
          "(" positional:(Pattern ",")* keywords:(Name "=" Pattern)+ %% "," ")" {
            P::Class { class, positional, keywords }
        };

    #[label("a pattern")]
    SequenceItem: PatternId =
        | Pattern
        | "*" name:CaptureOrWildcard s:@span { nodes.pattern(s, P::Star(name)) };

    PatternPair: (ExprId, PatternId) = key:PatternKey ":" value:Pattern { (key, value) };

    #[label("a key")]
    PatternKey: ExprId =
        | LiteralValue
        | DottedValue
        | constant:Singleton s:@span { nodes.expr(s, E::Constant(constant)) };

    CaptureOrWildcard: Option<&'input str> = name:Name { (name != "_").then_some(name) };

    Capture: &'input str = name:Name s:@span r:@report {
        if name == "_" {
            r.error(s, "`_` binds nothing, so it cannot be used here");
        }
        name
    };

    NotWildcard<X>: ExprId = value:X r:@report { check::not_wildcard(nodes, value, r) };

    Dotted: ExprId = Variable | DottedValue;
    DottedValue: ExprId = value:Dotted "." name:Name s:@span {
        nodes.expr(s, E::Attribute { value, name })
    };

    LiteralValue: ExprId =
        | String
        | SignedNumber
        | left:SignedNumber sign:("+" | "-") right:Number s:@span r:@report {
            let op = if sign == "+" { BinaryOp::Add } else { BinaryOp::Sub };
            check::complex(nodes, left, right, r);
            nodes.expr(s, E::BinOp { left, op, right })
        };

    SignedNumber: ExprId =
        | Number
        | "-" operand:Number s:@span { nodes.expr(s, E::UnaryOp { op: UnaryOp::Minus, operand }) };

    // ---- Expressions, from the loosest to the tightest ----

    Yield: ExprId =
        | "yield" value:StarredExpressions? s:@span { nodes.expr(s, E::Yield(value)) }
        | "yield" "from" value:Expression s:@span { nodes.expr(s, E::YieldFrom(value)) };

    #[label("an expression")]
    StarredExpressions: ExprId = OneOrTuple<StarredExpression>;

    #[inline]
    OneOrTuple<X>: ExprId = X | items:Several<X> s:@span { nodes.expr(s, E::Tuple(items)) };

    #[label("an expression")]
    StarredExpression: ExprId = Expression | Starred<Operation>;

    // What a list, a set or a tuple in parentheses may hold.
    #[label("an expression")]
    Element: ExprId = NamedExpression | Starred<Operation>;

    Starred<X>: ExprId = "*" value:X s:@span { nodes.expr(s, E::Starred(value)) };

    #[label("an expression")]
    NamedExpression: ExprId =
        | Expression
        | target:Variable ":=" value:Expression s:@span {
            nodes.expr(s, E::NamedExpr { target, value })
        };

    #[label("an expression")]
    Expression: ExprId =
        | Disjunction
        | body:Disjunction "if" test:Disjunction "else" orelse:Expression s:@span {
            nodes.expr(s, E::IfExp { body, test, orelse })
        }
        | "lambda" parameters:Parameters<false> ":" body:Expression s:@span {
            nodes.expr(s, E::Lambda { parameters, body })
        };

    #[label("an expression")]
    Disjunction: ExprId =
        | Conjunction
        | mut values:(Conjunction Or)+ last:Conjunction s:@span {
            values.push(last);
            nodes.expr(s, E::BoolOp { op: BoolOp::Or, values })
        };

    #[label("an expression")]
    Conjunction: ExprId =
        | Inversion
        | mut values:(Inversion And)+ last:Inversion s:@span {
            values.push(last);
            nodes.expr(s, E::BoolOp { op: BoolOp::And, values })
        };

    Or = "or" | #[mistake("write `or`")] "||";
    And = "and" | #[mistake("write `and`")] "&&";

    #[label("an expression")]
    Inversion: ExprId =
        | Comparison
        | "not" operand:Inversion s:@span {
            nodes.expr(s, E::UnaryOp { op: UnaryOp::Not, operand })
        };

    Comparison: ExprId =
        | Operation
        | left:Operation rest:(CompareOp Operation)+ s:@span {
            nodes.expr(s, E::Compare { left, rest })
        };

    CompareOp: CompareOp =
        | "==" { CompareOp::Eq }
        | "!=" { CompareOp::NotEq }
        | "<" { CompareOp::Lt }
        | "<=" { CompareOp::LtE }
        | ">" { CompareOp::Gt }
        | ">=" { CompareOp::GtE }
        | "is" { CompareOp::Is }
        | "is" "not" { CompareOp::IsNot }
        | "in" { CompareOp::In }
        | "not" "in" { CompareOp::NotIn }
        | #[mistake("write `==`")] "===" { CompareOp::Eq }
        | #[mistake("write `!=`")] ("<>" | "!==") { CompareOp::NotEq };

    left "|";
    left "^";
    left "&";
    left "<<" ">>";
    left "+" "-";
    left "*" "@" "/" "//" "%";
    precedence UNARY;
    right "**";

    #[label("an expression")]
    Operation: ExprId =
        | Primary
        | "await" value:Primary s:@span { nodes.expr(s, E::Await(value)) }
        | #[prec(UNARY)] op:UnaryOp operand:Operation s:@span {
            nodes.expr(s, E::UnaryOp { op, operand })
        }
        | left:Operation op:BinaryOp right:Operation s:@span {
            nodes.expr(s, E::BinOp { left, op, right })
        };

    UnaryOp: UnaryOp = "+" { UnaryOp::Plus } | "-" { UnaryOp::Minus } | "~" { UnaryOp::Invert };

    // Inlined, so that each operation has the precedence of its own operator.
    #[inline]
    BinaryOp: BinaryOp =
        | "|" { BinaryOp::BitOr }
        | "^" { BinaryOp::BitXor }
        | "&" { BinaryOp::BitAnd }
        | "<<" { BinaryOp::LShift }
        | ">>" { BinaryOp::RShift }
        | "+" { BinaryOp::Add }
        | "-" { BinaryOp::Sub }
        | "*" { BinaryOp::Mult }
        | "@" { BinaryOp::MatMult }
        | "/" { BinaryOp::Div }
        | "//" { BinaryOp::FloorDiv }
        | "%" { BinaryOp::Mod }
        | "**" { BinaryOp::Pow };

    #[label("an expression")]
    Primary: ExprId =
        | Atom
        | value:Primary "." name:Name s:@span { nodes.expr(s, E::Attribute { value, name }) }
        | value:Primary "[" index:Index "]" s:@span { nodes.expr(s, E::Subscript { value, index }) }
        | function:Primary arguments:Arguments s:@span {
            nodes.expr(s, E::Call { function, arguments })
        }
        | function:Primary only:Generator s:@span {
            nodes.expr(s, E::Call { function, arguments: vec![Argument::Positional(only)] })
        };

    Index: ExprId =
        | Slice
        | only:Starred<Expression> s:@span { nodes.expr(s, E::Tuple(vec![only])) }
        | items:Several<(Slice | Starred<Expression>)> s:@span { nodes.expr(s, E::Tuple(items)) };

    Slice: ExprId =
        | NamedExpression
        | lower:Expression? ":" upper:Expression? step:(":" Expression?)? s:@span {
            nodes.expr(s, E::Slice { lower, upper, step: step.flatten() })
        };

    Arguments: Vec<Argument<'input>> = "(" list:Argument* %% "," ")" r:@report {
        check::arguments(nodes, &list, r);
        list
    };

    #[label("an argument")]
    Argument: Argument<'input> =
        | value:(NamedExpression | Starred<Expression>) { Argument::Positional(value) }
        | name:Name "=" value:Expression s:@span {
            Argument::Keyword { name, value, span: s.into() }
        }
        | "**" value:Expression { Argument::Unpacked(value) }
        | #[mistake("a generator needs parentheses, unless it is a function's only argument")]
          #[prefer(shift)] element:NamedExpression Clauses { Argument::Positional(element) };

    // ---- Atoms ----

    Atom: ExprId =
        | Variable
        | Number
        | String
        | Generator
        | "(" inner:(NamedExpression | Yield) ")" { nodes.parenthesised(inner) }
        | "(" items:Several<Element>? ")" s:@span {
            let tuple = nodes.expr(s, E::Tuple(items.unwrap_or_default()));
            nodes.parenthesised(tuple)
        }
        | constant:Singleton s:@span { nodes.expr(s, E::Constant(constant)) }
        | "..." s:@span { nodes.expr(s, E::Constant(Constant::Ellipsis)) }
        | kind:Display s:@span { nodes.expr(s, kind) };

    Variable: ExprId = name:Name s:@span { nodes.expr(s, E::Name(name)) };

    Singleton: Constant<'input> =
        | "None" { Constant::None }
        | "True" { Constant::Bool(true) }
        | "False" { Constant::Bool(false) };

    Number: ExprId = text:NUMBER s:@span r:@report {
        let value = reported(number::decode(text), s.clone(), r).unwrap_or(Constant::Int(0));
        nodes.expr(s, E::Constant(value))
    };

    Display: E<'input> =
        | "[" items:Element* %% "," "]" { E::List(items) }
        | "{" items:Element+ %% "," "}" { E::Set(items) }
        | "{" items:DictItem* %% "," "}" { E::Dict(items) }
        | "[" element:NamedExpression clauses:Clauses "]" { E::ListComp { element, clauses } }
        | "{" element:NamedExpression clauses:Clauses "}" { E::SetComp { element, clauses } }
        | "{" key:Expression ":" value:Expression clauses:Clauses "}" {
            E::DictComp { key, value, clauses: clauses.into() }
        };

    DictItem: DictItem =
        | key:Expression ":" value:Expression { DictItem::Pair { key, value } }
        | "**" value:Operation { DictItem::Unpacked(value) };

    Generator: ExprId = "(" element:NamedExpression clauses:Clauses ")" s:@span {
        let generator = nodes.expr(s, E::GeneratorExp { element, clauses });
        nodes.parenthesised(generator)
    };

    Clauses: Vec<Clause> = Clause+;
    Clause: Clause =
        is_async:Async "for" target:Targets "in" iter:Disjunction conditions:("if" Disjunction)* {
            Clause { is_async, target, iter, conditions }
        };

    // ---- Strings, which join if they are adjacent ----

    String: ExprId = literal:Literals s:@span { nodes.expr(s, literal.into_expr()) };

    Literals: Literal<'input> =
        | Literal
        | mut literal:Literals next:Literal s:@span r:@report {
            reported(literal.append(next), s, r);
            literal
        };

    #[label("a string")]
    Literal: Literal<'input> =
        | text:STRING s:@span r:@report {
            reported(Literal::decode(text), s, r).unwrap_or_default()
        }
        | (OPEN_STRING | OPEN_LONG_STRING) { Literal::default() }
        | F parts:FString<false> { Literal::Formatted(parts) }
        | RAW_F parts:FString<true> { Literal::Formatted(parts) };

    FString<const RAW>: Vec<FStringPart<'input>> = OpeningQuote FStringPart<RAW>* ClosingQuote;

    // The lexer's modes see to it that these match.
    OpeningQuote = quote:(OPEN_SINGLE | OPEN_DOUBLE | OPEN_LONG_SINGLE | OPEN_LONG_DOUBLE) {
        open_quotes.push(quote);
    };
    #[label("a closing quote")]
    ClosingQuote = (CLOSE_SINGLE | CLOSE_DOUBLE | CLOSE_LONG_SINGLE | CLOSE_LONG_DOUBLE | Unclosed) {
        open_quotes.pop();
    };
    Unclosed = #[mistake("this f-string needs its closing quote")] ();

    Text<const RAW>: &'input str =
        | (SINGLE_TEXT | DOUBLE_TEXT | LONG_SINGLE_TEXT | LONG_DOUBLE_TEXT)
        | #[when(!RAW)] NAMED_ESCAPE
        | braces:(DOUBLED_BRACE | LONE_BRACE) { &braces[braces.len() / 2..] }
        | text:FORMAT_TEXT s:@span r:@report {
            let quote = open_quotes.last().copied().unwrap_or_default();
            reported(string::format_text(text, quote), s, r).unwrap_or_default()
        };

    #[label("text")]
    FStringPart<const RAW>: FStringPart<'input> =
        | #[when(RAW)] text:Text<true> s:@span r:@report {
            let text = string::unescape(text, Escapes::Raw);
            FStringPart::Text(reported(text, s, r).unwrap_or_default())
        }
        | #[when(!RAW)] text:Text<false> s:@span r:@report {
            let text = string::unescape(text, Escapes::Text);
            FStringPart::Text(reported(text, s, r).unwrap_or_default())
        }
        | "{" value:Value echo:Echo conversion:Conversion? format:Format<RAW>? "}"
          text:@text s:@span r:@report {
            check::field(nodes, value, r);
            let echo = echo.and_then(|end| text.get(1..end - s.start));
            FStringPart::Field(Field { value, echo, conversion, format })
        };

    // Where the source that `=` shows ends.
    Echo: Option<usize> = ("=" @start)?;

    Conversion: Conversion = "!" name:Name text:@text s:@span r:@report {
        match text {
            "!s" => Conversion::Str,
            "!r" => Conversion::Repr,
            "!a" => Conversion::Ascii,
            // An empty name was inserted by a repair, whose error is already reported.
            _ if name.is_empty() => Conversion::Str,
            _ => {
                r.error(s, "a conversion is `!s`, `!r` or `!a`");
                Conversion::Str
            }
        }
    };

    Format<const RAW>: Vec<FStringPart<'input>> =
        FORMAT_COLON parts:FStringPart<RAW>* s:@span r:@report {
            reported(string::format(parts), s, r).unwrap_or_default()
        };
}
