//! Theories with many rows, long rows, and rows that bound a letter; and how their answers are written.

use crate::common::script;
use crate::folder::Folder;
use crate::records;
use serde_json::Value as Json;

const MODEL: &str = "
let plus(x) = x . x*
let Base = theory {
  tests r, w, f; r . w == 0; r . f == 0; w . f == 0
  rf == rfe + rfi; rfe == w . rfe . r; rfi == w . rfi . r; mo == w . mo . w; fr == r . fr . w
  po . po <= po; rfi <= po; mo . mo <= mo; fr . mo <= fr; rf . fr <= mo; unused . other <= other . unused
}
let Fenced = theory { Base; w . po . r <= w . po . f . po . r }
let hb = plus(po + rf)
let sc = (r + w) . plus(hb + mo + fr) . (r + w)
let ppo = plus(r . po + po . w + po . f + f . po)
let tso = plus(ppo + rfe + mo + fr)
";

/// The JSON of each result.
#[track_caller]
fn answers(options: &[&str], text: &str) -> Vec<Json> {
    let run = script(&[&["--json"], options].concat(), text);
    // Beside the tests `r` and `f`, the letters `rf` and `fr` draw a note.
    let complaints = Vec::from_iter(run.stderr.lines().filter(|line| !line.contains("is one letter")));
    assert_eq!((run.status, complaints), (Some(0), Vec::new()), "{}", run.stdout);
    records(&run)
}

#[track_caller]
fn are_proved(options: &[&str], claims: &[&str]) {
    for (claim, answer) in claims.iter().zip(answers(options, &claims.join("\n"))) {
        assert_eq!(answer["text"], "true", "{claim}");
        assert_eq!(answer["certified"], true, "{claim}");
    }
}

#[test]
fn rows_that_bound_letters_are_decided() {
    // With so few steps, nothing is searched for.
    let options = ["--max-search", "20000"];
    let claims = [
        ("plus(rf + mo + fr) == rf + (mo + fr) . (1 + rf) given Base", "true"),
        ("w . (po + rfi)* . rfi <= w . po . r given Base", "true"),
        ("(x . y)* . x . b <= a given theory { x . b <= a; y . a <= b }", "true"),
        ("x* . a . y* . m . x . z <= a given theory { x . a + a . y + a . m . a + z <= a }", "true"),
        ("u . u* <= p . a . q given theory { tests p, q; u <= p . a . q; a . a <= a }", "true"),
        ("sc <= tso given Base", "w . po . r"),
        ("plus(rf + mo + fr) <= rf + mo + fr + mo . rf given Base", "fr . rfe"),
        ("a . y . x <= a given theory { x . a + a . y <= a }", "a . y . x"),
        // The zero is about the letter, and so about all that is below it.
        ("b . c . ~p + c . b <= 0 given theory { tests p; b . c <= a; a . ~p == 0 }", "c . b"),
    ];
    let typed = Vec::from_iter(claims.iter().map(|(claim, _)| *claim)).join("\n");
    let found = answers(&options, &[MODEL, &typed].concat());
    for ((claim, expected), answer) in claims.iter().zip(&found) {
        let shown = if answer["text"] == "false" { &answer["witness"] } else { &answer["text"] };
        assert_eq!(shown, expected, "{claim}");
    }
    assert_eq!(found.len(), claims.len());
}

#[test]
fn the_proof_of_a_theorem_is_short_and_has_the_names_and_the_rows_that_it_needs() {
    let run = script(&[], &[MODEL, "trace sc <= tso given Fenced"].concat());
    let proof = &run.stdout;
    for needed in
        ["Proof of sc <= tso", "plus(po + rfi)", "po . po <= po", "w . po . f . po . r", "tso'", "\ntrue\n"]
    {
        assert!(proof.contains(needed), "{needed}: {proof}");
    }
    for needless in ["mo . mo", "fr . mo", "unused"] {
        assert!(!proof.contains(needless), "{needless}: {proof}");
    }
    assert!(proof.lines().count() <= 48 && proof.len() < 48 * 80, "{proof}");
}

#[test]
fn a_document_has_the_names_too() {
    let folder = Folder::new();
    let file = folder.path("proof.tex");
    script(&[], &format!("{MODEL}:export {} trace sc <= tso given Fenced", file.display()));
    let document = std::fs::read_to_string(file).unwrap();
    let proof = &document[document.find("Proof of").unwrap()..];
    assert!(proof.contains("tso") && proof.contains("plus"), "{proof}");
}

