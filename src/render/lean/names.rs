//! Identifiers of Lean for any text, no two of them alike.

use crate::base::OrderedSet;

/// The words that Lean reserves.
const KEYWORDS: &str = include_str!("keywords.txt");

/// What the statements and proofs mention, and so no theorem may be called.
const GLOBAL: [&str; 10] = [
    "Pomsh",
    "Checker",
    "Evidence",
    "KleeneAlgebra",
    "BiKleeneAlgebra",
    "ConcurrentKleeneAlgebra",
    "IsTest",
    "True",
    "False",
    "_root_",
];

/// Those that are in scope.
pub struct Names {
    taken: OrderedSet<String>,
    /// Those that stay taken when a scope ends.
    lasting: Vec<String>,
}

impl Names {
    pub fn of_theorems() -> Self {
        Self { taken: GLOBAL.into_iter().chain(["", "_"]).map(String::from).collect(), lasting: Vec::new() }
    }

    /// Inside a theorem, whose algebra is `K`.
    pub fn of_arguments() -> Self {
        let mut names = Self::of_theorems();
        names.taken.insert("K".into());
        names
    }

    /// `wanted`, as far as Lean allows. One that is taken gets a prime, or after that a number.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let wanted = wanted.replace(|c: char| c.is_control() || matches!(c, '«' | '»'), "_");
        let mut name = wanted.clone();
        let mut tries = 0;
        while !self.taken.insert(name.clone()) {
            tries += 1;
            name = if tries == 1 { format!("{wanted}'") } else { format!("{wanted}_{tries}") };
        }
        if is_identifier(&name) { name } else { format!("«{name}»") }
    }

    /// The same for an argument of the theorem, which turns out to be needed in the midst of its proof.
    pub fn lasting(&mut self, wanted: &str) -> String {
        let name = self.fresh(wanted);
        self.lasting.push(name.clone());
        name
    }

    pub fn len(&self) -> usize {
        self.taken.len()
    }

    pub fn truncate(&mut self, len: usize) {
        self.taken.truncate(len);
        self.taken.extend(self.lasting.iter().cloned());
    }
}

fn is_identifier(name: &str) -> bool {
    // Lean takes the small Greek letters too, but for λ.
    let is_letter = |c: char| c.is_ascii_alphabetic() || (('α'..='ω').contains(&c) && c != 'λ');
    name.starts_with(is_letter)
        && name.chars().all(|c| is_letter(c) || c.is_ascii_digit() || matches!(c, '_' | '\''))
        && !KEYWORDS.split_whitespace().any(|keyword| keyword == name)
}
