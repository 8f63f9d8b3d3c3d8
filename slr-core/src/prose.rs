//! Breaks messages into lines.

/// rustc puts 7 columns in front of each line, and the whole should fit in 100.
pub(crate) const WIDTH: usize = 93;

/// The words of `text`. What is in backquotes is part of one word.
pub fn words(text: &str) -> Vec<&str> {
    let mut is_quoted = false;
    text.split(move |letter| {
        is_quoted ^= letter == '`';
        letter == ' ' && !is_quoted
    })
    .collect()
}

/// `words`, in one or more lines that fit a compiler's message.
pub fn wrap(words: &[&str]) -> Vec<String> {
    let (mut lines, mut line) = (Vec::new(), String::new());
    for word in words {
        if !line.is_empty() && width(&line) + 1 + width(word) > WIDTH {
            lines.push(std::mem::take(&mut line));
        }
        line += if line.is_empty() { "" } else { " " };
        line += word;
    }
    lines.push(line);
    lines
}

pub(crate) fn width(text: &str) -> usize {
    text.chars().count()
}
