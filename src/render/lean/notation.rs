//! Terms and formulas in Lean's notation, with the brackets that keep their own shape.

use super::Written;
use super::script::{Class, Script};
use crate::objects::alphabet::Letter;
use crate::objects::application::Operator;
use crate::objects::formula::Formula;
use crate::objects::term::{Composition, Form, Term};

/// How tightly an application binds, and a letter or a star. The rest is [`Form::precedence`].
const APPLICATION: u8 = 3;
const ARGUMENT: u8 = 4;

enum Task {
    /// A term, in brackets if it binds less tightly than `least`. Unless it `is_typed` by a letter beside it,
    /// Lean would take a `0` or `1` for a number.
    Term {
        e: Term,
        least: u8,
        is_typed: bool,
    },
    Text(&'static str),
}

impl Script<'_, '_> {
    /// A certificate holds whatever its letters stand for, so one that is not in the claim may be `0`.
    pub fn letter(&self, letter: Letter) -> &str {
        let bound = self.letters.iter().rev().find(|(known, _)| *known == letter);
        bound.map_or("(0 : K)", |(_, name)| name)
    }

    pub fn operator(&self, operator: &Operator) -> String {
        match self.operators.iter().find(|(known, _)| known == operator) {
            Some((_, name)) => name.clone(),
            None => format!("(fun {}: K => (0 : K))", "_ ".repeat(operator.arity)),
        }
    }

    /// `e` as it is written after a function.
    pub fn argument(&mut self, e: Term) -> Written<String> {
        self.term(e, ARGUMENT, false)
    }

    fn has_letters(&self, e: Term) -> bool {
        self.terms.facts(e).letters > 0
    }

    fn term(&mut self, e: Term, least: u8, is_typed: bool) -> Written<String> {
        let mut text = String::new();
        let mut tasks = vec![Task::Term { e, least, is_typed }];
        while let Some(task) = tasks.pop() {
            self.budget.tick()?;
            self.budget.allow_output(text.len() as u64)?;
            let (e, least, is_typed) = match task {
                Task::Term { e, least, is_typed } => (e, least, is_typed),
                Task::Text(piece) => {
                    text.push_str(piece);
                    continue;
                }
            };
            let form = self.terms.form(e);
            if form.composition() == Some(Composition::Parallel) {
                self.class = self.class.max(Class::BiKleene);
            }
            let applied = self.terms.applied(e, self.budget)?;
            let own = match form {
                Form::Sum(..) | Form::Seq(..) | Form::Par(..) => form.precedence(),
                _ if applied.is_some() => APPLICATION,
                _ => ARGUMENT,
            };
            if own < least {
                text.push('(');
                tasks.push(Task::Text(")"));
            }
            let tight = |e| Task::Term { e, least: ARGUMENT, is_typed: false };
            // Lean groups to the left.
            let infix = |f, sign, g| {
                [
                    Task::Term { e: g, least: own + 1, is_typed: self.has_letters(f) },
                    Task::Text(sign),
                    Task::Term { e: f, least: own, is_typed: self.has_letters(g) },
                ]
            };
            match form {
                Form::Zero => text.push_str(if is_typed { "0" } else { "(0 : K)" }),
                Form::One => text.push_str(if is_typed { "1" } else { "(1 : K)" }),
                Form::Letter(_) if let Some((operator, arguments)) = applied => {
                    text.push_str(&self.operator(&operator));
                    tasks.extend(arguments.into_iter().rev().flat_map(|e| [tight(e), Task::Text(" ")]));
                }
                Form::Letter(letter) => text.push_str(self.letter(letter)),
                Form::Sum(f, g) => tasks.extend(infix(f, " + ", g)),
                Form::Seq(f, g) => tasks.extend(infix(f, " * ", g)),
                Form::Par(f, g) => tasks.extend(infix(f, " ∥ ", g)),
                Form::Star(f) => tasks.extend([Task::Text("∗"), tight(f)]),
                Form::Dagger(f) => tasks.extend([Task::Text("†"), tight(f)]),
            }
        }
        Ok(text)
    }

    fn relation(&mut self, left: Term, sign: &str, right: Term) -> Written<String> {
        let lower = self.term(left, 0, self.has_letters(right))?;
        let upper = self.term(right, 0, self.has_letters(left))?;
        Ok(format!("{lower} {sign} {upper}"))
    }

    pub fn formula(&mut self, formula: &Formula) -> Written<String> {
        Ok(match formula {
            Formula::Relation { statement, .. } => {
                self.relation(statement.left, if statement.is_equation { "=" } else { "≤" }, statement.right)?
            }
            &Formula::NotNullable(e) => format!("¬{}", self.relation(Term::ONE, "≤", e)?),
            Formula::And(parts) if parts.is_empty() => "True".into(),
            Formula::Or(parts) if parts.is_empty() => "False".into(),
            Formula::And(parts) => self.joined(parts, " ∧ ", Binding::Relation)?,
            Formula::Or(parts) => self.joined(parts, " ∨ ", Binding::And)?,
            Formula::Implies(premise, conclusion) => {
                let premise = self.operand(premise, Binding::Or)?;
                format!("{premise} → {}", self.operand(conclusion, Binding::Implies)?)
            }
            Formula::Iff(left, right) => {
                format!("{} ↔ {}", self.operand(left, Binding::Or)?, self.operand(right, Binding::Or)?)
            }
            Formula::Forall(variables, body) if variables.is_empty() => self.formula(body)?,
            Formula::Forall(variables, body) => self.scoped(|script| {
                let names = Vec::from_iter(variables.iter().map(|&x| script.bind(x, x)));
                Ok(format!("∀ {} : K, {}", names.join(" "), script.formula(body)?))
            })?,
        })
    }

    fn joined(&mut self, parts: &[Formula], sign: &str, least: Binding) -> Written<String> {
        let parts = parts.iter().map(|part| self.operand(part, least));
        Ok(parts.collect::<Written<Vec<String>>>()?.join(sign))
    }

    fn operand(&mut self, formula: &Formula, least: Binding) -> Written<String> {
        let own = match formula {
            Formula::Relation { .. } | Formula::NotNullable(_) => Binding::Relation,
            Formula::And(_) => Binding::And,
            Formula::Or(_) => Binding::Or,
            Formula::Implies(..) => Binding::Implies,
            Formula::Iff(..) | Formula::Forall(..) => Binding::Loose,
        };
        let text = self.formula(formula)?;
        Ok(if own < least { format!("({text})") } else { text })
    }
}

/// How tightly a formula binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Loose,
    Implies,
    Or,
    And,
    Relation,
}
