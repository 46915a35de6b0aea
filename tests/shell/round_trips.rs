//! Whatever a session holds comes back when it is saved and loaded, and whatever is printed whole reads back.

use crate::folder::Folder;
use crate::{quiet, seeded};
use pomsh::{Kind, Session, Verdict};
use proptest::prelude::*;
use proptest::sample::select;

/// A line for each sort of value and each way to come by one. `{e}` is an expression, `{A}` an automaton with
/// odd names, and `{m}` a name that may be bound to anything.
const VALUES: &[&str] = &[
    "{e}",
    "{m}",
    "{m}@q0",
    "{m}@0",
    "c^e",
    "poset { x: a; y: e; x < y }",
    "simplify({e})",
    "size({e})",
    "size({e}) - size({e})",
    "{A}",
    "automaton({e})",
    "automaton(grammar({A}))",
    "simplify({A})",
    "simplify(automaton({e}))",
    "canonical({e})",
    "{A} . {e}",
    "delta({A}, \"a\")",
    "grammar({e})",
    "grammar({A})",
    "simplify(grammar({A}))",
    "grammar({A}) || {e}",
    "grammar {\n S -> a . S | e || b | \"S\"  # inside\n}",
    "pomsets({e})",
    "pomsets({e}, 2)",
    "automata(letters = [\"e\", \"B\"])",
    "derivatives({e})",
    "states({A})",
    "forks({A})",
    "forks({e})",
    "support({e})",
    "0..2",
    "[{e}, [a, 2], []]",
    "[x . b for x in [a, {e}]]",
    "{e} <= a + b",
    "{e} ~ e or \"a\" in {e}",
    "{e} refines a || e",
    "compare({e}, e + b)",
    "well_nested({A})",
    "rational(grammar({A}))",
    "roundtrip({e})",
    "forall x in expressions(2): x <= {e}",
    "forall x in [{m}, {A}]: forall x in [{e}]: x == c",
    "witness({e} <= a)",
    "f({e})",
    "~e . {e}",
    "automaton(~e . {e})",
    "theory { tests \"e\"; ~\"e\" . {e} <= {A}; {m} == {m} }",
    "theory { exchange; {e} == {A} }",
    "a <= {e} <= b given theory { b <= a }",
    "nfa({e})",
    "reverse(nfa { start 0, P1; accept top; delta(0, e) = P1, top; delta(P1, eps) = 0 })",
    "difference({e}, b*)",
    "laws(3, using = \"+ 1\")",
    "in_lists(30, {m})",
    "in_verdicts(30, {e} == a)",
];

/// `{v}` is one of those, and `{n}` a name. Many of these fail, which must leave no mark.
const STATEMENTS: &[&str] = &[
    "let {n} = {v}",
    "let {n} = {v}  # a comment",
    "{v}\nlet {n} = %",
    "[{v}]\nlet {n} = %",
    "let {n} = {v}\n[{n}, {n}]\nlet {m} = %",
    "let f(x) = {v}",
    "{v}\nlet f(x) = %",
    "let f(x) = [size(x), automaton(x), {m}]",
    "let size(x) = {e}\nlet automaton(x) = 7",
    "let size = f",
    ":unset {n}",
    ":step {v}\n1\nbind {n}\ndone",
    ":load {folder}/plain.pomsh\n:load {folder}/failing.pomsh",
    ":save --force {folder}/earlier.pomsh\n# a line of its own",
    ":load {folder}/earlier.pomsh",
];

const NESTING: &str = "let in_lists(n, x) = if n == 0 then x else in_lists(n - 1, [x])
let in_verdicts(n, x) = if n == 0 then x else in_verdicts(n - 1, forall y in [x]: y)";

/// Numbers, keywords, and the names of letters and of what a translation or a saved value adds.
const STATES: [&str; 14] =
    ["0", "1", "2", "007", "q0", "q_1", "a", "if", "start", "P1", "t1", "top'", "é", "top"];

/// Few, so that they are often rebound, and the lowercase ones are letters too.
const NAMES: [&str; 5] = ["a", "b", "e", "A", "B"];

fn expression() -> impl Strategy<Value = String> {
    let leaf = select(&["a", "b", "e", "c", "\"a\"", "\"B\"", "1", "0"][..]).prop_map(String::from);
    leaf.prop_recursive(2, 6, 2, |part| {
        let operator = select(&[" . ", " || ", " +\n ", "* . ", "! + ", "^2 . "][..]);
        (part.clone(), operator, part).prop_map(|(e, operator, f)| format!("({e}{operator}{f})"))
    })
}

