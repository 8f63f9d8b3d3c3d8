//! Markdown tables, padded so that they also line up in a terminal.

use std::fmt;

/// A column of names, followed by columns of figures.
pub struct Table {
    /// Each column is its heading, a rule, and its cells, all of one width.
    columns: Vec<Vec<String>>,
}

impl Table {
    /// Starts a table with a row for each name.
    pub fn new<'a>(heading: &str, names: impl Iterator<Item = &'a str>) -> Self {
        let names: Vec<_> = names.collect();
        let width = names.iter().map(|name| name.len()).fold(heading.len(), usize::max);
        let rule = "-".repeat(width);
        let lines = [heading, &rule].into_iter().chain(names.iter().copied());
        Self { columns: vec![lines.map(|line| format!("{line:<width$}")).collect()] }
    }

    /// Adds a column, in which `cell` gives the text for each row's index.
    pub fn column(&mut self, heading: &str, cell: impl FnMut(usize) -> String) {
        let cells: Vec<_> = (0..self.columns[0].len() - 2).map(cell).collect();
        let width = cells.iter().map(String::len).fold(heading.len(), usize::max);
        let lines = [heading.to_owned(), format!("{:->width$}", ":")].into_iter().chain(cells);
        self.columns.push(lines.map(|line| format!("{line:>width$}")).collect());
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for line in 0..self.columns[0].len() {
            for column in &self.columns {
                write!(f, "| {} ", column[line])?;
            }
            writeln!(f, "|")?;
        }
        Ok(())
    }
}
