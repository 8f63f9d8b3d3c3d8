//! Valid Lua programs, to be spoilt.

use std::collections::BTreeSet;
use std::{fs, ops::Range, path::Path, process::Command};

use slr::NodeKind;

use crate::lua::ChunkParser;

const BUNDLED: [(&str, &str); 4] = [
    ("report.lua", include_str!("../../../lua/report.lua")),
    ("routes.lua", include_str!("../../../lua/routes.lua")),
    ("scheduler.lua", include_str!("../../../lua/scheduler.lua")),
    ("settings.lua", include_str!("../../../lua/settings.lua")),
];

const PACKAGES: [&str; 2] = ["lua-penlight", "luarocks"];

/// One of each kind of token.
pub(crate) const VOCABULARY: &str = "name 1 'text' [[text]] and break do else elseif end false for \
    function goto if in local nil not or repeat return then true until while \
    + - * / % ^ # & ~ | << >> // == ~= <= >= < > = ( ) { } [ ] :: ; : , . .. ...";

pub(crate) struct Program {
    pub(crate) name: String,
    pub(crate) text: String,
    pub(crate) tokens: Vec<Range<usize>>,
}

impl Program {
    pub(crate) fn bundled() -> Result<Vec<Self>, String> {
        BUNDLED.iter().map(|&(name, text)| Self::new(name.into(), text.into())).collect()
    }

    /// Each file of Debian's packages once, though it is linked for each version of Lua.
    pub(crate) fn installed() -> Result<Vec<Self>, String> {
        let listing = Command::new("dpkg").arg("--listfiles").args(PACKAGES).output();
        let listing = (listing.ok().filter(|listing| listing.status.success()))
            .ok_or(format!("error: name some files, or install {}", PACKAGES.join(" and ")))?;
        let listing = String::from_utf8_lossy(&listing.stdout);
        let paths = listing.lines().filter(|path| path.ends_with(".lua"));
        let paths: BTreeSet<_> = paths.filter_map(|path| fs::canonicalize(path).ok()).collect();
        Self::read_all(&Vec::from_iter(paths))
    }

    pub(crate) fn read_all(paths: &[impl AsRef<Path>]) -> Result<Vec<Self>, String> {
        let read = |path: &Path| {
            let name = path.display().to_string();
            let file = fs::read(path).map_err(|error| format!("error: {name}: {error}"))?;
            Self::new(name, String::from_utf8_lossy(&file).into())
        };
        paths.iter().map(|path| read(path.as_ref())).collect()
    }

    fn new(name: String, text: String) -> Result<Self, String> {
        ChunkParser::parse(text.as_bytes()).map_err(|error| error.render(&name, &text))?;
        let tree = ChunkParser::tree(text.as_bytes());
        let tokens = tree.leaves().filter(|leaf| leaf.kind() == NodeKind::Token);
        let tokens = tokens.map(|token| token.span()).collect();
        Ok(Self { name, text, tokens })
    }
}
