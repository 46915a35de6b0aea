//! Names as a PDF or LaTeX has them, and the plain names that they look like.

use unicode_normalization::UnicodeNormalization;

/// Whether Unicode would fold this to a character that it does not look like, being raised or lowered.
fn is_off_the_line(c: char) -> bool {
    matches!(c, 'ª' | 'º' | '\u{2b0}'..='\u{2ff}' | '\u{1d2c}'..='\u{1dbf}' | '\u{2070}'..='\u{209f}' | 'ⱼ' | 'ⱽ')
}

/// The letter that `c` is a superscript of.
pub fn raised_letter(c: char) -> Option<char> {
    let is_lowered = matches!(c, '\u{1d62}'..='\u{1d6a}' | '\u{2080}'..='\u{209f}' | 'ⱼ');
    c.nfkc().next().filter(|plain| {
        is_off_the_line(c) && !is_lowered && !matches!(c, 'ª' | 'º') && plain.is_ascii_alphabetic()
    })
}

/// Italics, bold, ligatures, full-width forms and the variants of Greek letters, written plainly. `None`
/// if the name is plain already.
pub fn plain(name: &str) -> Option<String> {
    if let Some(command) = name.strip_prefix('\\') {
        return super::latex::name(command);
    }
    if name.is_ascii() {
        return None;
    }
    let mut folded = String::new();
    for c in name.chars() {
        let fits = !is_off_the_line(c) && c.nfkc().all(char::is_alphanumeric);
        if fits { folded.extend(c.nfkc()) } else { folded.push(c) }
    }
    Some(folded.nfc().collect()).filter(|folded| folded != name)
}

/// `name` with each Cyrillic or Greek twin of a Latin letter replaced by that, if it is then all ASCII.
pub fn in_latin(name: &str) -> Option<String> {
    const TWINS: &str = "аaеeоoрpсcуyхxіiјjѕsοoАAВBЕEКKМMНHОOРPСCТTХXΑAΒBΕEΖZΗHΙIΚKΜMΝNΟOΡPΤTΧX";
    let latin =
        |c: char| if c.is_ascii() { Some(c) } else { TWINS.chars().skip_while(|&twin| twin != c).nth(1) };
    name.chars().map(latin).collect::<Option<String>>().filter(|latin| latin != name)
}
