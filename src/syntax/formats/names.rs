//! Names from other tools, made fit to be printed and typed again.

use super::outcome::Problem;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::alphabet::{Alphabet, Letter};
use crate::syntax::decode::normalise;
use crate::syntax::lexer::{TokenKind, continues_name, tokens};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::borrow::Cow;
use unicode_normalization::{UnicodeNormalization, is_nfkc};

/// The letter of this name, unless quotes could not hold it.
pub fn letter(name: &str, alphabet: &mut Alphabet) -> Result<Letter, Problem> {
    check_writable(name).map(|()| alphabet.intern(name))
}

pub fn check_writable(name: &str) -> Result<(), Problem> {
    let is_changed = |c: char| !c.is_ascii() && normalise(c.encode_utf8(&mut [0; 4])).chars().ne([c]);
    match name.chars().find(|&c| c == '"' || c.is_control() || is_changed(c)) {
        Some(c) => Err(Problem::Unwritable(c)),
        None if name.is_empty() => Err(Problem::Unwritable('"')),
        None => Ok(()),
    }
}

/// What the names are for. A state may be a number, and a non-terminal may not.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    State,
    NonTerminal,
}

fn is_fit(name: &str, role: Role) -> bool {
    let digits = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
    match name.as_bytes() {
        [b'a'..=b'z' | b'A'..=b'Z', ..] if digits(&name[1..]) => true,
        [first, rest @ ..] if digits(name) => role == Role::State && (*first != b'0' || rest.is_empty()),
        b"top" | b"bot" => false,
        _ => {
            is_nfkc(name)
                && tokens(name, 0)
                    .next()
                    .is_some_and(|t| t.kind == TokenKind::Name && t.span.of(name) == name)
        }
    }
}

/// The nearest fit name: `{q0, q1}` becomes `q0_q1`, and `3` becomes `q3`.
fn mended(name: &str, role: Role) -> String {
    let name: String = name.nfkc().collect();
    let parts: Vec<&str> = name.split(|c| !continues_name(c)).filter(|part| !part.is_empty()).collect();
    let joined = parts.join("_");
    let candidates = [format!("q{joined}"), format!("q_{joined}")];
    let reserved = joined.starts_with(char::is_alphabetic);
    [joined]
        .into_iter()
        .chain(candidates.into_iter().skip(usize::from(reserved)))
        .find(|candidate| is_fit(candidate, role))
        .unwrap_or_else(|| "q".into())
}

/// `name` itself if it is fit, and else the nearest that is.
pub fn fit(name: &str, role: Role) -> Cow<'_, str> {
    if is_fit(name, role) { name.into() } else { mended(name, role).into() }
}

/// A distinct, fit name for each of `wanted`. The first to want a fit name keeps it.
pub fn distinct<'a>(wanted: &[&'a str], role: Role, budget: &Budget) -> Limited<Vec<Cow<'a, str>>> {
    let mut taken = FxHashSet::with_capacity_and_hasher(wanted.len(), FxBuildHasher);
    let mut names: Vec<Cow<'a, str>> = wanted.iter().map(|&name| name.into()).collect();
    let mut unfit = Vec::new();
    for (index, &name) in wanted.iter().enumerate() {
        budget.tick()?;
        if !(is_fit(name, role) && taken.insert(Cow::Borrowed(name))) {
            unfit.push(index);
        }
    }
    let mut copies = FxHashMap::<String, usize>::default();
    for index in unfit {
        let mut name = mended(wanted[index], role);
        let stem = if is_fit(&name, Role::NonTerminal) { name.clone() } else { format!("q{name}") };
        let copy = copies.entry(stem.clone()).or_insert(1);
        while !taken.insert(name.clone().into()) {
            budget.tick()?;
            *copy += 1;
            name = format!("{stem}_{copy}");
        }
        budget.spend(name.len())?;
        names[index] = name.into();
    }
    Ok(names)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_become_fit_and_distinct() {
        let wanted = ["{q0, q1}", "q0", "q0", "q0_2", "top", "in", "", "?", "3", "3", "007", "q₁", "état"];
        let named = |role| distinct(&wanted, role, &Budget::default()).unwrap().join(" ");
        assert_eq!(named(Role::State), "q0_q1 q0 q0_3 q0_2 q_top q_in q q_2 3 q3_2 q007 q1 état");
        assert_eq!(named(Role::NonTerminal), "q0_q1 q0 q0_3 q0_2 q_top q_in q q_2 q3 q3_2 q007 q1 état");
    }
}
