//! The session files, the cases and the transcripts in the docs all do what they say.

mod common;

use common::{finish, in_project, pomsh, statements};
use std::fs;
use std::path::PathBuf;

fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(in_project(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<PathBuf> =
        paths.filter(|path| path.extension().is_some_and(|own| own == extension)).collect();
    paths.sort();
    assert!(!paths.is_empty(), "no .{extension} file in {folder}");
    paths
}

#[test]
fn sessions_print_their_snapshots() {
    for path in files("sessions", "pomsh") {
        let run = finish(pomsh().arg("--echo").arg(&path), "");
        assert_eq!(run.status, Some(0), "{}: {}", path.display(), run.stderr);
        insta::assert_snapshot!(path.file_stem().unwrap().to_str().unwrap(), run.stdout);
    }
}

#[test]
fn every_case_holds() {
    for path in files("tests/cases", "pomsh") {
        let run = finish(pomsh().arg("--json").arg(&path), "");
        assert_eq!(run.status, Some(0), "{}: {}", path.display(), run.stderr);
        let asserts =
            fs::read_to_string(&path).unwrap().lines().filter(|line| line.starts_with("assert ")).count();
        assert_eq!(run.stdout.matches(r#""passed":true"#).count(), asserts, "{}", path.display());
    }
}

/// The `pomsh` blocks of a page are one session, run in an empty folder.
#[test]
fn transcripts_are_real() {
    let mut blocks = 0;
    for path in files("docs", "md").into_iter().chain([in_project("README.md")]) {
        let page = fs::read_to_string(&path).unwrap();
        let transcripts: Vec<&str> =
            page.split("```pomsh\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
        let (transcript, folder) = (transcripts.concat(), tempfile::tempdir().unwrap());
        let run =
            finish(pomsh().arg("--echo").env_remove("COLUMNS").current_dir(&folder), statements(&transcript));
        assert_eq!(run.status, Some(0), "{}: {}", path.display(), run.stderr);
        assert_eq!(run.stdout, transcript, "{}", path.display());
        blocks += transcripts.len();
    }
    assert!(blocks > 30, "only {blocks} transcripts were found");
}