#[test]
fn a_witness_and_an_unknown_have_the_names() {
    let run =
        script(&[], &[MODEL, "sc <= tso given Base\nhb . mo + rfe <= plus(mo + rfe) given Base"].concat());
    assert!(run.stdout.contains("it is below sc, and not below tso"), "{}", run.stdout);
    assert!(run.stdout.contains("below hb . mo + rfe, and not below plus(mo + rfe)"), "{}", run.stdout);
    let open = "let left = 1 + b . a\nleft <= 1 given theory { a . b == 1 }";
    let run = script(&["--max-search", "50000"], open);
    assert!(run.stdout.contains("found no proof of left <= 1"), "{}", run.stdout);
    assert_eq!(answers(&["--max-search", "50000"], open)[0]["unproved"], "b . a");
}

#[test]
fn the_member_of_an_unknown_is_one_that_has_no_proof() {
    let claims = "a . b + (a . b) || c + c . (b . a) <= 1 + c given theory { a . b == 1 }
        (a . b)* . (1 + b . a) <= 1 given theory { a . b == 1 }";
    let found = answers(&["--max-search", "100000", "--without", "witness"], claims);
    assert_eq!([&found[0]["unproved"], &found[1]["unproved"]], ["c . b . a", "b . a"]);
}

#[test]
fn claims_with_tests_in_threads_or_several_lemmas_are_proved() {
    are_proved(
        &[],
        &[
            "(c + b)* || q <= b* . c* || q given theory { tests q; q || b == 0; c . b == b . c }",
            "p || ~p == 0 and p || p == p and p || q == p . q and p || a + ~p || a == a given theory { tests p, q }",
            "a . (p || q || r) . p! == a . r . q . p given theory { tests p, q, r }",
            "p . (r || c*) <= p given theory { r || c . c* <= (r || c) . (r || c)*; p . r <= p; p . (r || c) <= p }",
            "forall a, c: not nullable(c) and c <= a + c . c implies c <= a . c*",
            "forall x, y: x || y == 1 implies (x + y)! == x! + y!",
            "s . (a + r + l + b)* . q <= s . (a . b* . q + r + l)* given theory { tests q; s == s . q; a == q . a; \
             q . b == 0; r . b <= b . r; (a + r + b) . l <= l . (a + r + b); r . q <= q . r; q . l <= l . q }",
        ],
    );
}

#[test]
fn long_theories_need_no_search() {
    let rows = |row: fn(usize) -> String| Vec::from_iter((0..300).map(row)).join("; ");
    let tests = Vec::from_iter((0..600).map(|n| format!("p{n}")));
    are_proved(
        &["--max-search", "100000"],
        &[
            &format!("a0 == b^300 . a300 given theory {{ {} }}", rows(|n| format!("a{n} == b . a{}", n + 1))),
            &format!("a0 <= a300 given theory {{ {} }}", rows(|n| format!("a{n} <= a{}", n + 1))),
            "a^2000 <= b^2000 given theory { a <= b }",
            &format!("{0} + ~({0}) == 1 given theory {{ tests {1} }}", tests.join(" + "), tests.join(", ")),
            &format!(
                "(a + b)* <= a* . b* given theory {{ b . a <= a . b; {} }}",
                rows(|n| format!("a . c{n} || b <= c{} . a", n + 1))
            ),
        ],
    );
}

#[test]
fn the_name_of_a_former_method_is_still_taken() {
    let found = answers(&["--without", "mirrored-completion"], "a . a <= b . b given theory { a <= b }");
    assert_eq!(found[0]["text"], "true");
}

