//! Lean accepts the exports, and refuses them once their statements are changed.

use crate::common::{in_project, statements};
use crate::random::{FORKS, TESTS, THREADS, WORDS};
use crate::{export, export_in};
use fastrand::Rng;
use pomsh::Session;
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

/// What Lean says of `file`. Only its exit status tells whether it has accepted it.
fn lean(file: &str) -> Result<String, String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file.lean");
    fs::write(&path, file).unwrap();
    let program = env::var_os("POMSH_LEAN").unwrap_or("lean".into());
    let output = Command::new(program).arg(&path).output().expect("Lean is not installed");
    let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    if output.status.success() { Ok(said) } else { Err(format!("{said}\nSee {}", folder.keep().display())) }
}

/// Accepted without a warning, such as that for `sorry`.
fn accept(file: &str) {
    assert_eq!(lean(file).unwrap_or_else(|said| panic!("{said}")), "");
}

fn files(folder: &str, extension: &str) -> BTreeSet<PathBuf> {
    let paths = fs::read_dir(in_project(folder)).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|own| own == extension)).collect()
}

/// Checks all of `lean/`, the models too, and after it each export in a namespace of its own.
fn accept_together(exports: impl IntoIterator<Item = String>) {
    let mut file =
        String::from_iter(files("lean", "lean").iter().map(|path| fs::read_to_string(path).unwrap()));
    file += "end Checker\nend\n";
    for (number, export) in BTreeSet::from_iter(exports).iter().enumerate() {
        let own = &export[export.find("/-! # The evidence").unwrap()..];
        file += &format!("namespace Case{number}\nnamespace Pomsh\n{own}end Case{number}\n");
    }
    accept(&file);
}

/// The export, unless the value has none.
fn try_export(session: &mut Session, value: &str) -> Option<String> {
    let outcome = export_in(session, value);
    outcome
        .inspect_err(|error| assert!(!error.to_string().contains("fault in pomsh"), "{value}: {error}"))
        .ok()
}

/// Those of each certified claim and lemma in `script`.
fn exports_of(script: &str) -> Vec<String> {
    let mut whole = Vec::<String>::new();
    for line in script.lines().filter(|line| !line.trim_start().starts_with('#')) {
        match whole.last_mut() {
            Some(last) if line.starts_with([' ', '}', ']', ')']) => last.extend(["\n", line]),
            _ => whole.push(line.into()),
        }
    }
    let mut session = Session::new();
    // Some statements are long searches, or are there to reach a limit. Those have no proofs.
    session.run(":set timeout 2").unwrap();
    let mut exports = Vec::new();
    for statement in &whole {
        let (word, rest) = statement.split_once(' ').unwrap_or_default();
        if matches!(word, "let" | "operator" | "lemma" | ":use") {
            // It fails if it needs a file, or a command that was left out.
            session.run(statement).ok();
        }
        let value = match word {
            "lemma" => rest.split(':').next().unwrap(),
            "assert" | "trace" => rest,
            ":export" => rest.split_once(".lean ").unwrap_or_default().1,
            _ => statement,
        };
        exports.extend(try_export(&mut session, value));
    }
    exports
}

#[test]
#[ignore = "needs Lean"]
fn the_proofs_of_the_sessions_and_the_manual() {
    let mut exports = Vec::new();
    for path in files("sessions", "pomsh") {
        exports.extend(exports_of(&fs::read_to_string(path).unwrap()));
    }
    let of_sessions = exports.len();
    for path in files("docs", "md").into_iter().chain([in_project("README.md")]) {
        let page = fs::read_to_string(path).unwrap();
        let blocks = page.split("```pomsh\n").skip(1).map(|rest| rest.split("```").next().unwrap());
        exports.extend(exports_of(&statements(&String::from_iter(blocks))));
    }
    assert!(of_sessions >= 15 && exports.len() >= of_sessions + 15, "{of_sessions} of {}", exports.len());
    accept_together(exports);
}

