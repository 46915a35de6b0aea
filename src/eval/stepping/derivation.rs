//! A walk through a grammar: a derivation that rewrites the leftmost non-terminal, one rule at a time.

use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::eval::value::Value;
use crate::objects::alphabet::Letter;
use crate::objects::grammar::{Body, BodyForm, Grammar, NonTerminal};
use crate::objects::term::{Form, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// A point in the derivation. Non-terminals are symbols in its terms.
pub struct Stage {
    pub term: Term,
    /// The leftmost non-terminal, unless the term is a pomset.
    pub next: Option<Term>,
    /// The right-hand sides of its rules.
    pub rules: Vec<Term>,
    /// The two sides of the rule that led here.
    pub last_rule: Option<[Term; 2]>,
}

pub struct Derivation {
    grammar: Arc<Grammar>,
    /// Each body of the grammar, by its index.
    bodies: Vec<Term>,
    /// The start, and then one for each rule so far.
    stages: Vec<Stage>,
    pub terms_needed: usize,
}

impl Derivation {
    pub fn new(
        terms: &mut Terms,
        grammar: Arc<Grammar>,
        start: NonTerminal,
        budget: &Budget,
    ) -> Limited<Self> {
        let (bodies, start) = (grammar.body_terms(terms, budget)?, terms.symbol(grammar.name(start)));
        let mut derivation = Self { grammar, bodies, stages: Vec::new(), terms_needed: 0 };
        derivation.arrive(terms, start, None, budget)?;
        Ok(derivation)
    }

    pub fn here(&self) -> &Stage {
        &self.stages[self.stages.len() - 1]
    }

    fn non_terminal(&self, terms: &Terms, e: Term) -> Option<NonTerminal> {
        let Form::Letter(symbol) = terms.form(e) else { return None };
        self.grammar.find(terms.alphabet.symbol_name(symbol)?)
    }

    /// The subterms on the way from the leftmost non-terminal up to `e`; none if there is no non-terminal.
    /// `seen` has the subterms that were searched already, since a rule can share one many times over.
    fn way_up(
        &self,
        terms: &Terms,
        e: Term,
        seen: &mut FxHashSet<Term>,
        budget: &Budget,
    ) -> Limited<Vec<Term>> {
        budget.tick()?;
        for operand in terms.form(e).operands() {
            if seen.insert(operand) {
                let mut way = budget.descend(|| self.way_up(terms, operand, seen, budget))?;
                if !way.is_empty() {
                    way.push(e);
                    return Ok(way);
                }
            }
        }
        Ok(Vec::from_iter(self.non_terminal(terms, e).map(|_| e)))
    }

    fn arrive(
        &mut self,
        terms: &Terms,
        term: Term,
        last_rule: Option<[Term; 2]>,
        budget: &Budget,
    ) -> Limited<()> {
        let next = self.way_up(terms, term, &mut FxHashSet::default(), budget)?.first().copied();
        let rules =
            next.and_then(|x| self.non_terminal(terms, x)).into_iter().flat_map(|x| self.grammar.rules(x));
        let rules = rules.map(|body| self.bodies[body.index()]).collect();
        self.stages.push(Stage { term, next, rules, last_rule });
        self.terms_needed = terms.len();
        Ok(())
    }

    /// Rewrites the leftmost non-terminal to `body`, which is one of [`Stage::rules`].
    pub fn apply(&mut self, terms: &mut Terms, body: Term, budget: &Budget) -> Limited<()> {
        let (way, mut term) =
            (self.way_up(terms, self.here().term, &mut FxHashSet::default(), budget)?, body);
        for pair in way.windows(2) {
            // Of two equal operands, the first is the one on the way.
            let mut replacement = Some(term);
            let form =
                terms.form(pair[1]).try_map(|e| Ok(replacement.take_if(|_| e == pair[0]).unwrap_or(e)))?;
            term = terms.make_reduced(form);
        }
        self.arrive(terms, term, way.first().map(|&x| [x, body]), budget)
    }

    /// The only rule here that begins with `a`, if there is just one.
    pub fn rule_beginning_with(&self, terms: &Terms, a: Letter) -> Option<Term> {
        let first =
            |body: Term| std::iter::successors(Some(body), |&e| terms.form(e).operands().next()).last();
        let mut rules = self
            .here()
            .rules
            .iter()
            .filter(|&&body| first(body).map(|e| terms.form(e)) == Some(Form::Letter(a)));
        rules.next().copied().filter(|_| rules.next().is_none())
    }

    /// Says whether there was a rule to take back.
    pub fn undo(&mut self) -> bool {
        self.stages.len() > 1 && self.stages.pop().is_some()
    }

    pub fn restart(&mut self) {
        self.stages.truncate(1);
    }

    /// The term so far: a pomset, or else the grammar with a new start that derives it.
    pub fn value(&self, terms: &Terms, budget: &Budget) -> Limited<Value> {
        let Stage { term, next: Some(_), .. } = *self.here() else {
            return Ok(Value::Expression(self.here().term));
        };
        if let Some(x) = self.non_terminal(terms, term) {
            return Ok(Value::Grammar(self.grammar.clone(), x));
        }
        let (mut grammar, mut name) = (Grammar::clone(&self.grammar), String::from("Start"));
        while grammar.find(&name).is_some() {
            name.push('\'');
        }
        let mut bodies = FxHashMap::<Term, Body>::default();
        for e in terms.subterms(term, budget)? {
            let form = match (terms.form(e), terms.form(e).composition()) {
                (Form::Letter(a), _) => {
                    self.non_terminal(terms, e).map_or(BodyForm::Letter(a), BodyForm::NonTerminal)
                }
                (Form::Seq(s, t) | Form::Par(s, t), Some(how)) => {
                    BodyForm::Product(how, bodies[&s], bodies[&t])
                }
                _ => BodyForm::Empty,
            };
            bodies.insert(e, grammar.make(form));
        }
        let start = grammar.declare(&name);
        grammar.add_rule(start, bodies[&term]);
        Ok(Value::Grammar(Arc::new(grammar), start))
    }
}
