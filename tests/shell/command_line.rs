//! Flags, streams and exit statuses.

use crate::common::{finish, pomsh, script};
use crate::folder::Folder;
use crate::{quiet, records};
use serde_json::json;
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

const FAILS: &str = "assert a == b\n";
const TOO_BIG: &str = "a^99999999999\n";
const WRONG: &str = "a b\n";

#[test]
fn files_text_and_standard_input_run_in_order_in_one_session() {
    let folder = Folder::new();
    folder.write("one.pomsh", "let e = e . b").write("two.pomsh", "e");
    let run =
        folder.run(&["-e", "let e = a", "one.pomsh", "-", "-e", "let e = e*", "two.pomsh"], "let e = e + c");
    assert_eq!(quiet(run), "(a . b + c)*\n");
}

#[test]
fn piped_input_follows_files_only_with_the_flag() {
    assert_eq!(quiet(script(&["-e", "let e = a"], "e")), "");
    assert_eq!(quiet(script(&["-i", "-e", "let e = a"], "e")), "a\n");
}

#[test]
fn the_exit_status_is_the_first_that_applies() {
    for (statements, status) in [
        (&[][..], 0),
        (&["a == b\n"], 0),
        (&[FAILS], 1),
        (&["assert not finite_support(a*, modulo = none)\n"], 1),
        (&[FAILS, TOO_BIG], 3),
        (&[TOO_BIG, FAILS], 3),
        (&[WRONG, TOO_BIG, FAILS], 2),
        (&[FAILS, TOO_BIG, WRONG], 2),
        (&[FAILS, ":quit\n", WRONG], 1),
    ] {
        assert_eq!(script(&["--keep-going"], &statements.concat()).status, Some(status), "{statements:?}");
    }
}

#[test]
fn only_a_failed_assert_lets_the_run_go_on_unasked() {
    for (trouble, without_flag) in [(FAILS, "x\ny\n"), (TOO_BIG, "x\n"), (WRONG, "x\n")] {
        let text = format!("x\n{trouble}y");
        assert_eq!(script(&[], &text).stdout, without_flag);
        assert_eq!(script(&["-e", "x", "-e", trouble, "-e", "y"], "").stdout, without_flag);
        assert_eq!(script(&["--keep-going"], &text).stdout, "x\ny\n");
    }
}

#[test]
fn bad_usage_is_status_two() {
    for flags in [
        &["--frobnicate"][..],
        &["-e"],
        &["--color", "pink"],
        &["--timeout", "0"],
        &["--timeout=nan"],
        &["--max-states=many"],
        &["--max-memory=99999999"],
    ] {
        let run = script(flags, "a");
        assert_eq!((run.status, run.stdout.as_str()), (Some(2), ""), "{flags:?}");
        assert!(run.stderr.starts_with("error: "), "{}", run.stderr);
    }
}

