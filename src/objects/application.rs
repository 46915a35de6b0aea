//! Operators of the user's. An application of one is a letter, which remembers what it is made of.
//!
//! It holds its own copy of its arguments, and no [`Term`]. So a store of terms can be cut back whatever its
//! alphabet holds, and a pomset or an automaton is shown from the alphabet alone.

use super::alphabet::{Alphabet, Letter};
use super::term::{Form, Term, Terms};
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use std::sync::Arc;

/// Nothing is known of it but that equal arguments give equal values.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Operator {
    pub name: Arc<str>,
    pub arity: usize,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Application {
    pub operator: Operator,
    /// The distinct subterms of the arguments. An operand is the place of an earlier one.
    pub forms: Vec<Form<usize>>,
    /// Their places in `forms`.
    pub arguments: Vec<usize>,
}

impl Application {
    /// Those that stand in the arguments, outside any inner application.
    pub fn letters(&self) -> impl DoubleEndedIterator<Item = Letter> {
        self.forms.iter().filter_map(|form| if let Form::Letter(a) = *form { Some(a) } else { None })
    }

    /// The name of its letter: what orders it among the others, and what a format has that knows only names.
    fn name(&self, alphabet: &Alphabet, budget: &Budget) -> Limited<String> {
        enum Task {
            /// A place, in brackets if its precedence is below this.
            Part(usize, u8),
            Text(&'static str),
        }
        let mut name = format!("{}(", self.operator.name);
        let mut tasks = vec![Task::Text(")")];
        for (index, &argument) in self.arguments.iter().enumerate().rev() {
            tasks.push(Task::Part(argument, 0));
            if index > 0 {
                tasks.push(Task::Text(", "));
            }
        }
        while let Some(task) = tasks.pop() {
            budget.tick()?;
            budget.allow_output(name.len() as u64)?;
            let (form, least) = match task {
                Task::Part(place, least) => (self.forms[place], least),
                Task::Text(text) => {
                    name.push_str(text);
                    continue;
                }
            };
            let own = form.precedence();
            if own < least {
                name.push('(');
                tasks.push(Task::Text(")"));
            }
            let infix = |e, sign, f| [Task::Part(f, own), Task::Text(sign), Task::Part(e, own + 1)];
            match form {
                Form::Zero => name.push('0'),
                Form::One => name.push('1'),
                Form::Letter(a) => name.push_str(&alphabet.spelling(a)),
                Form::Sum(e, f) => tasks.extend(infix(e, " + ", f)),
                Form::Par(e, f) => tasks.extend(infix(e, " || ", f)),
                Form::Seq(e, f) => tasks.extend(infix(e, " . ", f)),
                Form::Star(e) => tasks.extend([Task::Text("*"), Task::Part(e, own)]),
                Form::Dagger(e) => tasks.extend([Task::Text("!"), Task::Part(e, own)]),
            }
        }
        budget.spend(name.len() / 64)?;
        Ok(name)
    }
}

impl Alphabet {
    /// The `letters`, each followed by those in its arguments if it is an application, at any depth.
    pub fn with_inner_letters(
        &self,
        letters: impl IntoIterator<Item = Letter>,
        budget: &Budget,
    ) -> Limited<OrderedSet<Letter>> {
        let mut pending = Vec::from_iter(letters);
        pending.reverse();
        let mut found = OrderedSet::default();
        while let Some(letter) = pending.pop() {
            budget.tick()?;
            if found.insert(letter)
                && let Some(application) = self.application(letter)
            {
                pending.extend(application.letters().rev());
            }
        }
        Ok(found)
    }
}

impl Terms {
    /// The letter `name(arguments)`. Two are the same only if their arguments are written alike.
    pub fn apply(&mut self, name: &Arc<str>, arguments: &[Term], budget: &Budget) -> Limited<Term> {
        let mut parts = OrderedSet::default();
        for &argument in arguments {
            parts.extend(self.subterms(argument, budget)?);
        }
        let place = |part| parts.get_index_of(&part).unwrap_or_default();
        let forms = parts.iter().map(|&part| self.form(part).try_map(|operand| Ok(place(operand))));
        let application = Application {
            operator: Operator { name: name.clone(), arity: arguments.len() },
            forms: forms.collect::<Limited<_>>()?,
            arguments: arguments.iter().map(|&argument| place(argument)).collect(),
        };
        let letter = match self.alphabet.find_application(&application) {
            Some(letter) => letter,
            None => {
                let name = application.name(&self.alphabet, budget)?;
                self.alphabet.add_application(application, &name)
            }
        };
        Ok(self.make(Form::Letter(letter)))
    }

    /// The operator and the arguments of `e`, if it is an application.
    pub fn applied(&mut self, e: Term, budget: &Budget) -> Limited<Option<(Operator, Vec<Term>)>> {
        let Form::Letter(letter) = self.form(e) else { return Ok(None) };
        let Some(application) = self.alphabet.application(letter).cloned() else { return Ok(None) };
        let mut parts = Vec::<Term>::with_capacity(application.forms.len());
        for form in &application.forms {
            budget.tick()?;
            parts.push(self.make(form.try_map(|place| Ok(parts[place]))?));
        }
        let arguments = application.arguments.iter().map(|&place| parts[place]).collect();
        Ok(Some((application.operator.clone(), arguments)))
    }
}
