//! `simplify` keeps the sort and the language, and gives nothing larger.

use super::assert_same_members;
use crate::generate::automata::automaton;
use crate::generate::expressions::{expression, multiset_expression};
use crate::generate::grammars::{grammar, sharing, solvable};
use crate::generate::rewriting::{language_laws, rewritten, steps};
use crate::model::{Expr, Grammar, Value};
use crate::runner::{BOTH, check_reaching};
use crate::shell::{self, assert_verdict, value};
use proptest::prelude::*;

#[test]
fn a_simplified_expression_is_equal_and_no_larger() {
    let padded = (expression(), steps(0..5)).prop_map(|(e, steps)| rewritten(&e, language_laws, &steps));
    check_reaching(BOTH, 600, prop_oneof![4 => padded, 1 => multiset_expression()], |e| {
        let simpler = shell::expression(&format!("simplify({e})"));
        assert!(simpler.size() <= e.size(), "{simpler}");
        assert_same_members(&Value::Expr(e.clone()), &Value::Expr(simpler.clone()));
        assert_verdict(&format!("{simpler} == {e}"), true);
        simpler.size() < e.size()
    });
}

#[test]
fn a_simplified_automaton_is_equal_no_larger_and_as_well_nested() {
    check_reaching(BOTH, 400, automaton(), |a| {
        let Value::Automaton(simpler) = value(&format!("simplify({a})")) else { panic!("another sort") };
        assert!(simpler.states().len() <= a.states().len(), "{simpler}");
        assert!(simpler.delta.len() + simpler.gamma.len() <= a.delta.len() + a.gamma.len(), "{simpler}");
        assert!(simpler.is_well_nested() || !a.is_well_nested(), "{simpler}");
        let shrank = simpler.states().len() < a.states().len();
        assert_same_members(&Value::Automaton(a), &Value::Automaton(simpler));
        shrank
    });
}

#[test]
fn a_simplified_grammar_is_equal_and_no_larger() {
    let symbols = |grammar: &Grammar| grammar.bodies().map(Expr::size).sum::<usize>();
    check_reaching(BOTH, 800, prop_oneof![3 => grammar(), 3 => sharing(), 1 => solvable()], |g| {
        let Value::Grammar(simpler) = value(&format!("simplify({g})")) else { panic!("another sort") };
        assert!(simpler.rows.len() <= g.rows.len() && symbols(&simpler) <= symbols(&g), "{simpler}");
        let shrank = symbols(&simpler) < symbols(&g);
        assert_same_members(&Value::Grammar(g), &Value::Grammar(simpler));
        shrank
    });
}
