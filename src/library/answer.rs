//! The result of one statement.

use super::copy;
use super::values::{Pomset, Value};
use crate::base::limits::Limited;
use crate::eval::report::reason::Ruling;
use crate::eval::value::Sort;
use crate::eval::value::{Value as Evaluated, Witness};
use crate::render::json::{self, Content, Report};
use crate::render::output;
use crate::render::present::Presenter;

/// The sort of an [`Answer`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// An expression, which may be a pomset.
    Expression,
    /// A pomset automaton with a start state.
    Automaton,
    /// A context-free pomset grammar.
    Grammar,
    /// A natural number.
    Number,
    /// A [`Verdict`], or the word that `compare` gives.
    Verdict,
    /// A list, whose [`Answer::items`] are its content.
    List,
    /// A family without a bound, such as `expressions()`. One with a bound is a list.
    Family,
    /// A function of the user's.
    Function,
    /// Hypotheses about letters, for `given`.
    Theory,
    /// A nondeterministic automaton.
    Nfa,
    /// An item of `laws(n)`, whose text is a claim that has been proved.
    Law,
    /// An operator of the user's. An application of one is a letter.
    Operator,
    /// A labelled poset that has an N. One that has none is an expression.
    Poset,
    /// A branching automaton, with forks and joins.
    Branching,
    /// A claim that has been proved under a name, for `by`.
    Lemma,
}

/// The answer to a question. Reaching a limit is an [`Error`](crate::Error), and never one of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Proved.
    True,
    /// Disproved.
    False,
    /// Neither; [`Answer::reason`] says why.
    Unknown,
}

/// The result of one statement. All its text is in ASCII syntax, letters aside.
#[derive(Clone, Debug)]
pub struct Answer {
    report: Box<Report>,
    verdict: Option<Verdict>,
    value: Option<Value>,
    witness: Option<Pomset>,
}

impl PartialEq for Answer {
    fn eq(&self, other: &Self) -> bool {
        self.report == other.report
    }
}

impl Eq for Answer {}

impl Answer {
    pub(super) fn of(answer: &output::Answer<'_>, presenter: &mut Presenter<'_>) -> Limited<Self> {
        let report = Box::new(json::report(presenter, answer)?);
        let (terms, budget) = (&mut *presenter.terms, presenter.budget);
        let Evaluated::Verdict(verdict) = answer.value else {
            return Ok(Self {
                report,
                verdict: None,
                value: copy::value(terms, answer.value, 0, budget)?,
                witness: None,
            });
        };
        let witness = verdict
            .witness()
            .and_then(|witness| if let Witness::Pomset(u) = witness { Some(u) } else { None });
        let witness = witness.map(|u| copy::pomset(&terms.alphabet, &u.pomsets, u.pomset, budget));
        let verdict = match verdict.ruling {
            Ruling::True => Some(Verdict::True),
            Ruling::False => Some(Verdict::False),
            Ruling::Unknown => Some(Verdict::Unknown),
            _ => None,
        };
        Ok(Self { report, verdict, value: None, witness: witness.transpose()? })
    }

    /// What sort of result this is.
    pub fn kind(&self) -> Kind {
        match self.report.sort {
            Sort::Expression => Kind::Expression,
            Sort::Automaton => Kind::Automaton,
            Sort::Nfa => Kind::Nfa,
            Sort::Grammar => Kind::Grammar,
            Sort::Poset => Kind::Poset,
            Sort::Branching => Kind::Branching,
            Sort::Number => Kind::Number,
            Sort::Verdict => Kind::Verdict,
            Sort::List => Kind::List,
            Sort::Family => Kind::Family,
            Sort::Function => Kind::Function,
            Sort::Operator => Kind::Operator,
            Sort::Theory => Kind::Theory,
            Sort::Lemma => Kind::Lemma,
            Sort::Law => Kind::Law,
        }
    }

    /// The value, whole and on one line, or the word of a verdict. Empty for a list.
    pub fn text(&self) -> &str {
        if let Content::Text(text) = &self.report.content { text } else { "" }
    }

    /// The value, to be walked. `None` for a verdict.
    pub fn value(&self) -> Option<&Value> {
        self.value.as_ref()
    }

    /// The verdict, if this is one.
    pub fn verdict(&self) -> Option<Verdict> {
        self.verdict
    }

    /// Of a true claim or a lemma: whether the checker has accepted a certificate of every step. `None` where no
    /// certificate was looked for.
    pub fn is_certified(&self) -> Option<bool> {
        self.report.is_certified()
    }

    /// A smallest pomset that refutes the question, or the instance that settles a quantifier, where there is one.
    pub fn witness(&self) -> Option<&str> {
        self.report.witness.as_deref()
    }

    /// The witness of a comparison or of `empty`, to be walked. `witness(%)` gives any other as a value.
    pub fn witness_pomset(&self) -> Option<&Pomset> {
        self.witness.as_ref()
    }

    /// The grounds of a verdict, in words that may change between releases.
    pub fn reason(&self) -> Option<&str> {
        self.report.reason.as_deref()
    }

    /// The items of a list; none for anything else.
    pub fn items(&self) -> Vec<&str> {
        if let Content::Items(items) = &self.report.content {
            items.iter().map(String::as_str).collect()
        } else {
            Vec::new()
        }
    }

    /// The line that `pomsh --json` prints, which has further fields.
    pub fn to_json(&self) -> String {
        self.report.clone().into_json()
    }
}
