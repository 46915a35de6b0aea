//! Proofs from premises.

pub struct Proof {}

impl Proof {
    /// Whether it uses that a term is not nullable, and so says nothing of other algebras.
    pub fn is_of_languages_only(&self) -> bool {
        false
    }
}
