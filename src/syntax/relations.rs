//! The table of relations. It feeds the lexer, the parser, highlighting and completion.
//!
//! A new relation gets a row here, its meaning in `eval/operators/relations.rs`, and its spellings in
//! `grammar/pomsh.ebnf`.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    In,
    Equivalent,
    AtMost,
    AtLeast,
    Less,
    Greater,
    Congruent,
    Refines,
}

/// Which way a step of a chain goes. One chain does not go both up and down.
#[derive(Clone, Copy, PartialEq)]
pub enum Slope {
    Level,
    Up,
    Down,
}

/// Each relation, its spellings, and its slope if it may be chained. A spelling comes before those that it
/// starts with.
const RELATIONS: &[(Relation, &[&str], Option<Slope>)] = &[
    // Binders use `in` too, so it is a token of its own.
    (Relation::In, &[], None),
    (Relation::Equivalent, &["==", "≡", "\\equiv"], Some(Slope::Level)),
    (
        Relation::AtMost,
        &["<=", "≤", "≦", "⩽", "⊆", "\\le", "\\leq", "\\leqq", "\\leqslant", "\\subseteq"],
        Some(Slope::Up),
    ),
    (
        Relation::AtLeast,
        &[">=", "≥", "≧", "⩾", "⊇", "\\ge", "\\geq", "\\geqq", "\\geqslant", "\\supseteq"],
        Some(Slope::Down),
    ),
    (Relation::Less, &["<"], None),
    (Relation::Greater, &[">"], None),
    (Relation::Congruent, &["~", "≃", "\\simeq"], None),
    (Relation::Refines, &["refines", "⊑", "\\sqsubseteq"], Some(Slope::Up)),
];

impl Relation {
    pub fn spellings() -> impl Iterator<Item = (&'static str, Self)> {
        RELATIONS
            .iter()
            .flat_map(|&(relation, spellings, _)| spellings.iter().map(move |&own| (own, relation)))
    }

    pub fn spelled(text: &str) -> Option<Self> {
        Self::spellings().find(|entry| entry.0 == text).map(|entry| entry.1)
    }

    pub fn plain_spelling(self) -> Option<&'static str> {
        Self::spellings().find(|entry| entry.1 == self).map(|entry| entry.0)
    }

    pub fn slope(self) -> Option<Slope> {
        RELATIONS.iter().find(|row| row.0 == self).and_then(|row| row.2)
    }
}
