//! Compiles each LALRPOP grammar twice: to tables, and to recursive ascent.
//!
//! LALRPOP chooses by an attribute in the grammar, so the attribute is added here. That way the two
//! contenders share one grammar and cannot drift apart.

use std::{env, error::Error, fs, path::PathBuf};

const WORKLOADS: [&str; 3] = ["arithmetic", "json", "c_like"];
const BACK_ENDS: [(&str, &str); 2] = [("tables", "table_driven"), ("ascent", "recursive_ascent")];

fn main() -> Result<(), Box<dyn Error>> {
    let out_dir = PathBuf::from(env::var("OUT_DIR")?);
    for workload in WORKLOADS {
        let path = format!("src/{workload}/grammar.lalrpop");
        println!("cargo::rerun-if-changed={path}");
        let grammar = fs::read_to_string(&path)?;
        let (imports, rest) = grammar.split_once("\ngrammar").ok_or("no `grammar` line")?;
        for (back_end, attribute) in BACK_ENDS {
            let variant = out_dir.join(format!("{workload}_{back_end}.lalrpop"));
            fs::write(variant, format!("{imports}\n#[{attribute}] grammar{rest}"))?;
        }
    }
    lalrpop::Configuration::new().set_out_dir(&out_dir).process_dir(&out_dir)
}