/// For each method, a statement that is not settled without it, or gets a model for its witness, or a longer proof.
const NEEDED_FOR: [(&str, &str); 18] = [
    ("guarded-strings", "p . a <= a . p given theory { tests p }"),
    ("laws", "trace a . b* <= (a + b)* given theory { a <= b . a }"),
    ("calculation", "trace a . b . c <= d . e . c given theory { a . b <= d . e }"),
    ("invariants", "a! || c <= b given theory { c + a || b <= b }"),
    ("completion", "e . (a + b)* . e <= e . a* . b* . e given theory { b . a <= a . b; b . b . a <= e }"),
    ("enlargement", "(a + b)! <= a! + b! given theory { a || b <= 1 }"),
    ("lemmas", "(a* . c) || d <= (c . b*) || d given theory { a . c <= c . b }"),
    (
        "parts",
        "(a || d) . (a || d) . (a || d) <= (b . (b . (b . a || c) || c) || c || d) . (b . (b . a || c) || c || d) \
         . (b . (b . (b . (b . a || c) || c) || c) || c || d) given theory { a <= b . a || c }",
    ),
    ("cases", "a! || c + b! || d <= e given theory { c + d + a || e + b || e <= e }"),
    (
        "members",
        "a || a || a || b || b || b <= c given theory { a || b <= a . b; a || (a . b) <= c . b; \
         b || (c . b) <= c . a; a || (c . a) <= b . c; b || (b . c) <= c }",
    ),
    ("all-facts", "1 <= a^9 . b^9 . a^8 . b^8 given theory { 1 <= a . b; 1 <= b . a; a <= b . b . a }"),
    ("witness", "r . s . t <= t . s . r given theory { r . s == s . r }"),
    ("models", "x . y <= y . x given theory { x . x == x; y . y == y; 1 <= x . y . x . y }"),
    ("rows-as-rules", "(a || b . b)^12 <= c + a given theory { c || c <= c; c . c <= c; b <= c }"),
    (
        "zeros",
        "(a + b)^16 || c <= ((a + b)* . a . (a + b)* + (1 + b)^15 + b^17 . b*) || c given theory { a . c == 0 }",
    ),
    ("saturation", "closure(b . a, modulo = theory { c . b . a <= b . a }) == c* . b . a"),
    ("mirrored-saturation", "closure(a . b, modulo = theory { a . b . c <= a . b }) == a . b . c*"),
    ("rewriting", "a || b <= b . a given theory { a || b <= a . b }"),
];

#[test]
fn each_method_is_needed() {
    let worth = |answer: &str| match answer {
        _ if answer.is_empty() || answer.starts_with("unknown") => 0,
        _ if answer.contains("model:") => 1,
        _ => 2,
    };
    let mut needless = Vec::new();
    for (method, statement) in NEEDED_FOR {
        let [with, without] = ["none", method]
            .map(|off| script(&["--max-search", "100000", "--without", off], statement).stdout);
        let is_longer = statement.starts_with("trace") && without.len() > with.len();
        if worth(&with) <= worth(&without) && !is_longer {
            needless.push(method);
        }
    }
    assert!(needless.is_empty(), "{needless:?}");
}

/// The searches know nothing of least solutions, so they give a second opinion.
#[test]
fn random_bounds_are_decided_as_the_searches_do() {
    let mut rng = fastrand::Rng::with_seed(32);
    let mut word = |letters: &[&str], most: usize| {
        let factors = (0..rng.usize(1..=most)).map(|_| letters[rng.usize(..letters.len())]);
        Vec::from_iter(factors).join(" . ")
    };
    let mut claims = String::new();
    for _ in 0..60 {
        let low = ["a", "a", "p"];
        let bounds = [
            ("{x} . b", "b"),
            ("b . {x}", "b"),
            ("b . b + {x}", "b"),
            ("{x} . b", "c"),
            ("c . {x} . c", "c"),
        ];
        let mut rows = vec![word(&["a . ~p == 0", "b . ~p == 0", "p . b <= b . p", "b . c == 0"], 1)];
        for (lower, upper) in bounds {
            if word(&["in", "out"], 1) == "in" {
                rows.push(format!("{} <= {upper}", lower.replace("{x}", &word(&low, 2))));
            }
        }
        let lower = word(&["a", "b", "b", "c", "p", "~p"], 3);
        let upper = word(&["b", "c", "(b + c)", "a* . b", "(c + p)"], 2);
        claims += &format!("{lower} <= {upper} given theory {{ tests p; {} }}\n", rows.join("; "));
    }
    let verdicts = |options: &[&str]| {
        let run = script(&[&["--json"], options].concat(), &claims);
        Vec::from_iter(records(&run).iter().map(|record| record["text"].as_str().unwrap().to_owned()))
    };
    let decided = verdicts(&[]);
    let searched = verdicts(&["--max-search", "60000", "--without", "guarded-strings,enlargement"]);
    for ((claim, decided), searched) in claims.lines().zip(&decided).zip(&searched) {
        assert!(decided != "unknown" && (searched == decided || searched == "unknown"), "{decided}: {claim}");
    }
    for verdict in ["true", "false"] {
        assert!(searched.iter().filter(|searched| *searched == verdict).count() >= 5, "{searched:?}");
    }
}