fn automaton() -> impl Strategy<Value = String> {
    let (source, target) = (|| select(&STATES[..STATES.len() - 1]), || select(&STATES[..]));
    let letter = select(&["a", "\"0\"", "\"P1\"", "q0"][..]);
    (source(), source(), target(), target(), letter).prop_map(|(p, q, r, s, x)| {
        format!(
            "automaton {{ start {p}; accept {q}, {r}; delta({p}, {x}) = {q}; delta({q}, b) = {s}; gamma({q}, {r}, {s}) = {p} }}"
        )
    })
}

fn filled(form: impl Strategy<Value = String>) -> impl Strategy<Value = String> {
    (form, select(&NAMES[..]), select(&NAMES[..]), expression(), automaton()).prop_map(
        |(form, n, m, e, a)| form.replace("{n}", n).replace("{m}", m).replace("{e}", &e).replace("{A}", &a),
    )
}

fn statement() -> impl Strategy<Value = String> {
    let form = (select(STATEMENTS), select(VALUES)).prop_map(|(form, value)| form.replace("{v}", value));
    prop_oneof![40 => filled(form), 1 => Just(":reset".to_owned())]
}

fn new_folder() -> Folder {
    let folder = Folder::new();
    folder
        .write("plain.pomsh", "let b = a . b\nlet A = automaton(b)")
        .write("failing.pomsh", "let a = z\nOops");
    folder
}

/// What the program shows of every binding after these statements, once it has saved them as `file`.
fn shown_after(folder: &Folder, statements: &[String], file: &str, as_json: bool) -> Vec<String> {
    let script = statements.join("\n").replace("{folder}/", "");
    let look =
        format!(":done\n:save --force {file}\nlandmark\n:list\n{}\nf(c . c)\nsize(c . c)", NAMES.join("\n"));
    folder.write("script", script).write("look", look);
    let flags = ["--json", "--keep-going", "--max-search", "2000", "script", "look"];
    let run = folder.run(&flags[usize::from(!as_json)..], "");
    assert!(matches!(run.status, Some(0..=3)) && run.stdout.contains("landmark"), "{run:?}");
    // A function is shown as it was typed, and a saved one has values for `%`. So it is called instead.
    let is_compared = |line: &&str| !line.contains(" function ") && !line.contains("\"kind\":\"error\"");
    run.stdout
        .lines()
        .skip_while(|line| !line.contains("landmark"))
        .filter(is_compared)
        .map(String::from)
        .collect()
}

fn run_in(folder: &Folder, session: &mut Session, statement: &str) -> bool {
    let line = |line: &str| match line.split_once("{folder}/") {
        Some((command, name)) => format!("{command}\"{}\"\n", folder.path(name).display()),
        None => format!("{line}\n"),
    };
    session.run(&statement.lines().map(line).collect::<String>()).is_ok()
}

fn session_after(folder: &Folder, statements: &[String]) -> Session {
    let mut session = Session::new();
    session.run(&format!(":set search 2000\n{NESTING}")).unwrap();
    for statement in statements {
        run_in(folder, &mut session, statement);
    }
    session.run(":done").unwrap();
    session
}

