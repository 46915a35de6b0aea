//! The public interface of the crate.

use pomsh::values::{Automaton, Expression, Form, Hypothesis, Parts, Pomset, Theory, Transition, Value};
use pomsh::{Kind, Limits, Output, Session, Solver, Verdict};
use std::sync::atomic::{AtomicUsize, Ordering};

#[test]
fn answers_have_their_kinds_and_read_back() {
    let mut session = Session::new();
    let answers = session
        .run("let e = a . b*\n:list\ne\nautomaton(e)\ngrammar(e)\nsize(e)\n1 in e\npomsets(e, 2)")
        .unwrap();
    let kinds: Vec<Kind> = answers.iter().map(|answer| answer.kind()).collect();
    assert_eq!(
        kinds,
        [Kind::Expression, Kind::Automaton, Kind::Grammar, Kind::Number, Kind::Verdict, Kind::List]
    );
    for answer in &answers[..4] {
        assert_eq!(session.eval(answer.text()).unwrap().text(), answer.text());
        assert_eq!((answer.verdict(), answer.items()), (None, vec![]));
    }
    assert_eq!(answers[5].items(), ["a", "a . b"]);
    assert_eq!(answers[3].to_json(), r#"{"line":6,"kind":"number","text":"2"}"#);
}

#[test]
fn verdicts_come_with_their_evidence() {
    let mut session = Session::default();
    let answers = session
        .run("assert a* <= a!\nassert a <= a!\nfinite_support(a*, modulo = none)\ncompare(a, a*)")
        .unwrap();
    let verdicts: Vec<_> = answers.iter().map(|answer| answer.verdict()).collect();
    assert_eq!(verdicts, [Some(Verdict::False), Some(Verdict::True), Some(Verdict::Unknown), None]);
    assert_eq!((answers[0].witness(), answers[1].witness()), (Some("a . a"), None));
    assert!(answers[2].reason().is_some());
    assert_eq!(answers[3].text(), "smaller");
}

#[test]
fn an_error_has_its_place_and_keeps_what_came_before() {
    let mut session = Session::new();
    let error = session.run("let e = a\nlet e = é | b\nlet e = c").unwrap_err();
    assert_eq!((error.is_limit(), error.position()), (false, Some((2, 11))));
    assert!(error.to_string().contains("choice or parallel") && error.help().unwrap().contains("é || b"));
    assert_eq!(session.eval("e").unwrap().text(), "a");
    assert_eq!(session.eval("let f = b").unwrap_err().position(), None);
}

#[test]
fn the_interrupt_flag_stops_one_run() {
    let mut session = Session::new();
    session.interrupt_flag().store(true, Ordering::Relaxed);
    assert!(session.eval("a").unwrap_err().is_limit());
    assert_eq!(session.eval("a").unwrap().text(), "a");
}

#[test]
fn the_memory_limit_goes_by_the_gauge() {
    static BYTES: AtomicUsize = AtomicUsize::new(0);
    let error = Session::new()
        .with_memory_gauge(|| BYTES.fetch_add(1 << 28, Ordering::Relaxed))
        .eval("size(a^100000)")
        .unwrap_err();
    assert!(error.is_limit() && error.to_string().contains("memory"), "{error}");
}

#[test]
fn deep_input_needs_no_large_stack() {
    let work = || {
        let deep = format!("let u = {}a{}", "a . (b || ".repeat(20_000), ")".repeat(20_000));
        Session::new().eval(&format!("{deep}\ndepth(u)")).unwrap().text().to_owned()
    };
    assert_eq!(
        std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap(),
        "40001"
    );
}

#[test]
fn the_heap_of_the_host_does_not_count() {
    static BYTES: AtomicUsize = AtomicUsize::new(1 << 31);
    let mut session = Session::new().with_memory_gauge(|| BYTES.load(Ordering::Relaxed));
    for _ in 0..2 {
        assert_eq!(session.eval("let e = a^100000\nsize(e)").unwrap().text(), "100000");
        BYTES.fetch_add(1 << 31, Ordering::Relaxed);
    }
}

#[test]
fn a_memory_limit_without_a_gauge_gets_a_note() {
    let outputs = Session::new().outputs(":set memory 10");
    assert!(matches!(&outputs[..], [Output::Note(note)] if note.contains("gauge")), "{outputs:?}");
    assert_eq!(Session::new().with_memory_gauge(|| 0).outputs(":set memory 10"), []);
}

#[test]
fn outputs_come_in_order_up_to_the_error() {
    let outputs = Session::new().outputs("let e = a + b\n:list\nab\nOops\ne");
    let [Output::Text(list), Output::Note(note), Output::Answer(answer), Output::Error(error)] = &outputs[..]
    else {
        panic!("{outputs:?}");
    };
    assert_eq!(
        (list.as_str(), answer.text(), error.position()),
        ("e  expression  a + b", "ab", Some((4, 1)))
    );
    assert!(note.contains("one letter"));
}

#[test]
fn a_session_can_move_to_another_thread() {
    let mut session = Session::new();
    session.run("let A = automaton(a . b)\n:step A").unwrap();
    let answer = std::thread::spawn(move || session.eval("a . b in A")).join().unwrap();
    assert_eq!(answer.unwrap().verdict(), Some(Verdict::True));
}

fn prefix(e: &Expression) -> String {
    match e.form() {
        Form::Zero => "0".into(),
        Form::One => "1".into(),
        Form::Letter(a) => a.to_string(),
        Form::NonTerminal(x) => format!("<{x}>"),
        Form::Sum(e, f) => format!("+{}{}", prefix(&e), prefix(&f)),
        Form::Sequence(e, f) => format!(".{}{}", prefix(&e), prefix(&f)),
        Form::Parallel(e, f) => format!("|{}{}", prefix(&e), prefix(&f)),
        Form::Star(e) => format!("*{}", prefix(&e)),
        Form::ParallelStar(e) => format!("!{}", prefix(&e)),
    }
}

#[test]
fn values_can_be_walked() {
    let text = "(a + 0)* . 1 || b!\n(b || a || b) . c\nautomaton(a || b)\ngrammar { S -> a . S | 1 }\npomsets(a*, 1)\nsize(a^3)";
    let answers = Session::new().run(text).unwrap();
    let values: Vec<&Value> = answers.iter().filter_map(|answer| answer.value()).collect();
    let [
        Value::Expression(e),
        Value::Expression(u),
        Value::Automaton(automaton),
        Value::Grammar(grammar),
        Value::List(list),
        Value::Number(Some(3)),
    ] = values[..]
    else {
        panic!("{values:?}");
    };
    assert_eq!((prefix(e).as_str(), e.pomset().is_none(), list.len()), ("|.*+a01!b", true, 2));
    let Parts::Sequence(factors) = u.pomset().unwrap().parts() else { panic!("{u:?}") };
    let Parts::Parallel(components) = factors[0].parts() else { panic!("{u:?}") };
    assert_eq!(Vec::from_iter(components.iter().map(|component| component.1)), [1, 2]);
    assert!(matches!(factors[1].parts(), Parts::Letter(name) if &*name == "c"));
    assert_eq!((automaton.states[automaton.start].as_str(), automaton.accepting[1]), ("q0", true));
    assert_eq!(automaton.transitions[0], Transition::Gamma { from: 2, threads: [3, 4], to: 1 });
    assert_eq!(
        (grammar.start.as_str(), Vec::from_iter(grammar.rules[0].1.iter().map(prefix))),
        ("S", vec![".a<S>".into(), "1".into()])
    );
    let refuted = Session::new().eval("a! <= a*").unwrap();
    assert!(
        matches!(&refuted.witness_pomset().unwrap().parts(), Parts::Parallel(components) if components[0].1 == 2)
    );
}

#[test]
fn results_go_back_in_as_the_values_that_they_are() {
    let mut session = Session::new();
    for text in [
        "(~p . \"Send it\" || a!)* + 0",
        "automaton((a || b . c)*)",
        "theory { tests p; exchange; ~p . a == a }",
    ] {
        let answer = session.eval(text).unwrap();
        let mut other = Session::new();
        other.bind("X", answer.value().unwrap().clone()).unwrap();
        assert_eq!(other.eval("X").unwrap().text(), answer.text());
    }
    let schemas = session.eval("theory { forall x: x <= t }").unwrap();
    assert!(session.bind("T", schemas.value().unwrap().clone()).is_err());
}

#[test]
fn a_solver_answers_about_built_values() {
    let solver = Solver::default();
    let [a, b] = ["a", "b"].map(Expression::letter);
    let e = a.beside(&b).then(&a).star();
    let automaton = solver.automaton(&e).unwrap();
    let back = solver.expression(&automaton).unwrap();
    assert_eq!(solver.equivalence(&back, &e).unwrap().verdict(), Some(Verdict::True));
    let rest = solver.fork_derivative(&e, [&a, &b]).unwrap();
    assert_eq!(solver.equivalence(&rest, &a.then(&e)).unwrap().verdict(), Some(Verdict::True));

    let refuted = solver.inclusion(&automaton, &a.star()).unwrap();
    let witness = refuted.witness_pomset().unwrap();
    assert_eq!([&e, &a.star()].map(|language| solver.contains(language, witness).unwrap()), [true, false]);

    let exchange = Hypothesis::AtMost(a.then(&b), a.beside(&b));
    let mut theory = Theory::default();
    assert_eq!(solver.prove(&exchange, &theory).unwrap().verdict(), Some(Verdict::False));
    theory.has_exchange = true;
    assert_eq!(solver.prove(&exchange, &theory).unwrap().is_certified(), Some(true));
}

#[test]
fn built_values_may_be_deep_or_share_their_parts() {
    let a = Expression::letter("a");
    let long = (0..100_000).fold(a.clone(), |e, _| e.then(&a));
    assert!(Solver::default().contains(&a.star(), &Pomset::try_from(&long).unwrap()).unwrap());
    let huge = (0..80).fold(a, |e, _| e.then(&e));
    assert!(Pomset::try_from(&huge).unwrap_err().is_limit());
}

#[test]
fn a_value_that_could_not_be_typed_is_an_error() {
    let solver = Solver::default();
    assert!(solver.automaton(&Expression::letter("a\"")).is_err());
    assert!(Pomset::try_from(&Expression::zero()).is_err());
    assert!(Session::new().bind("two words", &Expression::one()).is_err());
    let stray = Theory::from_iter([Hypothesis::AtMost(Expression::letter("~p"), Expression::one())]);
    assert!(Session::new().bind("T", &stray).is_err());
    let step = |from, to| Transition::Delta { from, letter: "a".into(), to };
    for transitions in [vec![step(2, 3)], vec![step(1, 2)], vec![step(2, 2), step(2, 1)]] {
        let mut automaton = Automaton::default();
        automaton.start = automaton.add_state("q", false);
        automaton.transitions = transitions;
        assert!(!solver.expression(&automaton).unwrap_err().is_limit());
    }
}

#[test]
fn typed_limits_hold() {
    let mut limits = Limits::default();
    limits.states = 5;
    let a = Expression::letter("a");
    let word = (0..20).fold(a.clone(), |e, _| a.then(&e));
    assert!(Solver::new(limits).automaton(&word).unwrap_err().is_limit());
    assert!(Solver::default().automaton(&word).is_ok());
}
