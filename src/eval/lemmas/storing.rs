//! A lemma with its certificate as one line of words, for a saved session. Nothing that is read is trusted:
//! it goes to the checker.
//!
//! The words are part of the session format, so each must keep its meaning. First come the distinct terms,
//! each after its operands and ended by `;`; then the claim and the certificate, field by field. A term, a step
//! or a cited lemma is its place in its list, a list starts with its length, and a variant with its word.

use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::checker::{
    Arrival, Certificate, Claim, Instance, Pair, Place, Proof, Rule, Source, Step, Table, Target, Theorem,
};
use crate::objects::alphabet::Letter;
use crate::objects::formula::{Formula, MOST_NESTED_CONNECTIVES};
use crate::objects::term::{Composition, Form, Term, Terms};
use crate::objects::theory::Statement;
use std::sync::Arc;

/// Lists and boxes inside each other. No certificate of a formula has more, and the checker recurses on them.
const DEEPEST: usize = 4 * MOST_NESTED_CONNECTIVES;

pub enum Unreadable {
    Damaged,
    Limit(Limit),
}

impl From<Limit> for Unreadable {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

type Read<T> = Result<T, Unreadable>;

/// `cited` has the lemmas that its proof cites.
pub fn written(
    terms: &mut Terms,
    lemma: &Theorem,
    cited: &[&Arc<Theorem>],
    budget: &Budget,
) -> Limited<String> {
    let known = OrderedSet::default();
    let mut writer = Writer { terms, budget, cited, known, table: String::new(), words: String::new() };
    lemma.claim().write(&mut writer)?;
    lemma.certificate().write(&mut writer)?;
    Ok(format!("{};{}", writer.table, writer.words))
}

pub fn read(
    terms: &mut Terms,
    text: &str,
    cited: &[Arc<Theorem>],
    budget: &Budget,
) -> Read<(Claim, Certificate)> {
    let mut reader = Reader { terms, budget, cited, known: Vec::new(), words: text.split(' '), depth: 0 };
    reader.read_terms()?;
    let both = Stored::read(&mut reader)?;
    if reader.words.next().is_some() { Err(Unreadable::Damaged) } else { Ok(both) }
}

struct Writer<'a> {
    terms: &'a mut Terms,
    budget: &'a Budget,
    cited: &'a [&'a Arc<Theorem>],
    known: OrderedSet<Term>,
    table: String,
    words: String,
}

impl Writer<'_> {
    fn word(&mut self, word: &str) -> Limited<()> {
        self.words.extend([" ", word]);
        self.budget.tick()
    }

    /// The place of `root` in the table, where it is entered if it is new.
    fn place(&mut self, root: Term) -> Limited<usize> {
        let mut pending = vec![root];
        while let Some(&e) = pending.last() {
            self.budget.tick()?;
            if self.known.contains(&e) {
                pending.pop();
                continue;
            }
            let (head, operands) = self.taken_apart(e)?;
            let places = operands.iter().map(|operand| self.known.get_index_of(operand));
            let Some(places) = places.collect::<Option<Vec<usize>>>() else {
                pending.extend(operands);
                continue;
            };
            self.table += &head;
            self.table.extend(places.iter().map(|place| format!(" {place}")));
            self.table.push(' ');
            self.known.insert(e);
        }
        Ok(self.known.insert_full(root).0)
    }

    fn taken_apart(&mut self, e: Term) -> Limited<(String, Vec<Term>)> {
        let spaceless = |name: &str| name.replace('%', "%25").replace(' ', "%20");
        if let Some((operator, arguments)) = self.terms.applied(e, self.budget)? {
            return Ok((format!("apply {} {}", spaceless(&operator.name), arguments.len()), arguments));
        }
        let form = self.terms.form(e);
        let alphabet = &self.terms.alphabet;
        let head = match form {
            Form::Letter(a) if alphabet.is_complement(a) => {
                format!("complement {}", spaceless(alphabet.name(a)))
            }
            Form::Letter(x) if let Some(name) = alphabet.symbol_name(x) => {
                format!("symbol {}", spaceless(name))
            }
            Form::Letter(a) => format!("letter {}", spaceless(alphabet.name(a))),
            Form::Zero => "zero".into(),
            Form::One => "one".into(),
            Form::Sum(..) => "+".into(),
            Form::Seq(..) => ".".into(),
            Form::Par(..) => "||".into(),
            Form::Star(_) => "*".into(),
            Form::Dagger(_) => "!".into(),
        };
        Ok((head, form.operands().collect()))
    }
}

