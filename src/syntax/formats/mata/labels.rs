//! The letters that a label stands for.
//!
//! A conjunction that leaves a bit open is refused, and not expanded: which letters it means would depend
//! on the bits that this one file happens to name, so two files could not be compared.

use super::formula::{Conjunction, Disjunction, Literal};
use super::lines::unquoted;
use crate::base::budget::Budget;
use crate::syntax::formats::outcome::{Problem, Reading};
use num_bigint::BigUint;
use std::collections::{BTreeMap, BTreeSet};

/// What the header of a section says of its labels.
#[derive(Clone, Copy, PartialEq)]
pub enum Encoding {
    Explicit,
    Bits,
    /// The plain `@NFA`, which has bits if any label has a negation or a conjunction.
    Unstated,
}

pub struct Label<'a> {
    pub formula: Disjunction<'a>,
    /// Where it first stands.
    pub line: usize,
}

/// The i of the bit `ai`.
fn position(name: &str) -> Option<u16> {
    let digits = unquoted(name).strip_prefix('a')?;
    digits.parse().ok().filter(|i: &u16| i.to_string() == digits)
}

fn lone_name<'a>(conjunction: &Conjunction<'a>) -> Option<&'a str> {
    if let [Literal { name, is_positive: true }] = conjunction[..] { Some(name) } else { None }
}

/// What one label cannot tell by itself.
pub struct Spelling<'a> {
    /// `None` if the section has only names.
    bits: Option<BTreeSet<u16>>,
    encoding: Encoding,
    /// What `%Alphabet-enum` lists: in a section of bits, these are bits.
    listed: BTreeSet<&'a str>,
}

impl Label<'_> {
    /// Whether this name is written in it as one of its letters.
    pub fn names(&self, name: &str) -> bool {
        self.formula.iter().any(|conjunction| lone_name(conjunction) == Some(name))
    }
}

impl<'a> Spelling<'a> {
    pub fn of<'l>(
        encoding: Encoding,
        listed: &[&'a str],
        labels: impl Iterator<Item = &'l Label<'a>> + Clone,
    ) -> Self
    where
        'a: 'l,
    {
        let conjunctions = labels.flat_map(|label| &label.formula);
        let has_bits = match encoding {
            Encoding::Unstated => conjunctions.clone().any(|conjunction| lone_name(conjunction).is_none()),
            _ => encoding == Encoding::Bits,
        };
        let names = conjunctions.flatten().map(|literal| literal.name).chain(listed.iter().copied());
        Self {
            encoding,
            bits: has_bits.then(|| names.filter_map(position).collect()),
            listed: listed.iter().copied().map(unquoted).collect(),
        }
    }

    /// Under `@NFA-bits`, the names in a formula are bits, unless they are numbers.
    pub fn check_bits(&self, label: &Label<'_>) -> Reading<()> {
        if self.encoding != Encoding::Bits || label.formula.len() < 2 {
            return Ok(());
        }
        let is_known = |name: &str| {
            position(name).is_some()
                || name.bytes().all(|byte| byte.is_ascii_digit())
                || matches!(name, "true" | "false")
        };
        match label.formula.iter().flatten().find(|literal| !is_known(literal.name)) {
            Some(other) => Err(Problem::NotABit(other.name.into()).at(label.line)),
            None => Ok(()),
        }
    }

    /// The name of each letter of `label`.
    pub fn letters(&self, label: &Label<'_>, budget: &Budget) -> Reading<Vec<String>> {
        let mut letters = Vec::new();
        for conjunction in &label.formula {
            budget.spend(1 + conjunction.len())?;
            let is_letter = |name: &&str| {
                // Older files write `true` and `false` without the backslash.
                let is_bit = position(name).is_some() || self.listed.contains(unquoted(name));
                self.bits.is_none() || !(is_bit || matches!(*name, "true" | "false"))
            };
            letters.extend(match (lone_name(conjunction).filter(is_letter), &self.bits) {
                (Some(name), _) if name.starts_with('"') => Some(unquoted(name).replace("\\\\", "\\")),
                (Some(name), _) => Some(name.into()),
                (None, Some(bits)) => number(conjunction, bits).map_err(|problem| problem.at(label.line))?,
                (None, None) => return Err(Problem::NotALetter.at(label.line)),
            });
        }
        Ok(letters)
    }
}

/// The number whose bit i is `ai`, in decimal. There is none if the conjunction is false.
fn number(conjunction: &Conjunction<'_>, bits: &BTreeSet<u16>) -> Result<Option<String>, Problem> {
    let mut values = BTreeMap::new();
    for &Literal { name, is_positive } in conjunction {
        match (name, is_positive) {
            ("true", true) | ("false", false) => continue,
            ("true", false) | ("false", true) => return Ok(None),
            _ => {}
        }
        let i = position(name).ok_or_else(|| Problem::NotABit(name.into()))?;
        if values.insert(i, is_positive) == Some(!is_positive) {
            return Ok(None);
        }
    }
    match bits.iter().find(|i| !values.contains_key(i)) {
        Some(&i) => Err(Problem::OpenBit(i)),
        None if bits.is_empty() => Err(Problem::NotALetter),
        None => {
            let mut number = BigUint::ZERO;
            values.into_iter().for_each(|(i, is_set)| number.set_bit(i.into(), is_set));
            Ok(Some(number.to_string()))
        }
    }
}
