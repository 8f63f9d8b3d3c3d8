//! Finds and reads the Python files.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fmt, fs, io};

use crate::Race;

/// What installations of one version of CPython differ in.
const SKIPPED_FOLDERS: [&str; 3] = ["site-packages", "dist-packages", "test"];

/// The files that every chosen contender accepts.
pub struct Corpus {
    /// Their texts, in the order of their paths.
    pub texts: Vec<String>,
    folder: PathBuf,
    /// Each file that was left out, and why.
    left_out: Vec<(PathBuf, String)>,
}

impl Corpus {
    /// Reads the files below `folder`, or CPython's library. Trying them is also the warm-up.
    pub(crate) fn load(folder: Option<&Path>, races: &[Race]) -> Result<Self, String> {
        let folder = folder.map(Path::to_owned).or_else(library).ok_or(
            "there is no python3.13 on the path or in pyenv; name a folder of Python with --folder",
        )?;
        let unreadable = |path: &Path, error| format!("cannot read {}: {error}", path.display());
        let mut paths = Vec::new();
        find_files(&folder, &mut paths).map_err(|error| unreadable(&folder, error))?;
        paths.sort();

        let mut corpus = Self { texts: Vec::new(), folder, left_out: Vec::new() };
        for path in paths {
            let bytes = fs::read(&path).map_err(|error| unreadable(&path, error))?;
            match accepted(bytes, races) {
                Ok(text) => corpus.texts.push(text),
                Err(reason) => corpus.left_out.push((path, reason)),
            }
        }
        if corpus.bytes() == 0 {
            return Err(format!("there is no Python that all contenders accept\n{corpus}"));
        }
        Ok(corpus)
    }

    /// The length of all the texts.
    pub fn bytes(&self) -> usize {
        self.texts.iter().map(String::len).sum()
    }
}

impl fmt::Display for Corpus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let megabytes = self.bytes() as f64 / 1e6;
        write!(f, "{} files, {megabytes:.1} MB, from {}", self.texts.len(), self.folder.display())?;
        for (path, reason) in &self.left_out {
            let path = path.strip_prefix(&self.folder).unwrap_or(path);
            write!(f, "\nLeft out: {} ({reason})", path.display())?;
        }
        Ok(())
    }
}

fn accepted(bytes: Vec<u8>, races: &[Race]) -> Result<String, String> {
    let text = String::from_utf8(bytes).map_err(|_| "not UTF-8")?;
    let contenders = races.iter().flat_map(|race| &race.contenders);
    let rejecting: Vec<_> =
        contenders.filter(|it| !(it.parse)(&text, &mut || ())).map(|it| it.name).collect();
    if rejecting.is_empty() {
        Ok(text)
    } else {
        Err(format!("rejected by {}", rejecting.join(", ")))
    }
}

/// The folder of CPython 3.13's library.
fn library() -> Option<PathBuf> {
    let ask = |python: &mut Command| {
        let script = "import sysconfig; print(sysconfig.get_path('stdlib'))";
        let output = python.args(["-c", script]).output().ok().filter(|it| it.status.success())?;
        Some(String::from_utf8(output.stdout).ok()?.trim_end().into())
    };
    ask(&mut Command::new("python3.13")).or_else(|| {
        ask(Command::new("pyenv").env("PYENV_VERSION", "3.13").args(["exec", "python"]))
    })
}

fn find_files(folder: &Path, found: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (kind, path) = (entry.file_type()?, entry.path());
        if kind.is_dir() && !SKIPPED_FOLDERS.iter().any(|name| path.ends_with(name)) {
            find_files(&path, found)?;
        } else if kind.is_file() && path.extension().is_some_and(|it| it == "py") {
            found.push(path);
        }
    }
    Ok(())
}
