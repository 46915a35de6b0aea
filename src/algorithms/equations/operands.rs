//! Which of the two operands of an operation something belongs to.

/// A set of operands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Operands(u8);

impl Operands {
    pub const LEFT: Self = Self(1);
    pub const RIGHT: Self = Self(2);
    pub const BOTH: Self = Self(3);
    pub const EACH: [Self; 2] = [Self::LEFT, Self::RIGHT];

    /// The union of `sets`.
    pub fn all(sets: impl IntoIterator<Item = Self>) -> Self {
        Self(sets.into_iter().fold(0, |union, set| union | set.0))
    }

    pub fn includes(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }
}
