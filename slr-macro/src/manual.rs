//! Reads a page of slr's manual for rustdoc, where pages are modules and not files.

use std::path::Path;
use std::{env, fs};

/// The page `docs/{name}.md` of the crate that is being documented, with its links made to work.
pub(crate) fn page(name: &str) -> Result<String, String> {
    let root = env::var_os("CARGO_MANIFEST_DIR").ok_or("the manual is built by cargo")?;
    let path = Path::new(&root).join("docs").join(name).with_extension("md");
    let text = fs::read_to_string(&path).map_err(|error| format!("{}: {error}", path.display()))?;
    Ok(relinked(&text))
}

/// A link to a page goes to its module. One to a file that rustdoc does not serve is left as text.
fn relinked(mut rest: &str) -> String {
    let mut out = String::new();
    while let Some((before, after)) = rest.split_once("](")
        && let Some((target, after)) = after.split_once(')')
    {
        let (file, anchor) = target.split_at(target.find('#').unwrap_or(target.len()));
        if file.starts_with("../") || file.ends_with(".png") {
            let (lead, label) = before.rsplit_once('[').unwrap_or((before, ""));
            out.extend([lead.trim_end_matches('!'), label]);
        } else if let Some(page) = file.strip_suffix(".md") {
            out.extend([before, "](../", page, "/index.html", anchor, ")"]);
        } else {
            out.extend([before, "](", target, ")"]);
        }
        rest = after;
    }
    out + rest
}

#[cfg(test)]
mod tests {
    #[test]
    fn links_go_to_modules_or_become_text() {
        assert_eq!(
            super::relinked(
                "[a](errors.md#notes), [b](#b), [c](../examples/c), ![d](d.png), e[0](f)"
            ),
            "[a](../errors/index.html#notes), [b](#b), c, d, e[0](f)",
        );
    }
}
