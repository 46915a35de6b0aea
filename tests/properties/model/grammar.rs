//! Context-free pomset grammars.

use super::Expr;
use super::universe::{Language, Universe};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

#[derive(Clone, PartialEq, Eq)]
pub struct Grammar {
    /// Each non-terminal with its alternatives. The first is the start symbol.
    pub rows: Vec<(String, Vec<Expr>)>,
}

impl Grammar {
    /// The least solution of the rules.
    pub fn members<U: Universe>(&self, universe: &U) -> Language<U> {
        let mut known: BTreeMap<_, _> =
            self.rows.iter().map(|(name, _)| (name.as_str(), BTreeSet::new())).collect();
        loop {
            let mut grew = false;
            for (name, alternatives) in &self.rows {
                let derived: Language<U> =
                    alternatives.iter().flat_map(|body| body.members(universe, &known)).collect();
                grew |= derived != known[name.as_str()];
                known.insert(name, derived);
            }
            if !grew {
                return known[self.rows[0].0.as_str()].clone();
            }
        }
    }

    pub fn bodies(&self) -> impl Iterator<Item = &Expr> {
        self.rows.iter().flat_map(|(_, alternatives)| alternatives)
    }

    pub fn rules(&self) -> BTreeSet<(&str, &Expr)> {
        self.rows.iter().flat_map(|(name, bodies)| bodies.iter().map(|body| (name.as_str(), body))).collect()
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let row = |(name, alternatives): &(String, Vec<Expr>)| {
            let bodies: Vec<_> = alternatives.iter().map(Expr::to_string).collect();
            format!("{name} -> {}", if bodies.is_empty() { "0".into() } else { bodies.join(" | ") })
        };
        write!(formatter, "grammar {{ {} }}", self.rows.iter().map(row).collect::<Vec<_>>().join("; "))
    }
}
