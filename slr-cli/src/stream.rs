//! Standard output and standard error, and text laid out for them.

use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};

/// How a piece of text stands out.
#[derive(Clone, Copy)]
pub(crate) enum Style {
    Bad,
    Doubtful,
    Good,
    Heading,
    Margin,
}

/// A buffered stream that knows whether it may use colour.
///
/// Once its reader has gone it discards what it is given, so that the exit status of
/// `slr check FILE | head` is still that of the check.
pub(crate) struct Stream {
    writer: Option<BufWriter<Box<dyn Write>>>,
    colour: bool,
}

impl Stream {
    pub(crate) fn new(writer: impl Write + IsTerminal + 'static) -> Self {
        let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|value| value == "dumb");
        let colour = writer.is_terminal() && !refused;
        Self { writer: Some(BufWriter::new(Box::new(writer))), colour }
    }

    pub(crate) fn paint(&self, style: Style, text: &str) -> String {
        let code = match style {
            Style::Bad => "1;31",
            Style::Doubtful => "1;33",
            Style::Good => "1;32",
            Style::Heading => "1",
            Style::Margin => "1;34",
        };
        if self.colour { format!("\x1b[{code}m{text}\x1b[0m") } else { text.to_owned() }
    }

    pub(crate) fn heading(&mut self, text: &str) -> io::Result<()> {
        let painted = self.paint(Style::Heading, text);
        writeln!(self, "{painted}")
    }

    /// Writes `rows` with their cells lined up, two spaces apart.
    pub(crate) fn columns(&mut self, rows: &[Vec<String>]) -> io::Result<()> {
        // One huge cell should not push every other row off the screen.
        const MAX_PADDED_WIDTH: usize = 200;
        let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
        for (column, cell) in rows.iter().flat_map(|row| row.iter().enumerate()) {
            widths[column] = widths[column].max(width(cell).min(MAX_PADDED_WIDTH));
        }
        for row in rows {
            let mut line = String::new();
            for (cell, wanted) in row.iter().zip(&widths) {
                line += cell;
                line += &" ".repeat(wanted.saturating_sub(width(cell)) + 2);
            }
            writeln!(self, "{}", line.trim_end())?;
        }
        Ok(())
    }

    fn attempt(&mut self, act: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        match self.writer.as_mut().map_or(Ok(()), |writer| act(writer)) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => self.writer = None,
            result => result?,
        }
        Ok(())
    }
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(|writer| writer.write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(|writer| writer.flush())
    }
}

/// The cells that `text` fills on a terminal, near enough. Colour codes fill none.
pub(crate) fn width(text: &str) -> usize {
    let mut in_code = false;
    let cells = |character| match character {
        _ if in_code || character == '\x1b' => {
            in_code = character != 'm';
            0
        }
        '\u{300}'..='\u{36f}' | '\u{200b}'..='\u{200f}' => 0,
        '\u{2e80}'..='\u{a4cf}' | '\u{ac00}'..='\u{d7a3}' | '\u{ff01}'..='\u{ff60}' => 2,
        '\u{1f300}'..='\u{1faff}' => 2,
        _ => 1,
    };
    text.chars().map(cells).sum()
}