/// The value of each name, if it has one. This uses the session up.
fn bindings(mut session: Session) -> [Option<String>; 5] {
    let is_bound =
        |session: &mut Session, name| session.run(&format!("let Kept{name} = {name}\n:unset {name}")).is_ok();
    // With the names out of the way, no letter needs quotes on their account.
    NAMES.map(|name| (name, is_bound(&mut session, name))).map(|(name, is_bound)| {
        let answer = is_bound.then(|| session.eval(&format!("Kept{name}")).unwrap())?;
        Some(format!("{} {:?} {:?}", answer.text(), answer.items(), answer.witness()))
    })
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn all_is_shown_as_before_after_each_round_of_saving_and_loading(
        mut statements in prop::collection::vec(statement(), 1..25),
        mut others in prop::collection::vec(statement(), 1..10),
        as_json: bool,
    ) {
        let folder = new_folder();
        let reloaded = |file: &str| shown_after(&folder, &[format!(":load {file}")], "again", as_json);
        statements.insert(0, NESTING.into());
        let before = shown_after(&folder, &statements, "first", as_json);
        prop_assert_eq!(&reloaded("first"), &before, "{}", folder.read("first"));
        prop_assert_eq!(folder.read("again"), folder.read("first"));

        others.extend([":done".into(), ":load first".into()]);
        let merged = shown_after(&folder, &others, "second", as_json);
        prop_assert_eq!(&reloaded("second"), &merged, "{}", folder.read("second"));
    }

    #[test]
    fn a_saved_session_comes_back_wherever_it_is_loaded(
        statements in prop::collection::vec(statement(), 1..25),
        others in prop::collection::vec(statement(), 1..8),
    ) {
        let folder = new_folder();
        let mut original = session_after(&folder, &statements);
        let (save, load) = (":save --force {folder}/work.pomsh".to_owned(), ":load {folder}/work.pomsh".to_owned());
        prop_assert!(run_in(&folder, &mut original, &save));
        let (saved, text) = (bindings(original), folder.read("work.pomsh"));
        let reloaded = || bindings(session_after(&folder, std::slice::from_ref(&load)));
        prop_assert_eq!(&reloaded(), &saved, "{}", text);

        let mut busy = session_after(&folder, &others);
        prop_assert!(run_in(&folder, &mut busy, &load) && run_in(&folder, &mut busy, &save));
        let merged = bindings(busy);
        for (saved, merged) in saved.iter().zip(&merged).filter(|(saved, _)| saved.is_some()) {
            prop_assert_eq!(merged, saved, "{}", text);
        }
        prop_assert_eq!(reloaded(), merged, "{}", folder.read("work.pomsh"));
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn what_is_printed_whole_reads_back(value in filled(select(VALUES).prop_map(String::from))) {
        let mut session = Session::new();
        let Ok(answer) = session.eval(&format!(":set search 2000\nlet V = {value}\nlet a = b\nV")) else { return Ok(()) };
        if !matches!(answer.kind(), Kind::List | Kind::Verdict) {
            let again = session.eval(&format!("let W = {}\nW", answer.text()));
            prop_assert_eq!(again.as_ref().map(|again| again.text()).ok(), Some(answer.text()), "{:?}", again);
        }
        if matches!(answer.kind(), Kind::Expression | Kind::Automaton | Kind::Grammar) {
            prop_assert_ne!(session.eval("V == W").unwrap().verdict(), Some(Verdict::False));
        }
    }
}

#[test]
fn every_line_of_values_gives_one() {
    let fill = |form: &str| {
        let automaton = "automaton { start 0; accept q0; delta(0, a) = q0 }";
        form.replace("{m}", "M").replace("{e}", "(a . b)").replace("{A}", automaton)
    };
    let mut session = Session::new();
    session.run(&format!("{NESTING}\nlet e = 2\nlet f(x) = x\nlet M = {}", fill("{A}"))).unwrap();
    for form in VALUES {
        let prelude = if form.contains("^e") { "let e = 2" } else { "let e = \"e\"" };
        session.eval(&format!("{prelude}\n{}", fill(form))).unwrap_or_else(|error| panic!("{form}: {error}"));
    }
}

/// Each makes a value that holds `x`, to be applied to its own result.
const WRAPPERS: [&str; 5] = [
    "[x]",
    "forall y in [x]: y",
    "exists y in [[x]]: exists z in [a]: 1 == 1",
    "not (1 == 1 and forall y in [x]: 0 == 1)",
    "[forall y in [x]: 0 == 1]",
];

#[test]
fn no_depth_of_a_value_overflows_the_stack() {
    for wrapper in WRAPPERS {
        let folder = Folder::new();
        let made =
            format!("let f(n, x) = if n == 0 then x else f(n - 1, {wrapper})\nlet V = f(5000, a == b)");
        let look = "V\n:list\n[V] == [f(5000, a == b)]\n:export deep.tex V\nlet W = %\n:save --force work\nlet V = 0\n:reset";
        // A thread's stack is much smaller than the program's.
        let run = |text: String| {
            let text = text.replace("deep.tex", &format!("{:?}", folder.path("deep.tex")));
            let text = text.replace(" work", &format!(" {:?}", folder.path("work")));
            let thread = std::thread::Builder::new().stack_size(512 << 10).spawn(move || {
                let answers = Session::new().run(&text).unwrap();
                Vec::from_iter(
                    answers
                        .iter()
                        .map(|answer| format!("{:?}", (answer.text(), answer.items(), answer.reason()))),
                )
            });
            thread.unwrap().join().unwrap()
        };
        assert_eq!(run(format!("{made}\n{look}")), run(format!(":load work\n{look}")), "{wrapper}");
    }
}

#[test]
fn no_chain_of_functions_overflows_the_stack() {
    let chain = format!("let f(x) = x\n{}", "let g = f\nlet f(x) = g(x)\n".repeat(20_000));
    let shown = quiet(Folder::new().script(&format!("{chain}f(a)\nf\n:save work\n:reset")));
    assert_eq!(shown, "a\nf(x) = g(x)\n");
}
