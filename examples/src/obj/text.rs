//! The statements of an OBJ or MTL file, however it was saved.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use unicode_normalization::UnicodeNormalization;

const MAX_FILE_LEN: u64 = 1 << 30;

/// Reads a file as text whose lines end in `\n`.
pub fn read(path: &Path) -> Result<String, String> {
    let mut bytes = Vec::new();
    let file = File::open(path).map_err(|error| error.to_string())?;
    file.take(MAX_FILE_LEN + 1).read_to_end(&mut bytes).map_err(|error| error.to_string())?;
    if bytes.len() as u64 > MAX_FILE_LEN {
        return Err("it is larger than 1 GiB".into());
    }
    let text = match bytes[..] {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => from_utf16(&bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => from_utf16(&bytes, u16::from_be_bytes),
        _ => from_utf8_or_windows_1252(&bytes),
    };
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    if text.lines().any(|line| line.trim_end_matches('\0').contains('\0')) {
        return Err("it is not text in UTF-8 or UTF-16".into());
    }
    // Byte-order marks, padding and DOS's end-of-file mark say nothing.
    Ok(text.replace(['\u{feff}', '\0', '\u{1a}'], ""))
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
    String::from_utf16_lossy(&units)
}

/// Bytes that are not UTF-8 count as Windows-1252. Names in another code page then look wrong, but stay distinct.
pub fn from_utf8_or_windows_1252(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(from_windows_1252));
    }
    text
}

fn from_windows_1252(byte: u8) -> char {
    /// Where it differs from Latin-1, whose bytes are their own code points.
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let differing = byte.checked_sub(0x80).and_then(|place| FROM_0X80.chars().nth(place.into()));
    differing.unwrap_or(byte.into())
}

/// What names that people take for the same have in common: Windows ignores case, and macOS splits accents off.
pub fn fold(name: &str) -> String {
    name.nfkc().collect::<String>().to_lowercase()
}

/// A line, with those that continue it.
pub struct Statement {
    /// Counted from 1.
    pub line: usize,
    /// The first word, in lower case.
    pub keyword: String,
    rest: String,
}

/// The statements of a text, without its blank lines and comments.
pub fn statements(text: &str) -> impl Iterator<Item = Statement> {
    let mut lines = (1..).zip(text.lines().map(str::trim));
    std::iter::from_fn(move || {
        let (line, content) = lines.find(|(_, content)| !content.is_empty() && !content.starts_with('#'))?;
        let (keyword, rest) = first_word(content);
        let mut statement = Statement { line, keyword: keyword.to_ascii_lowercase(), rest: rest.to_owned() };
        // A path or a comment may end in a backslash too, so only geometry continues on the next line.
        let is_geometry = matches!(statement.keyword.as_str(), "v" | "vt" | "f" | "l" | "p");
        let mut last_part = rest;
        while is_geometry && last_part.ends_with('\\') && !last_part.contains('#') {
            last_part = lines.next().map_or("", |(_, content)| content);
            statement.rest.pop();
            statement.rest.extend([" ", last_part]);
        }
        Some(statement)
    })
}

/// The first word of a trimmed text, and what follows it.
pub fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}

impl Statement {
    /// The words after the keyword, up to any comment.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.rest.split('#').next().unwrap_or_default().split_whitespace()
    }

    /// The words, if all are numbers.
    pub fn numbers(&self) -> Option<Vec<f64>> {
        self.words().map(|word| word.parse().ok()).collect()
    }

    /// All that follows the keyword. A name may be `Material #25`, so only a `#` on its own starts a comment.
    pub fn name(&self) -> &str {
        let is_comment = |&start: &usize| {
            let (before, after) = (&self.rest[..start], &self.rest[start + 1..]);
            before.chars().next_back().is_none_or(char::is_whitespace)
                && after.chars().next().is_none_or(char::is_whitespace)
        };
        let comment = self.rest.match_indices('#').map(|(start, _)| start).find(is_comment);
        self.rest[..comment.unwrap_or(self.rest.len())].trim_end()
    }

    /// A complaint that says where it is, and what should have been there.
    pub fn expected(&self, form: &str) -> String {
        format!("line {}: expected {form}, found `{} {:.60}`", self.line, self.keyword, self.rest)
    }
}
