//! Turns files, as people really save them, into one plain form of text.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

/// In bytes. Normalising can triple a text, and spans are 32 bits.
pub const LONGEST_SOURCE: usize = 1 << 30;

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum DecodeError {
    #[error("it is a binary file, not text")]
    Binary,
    #[error("line {0} is not UTF-8: the encoding is mixed or unknown; save it all as UTF-8")]
    Mixed(usize),
    #[error("it is marked as {0} but is not valid {0}; save it as UTF-8")]
    Broken(&'static str),
}

pub struct Decoded {
    pub text: String,
    /// Whether the bytes were taken for Windows-1252, which nothing in a file can confirm.
    pub guessed_code_page: bool,
}

/// Whether text that starts like this uses more than one byte for a line end.
pub fn is_wide(start: &[u8]) -> bool {
    start.starts_with(&[0xff, 0xfe])
        || start.starts_with(&[0xfe, 0xff])
        || start.iter().take(512).any(|&b| b == 0)
}

/// Reads UTF-8, UTF-16 and UTF-32 with or without a byte-order mark, and Windows-1252.
pub fn decode(bytes: &[u8]) -> Result<Decoded, DecodeError> {
    let utf16 = |encoding: &'static encoding_rs::Encoding, error| {
        encoding.decode_without_bom_handling_and_without_replacement(bytes).map(String::from).ok_or(error)
    };
    let utf32 = |unit: fn([u8; 4]) -> u32| {
        let chars = bytes.chunks(4).map(|chunk| char::from_u32(unit(chunk.try_into().ok()?)));
        chars.collect::<Option<String>>().ok_or(DecodeError::Broken("UTF-32"))
    };
    // Without a mark, UTF-16 shows by the zero half of most characters.
    let mostly_zero =
        |half| bytes.iter().skip(half).step_by(2).filter(|&&b| b == 0).count() * 4 > bytes.len();
    let mut guessed_code_page = false;
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] => utf32(u32::from_le_bytes)?,
        [0, 0, 0xfe, 0xff, ..] => utf32(u32::from_be_bytes)?,
        [0xff, 0xfe, ..] => utf16(UTF_16LE, DecodeError::Broken("UTF-16"))?,
        [0xfe, 0xff, ..] => utf16(UTF_16BE, DecodeError::Broken("UTF-16"))?,
        _ if mostly_zero(1) => utf16(UTF_16LE, DecodeError::Binary)?,
        _ if mostly_zero(0) => utf16(UTF_16BE, DecodeError::Binary)?,
        _ => match std::str::from_utf8(bytes) {
            Ok(text) => text.to_owned(),
            Err(_) if bytes.iter().any(|&b| is_binary(char::from(b))) => return Err(DecodeError::Binary),
            Err(error) if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) => {
                let before = normalise(&String::from_utf8_lossy(&bytes[..error.valid_up_to()]));
                return Err(DecodeError::Mixed(before.matches('\n').count() + 1));
            }
            Err(_) => {
                guessed_code_page = true;
                WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned()
            }
        },
    };
    // A stray control character is a mistake with a place; many of them are not text.
    if text.chars().filter(|&c| is_binary(c)).count() > 2 + text.len() / 20 {
        return Err(DecodeError::Binary);
    }
    Ok(Decoded { text, guessed_code_page })
}

fn is_binary(c: char) -> bool {
    c < ' ' && !c.is_whitespace() && c != END_OF_FILE
}

/// The mark that DOS editors put at the end of a file.
const END_OF_FILE: char = '\u{1a}';

/// The bytes as text, if they need neither decoding nor normalising.
pub fn as_plain(bytes: &[u8]) -> Option<&str> {
    // With no early exit inside a chunk, many bytes are tested at once.
    let plain = |chunk: &[u8]| chunk.iter().fold(true, |all, &b| all & matches!(b, b'\n' | b' '..=b'~'));
    bytes.chunks(256).all(plain).then(|| std::str::from_utf8(bytes).ok())?
}

/// One kind of line end, space and quotation mark, composed accents, and nothing invisible.
pub fn normalise(text: &str) -> String {
    if as_plain(text.as_bytes()).is_some() {
        return text.to_owned();
    }
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n");
    let plain = text.chars().filter_map(|c| match c {
        '\r' | '\n' | '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '\u{feff}' | '\u{200b}' | '\u{2060}' | '\u{ad}' | '\u{200e}' | '\u{200f}' => None,
        '“' | '”' | '„' | '‟' => Some('"'),
        '‘' | '’' | '′' => Some('\''),
        _ if c.is_whitespace() => Some(' '),
        _ => Some(c),
    });
    let mut text: String = plain.nfc().collect();
    text.truncate(text.trim_end_matches(END_OF_FILE).len());
    text
}
