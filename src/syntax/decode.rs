//! Turns files, as people really save them, into one plain form of text.

use encoding_rs::WINDOWS_1252;
use unicode_normalization::UnicodeNormalization;

/// In bytes. Normalising can triple a text, and spans are 32 bits.
pub const LONGEST_SOURCE: usize = 1 << 30;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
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

/// How many bytes the encoding of a text without a mark is told from.
const SAMPLE: usize = 4096;

/// UTF-16 or UTF-32.
#[derive(Clone, Copy)]
struct Wide {
    /// The bytes in a code unit.
    width: usize,
    big_endian: bool,
}

impl Wide {
    /// UTF-32 is first, since its little-endian mark starts with that of UTF-16.
    const ALL: [Self; 4] = [
        Self { width: 4, big_endian: false },
        Self { width: 4, big_endian: true },
        Self { width: 2, big_endian: false },
        Self { width: 2, big_endian: true },
    ];

    fn units(self, bytes: &[u8]) -> impl Iterator<Item = u32> {
        let push = |unit: u32, byte: &u8| unit << 8 | u32::from(*byte);
        bytes.chunks_exact(self.width).map(move |unit| match self.big_endian {
            true => unit.iter().fold(0, push),
            false => unit.iter().rfold(0, push),
        })
    }

    fn marked(bytes: &[u8]) -> Option<Self> {
        Self::ALL.into_iter().find(|wide| wide.units(bytes).next() == Some(0xfeff))
    }

    /// In Latin, Greek, Cyrillic and their neighbours, each character of wide text has a byte that would be
    /// a control character in UTF-8. In other scripts only the spaces and operators have one, so there
    /// the text must also fail to be UTF-8.
    fn unmarked(bytes: &[u8]) -> Option<Self> {
        let sample = &bytes[..bytes.len().min(SAMPLE)];
        if !sample.iter().any(|&b| is_binary(b.into())) {
            return None;
        }
        let bytes_in = |wide: Self, test: fn(char) -> bool| {
            wide.units(sample).filter_map(char::from_u32).filter(|&c| test(c)).count() * wide.width
        };
        let ascii = |c: char| c.is_ascii() && !is_binary(c);
        let greek = |c: char| ('Α'..='ω').contains(&c);
        let familiar = |c: char| c < '\u{900}' && !is_binary(c);
        let wide =
            Self::ALL.into_iter().max_by_key(|&wide| (bytes_in(wide, ascii), bytes_in(wide, greek)))?;
        let is_narrow = std::str::from_utf8(sample).err().is_none_or(|error| error.error_len().is_none());
        let near =
            bytes_in(wide, familiar) * 2 > sample.len() && bytes_in(wide, ascii) + bytes_in(wide, greek) > 0;
        let far = !is_narrow && bytes_in(wide, ascii) * 16 > sample.len() && bytes_in(wide, is_binary) == 0;
        (near || far).then_some(wide)
    }

    fn decode(self, bytes: &[u8]) -> Option<String> {
        match self.width {
            _ if !bytes.len().is_multiple_of(self.width) => None,
            2 => char::decode_utf16(self.units(bytes).map(|unit| unit as u16)).map(Result::ok).collect(),
            _ => self.units(bytes).map(char::from_u32).collect(),
        }
    }
}

/// Whether text that starts like this uses more than one byte for a line end.
pub fn is_wide(start: &[u8]) -> bool {
    Wide::marked(start).or_else(|| Wide::unmarked(start)).is_some() || start.iter().take(512).any(|&b| b == 0)
}

/// Reads UTF-8, UTF-16 and UTF-32 with or without a byte-order mark, and Windows-1252.
pub fn decode(bytes: &[u8]) -> Result<Decoded, DecodeError> {
    let mut guessed_code_page = false;
    let text = match (Wide::marked(bytes), Wide::unmarked(bytes)) {
        (Some(wide), _) => wide.decode(bytes).ok_or(DecodeError::Broken(if wide.width == 2 {
            "UTF-16"
        } else {
            "UTF-32"
        }))?,
        (_, Some(wide)) => wide.decode(bytes).ok_or(DecodeError::Binary)?,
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

/// The same lines, each ended by `\n`.
pub fn with_newlines(text: &str) -> String {
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace(['\r', '\u{85}', '\u{2028}', '\u{2029}'], "\n")
}

/// One kind of line end, space and quotation mark, composed accents, and nothing invisible.
pub fn normalise(text: &str) -> String {
    if as_plain(text.as_bytes()).is_some() {
        return text.to_owned();
    }
    let text = with_newlines(text);
    let plain = text.chars().filter_map(|c| match c {
        '\n' => Some('\n'),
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wide_text_needs_no_mark_in_any_script() {
        let texts =
            ["a", "a . b\n", "αβγδ·εζηθ\n", "αβγ", "да . нет\n", "发送消息 ∥ 接收消息\n", "𝑎∥𝑏 == 𝑏∥𝑎\n"];
        for text in texts {
            let forms: [Vec<u8>; 4] = [
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
                text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
            ];
            for bytes in forms {
                assert_eq!(decode(&bytes).map(|decoded| decoded.text).as_deref(), Ok(text), "{bytes:x?}");
                assert!(is_wide(&bytes));
            }
        }
    }

    #[test]
    fn a_stray_zero_is_not_wide_text_and_noise_is_not_text() {
        assert_eq!(decode(b"a . \0b\n").map(|decoded| decoded.text).as_deref(), Ok("a . \0b\n"));
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let noise: Vec<u8> = (0..random.usize(100..400)).map(|_| random.u8(..)).collect();
            assert!(decode(&noise).is_err(), "{noise:x?}");
        }
    }
}
