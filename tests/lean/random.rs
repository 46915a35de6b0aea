//! Seeded claims, of which a good share is true.

use fastrand::Rng;

#[derive(Clone, Copy)]
pub struct Syntax {
    pub leaves: &'static [&'static str],
    pub operators: &'static [&'static str],
    pub closures: &'static [&'static str],
}

pub const WORDS: Syntax =
    Syntax { leaves: &["a", "a", "a", "b", "b", "b", "1", "0"], operators: &["+", "."], closures: &["*"] };
pub const TESTS: Syntax = Syntax { leaves: &["a", "a", "b", "p", "~p", "q", "~q", "1"], ..WORDS };
pub const THREADS: Syntax = Syntax { operators: &["+", ".", "||"], ..WORDS };
pub const FORKS: Syntax = Syntax { closures: &["*", "!"], ..THREADS };

impl Syntax {
    pub fn expression(self, leaves: usize, rng: &mut Rng) -> String {
        let body = if leaves == 1 {
            rng.choice(self.leaves).unwrap().to_string()
        } else {
            let size = rng.usize(1..leaves);
            let left = self.expression(size, rng);
            let right = self.expression(leaves - size, rng);
            format!("({left} {} {right})", rng.choice(self.operators).unwrap())
        };
        if rng.u8(..3) == 0 { body + rng.choice(self.closures).unwrap() } else { body }
    }

    pub fn relation(self, sign: &str, rng: &mut Rng) -> String {
        format!("{} {sign} {}", self.expression(4, rng), self.expression(7, rng))
    }

    /// A row, and a claim that uses it in some context.
    pub fn under_a_row(self, tests: &str, rng: &mut Rng) -> String {
        let lower = self.expression(3, rng);
        let upper = if rng.bool() { self.expression(2, rng) } else { "0".into() };
        let [before, after] = [(); 2].map(|()| self.expression(2, rng));
        let within = |e: &str| format!("({before} . {e} + {after})*");
        format!("{} <= {} given theory {{ {tests}{lower} <= {upper} }}", within(&lower), within(&upper))
    }
}
