//! `:draw` and `:export`. The tests that need Graphviz or LaTeX run with `--ignored`.

mod common;

use common::{Run, finish, in_project, pomsh};
use std::fs;
use std::path::Path;
use std::process::Command;
use tempfile::{TempDir, tempdir};
use unicode_width::UnicodeWidthStr;

const AUTOMATA: [&str; 9] = [
    "Recipe",
    "A0",
    "A1",
    "A2",
    "Silent",
    "automaton((a || b)* . c!)",
    "automaton(All)",
    "automaton(0)",
    "automaton((0 || a) + b)",
];

const AWKWARD_LETTERS: [&str; 9] = [
    r"\N",
    r"ends in \",
    r"\input{x}%$&#_^~",
    "<b>|</b>",
    "&amp; &lt; &#65;",
    "[1] -- ?` ''",
    "é ñ ß Ł ǘ",
    "αΩ ∥ →",
    "中文 😀",
];

/// The paper's definitions, without the assertions about them.
fn definitions() -> String {
    let paper = fs::read_to_string(in_project("tests/cases/paper.pomsh")).unwrap();
    paper.lines().filter(|line| !line.starts_with("assert")).flat_map(|line| [line, "\n"]).collect()
}

fn run_in(folder: &Path, flags: &[&str], statements: &str) -> Run {
    finish(pomsh().current_dir(folder).env_remove("COLUMNS").args(flags), definitions() + statements)
}

fn draw(value: &str, columns: usize, ascii: &str) -> String {
    let statements = format!("{}:set ascii {ascii}\n:draw {value}", definitions());
    let run = finish(pomsh().env("COLUMNS", columns.to_string()), statements);
    assert_eq!(run.status, Some(0), "{run:?}");
    run.stdout
}

/// A new folder with `file` in it, and the notes about it.
fn export(file: &str, value: &str) -> (TempDir, String) {
    let folder = tempdir().unwrap();
    let run = run_in(folder.path(), &[], &format!(":export {file} {value}"));
    assert_eq!((run.status, run.stdout.as_str()), (Some(0), ""), "{value}: {run:?}");
    (folder, run.stderr)
}

fn exported(file: &str, value: &str) -> String {
    fs::read_to_string(export(file, value).0.path().join(file)).unwrap()
}

fn exported_with(settings: &str, file: &str, value: &str) -> String {
    let folder = tempdir().unwrap();
    let run = run_in(folder.path(), &[], &format!("{settings}\n:export {file} {value}"));
    assert_eq!(run.status, Some(0), "{run:?}");
    fs::read_to_string(folder.path().join(file)).unwrap()
}

