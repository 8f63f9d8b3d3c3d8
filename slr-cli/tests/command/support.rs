//! Runs the command on grammars that the tests write.

use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;
use serde_json::Value;

pub(crate) const EXPRESSIONS: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n";

/// A grammar in a file, which is removed afterwards.
pub(crate) struct File {
    pub(crate) path: PathBuf,
    text: String,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Finished {
    pub(crate) status: i32,
    pub(crate) out: String,
    pub(crate) errors: String,
}

impl File {
    pub(crate) fn new(extension: &str, content: impl AsRef<[u8]>) -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let number = COUNT.fetch_add(1, Ordering::Relaxed);
        let name = format!("{}-{number}.{extension}", std::process::id());
        let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
        std::fs::write(&path, &content).unwrap();
        Self { path, text: String::from_utf8_lossy(content.as_ref()).into_owned() }
    }

    /// `slr COMMAND FILE ARGUMENTS`, where `arguments` begins with the command.
    pub(crate) fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_slr"));
        command.arg(arguments[0]).arg(&self.path).args(&arguments[1..]).stdin(Stdio::null());
        command
    }

    /// Runs it, and fails on a crash. In what it prints, the file is called `FILE`.
    pub(crate) fn run(&self, arguments: &[&str]) -> Finished {
        let output = self.command(arguments).output().unwrap();
        let [out, errors] = [output.stdout, output.stderr].map(|bytes| {
            String::from_utf8(bytes).unwrap().replace(self.path.to_str().unwrap(), "FILE")
        });
        let status = output.status.code().filter(|status| (0..=2).contains(status));
        let status =
            status.unwrap_or_else(|| panic!("{arguments:?} on\n{:.2000}\n{errors}", self.text));
        Finished { status, out, errors }
    }

    pub(crate) fn json(&self, arguments: &[&str]) -> Value {
        let outcome = self.run(&[arguments, &["--format", "json"]].concat());
        serde_json::from_str(&outcome.out).unwrap_or_else(|_| panic!("{}\n{outcome:?}", self.text))
    }

    /// States, shift/reduce conflicts and reduce/reduce conflicts.
    pub(crate) fn figures(&self, options: &[&str]) -> [u64; 3] {
        let json = self.json(&[&["check"], options].concat());
        ["states", "shift_reduce", "reduce_reduce"].map(|key| json[key].as_u64().unwrap())
    }

    /// The productions from 1 on, with `; ` between them.
    pub(crate) fn productions(&self) -> String {
        let outcome = self.run(&["table"]);
        assert_ne!(outcome.status, 2, "{}\n{}", self.text, outcome.errors);
        let lines = outcome.out.lines().skip(1).take_while(|line| !line.is_empty());
        let numbered = lines.map(|line| line.split_once(") ").unwrap().1);
        numbered.collect::<Vec<_>>().join("; ")
    }

    pub(crate) fn accepts(&self, input: &str) -> bool {
        self.run(&["trace", "--", input]).status == 0
    }

    /// The moves on `input`, as in `s5 r6 acc`.
    pub(crate) fn moves(&self, input: &str, options: &[&str]) -> String {
        let out = self.run(&[&["trace"], options, &["--", input]].concat()).out;
        let column = out.find("Action").unwrap();
        let rows = out.lines().skip(1).take_while(|line| !line.is_empty());
        let actions = rows.map(|row| row.chars().skip(column).collect::<String>());
        let moves = actions.map(|action| action.split_whitespace().next().unwrap().to_owned());
        moves.collect::<Vec<_>>().join(" ")
    }

    pub(crate) fn sentences(&self, options: &[&str]) -> Vec<String> {
        serde_json::from_value(self.json(&[&["generate"], options].concat())).unwrap()
    }
}

pub(crate) fn bnf(text: &str) -> File {
    File::new("bnf", text)
}

pub(crate) fn yacc(text: &str) -> File {
    File::new("y", text)
}

pub(crate) fn rust(text: &str) -> File {
    File::new("rs", text)
}

#[track_caller]
pub(crate) fn assert_mentions(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in\n{text}");
    }
}

/// A small yacc grammar over `a`, `b` and `c`, usually with conflicts and with some precedence.
pub(crate) fn random_yacc(rng: &mut Rng) -> String {
    let (rules, mut tokens) = (&["S", "A", "B"][..rng.usize(1..=3)], ["'a'", "'b'", "'c'"]);
    let mut text = String::new();
    rng.shuffle(&mut tokens);
    for token in &tokens[..rng.usize(..=3)] {
        text += &format!("%{} {token}\n", rng.choice(["left", "right", "nonassoc"]).unwrap());
    }
    text += "%%\n";
    let others: Vec<&str> = (0..rng.usize(2..6)).map(|_| rules[rng.usize(..rules.len())]).collect();
    for (at, rule) in rules.iter().chain(&others).enumerate() {
        // The first alternatives have no rules in them, so that every rule derives something.
        let words =
            if at < rules.len() { tokens.to_vec() } else { [rules, rules, &tokens].concat() };
        let length = rng.usize(usize::from(at > rules.len())..4);
        let mut rhs: Vec<&str> = (0..length).map(|_| words[rng.usize(..words.len())]).collect();
        if rng.u8(..6) == 0 {
            rhs.extend(["%prec", tokens[rng.usize(..3)]]);
        }
        text += &format!("{rule}: {} ;\n", rhs.join(" "));
    }
    text
}
