//! The sorts of value.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Expression,
    Number,
    Automaton,
    Grammar,
    List,
    Verdict,
    Family,
    Function,
}