#[test]
#[ignore = "needs Lean"]
fn random_claims() {
    const OF_EACH_KIND: usize = 15;
    let kinds: [fn(&mut Rng) -> String; 8] = [
        |rng| WORDS.relation("<=", rng),
        |rng| THREADS.relation("<=", rng),
        |rng| FORKS.relation("<=", rng),
        |rng| THREADS.relation("refines", rng),
        |rng| TESTS.relation("<=", rng) + " given theory { tests p, q }",
        |rng| WORDS.under_a_row("", rng),
        |rng| THREADS.under_a_row("", rng),
        |rng| TESTS.under_a_row("tests p, q; ", rng),
    ];
    let mut rng = Rng::with_seed(1);
    let mut exports = Vec::new();
    for (number, kind) in kinds.into_iter().enumerate() {
        let tries = (0..40 * OF_EACH_KIND).filter_map(|_| try_export(&mut Session::new(), &kind(&mut rng)));
        exports.extend(tries.take(OF_EACH_KIND));
        assert_eq!(exports.len(), (number + 1) * OF_EACH_KIND);
    }
    accept_together(exports);
}

#[test]
#[ignore = "needs Lean"]
fn every_connective_and_any_name() {
    let keywords = fs::read_to_string(in_project("src/render/lean/keywords.txt")).unwrap();
    let odd = [
        "K", "K'", "u", "1", "_", "a-/b", "/-", "--", "a b", "a.b", "«", "»", "λ", "ρ", "é", "∗", "h1",
        "step1", "fact1", "threads", "claim", "Pomsh", "Checker", "Evidence", "IsTest", "not_p", "test_p",
    ];
    let sum = |names: &[&str]| Vec::from_iter(names.iter().map(|name| format!("\"{name}\""))).join(" + ");
    let keywords = sum(&Vec::from_iter(keywords.split_whitespace()));
    let named = [
        format!("{keywords} <= ({keywords}) . 1"),
        format!("p . a . ({0}) <= a . p . ({0})* given theory {{ tests p; p . a . ~p == 0 }}", sum(&odd)),
    ];
    let scripts = include_str!("claims.pomsh").split("\n\n").skip(1).map(str::trim);
    accept_together(named.iter().map(String::as_str).chain(scripts).map(export));
}

#[test]
#[ignore = "needs Lean"]
fn a_file_stands_alone_on_the_standard_axioms() {
    for claim in [
        "a <= a",
        "forall x, y, z: x . z <= z . y implies x* . z <= z . y*",
        "p . a* <= a* . p given theory { tests p; p . a . ~p == 0 }",
        "(a + b)* || c <= a* || c + (a + b)* . b . (a + b)* || c",
        "(a || b) . (c || d) refines a . c || b . d",
    ] {
        let said =
            lean(&(export(claim) + "#print axioms Pomsh.claim\n")).unwrap_or_else(|said| panic!("{said}"));
        let axioms = said.split(['[', ']']).nth(1).unwrap_or_default().split_terminator(',');
        let is_standard = |axiom: &str| ["propext", "Classical.choice", "Quot.sound"].contains(&axiom.trim());
        assert!(said.starts_with("'Pomsh.claim' ") && { axioms }.all(is_standard), "{claim}: {said}");
    }
}

#[test]
#[ignore = "needs Lean"]
fn a_changed_statement_is_refused() {
    let file = export("forall x, y, z: x . z <= z . y implies x* . z <= z . y*");
    let changes = [
        (": x∗ * z ≤ z * y∗ := by", ": z * y∗ ≤ x∗ * z := by"),
        ("(h1 : x * z ≤ z * y)", "(h1 : x * z ≤ y * z)"),
    ];
    for (old, new) in changes {
        assert!(lean(&file.replace(old, new)).unwrap_err().contains("mismatch"), "{new}");
    }

    // With the evidence changed to match, it is the kernel that refuses.
    let file = export("(a . a)* <= a*");
    let (fixed, own) = file.split_once("namespace Evidence").unwrap();
    let own = own.replace("Term := loop t1\n", "Term := seq t1 (loop t1)\n").replace("≤ a∗", "≤ a * a∗");
    assert!(lean(&format!("{fixed}namespace Evidence{own}")).unwrap_err().contains("`decide`"));
}
