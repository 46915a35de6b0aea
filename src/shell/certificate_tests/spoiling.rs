//! Random changes to every field of a claim and of its certificate.

use crate::base::budget::Budget;
use crate::checker::{Arrival, Certificate, Claim, Place, Proof, Rule, Table, Target};
use crate::objects::formula::Formula;
use crate::objects::term::{Form, Term, Terms};
use fastrand::Rng;

pub struct Spoiler<'s> {
    pub terms: &'s mut Terms,
    pub rng: &'s mut Rng,
    /// The subterms of the claim.
    pub parts: Vec<Term>,
}

impl Spoiler<'_> {
    /// Changes one subterm in the claim and in the certificate alike, so that what fails is a rule, and not
    /// just a comparison of the two. Now and then a place is passed over.
    pub fn replace_throughout(&mut self, claim: &mut Claim, certificate: &mut Certificate) {
        let old = self.some_part();
        let new = self.changed(old);
        let is_thorough = self.rng.bool();
        let only_side = self.rng.bool().then(|| self.rng.usize(..2));
        let mut replace = |side: usize, e: &mut Term| {
            if only_side.is_none_or(|only| only == side) && (is_thorough || self.rng.u8(..16) > 0) {
                *e = replaced(self.terms, *e, old, new);
            }
        };
        each_term(&mut claim.conclusion, &mut replace);
        for proof in proofs(certificate) {
            for step in &mut proof.steps {
                for (side, e) in step.sides.iter_mut().enumerate() {
                    replace(side, e);
                }
                if let Rule::Table(table) = &mut step.rule {
                    each_term_of_table(table, &mut replace);
                }
            }
        }
    }

    pub fn claim(&mut self, claim: &mut Claim) {
        match self.rng.u8(..6) {
            0 => self.drop_one(&mut claim.rows),
            1 => self.drop_one(&mut claim.tests),
            2 => claim.has_exchange = false,
            3 => claim.is_of_languages = false,
            4 if !claim.rows.is_empty() => {
                let row = self.rng.usize(..claim.rows.len());
                self.formula(&mut claim.rows[row]);
            }
            _ => self.formula(&mut claim.conclusion),
        }
    }

    fn formula(&mut self, formula: &mut Formula) {
        match formula {
            Formula::Relation { statement, is_refinement } => match self.rng.u8(..5) {
                0 => std::mem::swap(&mut statement.left, &mut statement.right),
                1 => statement.is_equation ^= true,
                2 => *is_refinement ^= true,
                3 => statement.left = self.changed(statement.left),
                _ => statement.right = self.changed(statement.right),
            },
            Formula::NotNullable(e) => *e = self.changed(*e),
            Formula::And(parts) | Formula::Or(parts) if !parts.is_empty() => match self.rng.u8(..4) {
                0 => self.drop_one(parts),
                1 => *formula = Formula::Or(parts.clone()),
                _ => {
                    let part = self.rng.usize(..parts.len());
                    self.formula(&mut parts[part]);
                }
            },
            Formula::And(_) | Formula::Or(_) => {}
            Formula::Implies(left, right) | Formula::Iff(left, right) => match self.rng.u8(..6) {
                0 => std::mem::swap(left, right),
                1 => *formula = Formula::Iff(left.clone(), right.clone()),
                2 => self.formula(right),
                _ => self.formula(left),
            },
            Formula::Forall(_, body) => self.formula(body),
        }
    }

    pub fn certificate(&mut self, certificate: &mut Certificate) {
        match certificate {
            Certificate::Relation(proof) => self.proof(proof),
            Certificate::Parts(parts) if parts.is_empty() || self.rng.u8(..8) == 0 => self.drop_one(parts),
            Certificate::Parts(parts) => {
                let part = self.rng.usize(..parts.len());
                self.certificate(&mut parts[part]);
            }
            Certificate::Choice(part, _) if self.rng.u8(..8) == 0 => *part = self.rng.usize(..3),
            Certificate::Fresh(symbols, _) if self.rng.u8(..8) == 0 => {
                let place = self.rng.usize(..symbols.len());
                symbols[place] = symbols[self.rng.usize(..symbols.len())];
            }
            Certificate::Choice(_, inner) | Certificate::Fresh(_, inner) => self.certificate(inner),
        }
    }

    fn proof(&mut self, proof: &mut Proof) {
        let steps = proof.steps.len();
        let place = self.rng.usize(..steps);
        let step = &mut proof.steps[place];
        match self.rng.u8(..12) {
            0 => self.citations(&mut proof.conclusions, steps),
            1 => {
                let side = &mut step.sides[self.rng.usize(..2)];
                *side = self.changed(*side);
            }
            2 => {
                let from = self.rng.usize(..steps);
                let place = Place::ALL[self.rng.usize(..3)];
                let mut rules =
                    vec![Rule::Given, Rule::Powers, Rule::Exchange, Rule::View(place.composition())];
                rules.extend([Rule::Chain, Rule::Monotony, Rule::Cases].map(|rule| rule(step.rule.cited())));
                rules.extend([
                    Rule::Induction { place, from },
                    Rule::Arden { place, from, bounds: Vec::new() },
                ]);
                step.rule = rules.swap_remove(self.rng.usize(..rules.len()));
            }
            _ => self.rule(&mut step.rule, steps),
        }
    }

    pub fn rule(&mut self, rule: &mut Rule, steps: usize) {
        match rule {
            Rule::Given | Rule::Powers | Rule::Exchange | Rule::Assumed => {}
            Rule::Chain(cited) | Rule::Monotony(cited) | Rule::Cases(cited) | Rule::EqualArguments(cited) => {
                self.citations(cited, steps)
            }
            Rule::Instance(instance) if instance.arguments.is_empty() || self.rng.bool() => {
                self.citations(&mut instance.premises, steps)
            }
            Rule::Instance(instance) => {
                let argument = self.rng.usize(..instance.arguments.len());
                instance.arguments[argument].1 = self.some_part();
            }
            Rule::Arden { bounds, .. } if self.rng.bool() => self.citations(bounds, steps),
            Rule::Induction { place, from } | Rule::Arden { place, from, .. } => match self.rng.bool() {
                true => *place = Place::ALL[self.rng.usize(..3)],
                false => *from = self.rng.usize(..steps),
            },
            Rule::View(how) => *how = how.dual(),
            Rule::Table(table) => self.table(table, steps),
        }
    }

    fn table(&mut self, table: &mut Table, steps: usize) {
        let pairs = table.pairs.len();
        match self.rng.u8(..12) {
            0 => table.place = Place::ALL[self.rng.usize(..3)],
            1 => {
                let mut tests = table.tests.to_vec();
                let part = self.some_part();
                match self.terms.form(part) {
                    Form::Letter(letter) => tests.push(letter),
                    _ => self.drop_one(&mut tests),
                }
                table.tests = tests.into();
            }
            2 => self.citations(&mut table.zeros, steps),
            3 => self.drop_one(&mut table.start),
            4 if !table.start.is_empty() => self.arrival(&mut table.start[0], pairs, steps),
            5 => self.drop_one(&mut table.pairs),
            _ if pairs == 0 => {}
            choice => {
                let pair = &mut table.pairs[self.rng.usize(..pairs)];
                match choice {
                    6 => pair.lower = self.changed(pair.lower),
                    7 => self.drop_one(&mut pair.upper),
                    8 => pair.upper.push(pair.lower),
                    9 => pair.known = self.changed(pair.known),
                    _ if pair.moves.is_empty() || self.rng.bool() => self.drop_one(&mut pair.moves),
                    _ => {
                        let place = self.rng.usize(..pair.moves.len());
                        let (action, arrival) = &mut pair.moves[place];
                        if self.rng.bool() {
                            *action = self.some_part()
                        } else {
                            self.arrival(arrival, pairs, steps)
                        }
                    }
                }
            }
        }
    }

    fn arrival(&mut self, arrival: &mut Arrival, pairs: usize, steps: usize) {
        match self.rng.u8(..3) {
            0 => self.citations(&mut arrival.facts, steps),
            1 => arrival.target = Target::Pair(self.rng.usize(..=pairs)),
            _ => arrival.target = Target::Among(self.some_part()),
        }
    }

    fn citations(&mut self, cited: &mut Vec<usize>, steps: usize) {
        if self.rng.bool() {
            self.drop_one(cited);
        }
        if self.rng.bool() {
            cited.insert(self.rng.usize(..=cited.len()), self.rng.usize(..=steps));
        }
    }

    fn drop_one<T>(&mut self, items: &mut Vec<T>) {
        if !items.is_empty() {
            items.remove(self.rng.usize(..items.len()));
        }
    }

    fn some_part(&mut self) -> Term {
        self.parts[self.rng.usize(..self.parts.len())]
    }

    /// `e` with one of its subterms a little different.
    pub fn changed(&mut self, e: Term) -> Term {
        let subterms = self.terms.subterms(e, &Budget::default()).unwrap();
        let old = subterms[self.rng.usize(..subterms.len())];
        let other = self.some_part();
        let mut forms =
            vec![Form::Zero, Form::One, Form::Star(old), Form::Sum(old, other), Form::Seq(other, old)];
        forms.extend(self.terms.form(old).operands().chain([other]).map(|part| self.terms.form(part)));
        match self.terms.form(old) {
            Form::Sum(f, g) | Form::Seq(f, g) | Form::Par(f, g) => {
                forms.extend([Form::Sum(f, g), Form::Seq(f, g), Form::Seq(g, f), Form::Par(f, g)]);
            }
            Form::Star(f) | Form::Dagger(f) => forms.extend([Form::Star(f), Form::Dagger(f)]),
            _ => {}
        }
        let new = self.terms.make(forms[self.rng.usize(..forms.len())]);
        replaced(self.terms, e, old, new)
    }
}

