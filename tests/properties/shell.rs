//! Puts questions to pomsh, each in a session of its own so that a failure can be typed in again.

use crate::model::{Expr, Pomset, Value, read};
use crate::runner::{requested_cases, set_case_aside};
use pomsh::{Answer, Kind, Session, Verdict};
use serde_json::Value as Json;
use std::cell::RefCell;
use std::io::Write;
use std::time::{Duration, Instant};

thread_local! {
    static WITHOUT: RefCell<String> = RefCell::new("none".into());
}

/// Runs `work`, in which every session has the methods `names` turned off.
pub fn without<T>(names: String, work: impl FnOnce() -> T) -> T {
    let before = WITHOUT.replace(names);
    let result = work();
    WITHOUT.set(before);
    result
}

pub fn session() -> Session {
    // The timeout turns a hang into a failure that shows its input.
    let timeout = if requested_cases().is_some() { 3 } else { 30 };
    let mut session = Session::new();
    let settings = format!(":set timeout {timeout}\n:set search 20000\n:set trace all");
    session.run(&settings).expect("the settings exist");
    session.run(&WITHOUT.with_borrow(|names| format!(":set without {names}"))).expect("the methods exist");
    session
}

pub fn ask_all(script: &str) -> Vec<Answer> {
    let started = Instant::now();
    let result = session().run(script);
    if started.elapsed() > Duration::from_secs(1) && requested_cases().is_some() {
        // Written directly, as the harness hides what a passing test prints.
        writeln!(std::io::stderr(), "slow, {:.1?}: {script}", started.elapsed()).expect("stderr is open");
        if result.as_ref().is_err_and(pomsh::Error::is_limit) {
            set_case_aside();
        }
    }
    let answers = result.unwrap_or_else(|error| panic!("{script}\nfailed: {error}"));
    for reason in answers.iter().filter_map(Answer::reason) {
        assert!(!reason.contains("fault in pomsh"), "{script}\n{reason}");
    }
    answers
}

pub fn ask(question: &str) -> Answer {
    ask_all(question).pop().unwrap_or_else(|| panic!("{question} has no answer"))
}

/// The truth of a verdict that must not be `unknown`.
pub fn truth(answer: &Answer) -> bool {
    match answer.verdict() {
        Some(Verdict::True) => true,
        Some(Verdict::False) => false,
        _ => panic!("not decided: {}", answer.to_json()),
    }
}

pub fn holds(question: &str) -> bool {
    truth(&ask(question))
}

#[track_caller]
pub fn assert_verdict(question: &str, expected: bool) {
    let answer = ask(question);
    let expected = if expected { Verdict::True } else { Verdict::False };
    assert_eq!(answer.verdict(), Some(expected), "{question}\n{}", answer.to_json());
}

pub fn number(question: &str) -> usize {
    ask(question).text().parse().expect("a number")
}

pub fn expression(question: &str) -> Expr {
    read::expression(ask(question).text())
}

pub fn expressions(question: &str) -> Vec<Expr> {
    ask(question).items().into_iter().map(read::expression).collect()
}

pub fn pomsets(question: &str) -> Vec<Pomset> {
    ask(question).items().into_iter().map(read::pomset).collect()
}

pub fn value(question: &str) -> Value {
    let answer = ask(question);
    let value = read::value(answer.text());
    let kind = match value {
        Value::Expr(_) => Kind::Expression,
        Value::Automaton(_) => Kind::Automaton,
        Value::Grammar(_) => Kind::Grammar,
        Value::Branching(_) => Kind::Branching,
    };
    assert_eq!(answer.kind(), kind, "{question}");
    value
}

pub fn json(answer: &Answer) -> Json {
    serde_json::from_str(&answer.to_json()).expect("an answer is JSON")
}

pub fn strings(array: &Json) -> Vec<&str> {
    array.as_array().expect("an array").iter().map(|item| item.as_str().expect("a string")).collect()
}
