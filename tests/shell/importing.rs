//! `regex` and `import`: what other tools wrote keeps its meaning, or is refused in one line.

use crate::common::{Run, in_project, script};
use crate::folder::Folder;
use crate::{quiet, records};
use pomsh::Session;
use std::collections::BTreeSet;
use std::fmt::Write;
use std::fs;

/// Each fixture, and the value that it holds.
const FIXTURES: [(&str, &str); 8] = [
    (
        "even.jff",
        r#"automaton { accept even; delta(even, "0") = even; delta(even, "1") = impair_é
           delta(impair_é, "0") = impair_é; delta(impair_é, "1") = even }"#,
    ),
    ("silent.jff", r#"grammar { q0 -> a . b . q0 | q1; q1 -> x . q1 | y . q1 | z . q1 | "<" . q1 | 1 }"#),
    ("nested.jff", r#"grammar { T -> "0" . T . "1" | M; M -> "(" . M . ")" | 1 }"#),
    ("pattern.jff", r#"(a + 1) . b* + "0" . "1""#),
    ("door.jflap", "grammar { q0 -> open . q1 | 1; q1 -> o . shut . q0 | q0 }"),
    ("sums.jflap", r#"grammar { sum -> term . "+" . sum | term; term -> id | "N" }"#),
    ("pattern.jflap", "(a . b + 1) . a*"),
    (
        "ends.mata",
        r#"grammar { S -> q0 | q2; q0 -> "7" . q0 | é . q0 | "7" . q1; q2 -> 1; q1 -> "7" . q2 | é . q2 }"#,
    ),
];

fn fixture(name: &str) -> String {
    fs::read_to_string(in_project("tests/shell/imported").join(name)).unwrap()
}

/// Runs `statements` with `X` bound to what a file of these contents holds.
fn importing(contents: impl AsRef<[u8]>, statements: &str) -> Run {
    Folder::new().write("file", contents).script(&format!("let X = import(\"file\")\n{statements}"))
}

fn shown(value: &str) -> String {
    quiet(script(&[], value))
}

/// A `.jff` automaton from `q0` to `q1`, with a transition for each label.
fn labelled(labels: &[&str]) -> String {
    let transitions = labels
        .iter()
        .map(|label| format!("<transition><from>0</from><to>1</to><read>{label}</read></transition>"));
    let states = r#"<state id="0"><initial/></state><state id="1"><final/></state>"#;
    jff("fa", &format!("{states}\n{}", String::from_iter(transitions)))
}

fn ruled(rules: &[(&str, &str)]) -> String {
    let rule = |(left, right): &(&str, &str)| {
        format!("<production><left>{left}</left><right>{right}</right></production>")
    };
    jff("grammar", &String::from_iter(rules.iter().map(rule)))
}

fn jff(kind: &str, body: &str) -> String {
    format!("<structure><type>{kind}</type>\n{body}</structure>")
}

fn version_8_expression(text: &str, letters: &str) -> String {
    let symbols = String::from_iter(letters.chars().map(|letter| format!("<symbol>{letter}</symbol>")));
    fixture("pattern.jflap")
        .replace("<symbol>a</symbol><symbol>b</symbol>", &symbols)
        .replace("(ab+λ)a*", text)
}

fn mata(body: &str) -> String {
    format!("@NFA-explicit\n{body}\n")
}

#[test]
fn each_dialect_is_read_however_it_was_saved() {
    for (name, value) in FIXTURES {
        let (text, expected) = (fixture(name), shown(value));
        let forms: [Vec<u8>; 4] = [
            text.clone().into(),
            format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.replace('é', "e\u{301}").trim_end().into(),
        ];
        for bytes in forms {
            assert_eq!(quiet(importing(bytes, "X")), expected, "{name}");
        }
    }
    let declared = format!("<?xml version='1.0' encoding='ISO-8859-7'?>{}", labelled(&["α"]));
    assert_eq!(quiet(importing(encoding_rs::ISO_8859_7.encode(&declared).0, "X == α")), "true\n");
}

#[test]
fn what_may_have_been_meant_otherwise_keeps_its_meaning_and_gets_one_warning() {
    let two_starts = labelled(&["a"]).replace("<final/>", "<final/><initial/>");
    let cases = [
        (labelled(&["0,1", "a,b"]), r#""0" . "," . "1" + a . "," . b"#, "`0,1`"),
        (labelled(&["0 "]), r#""0" . " ""#, "space"),
        (labelled(&["0..2"]), r#""0" . "." . "." . "2""#, "`0..2`"),
        (labelled(&["λ"]), r#""λ""#, "empty"),
        (labelled(&["[a,c]x"]), "a + b + c", "range"),
        (two_starts.replace("\"0\"", "\"10\"").replace(">0<", ">10<"), "a", "`q10`"),
        (two_starts, "1", "`q1`"),
        (ruled(&[("", "b"), ("S", "a")]), "a", "no left-hand side"),
        (jff("re", "<expression>aUb</expression>"), r#"a . "U" . b"#, "choice"),
        (version_8_expression("a|b", "ab|"), r#"a . "|" . b"#, "`|`"),
        (version_8_expression("aø", "aø"), r#"a . "ø""#, "`ø`"),
        (version_8_expression("aΛ", "aΛ"), r#"a . "Λ""#, "`∅`"),
        (mata("%Initial p\n%Final true\np a q"), "0", "`\\true`"),
        (ruled(&[("S", "a|b")]), r#"a . "|" . b"#, "`a|b`"),
        (ruled(&[("A", "a"), ("S", "Ab")]), "a", "start symbol"),
        (ruled(&[("S", "aB"), ("S", "c")]), "c", "`B`"),
        (jff("re", "<expression>a|b</expression>"), r#"a . "|" . b"#, "`|`"),
        (mata("%Initial p\n%Finals p"), "0", "`%Finals`"),
    ];
    for (file, language, mention) in cases {
        let run = importing(&file, &format!("X == {language}"));
        assert_eq!((run.status, run.stdout.as_str()), (Some(0), "true\n"), "{file}");
        assert!(
            run.stderr.matches("warning:").count() == 1 && run.stderr.contains(mention),
            "{}",
            run.stderr
        );
    }
    let ordinary = labelled(&[",", "+", "++", "[", "!"]);
    assert_eq!(quiet(importing(ordinary, r#"X == "," + "+" + "+" . "+" + "[" + "!""#)), "true\n");
}

#[test]
fn jflap_compares_ids_as_numbers_and_version_8_has_other_operators() {
    let cases = [
        (labelled(&["a"]).replace("<to>1", "<to>01").replace("<from>0", "<from>+0"), "a"),
        (version_8_expression("(a|b)*a", "ab"), "(a + b)* . a"),
        (version_8_expression("[a|+]*b", "ab+"), r#"(a + "+")* . b"#),
        (version_8_expression("a+bΛ+b{}", "ab"), "a"),
        (version_8_expression("{a+{}}*", "a"), "a*"),
        (version_8_expression("{a+b}(", "ab("), r#"(a + b) . "(""#),
    ];
    for (file, language) in cases {
        assert_eq!(quiet(importing(&file, &format!("X == {language}"))), "true\n", "{file}");
    }
}

#[test]
fn a_mata_comment_ends_every_kind_of_line() {
    let lines = [
        "@NFA-explicit",
        "%Initial q0",
        "%Final \\",
        "q1",
        "%Epsilon e",
        "q0 a q1",
        "q1 \"#\" q2",
        "q2 e q1",
    ];
    for comment in [" # was q0", "#q0 a", " # \"open", " # a \\", "\n# %Final q0"] {
        let file = lines.join(&format!("{comment}\n")) + comment;
        assert_eq!(quiet(importing(&file, r##"X == a . "#"*"##)), "true\n", "{file}");
    }
}

#[test]
fn a_conjunction_that_fixes_every_bit_is_a_numbered_letter() {
    let cases = [
        ("p (!a2 & a1 & a0) q", r#""3""#),
        ("p a0&!a1|!a0&a1 q\nq (a1 & (a0)) & q", r#"("1" + "2") . "3"*"#),
        ("p (a1 & !a3) | (a3 & !a1 & \\true) | (a1 & !a1) q", r#""2" + "8""#),
        ("p a0 q\nq !a0 q\np \\false p", r#""1" . "0"*"#),
        ("p a70 & !a0 q", r#""1180591620717411303424""#),
        ("p a0 & a1 r\nr !a0 & a1 q\n%Epsilon a1 & a0", r#""2""#),
        ("p (!a2 & (a0 | !a0) & a1) q", r#""2" + "3""#),
        ("p !(a0 | !a1) | !(!a0 | !a1 & !(a1 & \\false) | !a1) q", r#""2" + "3""#),
        ("p (a0 | a1) & (!a0 | !a1) q\nq \\false \\true\nq false true", r#""1" + "2""#),
        ("p 7 q\np x q", r#""7" + x"#),
    ];
    for (header, (body, language)) in
        ["@NFA", "@NFA-bits"].into_iter().flat_map(|h| cases.map(|case| (h, case)))
    {
        let file = format!("{header}\n%Initial p\n%Final q\n{body}");
        assert_eq!(quiet(importing(&file, &format!("X == {language}"))), "true\n", "{file}");
    }
    let plain = "@NFA\n%Alphabet a0 a1\n%Initial 0\n%Final 2\n%Transitions\n0 a0 1\n0 a1 1\n1 () 2";
    assert_eq!(quiet(importing(plain, "X == a0 + a1")), "true\n");
}

#[test]
fn a_random_formula_over_bits_has_the_letters_that_satisfy_it() {
    /// A formula over three bits, and a bit for each number that satisfies it.
    fn formula(random: &mut fastrand::Rng, depth: u32) -> (String, u8) {
        if depth == 0 {
            let leaves = [("a0", 0xaa), ("a1", 0xcc), ("a2", 0xf0), ("\\true", 0xff), ("\\false", 0)];
            let (text, numbers) = leaves[random.usize(..leaves.len())];
            return (text.into(), numbers);
        }
        let (e, of_e) = formula(random, depth - 1);
        let (f, of_f) = formula(random, depth - 1);
        match random.usize(..4) {
            0 => (format!("({e} | {f})"), of_e | of_f),
            1 => (format!("({e} & !{f})"), of_e & !of_f),
            2 => (format!("!({e} & {f})"), !(of_e & of_f)),
            _ => (format!("!(!{e} | {f} & {e})"), of_e & !of_f),
        }
    }
    let folder = Folder::new();
    let mut random = fastrand::Rng::with_seed(28);
    for _ in 0..200 {
        let (text, numbers) = formula(&mut random, 3);
        let fixed = "(a0 | !a0) & (a1 | !a1) & (a2 | !a2)";
        folder.write("file", format!("@NFA-bits\n%Initial p\n%Final q\np {text} & {fixed} q"));
        let letters =
            String::from_iter((0..8).filter(|n| numbers >> n & 1 == 1).map(|n| format!(" + \"{n}\"")));
        let claim = format!("import(\"{}\") == ∅{letters}", folder.path("file").display());
        assert_eq!(Session::new().eval(&claim).unwrap().text(), "true", "{text}");
    }
}

#[test]
fn mata_has_formulas_quotes_epsilons_and_joined_lines() {
    let cases = [
        ("%Initial p|q\n%Final r\np a r\nq b r", "a + b"),
        ("%Initial p\n%Final !p & !r\np a q\nq b r\nr c s", "a + a . b . c"),
        ("%Initial p\n%Final \\true\np a q", "1 + a"),
        ("%Initial p\n%Final \\false\np a q", "0"),
        ("%Initial p\n%Final q\n%Final p\np a \\\n q", "1 + a"),
        ("%Initial \"p (1)\"\n%Final q\n\"p (1)\"\t\"a b\"\t\"q\"", "\"a b\""),
        ("%Initial p\n%Final r\np e q\nq a r\n%Epsilon e", "a"),
        ("%Initial p\n%Final s\n%Epsilon e | f\np e q\nq f r\nr a s\nr | r", r#""|"* . a"#),
        ("%Initial p\n%Final (q | r)\np a & q\nq b&r\nr (c | d) r", "a + a . b . (c + d)*"),
        ("%Initial p\n%Final (!p & !r)\np a q\nq b r", "a"),
        ("%Initial p\n%Final !(p | r)\np a q\nq b r", "a"),
        ("%Alphabet-auto\n%Initial p\n%Final r\np 4294967295 q\nq 7 r", r#""7""#),
        ("%Initial p\n%Final q\np 4294967295 q\n%Alphabet-enum 4294967295", r#""4294967295""#),
        ("%Initial\n%Final p\np a p", "0"),
        ("%Final p\np a p", "0"),
        ("", "0"),
    ];
    for (body, language) in cases {
        assert_eq!(quiet(importing(mata(body), &format!("X == {language}"))), "true\n", "{body}");
    }
}

#[test]
fn a_refusal_names_its_cause() {
    let outside = format!("<!DOCTYPE structure [<!ENTITY x SYSTEM \"file\">]>{}", labelled(&["&x;"]));
    let cases = [
        (jff("pda", ""), "pushdown automaton"),
        (jff("turing", ""), "Turing machine"),
        (jff("mealy", ""), "Mealy machine"),
        (jff("moore", ""), "Moore machine"),
        (jff("lsystem", ""), "L-system"),
        (fixture("door.jflap").replace("\"fsa\"", "\"pda\""), "pushdown automaton"),
        (ruled(&[("S", "aB"), ("aB", "b")]), "not context-free"),
        (ruled(&[]), "no start symbol"),
        (labelled(&["a"]).replace("<initial/>", ""), "no initial state"),
        (fixture("door.jflap").replace("start_state", "other"), "no initial state"),
        (labelled(&["a"]).replace("<to>1", "<to>2"), "line 3"),
        (labelled(&["a"]).replace("id=\"1\"", "id=\"0\""), "two states"),
        (labelled(&["&quot;"]), "no letter"),
        (jff("re", "<expression>(a+b</expression>"), "never closed"),
        (outside, "entity `&x;`"),
        (labelled(&["a"]).replace("</read>", "</red>"), "not well-formed"),
        (format!("<structure>{}", "<a>".repeat(100_000)), "not well-formed"),
        ("<html></html>".into(), "`<html>`"),
        ("0 1 a".into(), "not known; only JFLAP, `.mata` and Graphviz files are read"),
        ("HOA: v1\nStates: 2".into(), "its format is HOA"),
        ("Ops a:1 x:0\nAutomaton A".into(), "Timbuk"),
        ("[0]\na,[0]->[1]\n[1]".into(), "BA"),
        ("{\"states\": []}".into(), "JSON"),
        ("graph TD\n  a --> b".into(), "Mermaid"),
        ("@DFA 1\n0 a 1".into(), "FAdo"),
        ("<graphml></graphml>".into(), "GraphML"),
        ("<?xml version=\"1.0\"?>\n<svg/>".into(), "it is SVG"),
        ("%PDF-1.5\n\0".into(), "it is PDF"),
        ("PK\u{3}\u{4}\0\0".into(), "unpack"),
        ("# mine\nlet e = a".into(), "`:load`"),
        (" \n".into(), "empty"),
        ("@AFA-bits\n".into(), "alternating"),
        ("@NFA-intervals\n".into(), "`@NFA-intervals`"),
        ("@NFA-bits\np a0 & a1 q\np a0 q".into(), "line 3: a conjunction leaves the bit `a1` open"),
        ("@NFA-bits\np a0 q\np true q".into(), "`a0` open"),
        ("@NFA-bits\n%Alphabet-enum a0 a1\np a0 q".into(), "`a1` open"),
        ("@NFA-bits\np x & y q".into(), "`x` has no position"),
        ("@NFA-bits\np (a0 | a1) & a2 q".into(), "`a1` open"),
        ("@NFA-bits\np (a0 | ) q".into(), "not well-formed"),
        ("@NFA-bits\nq0 x | y q1".into(), "`x` has no position"),
        ("@NFA-bits\np a0 \\true".into(), "one state at each end"),
        (mata("p !a q"), "does not name its letters"),
        (mata("p \\true q"), "does not name its letters"),
        (mata("p a (q)"), "one state at each end"),
        (mata("%Initial p %Final q"), "line of its own"),
        (mata("%Final !p | !q"), "formula over states"),
        (labelled(&["a"]).replace("id=\"1\"", "id=\"00\""), "two states"),
        (mata("%Initial p\n\n# note\np a"), "line 5"),
        (mata("%Initial p & q"), "formula"),
        (mata("%Initial p\n@NFA-explicit"), "second"),
    ];
    for (file, cause) in cases {
        let errors = records(&Folder::new().write("file", &file).run(&["--json"], "import(\"file\")"));
        let message = errors[0]["message"].as_str().unwrap();
        assert!(message.contains(cause) && !message.contains('\n'), "{message}");
    }
}

#[test]
fn a_file_that_is_missing_endless_or_huge_is_refused_unread() {
    let folder = Folder::new();
    fs::File::create(folder.path("huge")).unwrap().set_len(1 << 30).unwrap();
    let endless = cfg!(unix).then_some(("/dev/zero", "binary"));
    for (path, cause) in [("none", "no such file"), ("huge", "larger than")].into_iter().chain(endless) {
        let run = folder.script(&format!("import(\"{path}\")"));
        assert!(run.status == Some(2) && run.stderr.contains(cause), "{}", run.stderr);
    }
}

#[test]
fn a_path_starts_from_the_file_that_names_it_and_is_not_source_text() {
    let folder = Folder::new();
    folder.write("week/it’s e\u{301}.jff", labelled(&["a"])).write("it’s e\u{301}.jff", labelled(&["b"]));
    let question = "import(\"it’s e\u{301}.jff\") == a";
    folder.write("week/s.pomsh", question);
    assert_eq!(quiet(folder.run(&["week/s.pomsh"], "")), "true\n");
    assert_eq!(quiet(folder.script(":load week/s.pomsh")), "true\n");
    assert!(quiet(folder.script(question)).starts_with("false"));
}

#[test]
fn a_saved_session_does_not_need_the_file() {
    let folder = Folder::new();
    folder.write("file", fixture("even.jff")).script("let X = import(\"file\")\n:save s.pomsh");
    fs::remove_file(folder.path("file")).unwrap();
    assert_eq!(quiet(folder.script(":load s.pomsh\nX")), shown(FIXTURES[0].1));
}

/// Names that cannot be typed, mean something else, or collide once they are mended.
const NAMES: [&str; 16] = [
    "top", "bot", "in", "eps", "0", "007", "q0", "S", "a", "start", "accept", "delta", "forall", "grammar",
    "{p,q}", "p_q",
];

#[test]
fn random_automata_accept_what_a_direct_run_accepts_and_read_back() {
    let (folder, mut random, mut session) = (Folder::new(), fastrand::Rng::with_seed(7), Session::new());
    let path = folder.path("file");
    let words: Vec<String> =
        (1..32u32).map(|n| format!("{n:b}")[1..].replace('0', "a").replace('1', "b")).collect();
    for round in 0..300 {
        let is_mata = round % 2 == 0;
        let labels: &[&str] =
            if is_mata || random.bool() { &["a", "b"] } else { &["a", "b", "", "ab", "bba"] };
        let mut names = NAMES;
        random.shuffle(&mut names);
        let edges: Vec<_> = (0..random.usize(1..8))
            .map(|_| (random.usize(..4), labels[random.usize(..labels.len())], random.usize(..4)))
            .collect();
        let (initial, accepting) =
            ([0, if is_mata { random.usize(..2) } else { 0 }], [random.usize(..4), random.usize(..4)]);
        let mut body = String::new();
        if is_mata {
            let list = |[p, q]: [usize; 2]| format!("{} {}", names[p], names[q]);
            writeln!(body, "%Initial {}\n%Final {}", list(initial), list(accepting)).unwrap();
            edges.iter().for_each(|&(p, a, q)| writeln!(body, "{} {a} {}", names[p], names[q]).unwrap());
        } else {
            for q in 0..4 {
                let marks = [
                    if q == 0 { "<initial/>" } else { "" },
                    if accepting.contains(&q) { "<final/>" } else { "" },
                ];
                write!(
                    body,
                    "<state id='{}' name='{}'>{}</state>",
                    q as i32 - 1,
                    names[q % 3],
                    marks.concat()
                )
                .unwrap();
            }
            for &(p, a, q) in &edges {
                let (p, q) = (p as i32 - 1, q as i32 - 1);
                write!(body, "<transition><from>{p}</from><to>{q}</to><read>{a}</read></transition>")
                    .unwrap();
            }
        }
        folder.write("file", if is_mata { mata(&body) } else { jff("fa", &body) });
        let printed = session.eval(&format!("let X = import(\"{}\")\nX", path.display())).unwrap();
        assert_eq!(Session::new().eval(printed.text()).unwrap().text(), printed.text());
        for word in &words {
            let mut reached = BTreeSet::from(initial.map(|q| (q, word.as_str())));
            for _ in 0..20 {
                for (p, rest) in reached.clone() {
                    reached.extend(
                        edges
                            .iter()
                            .filter(|e| e.0 == p)
                            .filter_map(|e| Some((e.2, rest.strip_prefix(e.1)?))),
                    );
                }
            }
            let pomset = String::from_iter(word.chars().map(|a| format!("{a} . "))) + "1";
            let is_accepted = accepting.iter().any(|&q| reached.contains(&(q, "")));
            assert_eq!(
                session.eval(&format!("{pomset} in X")).unwrap().text(),
                is_accepted.to_string(),
                "{word}: {body}"
            );
        }
    }
}

#[test]
fn a_damaged_file_is_refused_or_gives_a_value_that_reads_back() {
    let (folder, mut random) = (Folder::new(), fastrand::Rng::with_seed(3));
    let statement = format!("import(\"{}\")", folder.path("file").display());
    let splices =
        ["", "\"", "\\", "\n", " ", "<", "&", "&#0;", "&#x301;", "[", "!", "(", "é", "\0", "0", "top"];
    for _ in 0..2000 {
        let mut bytes = fixture(FIXTURES[random.usize(..FIXTURES.len())].0).into_bytes();
        let at = random.usize(..bytes.len());
        bytes.splice(
            at..bytes.len().min(at + random.usize(..3)),
            splices[random.usize(..splices.len())].bytes(),
        );
        folder.write("file", &bytes);
        if let Ok(value) = Session::new().eval(&statement) {
            assert_eq!(Session::new().eval(value.text()).unwrap().text(), value.text());
        }
    }
}

#[test]
fn xml_that_is_cut_short_anywhere_is_refused_as_such() {
    let (folder, text, mut session) = (Folder::new(), fixture("even.jff"), Session::new());
    for end in (1..text.trim_end().len()).filter(|&end| text.is_char_boundary(end)) {
        folder.write("file", &text[..end]);
        let error = session.eval(&format!("import(\"{}\")", folder.path("file").display())).unwrap_err();
        assert!(error.to_string().contains("cut short"), "{end}: {error}");
    }
}

#[test]
fn a_regex_is_read_as_in_a_textbook() {
    let cases = [
        ("(0+1)*01", r#"("0" + "1")* . "0" . "1""#),
        ("0110", r#""0" . "1" . "1" . "0""#),
        ("ab | ε + λ∅", "a . b + ε + ε . ∅"),
        ("(ab)c ∥ d† + A**", r#"(a . b) . c || d! + "A"**"#),
        ("a⋆b^*（c＋d）^{∗}e^†", "a* . b* . (c + d)* . e!"),
        ("steps + U", r#"s . t . e . p . s + "U""#),
        ("(𝑎 + ϵ)∗ || é#", r##"(a + 1)* || é . "#""##),
    ];
    for (text, value) in cases {
        assert_eq!(shown(&format!("regex(\"{text}\")")), shown(value));
    }
}

#[test]
fn what_a_regex_may_have_meant_otherwise_stays_letters_and_gets_the_right_hint() {
    let cases: [(&[&str], &str); 7] = [
        (&["Λ", "ɛ", "∈", "eps", "epsilon", "lambda"], "the empty word"),
        (&["φ", "Φ", "ϕ", "Ø", "ø"], "the empty set"),
        (&["U", "∨", "∪"], "choice"),
        (&["∩", "&"], "intersect("),
        (&["⁺"], "one or more"),
        (&["⧢"], "shuffle"),
        (&["?"], "one or none"),
    ];
    for (text, hint) in cases.into_iter().flat_map(|(texts, hint)| texts.iter().map(move |text| (text, hint)))
    {
        let letters = String::from_iter(text.chars().map(|c| format!("\"{c}\" . ")));
        let run = script(&[], &format!("regex(\"a {text} b\") == a . {letters}b"));
        assert_eq!(run.stdout, "true\n", "{text}");
        assert!(run.stderr.matches("warning:").count() == 1 && run.stderr.contains(hint), "{}", run.stderr);
    }
    let run = script(&[], r#"regex("(a|b)+abb") == a + b + a . b . b"#);
    assert!(run.stdout == "true\n" && run.stderr.contains("one or more"), "{run:?}");
    assert!(script(&[], r#"regex("a+|b")"#).stderr.contains("one or more"));
}

#[test]
fn a_mistake_in_a_regex_has_its_column() {
    for (text, column) in [("éa+", 10), ("*a", 8), ("a(b", 9), ("ab)", 10), ("(a+)b", 10), ("a()", 9)] {
        assert_eq!(
            records(&script(&["--json"], &format!("regex(\"{text}\")")))[0]["column"],
            column,
            "{text}"
        );
    }
}

#[test]
fn a_regex_may_nest_as_deeply_as_the_limit_allows() {
    let deep = format!("size(regex(\"{}b{}\"))", "(a".repeat(200_000), ")*".repeat(200_000));
    assert_eq!(shown(&deep), "200001\n");
    assert_eq!(script(&[], &format!(":set nesting 1000\n{deep}")).status, Some(3));
}

#[test]
fn a_function_keeps_what_it_imported_when_it_was_defined() {
    let folder = Folder::new();
    folder.write("file", labelled(&["a"])).script("let f(x) = import(\"file\") . x\n:save s.pomsh");
    assert_eq!(
        quiet(folder.write("file", labelled(&["b"])).script(":load s.pomsh\nf(c) == a . c")),
        "true\n"
    );
}
