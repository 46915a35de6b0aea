//! Cutting a `.mata` file into lines of tokens.
//!
//! Such files have a line for each of some 10⁵ transitions, and reading them can cost more than the
//! question. So the text is cut by hand, in one pass and without a copy, and not by nom.

use crate::syntax::formats::outcome::{Problem, Reading};

/// The lines that hold more than spaces and a comment.
pub struct Lines<'a> {
    text: &'a str,
    at: usize,
    /// The number of the line in hand.
    pub line: usize,
    /// Names, with their quotes if they have any, and operators.
    pub tokens: Vec<&'a str>,
}

/// For each byte, whether it ends a name that is not in quotes.
const ENDS_NAME: [bool; 256] = {
    let (mut table, mut rest) = ([false; 256], b" \n#&|!()".as_slice());
    while let [byte, others @ ..] = rest {
        (table[*byte as usize], rest) = (true, others);
    }
    table
};

impl<'a> Lines<'a> {
    /// `text` is normalised.
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0, line: 0, tokens: Vec::new() }
    }

    /// Whether there is another line.
    pub fn advance(&mut self) -> Reading<bool> {
        let bytes = self.text.as_bytes();
        let end_of = |from: usize, ends: fn(u8) -> bool| {
            bytes[from..].iter().position(|&b| ends(b)).map_or(bytes.len(), |length| from + length)
        };
        self.tokens.clear();
        self.line += 1;
        // A backslash at the end of a line joins it to the next one that has a token.
        let (mut at, mut wants_more) = (self.at, true);
        while let Some(&byte) = bytes.get(at) {
            let start = at;
            match byte {
                b' ' => at += 1,
                b'\n' if !wants_more => break,
                b'\n' => (at, self.line) = (at + 1, self.line + 1),
                b'#' => at = end_of(at, |b| b == b'\n'),
                _ => {
                    at = match byte {
                        b'"' => closing_quote(bytes, at).ok_or_else(|| Problem::OpenQuote.at(self.line))? + 1,
                        _ if ENDS_NAME[usize::from(byte)] => at + 1,
                        _ => end_of(at + 1, |b| ENDS_NAME[usize::from(b)]),
                    };
                    wants_more = bytes[at - 1] == b'\\'
                        && matches!(bytes.get(end_of(at, |b| b != b' ')), None | Some(b'\n' | b'#'));
                    let token = &self.text[start..at - usize::from(wants_more)];
                    if !token.is_empty() {
                        self.tokens.push(token);
                    }
                    at += usize::from(bytes.get(at) == Some(&b' '));
                }
            }
        }
        self.at = at + 1;
        Ok(!self.tokens.is_empty())
    }
}

fn closing_quote(bytes: &[u8], opening: usize) -> Option<usize> {
    let mut at = opening + 1;
    loop {
        match bytes.get(at..)? {
            [b'"', ..] => return Some(at),
            [b'\\', b'"' | b'\\', ..] => at += 2,
            [] | [b'\n', ..] => return None,
            _ => at += 1,
        }
    }
}

pub fn is_operator(token: &str) -> bool {
    matches!(token.as_bytes(), [b'&' | b'|' | b'!' | b'(' | b')'])
}

pub fn unquoted(token: &str) -> &str {
    if token.as_bytes().first() == Some(&b'"') { &token[1..token.len() - 1] } else { token }
}