fn replaced(terms: &mut Terms, e: Term, old: Term, new: Term) -> Term {
    if e == old {
        return new;
    }
    let form = terms.form(e).try_map(|operand| Ok(replaced(terms, operand, old, new))).unwrap();
    terms.make(form)
}

pub fn proofs(certificate: &mut Certificate) -> Vec<&mut Proof> {
    match certificate {
        Certificate::Relation(proof) => vec![proof],
        Certificate::Parts(parts) => parts.iter_mut().flat_map(proofs).collect(),
        Certificate::Choice(_, inner) | Certificate::Fresh(_, inner) => proofs(inner),
    }
}

/// Visits each side of each relation, with its number.
pub fn each_term(formula: &mut Formula, visit: &mut impl FnMut(usize, &mut Term)) {
    match formula {
        Formula::Relation { statement, .. } => {
            visit(0, &mut statement.left);
            visit(1, &mut statement.right);
        }
        Formula::NotNullable(e) => visit(0, e),
        Formula::And(parts) | Formula::Or(parts) => parts.iter_mut().for_each(|part| each_term(part, visit)),
        Formula::Implies(left, right) | Formula::Iff(left, right) => {
            each_term(left, visit);
            each_term(right, visit);
        }
        Formula::Forall(_, body) => each_term(body, visit),
    }
}

pub fn each_term_of_table(table: &mut Table, visit: &mut impl FnMut(usize, &mut Term)) {
    let mut arrivals = Vec::from_iter(&mut table.start);
    for pair in &mut table.pairs {
        visit(0, &mut pair.lower);
        pair.upper.iter_mut().for_each(|e| visit(1, e));
        for (action, arrival) in &mut pair.moves {
            visit(0, action);
            arrivals.push(arrival);
        }
    }
    for arrival in arrivals {
        if let Target::Among(e) = &mut arrival.target {
            visit(0, e);
        }
    }
}
