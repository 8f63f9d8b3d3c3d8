//! What holds of every entry point on arbitrary text.

use slr::{Error, Node, NodeKind, slr_grammar};

fn comment(_: &str, rest: &str) -> Option<usize> {
    rest.find("*/").map(|at| at + 2)
}

/// One language, with or without `error` alternatives.
macro_rules! language {
    ($name:ident, $algorithm:ident, $($more:tt)*) => {
        slr_grammar! {
            #![algorithm($algorithm)]
            #![tree]
            #![trace]
            #![max_depth(24)]
            skip r"\s+";
            #[scan(comment)] skip "/*";
            token NAME = r"\p{Alphabetic}+";
            #[missing(0)] token NUM: usize = n:r"[0-9]+" { n.len() };
            #[push(string)] token OPEN = "'";
            #[push(main)] token LBRACE = "{";
            #[pop] token RBRACE = "}";
            mode string {
                token TEXT = r"[^'{]+";
                token LBRACE;
                #[pop] token CLOSE = "'";
            }
            nonassoc "<";
            left "+";

            $name: Vec<&'input str> = Stmt*;
            Stmt: &'input str
                = "let" "a"? "b"? "c"? "d"? NAME (":" NAME)? ("=" Expr)? Marks ";" t:@text { t }
                | #[prefer(shift)] "if" Expr Block ("else" Block)? t:@text { t }
                | Expr ";" t:@text { t }
                $($more)*;
            Block = "{" Stmt* "}";
            #[inline] Marks: &'input str = "!"* t:@text { t };
            Expr: usize = a:Expr ("+" | "<") b:Expr { a + b }
                | NUM
                | NAME all:("(" Expr* %% "," ")")? { all.map_or(0, |all| all.len()) }
                | OPEN (TEXT | "{" Expr "}")* CLOSE s:@span { s.len() };
        }
    };
}

const SENTENCES: [&str; 4] = [
    "let a c x : t = f ( 1 , y + 2 , ) ! ! ;",
    "if x < 1 { let é ; } else { g ( ) ; }",
    "' s { 1 + x } ' ; /* c */",
    "let d y ;",
];
const NOISE: [&str; 12] =
    ["$", "/*", "\u{feff}", "\r\n", "😀", "'", "{", "}", "(", ";", "else", "7"];

/// A few sentences with a few words changed, or many.
fn arbitrary_text(random: &mut fastrand::Rng) -> String {
    let sentences = (0..random.usize(..4)).map(|_| SENTENCES[random.usize(..SENTENCES.len())]);
    let mut words: Vec<&str> = sentences.flat_map(|sentence| sentence.split(' ')).collect();
    for _ in 0..[0, 1, 1, 1, 2, 3, 10][random.usize(..7)] {
        let at = random.usize(..=words.len());
        match random.u8(..3) {
            0 if at < words.len() => _ = words.remove(at),
            1 if at < words.len() => words.insert(random.usize(..words.len()), words[at]),
            _ => words.insert(at, NOISE[random.usize(..NOISE.len())]),
        }
    }
    words.join(" ")
}

fn summary(error: &Error) -> String {
    format!("{:?} {:?} {:?}", error.kind(), error.span(), error.expected())
}

/// Checks that children lie in order inside their parents, and collects the leaves under `node`.
fn check_node(node: Node<'_, '_>, leaves: &mut Vec<std::ops::Range<usize>>) {
    let mut room = node.span();
    for child in node.children() {
        assert!(room.start <= child.span().start && child.span().end <= room.end, "{node:#}");
        room.start = child.span().end;
        check_node(child, leaves);
    }
    leaves.extend(matches!(node.kind(), NodeKind::Token | NodeKind::Invalid).then(|| node.span()));
}

macro_rules! check {
    ($parser:ident, $seed:literal, $texts:literal) => {
        let (mut random, mut valid) = (fastrand::Rng::with_seed($seed), 0);
        for _ in 0..$texts {
            let text = &arbitrary_text(&mut random);
            let (parsed, (value, errors)) = ($parser::parse(text), $parser::recover(text));
            let first = parsed.as_ref().err().map(summary);
            assert_eq!(errors.first().map(summary), first, "{text}");
            assert_eq!($parser::trace(text).error().map(summary), first, "{text}");
            assert!(errors.is_sorted_by_key(|error| error.span().start), "{text}");
            for error in &errors {
                assert!(text.get(error.span()).is_some(), "{text}");
                assert!(!error.to_string().contains('\n') && error.render("f", text).contains('^'));
            }
            if let Ok(parsed) = parsed {
                assert_eq!(value, Some(parsed), "{text}");
                assert!($parser::expected(text).unwrap().contains(&"end of input"), "{text}");
                valid += 1;
            }

            let tree = $parser::tree(text);
            assert_eq!(tree.errors().first().map(summary), first, "{text}");
            assert_eq!(&tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
            let mut reached = Vec::new();
            check_node(tree.root(), &mut reached);
            let is_read =
                |leaf: &Node<'_, '_>| matches!(leaf.kind(), NodeKind::Token | NodeKind::Invalid);
            assert!(tree.leaves().filter(is_read).map(|leaf| leaf.span()).eq(reached), "{text}");
        }
        assert!(($texts / 10..$texts * 3 / 4).contains(&valid), "{valid} texts are valid");
    };
}

#[test]
fn with_repairs() {
    language!(Repaired, slr,);
    check!(RepairedParser, 1, 100);
}

#[test]
fn with_error_alternatives() {
    language!(Resumed, lalr, | error ";" t:@text { t } | "if" error Block t:@text { t });
    check!(ResumedParser, 2, 1000);
}
