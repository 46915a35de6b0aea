//! The public interface of the crate.

use pomsh::{Kind, Session, Verdict};
use std::sync::atomic::Ordering;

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
    let error = Session::new().with_memory_gauge(|| 1 << 31).eval("size(a^100000)").unwrap_err();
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
