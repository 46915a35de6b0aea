//! Graphviz files, and the posets that many of them hold.

use crate::common::{Run, script};
use crate::folder::Folder;
use crate::{quiet, records};
use fastrand::Rng;
use pomsh::{Kind, Session};
use serde_json::json;

const N: &str = "poset { a < c; b < c; b < d }";

/// Runs `statements` with `X` bound to what a file of these contents holds.
fn importing(contents: impl AsRef<[u8]>, statements: &str) -> Run {
    Folder::new().write("g.gv", contents).script(&format!("let X = import(\"g.gv\")\n{statements}"))
}

/// An automaton that starts in `p` and accepts in `q`.
fn automaton(body: &str) -> String {
    format!("digraph {{\n  start [shape=point]; start -> p; q [shape=doublecircle]\n  {body}\n}}")
}

#[test]
fn a_graph_without_a_start_arrow_is_an_order() {
    let cases = [
        ("digraph {}", "1"),
        ("DiGraph G { a -> b -> c; a -> c; a -> c }", "a . b . c"),
        ("strict digraph { {a b} -> subgraph s { c; d:port:n } -> é }", "(a || b) . (c || d) . é"),
        ("# 1 \"cpp\"\n/* a */ digraph \"my\" + \"graph\" { a, b -> c // d\n b -> d; rankdir=LR }", N),
        ("digraph { subgraph s { a } x -> y; subgraph s { b } -> c }", "(a || b) . c || x . y"),
        (
            "digraph { 1; node [label=job]; 2 -> 3; { node [label=\"\\N\\G\"]; x } 4 [label=\"\"] }",
            r#""1" || job . job || x || "4""#,
        ),
        ("digraph { \"a b\" -> \"long\\\r\nname\" -> <<b>x</b>> }", r#""a b" . longname . "<b>x</b>""#),
        ("digraph { a [label=<q<sub>0</sub>>]; b [label=\"&alpha;&amp;&#98;\"]; a -> b }", r#"q0 . "α&b""#),
        // As `make2graph`, Snakemake and NetworkX write them.
        (
            "digraph G {\nn2[label=\"all\", color=\"red\"];\nn3[label=\"main.o\"];\nn3 -> n2 ; \n}",
            r#""main.o" . all"#,
        ),
        (
            "digraph snakemake_dag {\n graph[bgcolor=white, margin=0];\n node[shape=box, style=rounded];\n\t0[label = \"all\"];\n\t1[label = \"map\\nsample: A\", style=\"rounded,dashed\"];\n\t1 -> 0\n}   ",
            r#""map sample: A" . all"#,
        ),
        ("strict digraph  {\n\"(0, 1)\";\nb;\n\"(0, 1)\" -> b  [weight=0.5];\n}\n", r#""(0, 1)" . b"#),
    ];
    for (file, value) in cases {
        assert_eq!(quiet(importing(file, &format!("X == {value}"))), "true\n", "{file}");
    }
}

#[test]
fn a_graph_with_a_start_arrow_is_an_automaton() {
    let starts = [
        "s [style=invis]",
        "s [shape=point]",
        "s [shape=none, label=\"\"]",
        "node [shape=plaintext]; s [label=\" \"]",
    ];
    for start in starts {
        let file = format!(
            "digraph {{ q [peripheries=2]; p [label=first]; {start}; s -> p; p -> q [label=\"a, 0\"] }}"
        );
        assert_eq!(
            quiet(importing(file, "X")),
            quiet(script(
                &[],
                "automaton { start first; accept q; delta(first, a) = q; delta(first, 0) = q }"
            ))
        );
    }
    let cases = [
        ("p -> q [label=a]; p -> p [label=a]", "a . a*", "nfa"),
        ("p -> r [label=\"ε\"]; r -> q [label=\"&epsilon;,b\"]", "1 + b", "nfa"),
        ("start -> q; edge [label=a]; p -> r -> q", "1 + a . a", "nfa"),
        ("p -> q [label=\"send(1,2),\\nb\"]; p -> q [label=b]", r#""send(1,2)" + b"#, "automaton"),
        ("p -> r [label=\",\"]; r -> q [label=\"(,),/\"]", r#""," . ("(" + ")" + "/")"#, "automaton"),
        (
            "node [shape=doublecircle]; p -> r [label=a]; p -> q [label=\"\\\"x,y\\\"\"]",
            r#"a + "x,y""#,
            "automaton",
        ),
    ];
    for (body, language, kind) in cases {
        let folder = Folder::new();
        let run =
            folder.write("g", automaton(body)).run(&["--json"], format!("import(\"g\")\n% == {language}"));
        let answers = records(&run);
        assert_eq!((&answers[0]["kind"], &answers[1]["text"]), (&json!(kind), &json!("true")), "{body}");
        assert_eq!(answers[0].get("warnings"), None, "{body}");
    }
}

#[test]
fn what_a_drawing_leaves_in_doubt_gets_one_warning() {
    let cases = [
        ("digraph { a -> b [label=x]; b -> c [label=y] }".into(), "a . b . c", "line 1: with no start arrow"),
        ("digraph { b [shape=doublecircle]; a -> b }".into(), "a . b", "not an accepting state"),
        ("digraph { a -> b [style=invis] }".into(), "a || b", "invisible edge `a -> b`"),
        ("digraph { a; x [style=invis] }".into(), "a", "shows nothing"),
        ("digraph { a -> x -> b; x [shape=point] }".into(), "a . x . b", "not drawn as an event"),
        ("digraph { a -> b [dir=back] }".into(), "a . b", "`dir`"),
        ("digraph { subgraph cluster_0 { b c } a -> b [lhead=cluster_0] }".into(), "a . b || c", "cluster"),
        ("digraph { a [label=\"&euro;\"] }".into(), r#""&euro;""#, "entity"),
        ("digraph { s [shape=point]; s -> p; p -> p [label=a] }".into(), "0", "no accepting state"),
        (automaton("start -> q [label=a]"), "1", "of a start arrow"),
        (automaton("p -> q [label=\"λ\"]"), r#""λ""#, "read nothing"),
        (automaton("p -> q [label=\"a|b\"]"), r#""a|b""#, "one letter"),
        (automaton("p -> q [label=\"0/1\"]; q -> q [label=a]"), r#""0/1" . a*"#, "one letter"),
        (automaton("p -> q [label=\"a\\nb\"]"), "a + b", "several lines"),
        (format!("strict {}", automaton("p -> q [label=a]; p -> q [label=b]")), "b", "`a` is replaced"),
    ];
    for (file, language, mention) in cases {
        let run = importing(&file, &format!("X == {language}"));
        assert_eq!(run.stdout, "true\n", "{file}: {}", run.stderr);
        assert!(
            run.stderr.matches("warning:").count() == 1 && run.stderr.contains(mention),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn a_refusal_of_a_graph_names_its_cause() {
    let started = |body: &str| format!("digraph {{ s [shape=point]; s -> p; {body} }}");
    let cases = [
        ("graph { a -- b }".into(), "undirected"),
        ("digraph { a -- b }".into(), "undirected"),
        ("digraph { a -> b -> c -> b }".into(), "the cycle b -> c -> b and no start arrow"),
        (started("p -> p [label=\"coin/tea\"]"), "Mealy machine"),
        (started("p [label=\"{p|0}\", shape=record]; p -> p [label=a]"), "Moore machine"),
        (started("p -> p [label=\"go:0.5\"]"), "probabilities"),
        ("digraph { p -> p [label=0.25] }".into(), "probabilities"),
        (automaton("p -> q [label=\"a, Z → AZ\"]"), "pushdown"),
        (automaton("p -> q [label=\"0 -> 1, R\"]"), "Turing"),
        (
            automaton("p -> q"),
            "line 3: a start arrow makes this an automaton, but the edge `p -> q` has no label",
        ),
        (automaton("p -> q [label=\"a,,b\"]"), "comma"),
        (automaton("p -> q [label=\"r ∥ q\"]"), "the thread `r`"),
        (automaton("p -> q [label=1, arrowhead=lnormal]"), "a fork has"),
        ("digraph { 2nd -> b }".into(), "`2nd` needs double quotes"),
        ("digraph {\n main.o -> b }".into(), "line 2: expected a statement, but found `.`"),
        ("digraph { a [label=\"say \\\"a\\\"\"] }".into(), "double quote"),
        ("digraph { a -> \"b }".into(), "never closed"),
        ("digraph { a -> b".into(), "cut short"),
        ("digraph {} digraph {}".into(), "second graph"),
        (format!("digraph {}", "{".repeat(100_000)), "nest"),
    ];
    for (file, cause) in cases {
        let errors = records(&Folder::new().write("file", &file).run(&["--json"], "import(\"file\")"));
        let message = errors[0]["message"].as_str().unwrap_or_else(|| panic!("{file} was read"));
        assert!(message.contains(cause) && !message.contains('\n'), "{message}");
    }
}

#[test]
fn a_short_file_with_too_many_edges_reaches_a_limit() {
    let nodes = |prefix: &str| String::from_iter((0..20_000).map(|node| format!("{prefix}{node} ")));
    let folder = Folder::new();
    folder.write("g", format!("digraph {{ {{{}}} -> {{{}}} }}", nodes("a"), nodes("b")));
    assert_eq!(folder.script(":set memory 64\nimport(\"g\")").status, Some(3));
}

#[test]
fn a_graph_may_nest_as_deeply_as_it_has_nodes() {
    let edges = String::from_iter((0..20_000).map(|n| format!("a{n} -> a{m}; a{n} -> b{n}\n", m = n + 1)));
    assert_eq!(quiet(importing(format!("digraph {{ {edges} }}"), "depth(X)")), "40001\n");
    let with_n = format!("digraph {{ {edges} c -> b7 }}");
    assert!(quiet(importing(with_n, "series_parallel(X)")).contains("form an N"));
}

/// Letters that a label could be misread as, or that do not fit on a line.
const LETTERS: [&str; 18] = [
    "a",
    "b",
    "\"1\"",
    "\"0\"",
    "\"ε\"",
    "\"λ\"",
    "\"eps\"",
    "\"a,b\"",
    "\",\"",
    "\"a/b\"",
    "\"0.5\"",
    "~p",
    "\"~p\"",
    "\"q0 ∥ q1\"",
    "\" \\N&amp;\\\"",
    "\"⊤\"",
    "\"accepts nothing\"",
    "\"a name that is longer than a line of a label is allowed to be, by some way\"",
];
const STATES: [&str; 6] =
    ["q0", "q1", "7", "start", "a_state_with_a_name_that_is_longer_than_a_line_of_a_label_may_be", "top"];

fn random_value(random: &mut Rng) -> String {
    let letter = |random: &mut Rng| LETTERS[random.usize(..LETTERS.len())];
    let state = |random: &mut Rng| STATES[random.usize(..STATES.len())];
    if random.bool() {
        let events = random.usize(..8);
        let mut rows = Vec::from_iter((0..events).map(|event| format!("{event}: {}", letter(random))));
        let pairs = (0..events).flat_map(|y| (0..y).map(move |x| format!("{x} < {y}")));
        rows.extend(pairs.filter(|_| random.usize(..3) == 0));
        return format!("poset {{ {} }}", rows.join("; "));
    }
    if random.usize(..4) == 0 {
        let row = |random: &mut Rng| {
            let [p, q, r, s] = [(); 4].map(|()| STATES[random.usize(..3)]);
            match random.usize(..4) {
                0 => format!("; fork({p}) = {q}, {r}"),
                1 => format!("; join({q}, {r}) = {p}; join({q}, {r}, {s}) = {p}; fork({s}) = {p}, {p}, {q}"),
                _ => format!("; delta({p}, {}) = {q}", letter(random)),
            }
        };
        return format!(
            "branching {{ start q0; accept q1{} }}",
            String::from_iter((0..5).map(|_| row(random)))
        );
    }
    let is_nfa = random.bool();
    let mut rows = std::collections::BTreeMap::new();
    for _ in 0..random.usize(..9) {
        let from = STATES[random.usize(..STATES.len() - 1)];
        let argument = match random.usize(..6) {
            0 if is_nfa => format!("delta({from}, ε)"),
            1 | 2 => format!("gamma({from}, {}, {})", state(random), state(random)),
            _ => format!("delta({from}, {})", letter(random)),
        };
        let more = if is_nfa { format!(", {}", state(random)) } else { String::new() };
        rows.insert(argument, format!("{}{more}", state(random)));
    }
    let rows = String::from_iter(rows.iter().map(|(argument, targets)| format!("; {argument} = {targets}")));
    let start = if random.usize(..20) == 0 { "bot" } else { state(random) };
    let opening = if is_nfa {
        format!("nfa {{ start {start}, {}", state(random))
    } else {
        format!("automaton {{ start {start}")
    };
    format!("{opening}; accept {}{rows} }}", state(random))
}

#[test]
fn what_is_exported_is_imported_unchanged_in_meaning() {
    let folder = Folder::new();
    let path = folder.path("x.dot").display().to_string();
    let mut random = Rng::with_seed(35);
    let mut kinds = Vec::new();
    for round in 0..400 {
        let value = random_value(&mut random);
        let convention = ["paper", "compact"][round % 2];
        let mut session = Session::new();
        let imported = session
            .eval(&format!(
                ":set convention {convention}\nlet X = {value}\n:export \"{path}\" X\nimport(\"{path}\")"
            ))
            .unwrap_or_else(|error| panic!("{value}: {error}\n{}", folder.read("x.dot")));
        kinds.push(imported.kind());
        // Equality of two automata that are not rational may be unknown.
        let same = match imported.kind() {
            Kind::Automaton | Kind::Nfa => "pomsets(%, 4) == pomsets(X, 4)",
            _ => "% == X",
        };
        assert_eq!(session.eval(same).unwrap().text(), "true", "{value}\n{}", folder.read("x.dot"));
        assert!(
            !imported.to_json().contains("\"warnings\"") || imported.to_json().contains("no accepting"),
            "{}",
            imported.to_json()
        );
    }
    assert!(
        [Kind::Automaton, Kind::Nfa, Kind::Branching, Kind::Expression, Kind::Poset]
            .iter()
            .all(|kind| kinds.contains(kind))
    );
}

#[test]
fn an_application_of_an_operator_is_not_imported_as_another_letter() {
    for value in ["meet(a, b) . c", "meet(a, b)*"] {
        let run =
            Folder::new().script(&format!("operator meet(x, y)\n:export x.dot {value}\nimport(\"x.dot\")"));
        assert!(run.status == Some(2) && run.stderr.contains("application of an operator"), "{run:?}");
    }
}

#[test]
fn a_poset_is_drawn_with_its_n_marked() {
    let folder = Folder::new();
    let exports = ":export p.dot P\n:export p.svg P\n:export p.tex P";
    let shown = quiet(
        folder.script(&format!("let P = poset {{ a < c < e; b < c; b < d; a < e }}\n:draw P\n{exports}")),
    );
    insta::assert_snapshot!(shown);
    let dot = folder.read("p.dot");
    assert_eq!((dot.matches("->").count(), dot.matches("ellipse").count()), (4, 4), "{dot}");
    assert_eq!(folder.read("p.tex").matches("\\node[state]").count(), 4);
    assert_eq!(folder.read("p.svg").matches("<rect").count(), 1 + 4);
}

#[test]
fn a_damaged_graph_is_refused_or_gives_a_value_that_reads_back() {
    let folder = Folder::new();
    let statement = format!("import(\"{}\")", folder.path("file").display());
    let files = [
        automaton("p -> q [label=\"a, p ∥ q\"]; q -> {p r} [label=<b&amp;>]"),
        "digraph { a -> c; \"b\" -> {c d}; a [label=\"x\\ny\"]; 1 [label=b] }".into(),
    ];
    let splices =
        ["", "\"", "\\", "\n", "<", "&#0;", "&#x301;", "{", "é", "\0", "0", "top", "->", ",", "~", "@"];
    let mut random = Rng::with_seed(3);
    for _ in 0..1500 {
        let mut bytes = files[random.usize(..2)].clone().into_bytes();
        let at = random.usize(..bytes.len());
        bytes.splice(
            at..bytes.len().min(at + random.usize(..3)),
            splices[random.usize(..splices.len())].bytes(),
        );
        folder.write("file", &bytes);
        if let Ok(value) = Session::new().eval(&statement) {
            assert_eq!(
                Session::new().eval(&format!("{} == {statement}", value.text())).unwrap().text(),
                "true"
            );
        }
    }
}

#[test]
fn a_poset_prints_and_is_saved_as_a_block() {
    let folder = Folder::new();
    folder.write("g", "digraph { node [label=compile]; 0 -> \"x y\"; top -> \"x y\"; top -> Z; alone }");
    let shown = quiet(folder.script("let X = import(\"g\")\n:save s\nX"));
    std::fs::remove_file(folder.path("g")).unwrap();
    assert_eq!(quiet(folder.script(":load s\nX")), shown);
    assert_eq!(quiet(script(&[], &shown)), shown);
    let record = records(&script(&["--json"], N)).remove(0);
    assert_eq!((&record["kind"], &record["text"]), (&json!("poset"), &json!(N)));
}

#[test]
fn a_false_refinement_names_a_member_and_a_dependency() {
    let record =
        records(&script(&["--json"], &format!("(a || b) . c . d + a . c . (b . d) refines {N}"))).remove(0);
    assert_eq!((&record["witness"], &record["dependency"]), (&json!("a . c . b . d"), &json!(["b", "c"])));
}

#[test]
fn a_trace_goes_through_the_dependencies_and_finds_no_certificate() {
    let answers = records(&script(
        &["--json"],
        &format!("trace a . c || b . d refines {N}\ntrace a . b . c . d refines {N}"),
    ));
    let notes = |answer: &serde_json::Value| {
        let rows = answer["steps"].as_array().unwrap()[1..].iter();
        Vec::from_iter(rows.map(|row| Vec::from_iter(row.as_str().unwrap().split_whitespace()).join(" ")))
    };
    assert_eq!(notes(&answers[0]), ["a < c kept", "b < c broken"]);
    assert_eq!(notes(&answers[1]), ["a < c kept", "b < c kept", "b < d kept"]);
    assert_eq!(answers[1]["certified"], false);
}

#[test]
fn an_event_without_a_row_gets_a_warning_only_beside_others_that_have_one() {
    let run = script(&[], "poset { x: a; x < y < z }");
    assert_eq!(run.stdout, "a . y . z\n");
    assert!(
        run.stderr.matches("warning:").count() == 1 && run.stderr.contains("`y` has no row"),
        "{}",
        run.stderr
    );
}

#[test]
fn any_other_use_of_a_poset_is_an_error_that_shows_its_n() {
    let uses = [
        "P . a",
        "P + P",
        "P*",
        "P <= P",
        "a in P",
        "P in P",
        "P == a*",
        "P ~ P",
        "depth(P)",
        "automaton(P)",
        "compare(P, a)",
        "reverse(P)",
        "P@a",
        "closure(P, modulo = theory { a <= b })",
        "a refines P given theory { exchange }",
        "closure(P) <= a given theory {}",
        "theory { a refines P }",
        "size(poset { a < c; b < c; b < d }) == 4 given theory {}",
    ];
    for statement in uses {
        let errors = records(&script(&["--json"], &format!("let P = {N}\n{statement}")));
        let message = "the order is not series-parallel: a, b, c and d form an N (a < c, b < c, b < d)";
        assert_eq!(errors[0]["message"], message, "{statement}");
    }
}
