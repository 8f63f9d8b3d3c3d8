"""Three crates that use LALRPOP, fetched by name, and their move to slr.

They are other people's, so all that is made from them stays in the build folder.
"""
import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

ROOT = Path(__file__).resolve().parents[2]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
WORK = Path(os.environ.get("SLR_PORTS_DIR", TARGET / "lalrpop")).resolve()

Side = Literal["lalrpop", "slr"]

PROFILES = """
[profile.dev]
debug = false
[profile.dev.build-override]
debug = false
"""


def run(*command: str | Path, cwd: Path = ROOT, check: bool = True) -> subprocess.CompletedProcess[str]:
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    if check and done.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed in {cwd}:\n{done.stderr[-8000:]}")
    return done


def cargo(command: str, *arguments: str, cwd: Path, check: bool = True) -> subprocess.CompletedProcess[str]:
    return run("cargo", command, "--target-dir", WORK / "target", *arguments, cwd=cwd, check=check)


def slr_command() -> Path:
    run("cargo", "build", "--quiet", "--package", "slr-cli")
    return TARGET / "debug" / "slr"


def write(path: Path, text: str) -> None:
    """Leaves a file that has this text alone, so that cargo does not build it again."""
    if not path.exists() or path.read_text() != text:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)


@dataclass(frozen=True)
class Edit:
    """Replaces each match of a regular expression, in which `.` also matches a line break."""

    file: str
    old: str
    new: str


@dataclass(frozen=True)
class Crate:
    name: str
    version: str
    grammar: str
    module: str
    edits: list[Edit]
    # The body of `fn parse(text: &str) -> Result<impl Debug, impl Debug>`. An error is its place.
    parse: str
    samples: Callable[[Path], list[str]]
    # The text of each token that is not spelled as its name.
    spellings: dict[str, str]
    # The tests that may fail, and why.
    exceptions: dict[str, str]

    def folder(self, side: Side) -> Path:
        return WORK / side / f"{self.name}-{side}"

    def driver(self, side: Side, profile: str = "debug") -> Path:
        return WORK / "target" / profile / self.folder(side).name


NO_BUILD_SCRIPT = Edit("Cargo.toml", r'build = "build.rs"', "build = false")

STARLARK = Crate(
    name="starlark_syntax",
    version="0.13.0",
    grammar="src/syntax/grammar.lalrpop",
    module="src/syntax/grammar.rs",
    edits=[
        NO_BUILD_SCRIPT,
        Edit("src/syntax.rs", r"mod grammar \{.*?\n\}", "mod grammar;"),
        Edit("src/syntax/module.rs", r"use lalrpop_util as lu;\n|use std::fmt::Write;\n|fn one_of.*?\n\}\n", ""),
        Edit(
            "src/syntax/module.rs",
            r"::new\(\)\.parse\(\n( +&mut ParserState.*?\},\n)(.*?\}\),\n)",
            r"::parse(\n\2\1",
        ),
        Edit("src/syntax/module.rs", r"lu::ParseError<.*?>", "slr::Error<EvalException>"),
        Edit(
            "src/syntax/module.rs",
            r"    let \(message, span\) = match err \{.*?\n    \};",
            """    let message = format!("Parse error: {}", err.message());
    let at = if err.kind() == slr::ErrorKind::UnexpectedEnd { pos..pos } else { err.span() };
    let span = Span::new(Pos::new(at.start as u32), Pos::new(at.end as u32));
    if err.kind() == slr::ErrorKind::Action {
        return err.into_action_error().unwrap().into_error();
    } else if let Some(error) = err.into_lexer_error::<EvalException>() {
        return error.into_error();
    }""",
        ),
    ],
    parse="""use starlark_syntax::syntax::{AstModule, Dialect};
    let module = AstModule::parse("", text.to_owned(), &Dialect::AllOptionsInternal);
    module.map_err(|error| error.span().map(ToString::to_string))""",
    samples=lambda folder: [path.read_text() for path in sorted(folder.glob("testcases/parse/*.star"))],
    spellings={"IDENTIFIER": "x", "INTEGER": "1", "FLOAT": "1.5", "STRING": '"s"', "FSTRING": 'f"{x}"'},
    exceptions={},
)


