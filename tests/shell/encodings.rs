//! A session gives the same results however it was saved.

use crate::common::Run;
use crate::folder::Folder;
use crate::{quiet, records};

const SESSION: &str = "# Café\nlet e = café · \"Crème brûlée\"†\nlet G = grammar {\n  S -> a . S |\n    1\n}\n\ne'+e\na . a in G\n";
const RESULTS: &str = "e' + café . \"Crème brûlée\"!\ntrue\n";

fn from_file_and_pipe(bytes: &[u8], flags: &[&str]) -> [Run; 3] {
    let folder = Folder::new();
    folder.write("s.pomsh", bytes);
    [
        folder.run(&[flags, &["s.pomsh"]].concat(), ""),
        folder.run(flags, ":load s.pomsh"),
        folder.run(flags, bytes),
    ]
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn windows_1252(text: &str) -> Vec<u8> {
    encoding_rs::WINDOWS_1252.encode(text).0.into()
}

/// The forms that keep every line in its place.
fn forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let windows = text.replace('\n', "\r\n");
    let marked = format!("\u{feff}{windows}");
    vec![
        ("plain", text.into()),
        ("byte-order mark", format!("\u{feff}{text}").into()),
        ("UTF-16 LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
        ("unmarked UTF-16 LE", utf16(text, u16::to_le_bytes)),
        ("unmarked UTF-16 BE", utf16(text, u16::to_be_bytes)),
        ("UTF-32", marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect()),
        ("CRLF", windows.clone().into()),
        ("CR", text.replace('\n', "\r").into()),
        ("DOS end mark", format!("{windows}\u{1a}").into()),
        ("no last newline", text.trim_end().into()),
        ("trailing spaces", text.replace('\n', " \t\n").into()),
        ("tabs", text.replace(' ', "\t").into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        ("curly quotes", text.replace(" \"", " “").replace('"', "”").replace('\'', "’").into()),
        ("decomposed accents", text.replace('é', "e\u{301}").replace('è', "e\u{300}").into()),
        ("#! line", text.replace("# Café", "#!/usr/bin/env pomsh").into()),
    ]
}

#[test]
fn every_form_gives_the_same_results() {
    for (form, bytes) in forms(SESSION) {
        for run in from_file_and_pipe(&bytes, &[]) {
            assert_eq!((run.stdout.as_str(), run.stderr.as_str()), (RESULTS, ""), "{form}");
        }
    }
}

#[test]
fn every_form_puts_an_error_in_the_same_place() {
    for (form, bytes) in forms(&format!("{SESSION}café ; b\n")) {
        for run in from_file_and_pipe(&bytes, &["--json"]) {
            let error = records(&run).pop().unwrap();
            assert_eq!([&error["line"], &error["column"]], [10, 6], "{form}");
        }
    }
}

#[test]
fn windows_1252_is_read_with_one_note() {
    let padding = "# filler\n".repeat(20_000);
    for run in from_file_and_pipe(&windows_1252(&format!("# é\n{padding}{SESSION}")), &[]) {
        assert_eq!((run.status, run.stdout.as_str()), (Some(0), RESULTS));
        assert!(
            run.stderr.ends_with("read as Windows-1252\n") && run.stderr.lines().count() == 1,
            "{}",
            run.stderr
        );
    }
}

#[test]
fn mixed_encodings_are_refused_by_line_however_far_apart() {
    for gap in [0, 20_000] {
        let padding = "# filler\n".repeat(gap);
        let (modern, legacy) = ("café\n".as_bytes(), &windows_1252("café\n")[..]);
        for (parts, line) in
            [([modern, padding.as_bytes(), legacy], gap + 2), ([legacy, padding.as_bytes(), modern], 1)]
        {
            for run in from_file_and_pipe(&parts.concat(), &[]) {
                assert_eq!(run.status, Some(2));
                assert!(run.stderr.contains(&format!("line {line} is not UTF-8")), "{}", run.stderr);
            }
        }
    }
}

#[test]
fn a_stray_control_character_has_a_place_and_does_not_make_the_file_binary() {
    for run in from_file_and_pipe(format!("{SESSION}a . \0b\n").as_bytes(), &["--json"]) {
        let error = records(&run).pop().unwrap();
        assert!(error["line"] == 10 && error["message"].as_str().unwrap().contains("U+0000"), "{error}");
    }
}

#[test]
fn utf16_that_is_cut_short_is_named() {
    let bytes = utf16("\u{feff}a . b", u16::to_le_bytes);
    for run in from_file_and_pipe(&bytes[..bytes.len() - 1], &[]) {
        assert!(run.status == Some(2) && run.stderr.contains("not valid UTF-16"), "{}", run.stderr);
    }
}

#[test]
fn a_file_with_nothing_in_it_succeeds() {
    for bytes in [&b""[..], b"\xef\xbb\xbf", b"\xff\xfe", b"\r\n", b"#!"] {
        assert_eq!(from_file_and_pipe(bytes, &[]).map(quiet), ["", "", ""]);
    }
}