/// The lines of text in an SVG file.
fn texts(svg: &str) -> Vec<String> {
    let text =
        |line: &str| line.split('<').filter_map(|piece| Some(piece.split_once('>')?.1)).collect::<String>();
    let lines = svg.lines().filter(|line| line.starts_with("<text")).map(text);
    lines.map(|line| line.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")).collect()
}

fn awkward_values() -> [String; 3] {
    let letters = AWKWARD_LETTERS.map(|letter| format!("\"{letter}\""));
    [
        letters.join(" || "),
        format!("automaton(({})*)", letters.join(" + ")),
        "automaton { accept état_1'; delta(état_1', a) = 状態; gamma(状態, 状態, 状態) = node }".into(),
    ]
}

/// `x0 · (y0 ∥ x1 · (y1 ∥ …))`.
fn nested(depth: usize) -> String {
    (0..depth).map(|level| format!("x{level} . (y{level} || ")).collect::<String>() + "z" + &")".repeat(depth)
}

#[test]
fn a_pomset_is_drawn_with_its_threads_stacked() {
    insta::assert_snapshot!(draw("a . (b . (c || d || e1) || f) . (g || h)", 80, "off"));
}

#[test]
fn a_narrow_drawing_folds_and_sets_parts_aside() {
    insta::assert_snapshot!(draw(&format!("first^5 . {}", nested(4)), 32, "off"));
}

#[test]
fn a_table_gives_up_columns_as_it_gets_narrower() {
    insta::assert_snapshot!([80, 50, 24].map(|columns| draw("(a || b) . c!", columns, "off")).join("\n"));
}

#[test]
fn drawings_fit_the_width_and_lose_no_event() {
    let long = format!("\"{}\"", "漢".repeat(70));
    let pomset = format!("(w^30 || 漢^25 . {long} || {}) . w^(9)", nested(20));
    for (columns, ascii) in
        [16, 21, 40, 80].into_iter().flat_map(|columns| [(columns, "on"), (columns, "off")])
    {
        let diagram = draw(&pomset, columns, ascii);
        let events = ['w', '漢', 'x', 'y', 'z'].map(|letter| diagram.matches(letter).count());
        assert_eq!(events, [39, 95, 20, 20, 1], "{diagram}");
        let table = draw(&format!("({long} || a . b)* . c! + d^40"), columns, ascii);
        for line in diagram.lines().chain(table.lines()) {
            assert!(line.width() <= columns, "wider than {columns}: {line}");
            assert!(ascii == "off" || line.replace('漢', "").is_ascii(), "{line}");
        }
    }
}

#[test]
fn pictures_obey_the_output_limit() {
    let folder = tempdir().unwrap();
    for statement in
        [":draw a^900", ":draw a^900 + b", ":export x.dot a^(30) . b^(30)", ":export x.tex a^900 + b"]
    {
        let run = run_in(folder.path(), &["--max-output", "2000"], statement);
        assert_eq!((run.status, run.stdout.as_str()), (Some(3), ""), "{statement}: {run:?}");
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn a_very_deep_pomset_is_no_trouble() {
    let pomset = nested(20_000);
    assert_eq!(draw(&pomset, 80, "on").matches('y').count(), 20_000);
    assert_eq!(exported("deep.dot", &pomset).matches("->").count(), 40_000);
}

#[test]
fn a_fork_is_two_threads_and_a_dashed_continuation() {
    insta::assert_snapshot!(exported("recipe.DOT", "Recipe"));
}

#[test]
fn each_of_several_forks_has_its_own_dot() {
    let source = exported_with(":set convention paper", "x.dot", "(a || b) + (c || d)");
    assert_eq!(
        ["shape=point", "dashed", "lnormal", "rnormal"].map(|mark| source.matches(mark).count()),
        [2; 4]
    );
}

#[test]
fn the_pictures_in_the_docs_are_current() {
    for (file, legend, e) in [
        ("recipe.svg", "on", "prepare . (bake || caramelise) . glaze"),
        ("compact.svg", "off", "(a . b!)* . (c || d*)"),
    ] {
        let drawn = exported_with(&format!(":set legend {legend}"), file, &format!("automaton({e})"));
        let path = in_project("docs").join(file);
        if std::env::var_os("UPDATE_DOCS").is_some() {
            fs::write(&path, &drawn).unwrap();
        }
        assert!(fs::read_to_string(path).unwrap() == drawn, "{file} is out of date; test with UPDATE_DOCS=1");
    }
}

#[test]
fn a_tangled_automaton_is_compact_unless_the_setting_says_otherwise() {
    let (simple, tangled) = ("automaton(a || b)", "automaton((a || b)* . c)");
    for (convention, value, forks, tops) in
        [("auto", simple, 0, 1), ("auto", tangled, 2, 3), ("compact", simple, 1, 3), ("paper", tangled, 0, 1)]
    {
        for (file, fork, top) in [("x.svg", "∥", "⊤"), ("x.dot", "∥", "⊤"), ("x.tex", "\\parallel", "\\top")]
        {
            let source =
                exported_with(&format!(":set legend off\n:set convention {convention}"), file, value);
            assert_eq!([fork, top].map(|mark| source.matches(mark).count()), [forks, tops], "{source}");
        }
    }
}

#[test]
fn the_legend_is_there_until_it_is_turned_off() {
    for (file, dagger) in [("x.svg", "†"), ("x.dot", "†"), ("x.tex", "dagger")] {
        let has_legend =
            |switch| exported_with(&format!(":set legend {switch}"), file, "automaton(a!)").contains(dagger);
        assert_eq!(["on", "off"].map(has_legend), [true, false], "{file}");
    }
}

#[test]
fn a_picture_keeps_to_the_text_width() {
    let width = |setting: &str| {
        let svg =
            exported_with(&format!(":set legend off\n:set textwidth {setting}"), "x.svg", "automaton(a^8)");
        svg.split("width=\"").nth(1).unwrap().split('"').next().unwrap().parse::<f64>().unwrap() / 45.0
    };
    let [narrow, same, wide] = ["8.5cm", "241.8pt", "20"].map(width);
    assert!(narrow <= 8.9 && narrow == same && (12.0..=20.0).contains(&wide), "{narrow}, {same}, {wide}");
    for setting in ["textwidth 1cm", "textwidth NaN", "textwidth 12em", "convention tidy"] {
        assert_eq!(finish(&mut pomsh(), format!(":set {setting}")).status, Some(2), "{setting}");
    }
}

#[test]
fn svg_needs_no_graphviz_and_keeps_letters_as_text() {
    for value in &awkward_values()[..2] {
        let folder = tempdir().unwrap();
        let statements = format!(":set legend off\n:export x.svg {value}");
        assert_eq!(
            finish(pomsh().current_dir(&folder).env("PATH", folder.path()), statements).status,
            Some(0)
        );
        let shown = texts(&fs::read_to_string(folder.path().join("x.svg")).unwrap()).concat();
        for letter in AWKWARD_LETTERS {
            assert!(shown.contains(&format!("\"{letter}\"")), "{letter} in {shown}");
        }
    }
}

#[test]
fn a_tex_file_that_pomsh_did_not_write_is_kept() {
    let folder = tempdir().unwrap();
    let (path, read) =
        (folder.path().join("paper.tex"), |name: &str| fs::read_to_string(folder.path().join(name)).unwrap());
    let export = || run_in(folder.path(), &[], ":export paper.tex a + b").stderr;
    fs::write(&path, "my paper").unwrap();
    assert!(export().contains("kept as `paper.tex.bak`"));
    assert_eq!(export(), "");
    let edited = read("paper.tex").replace("% END BODY", "A remark.\n% END BODY");
    fs::write(&path, &edited).unwrap();
    assert!(export().contains("kept as `paper.tex.bak2`"));
    assert_eq!([read("paper.tex.bak"), read("paper.tex.bak2")], ["my paper".into(), edited]);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
}

#[test]
fn bot_is_never_drawn() {
    for automaton in AUTOMATA {
        let source = exported("x.dot", automaton);
        assert!(!source.contains("bot") && !source.contains('⊥'), "{source}");
    }
    assert!(export("x.dot", "(0 || a) + b").1.contains("leaves out 1 fork"));
}

#[test]
fn a_hasse_diagram_has_only_the_covering_pairs() {
    assert_eq!(exported("x.dot", "a . (b || c . d) . (f || g)").matches("->").count(), 7);
}

#[test]
fn a_trace_is_equations_or_a_tree() {
    let both = exported("x.tex", "trace delta(a . b, a)") + &exported("x.tex", "trace a || b in A0");
    let lines = both.lines().filter(|line| !line.contains("checksum"));
    insta::assert_snapshot!(Vec::from_iter(lines).join("\n"));
}

#[test]
fn latex_is_ascii_and_defines_nothing() {
    for value in awkward_values() {
        let source = exported("x.tex", &value);
        assert!(
            source.is_ascii()
                && !["\\input", "\\def", "\\newcommand"].iter().any(|word| source.contains(word))
        );
    }
    assert!(export("x.tex", "中").1.contains("[U+4E2D]"));
}

#[test]
fn what_is_too_large_to_draw_is_written_out() {
    assert!(export("x.tex", "a^300").1.contains("only its formula"));
    assert!(export("x.tex", "automaton(a^400)").1.contains("transitions are listed"));
}

#[test]
fn a_failed_export_says_why_and_leaves_the_file_alone() {
    for (file, value, reason) in [
        ("x.jpg", "a", "`.dot`, `.svg`, `.pdf`, `.png`, `.tex` or `.lean`"),
        ("x.dot", "trace delta(a, a)", "only be exported as `.tex`"),
        ("x.dot", "a in b", "this is a verdict"),
        ("x.tex", "Unknown", "unknown name"),
        ("x.tex", "(a + b)^200000", "too large to typeset"),
        ("x.svg", "a^9000", "`.dot` has no such limit"),
        ("x.pdf", "a", "apt install graphviz"),
    ] {
        let folder = tempdir().unwrap();
        fs::write(folder.path().join(file), "before").unwrap();
        let run = finish(
            pomsh().current_dir(&folder).env("PATH", folder.path()),
            format!(":export {file} {value}"),
        );
        assert!(run.status == Some(2) && run.stderr.contains(reason), "{value}: {run:?}");
        assert_eq!(fs::read_to_string(folder.path().join(file)).unwrap(), "before");
    }
    let run = run_in(tempdir().unwrap().path(), &[], ":export missing/x.dot a");
    assert!(run.stderr.contains("cannot write `missing/x.dot`: no such file or folder"), "{run:?}");
}

/// Exports a picture through a shell script that stands in for Graphviz.
#[cfg(unix)]
fn with_fake_dot(script: &str, timeout: &str) -> (TempDir, Run) {
    let folder = tempdir().unwrap();
    // Written by another process: a file that this one had open could be busy when it is run.
    let install = "printf '#!/bin/sh\\n%s\\n' \"$0\" > dot && chmod +x dot";
    assert!(
        Command::new("sh").args(["-c", install, script]).current_dir(&folder).status().unwrap().success()
    );
    let path = format!("{}:{}", folder.path().display(), std::env::var("PATH").unwrap());
    let run = finish(
        pomsh().current_dir(&folder).env("PATH", path).args(["--timeout", timeout]),
        ":export x.png a",
    );
    assert!(!folder.path().join("x.png").exists());
    (folder, run)
}

#[test]
#[cfg(unix)]
fn a_timeout_kills_graphviz() {
    let (folder, run) = with_fake_dot("echo $$ > pid; exec sleep 60", "2");
    assert_eq!(run.status, Some(3), "{run:?}");
    let is_alive =
        Command::new("sh").args(["-c", "kill -0 $(cat pid)"]).current_dir(&folder).output().unwrap();
    assert!(!is_alive.status.success());
}

#[test]
#[cfg(unix)]
fn a_complaint_of_graphviz_is_passed_on() {
    let (_, run) = with_fake_dot("echo half; echo no such format >&2; exit 1", "60");
    assert!(run.status == Some(2) && run.stderr.contains("failed: no such format"), "{run:?}");
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_every_format() {
    let long = format!("automaton(\"{}\")", "long ".repeat(5000));
    let values = AUTOMATA.into_iter().chain(["U", "1", &long]).map(String::from).chain(awkward_values());
    for value in values {
        for (file, signature) in [("x.pdf", &b"%PDF"[..]), ("x.png", b"\x89PNG")] {
            assert!(
                fs::read(export(file, &value).0.path().join(file)).unwrap().starts_with(signature),
                "{value}"
            );
        }
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_shows_letters_as_they_are() {
    let (folder, _) = export("x.dot", &awkward_values()[0]);
    let drawn = Command::new("dot").args(["-Tsvg", "x.dot"]).current_dir(&folder).output().unwrap();
    let mut svg = String::from_utf8(drawn.stdout).unwrap();
    for (entity, c) in
        [("&quot;", "\""), ("&lt;", "<"), ("&gt;", ">"), ("&#45;", "-"), ("&#39;", "'"), ("&amp;", "&")]
    {
        svg = svg.replace(entity, c);
    }
    for letter in AWKWARD_LETTERS {
        assert!(svg.contains(&format!(">\"{letter}\"</text>")), "{letter} in {svg}");
    }
}

/// Compiles `x.tex`, and checks that nothing runs off the page or is missing from it.
fn compile(folder: &Path, what: &str) {
    let mut pdflatex = Command::new("pdflatex");
    pdflatex
        .args(["-interaction=batchmode", "-halt-on-error", "-no-shell-escape", "x.tex"])
        .current_dir(folder);
    let succeeded = pdflatex.output().expect("pdflatex is installed").status.success();
    let log = String::from_utf8_lossy(&fs::read(folder.join("x.log")).unwrap()).into_owned();
    let is_clean = !["Overfull", "Missing character"].iter().any(|warning| log.contains(warning));
    assert!(succeeded && is_clean && folder.join("x.pdf").exists(), "{what:.200}\n{log}");
}

fn compile_each<S: AsRef<str>>(values: impl IntoIterator<Item = S>) {
    values.into_iter().for_each(|value| compile(export("x.tex", value.as_ref()).0.path(), value.as_ref()));
}

#[test]
#[ignore = "needs LaTeX"]
fn latex_compiles_pictures() {
    compile_each(AUTOMATA.into_iter().chain([
        "U",
        "1",
        "a^(100)",
        "a^40",
        "automaton((a + b)* . a . (a + b)^3)",
    ]));
    compile_each(awkward_values());
}

#[test]
#[ignore = "needs LaTeX"]
fn latex_compiles_values_and_traces() {
    compile_each([
        "a**!* + 0",
        "grammar(Recipe)",
        "size(U)",
        "pomsets(e*, 9)",
        "pomsets(0, 1)",
        "derivatives(e*)",
        "support(A0)",
        "roundtrip((a || b)*)",
        "trace gamma((a || b)* . c + a!, a, b)",
        "trace U . U in e*",
        "trace a^3 . b^3 in grammar(A2)",
        "trace a . c in a . b",
        "trace expression(automaton((a || b)* . c!))",
        "trace well_nested(A0)",
        "trace (a || b)! == a! || b!",
    ]);
    let [pomset, ..] = awkward_values();
    compile_each([format!("trace {pomset} in ({pomset})*")]);
}

#[test]
#[ignore = "needs LaTeX"]
fn latex_compiles_large_things() {
    let long = format!("\"{}\"", "W{".repeat(4000));
    compile_each([
        "(alpha + beta)^5000".into(),
        "automaton(a^400)".into(),
        "trace a^60 in a*".into(),
        "trace a^300 in a*".into(),
        "trace a^30 . b^30 in A2".into(),
        format!("{}a{}", "(".repeat(400), ")* + b".repeat(400)),
        format!("trace {long} in {long}*"),
        format!("automaton({long})"),
    ]);
}

#[test]
#[ignore = "needs LaTeX"]
fn a_body_can_be_pasted_into_another_document() {
    let mut paper = String::from("\\documentclass{article}\\usepackage{amsmath,amssymb,tikz}\n");
    paper += "\\usetikzlibrary{arrows.meta,automata}\\begin{document}\n";
    for value in [
        "Recipe",
        "U",
        "grammar(A0)",
        "trace a || b in A0",
        "trace gamma((a || b)* . c + (a || b)!, a, b)",
        "trace expression(automaton((a . b!)* . (c || d*)))",
        "trace (a + b)! == a! || b!",
        "trace cover((a || b)* . c)",
    ] {
        let source = exported("x.tex", value);
        paper += &source[source.find("% BEGIN BODY").unwrap()..source.find("% END BODY").unwrap()];
    }
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("x.tex"), paper + "\\end{document}\n").unwrap();
    compile(folder.path(), "the pasted bodies");
}