struct Reader<'a> {
    terms: &'a mut Terms,
    budget: &'a Budget,
    cited: &'a [Arc<Theorem>],
    known: Vec<Term>,
    words: std::str::Split<'a, char>,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn word(&mut self) -> Read<&'a str> {
        self.budget.tick()?;
        self.words.next().ok_or(Unreadable::Damaged)
    }

    fn next<T: Stored>(&mut self) -> Read<T> {
        T::read(self)
    }

    fn inside<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        if self.depth == DEEPEST {
            return Err(Unreadable::Damaged);
        }
        self.depth += 1;
        let inner = self.budget.descend(|| read(self));
        self.depth -= 1;
        inner
    }

    fn name(&mut self) -> Read<String> {
        let name = self.word()?.replace("%20", " ").replace("%25", "%");
        if name.is_empty() { Err(Unreadable::Damaged) } else { Ok(name) }
    }

    fn read_terms(&mut self) -> Read<()> {
        loop {
            let form = match self.word()? {
                ";" => return Ok(()),
                "apply" => {
                    let name = self.name()?.into();
                    let arguments: Vec<Term> = self.next()?;
                    let application = self.terms.apply(&name, &arguments, self.budget)?;
                    self.terms.form(application)
                }
                role @ ("letter" | "complement" | "symbol") => {
                    let name = self.name()?;
                    let alphabet = &mut self.terms.alphabet;
                    let letter =
                        if role == "symbol" { alphabet.symbol(&name) } else { alphabet.intern(&name) };
                    Form::Letter(if role == "complement" { alphabet.complement(letter) } else { letter })
                }
                "zero" => Form::Zero,
                "one" => Form::One,
                "+" => Form::Sum(self.next()?, self.next()?),
                "." => Form::Seq(self.next()?, self.next()?),
                "||" => Form::Par(self.next()?, self.next()?),
                "*" => Form::Star(self.next()?),
                "!" => Form::Dagger(self.next()?),
                _ => return Err(Unreadable::Damaged),
            };
            self.known.push(self.terms.make(form));
        }
    }
}

