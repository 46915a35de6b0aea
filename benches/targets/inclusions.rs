//! Seeded random inclusions that are true.

use fastrand::Rng;
use pomsh::{Session, Verdict};
use std::fmt;

const LEAVES: usize = 20;

#[derive(Clone, Copy)]
pub enum Fragment {
    Words,
    /// With `||`.
    Threads,
    /// With `!` too.
    All,
}

#[derive(Clone)]
enum Tree {
    Letter(char),
    Closure(Box<Tree>, &'static str),
    Binary(Box<Tree>, &'static str, Box<Tree>),
}

impl fmt::Display for Tree {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Letter(letter) => write!(formatter, "{letter}"),
            Self::Closure(body, sign) => write!(formatter, "{body}{sign}"),
            Self::Binary(left, sign, right) => write!(formatter, "({left} {sign} {right})"),
        }
    }
}

struct Generator {
    fragment: Fragment,
    rng: Rng,
}

impl Generator {
    fn operator(&mut self) -> &'static str {
        let signs = if matches!(self.fragment, Fragment::Words) { 2 } else { 3 };
        ["+", ".", "||"][self.rng.usize(..signs)]
    }

    fn closure(&mut self, body: Tree) -> Tree {
        let is_parallel = matches!(self.fragment, Fragment::All) && self.rng.bool();
        Tree::Closure(body.into(), if is_parallel { "!" } else { "*" })
    }

    /// Each subterm has a closure with chance 0.3.
    fn tree(&mut self, leaves: usize) -> Tree {
        let body = if leaves == 1 {
            Tree::Letter(self.rng.char('a'..='c'))
        } else {
            let left = self.rng.usize(1..leaves);
            Tree::Binary(self.tree(left).into(), self.operator(), self.tree(leaves - left).into())
        };
        if self.rng.u8(..10) < 3 { self.closure(body) } else { body }
    }

    /// `tree` with about one part in ten changed, in a way that may or may not make it larger.
    fn changed(&mut self, tree: &Tree) -> Tree {
        let same = match tree {
            Tree::Letter(_) => tree.clone(),
            Tree::Closure(body, sign) => Tree::Closure(self.changed(body).into(), sign),
            Tree::Binary(left, sign, right) => {
                Tree::Binary(self.changed(left).into(), sign, self.changed(right).into())
            }
        };
        match (self.rng.u8(..50), same) {
            (0, same) => self.closure(same),
            (1, same) => Tree::Binary(same.into(), self.operator(), self.tree(1).into()),
            (2, _) => self.tree(2),
            (3, Tree::Binary(left, sign, right)) => Tree::Binary(right, sign, left),
            (4, Tree::Binary(left, _, right)) => Tree::Binary(left, self.operator(), right),
            (3 | 4, Tree::Closure(body, _)) => *body,
            (_, same) => same,
        }
    }
}

/// Every other one is of two unrelated expressions with 20 leaves between them, of which the right is a
/// closure, since others are seldom true. The rest are of an expression of 20 leaves and a changed copy.
pub fn true_inclusions(fragment: Fragment, count: usize) -> Vec<String> {
    let mut generator = Generator { fragment, rng: Rng::with_seed(1812) };
    let mut session = Session::new();
    let mut claims = Vec::new();
    while claims.len() < count {
        let sides = if claims.len() % 2 == 0 {
            let leaves = generator.rng.usize(5..=LEAVES / 2);
            let body = generator.tree(LEAVES - leaves);
            [generator.tree(leaves), generator.closure(body)]
        } else {
            let tree = generator.tree(LEAVES);
            let mut sides = [generator.changed(&tree), tree];
            generator.rng.shuffle(&mut sides);
            sides
        };
        let [left, right] = sides.map(|side| side.to_string());
        let claim = format!("{left} <= {right}");
        if left != right && session.eval(&claim).unwrap().verdict() == Some(Verdict::True) {
            claims.push(claim);
        }
    }
    claims
}