#[test]
fn help_and_version_go_to_standard_output() {
    assert!(quiet(script(&["--help"], "")).contains("--max-states"));
    assert_eq!(quiet(script(&["--version"], "")), format!("pomsh {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn json_has_one_object_for_each_result() {
    let text = "let e = a . b\ndelta(e, a)\n:list\n(a ||\n b) <= a\npomsets(1 + e, 2)\nsize(e)\nassert not a == a\n\
                grammar { S -> a }\nautomaton { accept q }\ntrace delta(a, a)\na . b c\na^99999999999";
    let expected = [
        json!({"line": 2, "kind": "expression", "text": "1 . b"}),
        json!({"line": 4, "kind": "verdict", "text": "false", "witness": "a || b"}),
        json!({"line": 6, "kind": "list", "items": ["1", "a . b"]}),
        json!({"line": 7, "kind": "number", "text": "2"}),
        json!({"line": 8, "kind": "verdict", "text": "false", "passed": false}),
        json!({"line": 9, "kind": "grammar", "text": "grammar { S -> a }"}),
        json!({"line": 10, "kind": "automaton", "text": "automaton { start q; accept q }"}),
        json!({"line": 11, "kind": "expression", "text": "1"}),
        json!({"line": 12, "kind": "error", "column": 7}),
        json!({"line": 13, "kind": "limit", "column": 1}),
    ];
    let found = records(&script(&["--json", "--keep-going", "--color=always", "--echo"], text));
    assert_eq!(found.len(), expected.len());
    for (record, fields) in found.iter().zip(&expected) {
        assert!(fields.as_object().unwrap().iter().all(|(name, value)| record[name] == *value), "{record}");
    }
    assert!(found[7]["steps"][0].is_string() && found[8]["message"].is_string());
}

#[test]
fn echo_makes_a_handout() {
    let handout =
        quiet(script(&["--echo"], "#!/usr/bin/env pomsh\n# Title\n\nlet e = a +\n  b\nsize(e)  # two\n"));
    assert_eq!(handout, "# Title\n\n> let e = a +\n    b\n> size(e)  # two\n2\n");
}

#[test]
fn pause_without_a_terminal_only_echoes() {
    assert_eq!(quiet(script(&["--pause"], "a\nb\n")), "> a\na\n> b\nb\n");
}

#[test]
fn colour_reaches_a_pipe_only_on_request() {
    for (choice, variable, coloured) in [
        ("auto", "UNRELATED", false),
        ("auto", "NO_COLOR", false),
        ("auto", "CLICOLOR_FORCE", true),
        ("never", "CLICOLOR_FORCE", false),
        ("always", "NO_COLOR", true),
    ] {
        let run = finish(pomsh().args(["--color", choice]).env(variable, "1"), "a . b\na b");
        assert_eq!(
            [run.stdout, run.stderr].map(|text| text.contains('\x1b')),
            [coloured; 2],
            "{choice} {variable}"
        );
    }
}

#[test]
fn another_program_can_converse_through_pipes() {
    let mut child = pomsh().stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut questions, answers) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let mut answers = BufReader::new(answers).lines();
    let long = format!("size({}a)\n", "a .\n".repeat(400_000));
    for (question, answer) in
        [("let e = a . b\nsize(e)\n", "2"), (&long, "400001"), ("e +\nc\n", "a . b + c")]
    {
        questions.write_all(question.as_bytes()).unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
    }
    drop(questions);
    assert!(child.wait().unwrap().success());
}

#[test]
fn input_that_ends_too_early_is_an_error() {
    for text in ["(a", "a +\n", "grammar {\n S -> a\n", "let e ="] {
        assert_eq!(script(&[], text).status, Some(2), "{text}");
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = pomsh().args(["-e", "a^100000", "-e", WRONG]).stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_gets_one_line() {
    let full = || std::fs::File::options().write(true).open("/dev/full").unwrap();
    for flags in [&["--keep-going"][..], &["--json"]] {
        let output = pomsh().args(flags).args(["-e", "a\nb"]).stdout(full()).output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert_eq!(output.stderr, b"error: cannot write the results: no space left on device\n");
    }
    assert_eq!(pomsh().args(["-e", WRONG]).stderr(full()).status().unwrap().code(), Some(2));
}

#[test]
fn what_cannot_be_read_gets_one_line() {
    let folder = Folder::new();
    folder.write("notes/a", "").write("picture.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01\0");
    for (name, why) in [
        ("gone", "no such file or folder"),
        ("notes", "it is a folder"),
        ("picture.png", "it is a binary file, not text"),
    ] {
        for run in [folder.run(&[name], ""), folder.script(&format!(":load {name}"))] {
            assert_eq!((run.status, run.stderr), (Some(2), format!("error: cannot read `{name}`: {why}\n")));
        }
    }
}

#[test]
fn methods_are_named_and_can_be_turned_off() {
    let method = |flags: &[&str], question| {
        records(&script(&[&["--json"], flags].concat(), question))[0]["method"].clone()
    };
    assert_eq!(method(&[], "a + b == b + a"), "identities");
    assert_eq!(method(&[], "(a + b)! == a! || b!"), "kinds");
    assert_eq!(method(&["--without", "identities,kinds", "--without", "enumeration"], "a <= b"), "triples");
    assert_eq!(method(&[], ":set without reflexivity, beam, direct\na . b refines a || b"), "net");
    assert_eq!(method(&["--without", "direct"], ":set without none\na . b refines a || b"), "direct");
    for run in [script(&["--without", "kinds,guess"], ""), script(&[], ":set without guess")] {
        assert_eq!(run.status, Some(2));
        assert!(run.stderr.contains("guess") && run.stderr.contains("labelling, chart"), "{}", run.stderr);
    }
}