def python_library(_: Path) -> list[str]:
    paths = sorted(Path(sysconfig.get_path("stdlib")).glob("*.py"))
    return [path.read_text(encoding="utf-8") for path in paths]


PYTHON = Crate(
    name="rustpython-parser",
    version="0.4.0",
    grammar="src/python.lalrpop",
    module="src/python.rs",
    edits=[
        Edit("build.rs", r"\n    const SOURCE.*?(?=fn gen_phf)", "    Ok(())\n}\n\n"),
        Edit("src/lib.rs", r"mod python \{.*?\n\}", "mod python;"),
        Edit("src/string.rs", r"LalrpopError, (?=Parse)|impl From<FStringError> for LalrpopError.*?\n\}\n", ""),
        Edit("src/parser.rs", r"pub\(super\) use lalrpop_util.*?\n", ""),
        Edit(
            "src/parser.rs",
            r"    python::TopParser::new\(\).*?source_path\)\)\n",
            """    let mut last = Tok::EndOfFile;
    let tokens = lexer.map_ok(|(token, range)| {
        last.clone_from(&token);
        (range.start().into(), token, range.end().into())
    });
    python::TopParser::parse(tokens).map_err(|error| parse_error(error, last, source_path))
""",
        ),
        Edit(
            "src/parser.rs",
            r"fn parse_error_from_lalrpop\(.*?\n\}\n",
            """fn parse_error(error: slr::Error<LexicalError>, last: Tok, source_path: &str) -> ParseError {
    let at = TextSize::new(error.span().start as u32);
    let expected = (error.expected().len() == 1).then(|| error.expected()[0].to_owned());
    let lexical = |it: LexicalError| (ParseErrorType::Lexical(it.error), it.location);
    let (error, offset) = match error.kind() {
        slr::ErrorKind::Action => lexical(error.into_action_error().unwrap()),
        slr::ErrorKind::UnexpectedEnd if expected.as_deref() == Some("Indent") => {
            (ParseErrorType::Lexical(LexicalErrorType::IndentationError), at)
        }
        slr::ErrorKind::UnexpectedEnd => (ParseErrorType::Eof, at),
        _ => error.into_lexer_error().map_or((ParseErrorType::UnrecognizedToken(last, expected), at), lexical),
    };
    ParseError { error, offset, source_path: source_path.to_owned() }
}
""",
        ),
    ],
    parse="rustpython_parser::parse(text, rustpython_parser::Mode::Module, \"\").map_err(|error| error.offset)",
    samples=python_library,
    spellings={
        "name": "x", "int": "1", "float": "1.5", "complex": "1j", "string": '"s"',
        "StartModule": "", "StartInteractive": "", "StartExpression": "",
    },
    exceptions={},
)


def solidity_in_tests(folder: Path) -> list[str]:
    return re.findall(r'(?s)r#"(.*?)"#', (folder / "src/tests.rs").read_text() + (folder / "README.md").read_text())


SOLIDITY = Crate(
    name="solang-parser",
    version="0.3.5",
    grammar="src/solidity.lalrpop",
    module="src/solidity.rs",
    edits=[
        NO_BUILD_SCRIPT,
        Edit("src/lib.rs", r"mod solidity \{.*?\n\}", "mod solidity;"),
        Edit("src/lib.rs", r"use lalrpop_util::ParseError;", "use solidity::ParseError;"),
        Edit("src/lib.rs", r"use crate::lexer::Token;\n", ""),
        Edit(
            "src/lib.rs",
            r"    let res = solidity.*?\n",
            """    let tokens = (&mut lex).map(|(start, token, end)| (token, start..end));
    let (unit, mut errors) = solidity::SourceUnitParser::recover(tokens, src, file_no, &mut parser_errors);
    let res = unit.ok_or_else(|| errors.pop().unwrap());
""",
        ),
        Edit(
            "src/lib.rs",
            r"parser_error_to_diagnostic\(&e, file_no\)",
            "Diagnostic::parser_error(Loc::File(file_no, e.span().start, e.span().end), e.message())",
        ),
        Edit("src/lib.rs", r"<usize, Token, LexicalError>", "<LexicalError>"),
        Edit(
            "src/lib.rs",
            r"        ParseError::InvalidToken.*?(        ParseError::User.*?\n).*?\n    \}",
            r"""\1        ParseError::Syntax(recovered) => {
            let (span, message) = (recovered.error().span(), recovered.error().message());
            Diagnostic::parser_error(Loc::File(file_no, span.start, span.end), message)
        }
    }""",
        ),
        Edit(
            "src/tests.rs",
            r"::new\(\)\s+\.parse\(src, 0, my_errs, lex\)",
            "::parse(lex.map(|(start, token, end)| (token, start..end)), src, 0, my_errs)",
        ),
    ],
    parse="solang_parser::parse(text, 0).map_err(|errors| errors[0].loc)",
    samples=solidity_in_tests,
    spellings={
        "identifier": "x", "annotation": "@x", "string": '"s"', "hexstring": 'hex"00"', "number": "1",
        "rational": "1.5", "hexnumber": "0x1", "Uint": "uint8", "Int": "int8", "Bytes": "bytes2",
    },
    exceptions={
        "tests::test_libsolidity": "it fails with LALRPOP too, as its data is not in the package",
        "tests::parser_error_recovery": "it compares LALRPOP's wording",
    },
)

