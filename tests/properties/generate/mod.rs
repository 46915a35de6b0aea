//! Random input. Alphabets are small, so that languages overlap and near misses are common.

pub mod automata;
pub mod branching;
pub mod expressions;
pub mod grammars;
pub mod rewriting;

use crate::model::Value;
use proptest::prelude::*;

pub fn letter() -> impl Strategy<Value = &'static str> + Clone {
    prop_oneof![6 => Just("a"), 5 => Just("b"), 1 => Just("c")]
}

pub fn any_expression() -> impl Strategy<Value = Value> {
    expressions::expression().prop_map(Value::Expr)
}

pub fn any_automaton() -> impl Strategy<Value = Value> {
    automata::automaton().prop_map(Value::Automaton)
}

pub fn any_grammar() -> impl Strategy<Value = Value> {
    grammars::grammar().prop_map(Value::Grammar)
}

pub fn any_value() -> impl Strategy<Value = Value> {
    prop_oneof![any_expression(), any_automaton(), any_grammar()]
}

/// The values on which every comparison must be decided.
pub fn rational_value() -> impl Strategy<Value = Value> {
    prop_oneof![
        any_expression(),
        automata::well_nested().prop_map(Value::Automaton),
        grammars::solvable().prop_map(Value::Grammar),
    ]
}

/// Rational, and of bounded width.
pub fn narrow_value(height: u32) -> impl Strategy<Value = Value> {
    prop_oneof![
        expressions::narrow_expression(height).prop_map(Value::Expr),
        rational_value().prop_filter("unbounded width", Value::has_bounded_width),
    ]
}