trait Stored: Sized {
    fn write(&self, writer: &mut Writer<'_>) -> Limited<()>;
    fn read(reader: &mut Reader<'_>) -> Read<Self>;
}

impl Stored for usize {
    fn write(&self, writer: &mut Writer<'_>) -> Limited<()> {
        writer.word(&self.to_string())
    }

    fn read(reader: &mut Reader<'_>) -> Read<Self> {
        reader.word()?.parse().map_err(|_| Unreadable::Damaged)
    }
}

impl Stored for bool {
    fn write(&self, writer: &mut Writer<'_>) -> Limited<()> {
        usize::from(*self).write(writer)
    }

    fn read(reader: &mut Reader<'_>) -> Read<Self> {
        Ok(usize::read(reader)? != 0)
    }
}

impl Stored for Term {
    fn write(&self, writer: &mut Writer<'_>) -> Limited<()> {
        writer.place(*self)?.write(writer)
    }

    fn read(reader: &mut Reader<'_>) -> Read<Self> {
        let place = usize::read(reader)?;
        reader.known.get(place).copied().ok_or(Unreadable::Damaged)
    }
}

impl Stored for Letter {
    fn write(&self, writer: &mut Writer<'_>) -> Limited<()> {
        writer.terms.make(Form::Letter(*self)).write(writer)
    }

    fn read(reader: &mut Reader<'_>) -> Read<Self> {
        let e = Term::read(reader)?;
        if let Form::Letter(letter) = reader.terms.form(e) { Ok(letter) } else { Err(Unreadable::Damaged) }
    }
}

impl Stored for Arc<Theorem> {
    fn write(&self, writer: &mut Writer<'_>) -> Limited<()> {
        writer.cited.iter().take_while(|cited| !super::are_same(cited, self)).count().write(writer)
    }

    fn read(reader: &mut Reader<'_>) -> Read<Self> {
        let place = usize::read(reader)?;
        reader.cited.get(place).cloned().ok_or(Unreadable::Damaged)
    }
}

impl<T: Stored> Stored for Vec<T> {
    fn write(&self, writer: &mut Writer<'_>) -> Limited<()> {
        self.len().write(writer)?;
        self.iter().try_for_each(|item| item.write(writer))
    }

    fn read(reader: &mut Reader<'_>) -> Read<Self> {
        let length = usize::read(reader)?;
        reader.inside(|reader| (0..length).map(|_| reader.next()).collect())
    }
}

impl Stored for Arc<[Letter]> {
    fn write(&self, writer: &mut Writer<'_>) -> Limited<()> {
        self.to_vec().write(writer)
    }

    fn read(reader: &mut Reader<'_>) -> Read<Self> {
        Vec::read(reader).map(Self::from)
    }
}

impl<T: Stored> Stored for Box<T> {
    fn write(&self, writer: &mut Writer<'_>) -> Limited<()> {
        T::write(self, writer)
    }

    fn read(reader: &mut Reader<'_>) -> Read<Self> {
        reader.inside(T::read).map(Self::new)
    }
}

impl Stored for Arc<Formula> {
    fn write(&self, writer: &mut Writer<'_>) -> Limited<()> {
        Formula::write(self, writer)
    }

    fn read(reader: &mut Reader<'_>) -> Read<Self> {
        Formula::read(reader).map(Self::new)
    }
}

impl<A: Stored, B: Stored> Stored for (A, B) {
    fn write(&self, writer: &mut Writer<'_>) -> Limited<()> {
        self.0.write(writer)?;
        self.1.write(writer)
    }

    fn read(reader: &mut Reader<'_>) -> Read<Self> {
        Ok((reader.next()?, reader.next()?))
    }
}

impl Stored for [Term; 2] {
    fn write(&self, writer: &mut Writer<'_>) -> Limited<()> {
        self.iter().try_for_each(|side| side.write(writer))
    }

    fn read(reader: &mut Reader<'_>) -> Read<Self> {
        Ok([reader.next()?, reader.next()?])
    }
}

/// One list of the fields serves both directions, so they cannot drift apart.
macro_rules! stored_struct {
    ($($name:ident { $($field:ident),+ })+) => {$(
        impl Stored for $name {
            fn write(&self, writer: &mut Writer<'_>) -> Limited<()> {
                $(self.$field.write(writer)?;)+
                Ok(())
            }

            fn read(reader: &mut Reader<'_>) -> Read<Self> {
                Ok(Self { $($field: reader.next()?),+ })
            }
        }
    )+};
}

macro_rules! stored_enum {
    ($name:ident: $($word:literal => $variant:ident $(($($item:ident),+))? $({ $($field:ident),+ })?,)+) => {
        impl Stored for $name {
            fn write(&self, writer: &mut Writer<'_>) -> Limited<()> {
                match self {$(
                    Self::$variant $(($($item),+))? $({ $($field),+ })? => {
                        writer.word($word)?;
                        $($($item.write(writer)?;)+)?
                        $($($field.write(writer)?;)+)?
                    }
                )+}
                Ok(())
            }

            fn read(reader: &mut Reader<'_>) -> Read<Self> {
                match reader.word()? {
                    $($word => {
                        $($(let $item = reader.next()?;)+)?
                        $($(let $field = reader.next()?;)+)?
                        Ok(Self::$variant $(($($item),+))? $({ $($field),+ })?)
                    })+
                    _ => Err(Unreadable::Damaged),
                }
            }
        }
    };
}

stored_struct! {
    Claim { tests, rows, has_exchange, is_of_languages, conclusion }
    Statement { left, right, is_equation }
    Proof { steps, conclusions }
    Step { sides, rule, is_line }
    Instance { source, arguments, premises, schemas }
    Table { place, tests, zeros, start, pairs }
    Pair { lower, upper, known, moves }
    Arrival { facts, target }
}

stored_enum! { Formula:
    "relation" => Relation { statement, is_refinement },
    "not-nullable" => NotNullable(e),
    "and" => And(parts),
    "or" => Or(parts),
    "implies" => Implies(premise, conclusion),
    "iff" => Iff(left, right),
    "forall" => Forall(variables, body),
}

stored_enum! { Certificate:
    "proof" => Relation(proof),
    "parts" => Parts(parts),
    "choice" => Choice(place, part),
    "fresh" => Fresh(symbols, body),
}

stored_enum! { Rule:
    "given" => Given,
    "instance" => Instance(instance),
    "chain" => Chain(cited),
    "monotony" => Monotony(cited),
    "equal-arguments" => EqualArguments(cited),
    "cases" => Cases(cited),
    "powers" => Powers,
    "induction" => Induction { place, from },
    "exchange" => Exchange,
    "arden" => Arden { place, from, bounds },
    "view" => View(composition),
    "table" => Table(table),
    "assumed" => Assumed,
}

stored_enum! { Source:
    "schema" => Schema(formula),
    "lemma" => Lemma(theorem),
}

stored_enum! { Target:
    "pair" => Pair(place),
    "among" => Among(e),
}

stored_enum! { Place:
    "before" => Before,
    "after" => After,
    "beside" => Beside,
}

stored_enum! { Composition:
    "sequential" => Sequential,
    "parallel" => Parallel,
}