CRATES = [STARLARK, PYTHON, SOLIDITY]


def fetch() -> dict[str, Path]:
    """The unpacked source of each crate."""
    folder = WORK / "fetch"
    wanted = "".join(f'{crate.name} = "={crate.version}"\n' for crate in CRATES)
    write(folder / "Cargo.toml", f'[package]\nname = "fetch"\nedition = "2024"\n[workspace]\n[dependencies]\n{wanted}')
    write(folder / "src" / "lib.rs", "")
    packages = json.loads(run("cargo", "metadata", "--format-version", "1", cwd=folder).stdout)["packages"]
    return {package["name"]: Path(package["manifest_path"]).parent for package in packages}


def ported(crate: Crate, source: Path, slr: Path) -> dict[str, str]:
    """The files that differ once `crate` has moved to slr."""
    files = {crate.module: run(slr, "import", crate.grammar, cwd=source).stdout}
    dependency = Edit("Cargo.toml", r"\[dependencies.lalrpop-util\].*?\n\n", f'[dependencies.slr]\npath = "{ROOT}"\n\n')
    for edit in [*crate.edits, dependency, Edit("Cargo.toml", r"\[build-dependencies.lalrpop\].*?(\n\n|\Z)", "")]:
        text = files.get(edit.file) or (source / edit.file).read_text()
        files[edit.file], count = re.subn(edit.old, edit.new, text, flags=re.S)
        if not count:
            sys.exit(f"{crate.name}/{edit.file} has nothing like {edit.old}")
    return files


def set_up(side: Side) -> Path:
    """Makes a workspace of the three crates, each with a driver, and returns its folder."""
    sources = fetch()
    members = json.dumps([crate.folder(side).name for crate in CRATES])
    write(WORK / side / "Cargo.toml", f'[workspace]\nresolver = "3"\nmembers = {members}\n{PROFILES}')
    for crate in CRATES:
        source, folder = sources[crate.name], crate.folder(side)
        if not folder.exists():
            shutil.copytree(source, folder)
        files = ported(crate, source, slr_command()) if side == "slr" else {}
        manifest = files.get("Cargo.toml") or (source / "Cargo.toml").read_text()
        # starlark_map does not build with later releases.
        manifest = manifest.replace('allocative]\nversion = "', 'allocative]\nversion = "=')
        # Without this feature, many of Python's nodes have no span to compare.
        if crate is PYTHON:
            manifest = manifest.replace("default = [", 'default = ["all-nodes-with-ranges",')
        files["Cargo.toml"] = f'{manifest}\n[[bin]]\nname = "{folder.name}"\npath = "driver.rs"\ntest = false\n'
        signature = "fn parse(text: &str) -> Result<impl std::fmt::Debug, impl std::fmt::Debug>"
        files["driver.rs"] = f"{Path(__file__).with_name('driver.rs').read_text()}\n{signature} {{\n    {crate.parse}\n}}\n"
        for name, text in files.items():
            write(folder / name, text)
    return WORK / side
