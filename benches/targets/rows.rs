//! Claims that are derived from their rows, theories that are long, and claims that need several lemmas.

use crate::measure::{Cost, duration, in_process, two_digits};
use crate::row::Row;
use fastrand::Rng;
use pomsh::{Session, Verdict};

const DERIVED_CLAIMS: u64 = 7_000;

/// An expression, with its brackets.
#[derive(Clone, PartialEq)]
enum Tree {
    Leaf(&'static str),
    Closure(&'static str, Box<Tree>),
    Binary(&'static str, Box<[Tree; 2]>),
}

impl std::fmt::Display for Tree {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Leaf(leaf) => write!(formatter, "{leaf}"),
            Self::Closure(sign, body) => write!(formatter, "({body}){sign}"),
            Self::Binary(sign, parts) => write!(formatter, "({} {sign} {})", parts[0], parts[1]),
        }
    }
}

impl Tree {
    /// Puts `new` for the first `old`, and says whether there was one.
    fn replace(&mut self, old: &Self, new: &Self) -> bool {
        if self == old {
            *self = new.clone();
            return true;
        }
        match self {
            Self::Leaf(_) => false,
            Self::Closure(_, body) => body.replace(old, new),
            Self::Binary(_, parts) => parts.iter_mut().any(|part| part.replace(old, new)),
        }
    }
}

/// Writes random rows, and a claim that uses them in random contexts and then again on what that gives.
struct Derivation {
    rng: Rng,
    has_threads: bool,
    has_tests: bool,
    /// Each as `[lower, upper]`; an equation is there both ways.
    steps: Vec<[Tree; 2]>,
}

impl Derivation {
    fn claim(seed: u64) -> String {
        let mut rng = Rng::with_seed(seed);
        let mut this = Self { has_threads: rng.bool(), has_tests: rng.u8(..3) == 0, rng, steps: Vec::new() };
        let mut rows = Vec::new();
        if this.has_tests {
            rows.push("tests p, q".to_owned());
        }
        for _ in 0..this.rng.usize(1..=4) {
            let lower = this.small_tree();
            let upper = if this.rng.u8(..8) == 0 { Tree::Leaf("0") } else { this.small_tree() };
            let is_equation = this.rng.u8(..3) == 0;
            rows.push(format!("{lower} {} {upper}", if is_equation { "==" } else { "<=" }));
            if is_equation {
                this.steps.push([upper.clone(), lower.clone()]);
            }
            this.steps.push([lower, upper]);
        }
        let depth = this.rng.usize(1..=4);
        let [mut lower, mut upper] = this.in_context(depth);
        for _ in 0..this.rng.usize(..4) {
            let [below, above] = this.step();
            upper.replace(&below, &above);
            let [below, above] = this.step();
            lower.replace(&above, &below);
        }
        format!("{lower} <= {upper} given theory {{ {} }}", rows.join("; "))
    }

    fn step(&mut self) -> [Tree; 2] {
        self.steps[self.rng.usize(..self.steps.len())].clone()
    }

    fn closure_sign(&mut self) -> &'static str {
        if self.has_threads && self.rng.u8(..3) == 0 { "!" } else { "*" }
    }

    fn binary_sign(&mut self) -> &'static str {
        ["+", ".", ".", "||"][self.rng.usize(..if self.has_threads { 4 } else { 3 })]
    }

    fn small_tree(&mut self) -> Tree {
        let size = self.rng.usize(1..=4);
        self.tree(size)
    }

    fn tree(&mut self, size: usize) -> Tree {
        if size == 1 {
            let leaves = ["a", "b", "c", "d", "a", "b", "c", "1", "p", "~p", "q"];
            return Tree::Leaf(leaves[self.rng.usize(..if self.has_tests { 11 } else { 8 })]);
        }
        if self.rng.u8(..6) == 0 {
            return Tree::Closure(self.closure_sign(), self.tree(size - 1).into());
        }
        let left = self.rng.usize(1..size);
        Tree::Binary(self.binary_sign(), [self.tree(left), self.tree(size - left)].into())
    }

    fn in_context(&mut self, depth: usize) -> [Tree; 2] {
        if depth == 0 {
            return self.step();
        }
        let inner = self.in_context(depth - 1);
        let other = match self.rng.u8(..4) {
            0 => {
                let sign = self.closure_sign();
                return inner.map(|side| Tree::Closure(sign, side.into()));
            }
            1 => {
                let depth = self.rng.usize(..depth);
                self.in_context(depth)
            }
            _ => {
                let same = self.small_tree();
                [same.clone(), same]
            }
        };
        let sign = self.binary_sign();
        let [first, second] = if self.rng.bool() { [inner, other] } else { [other, inner] };
        [0, 1].map(|side| Tree::Binary(sign, [first[side].clone(), second[side].clone()].into()))
    }
}

fn verdict(text: &str) -> Option<Verdict> {
    Session::new().eval(text).unwrap().verdict()
}

pub fn derived_claims() -> Vec<Row> {
    let mut open = 0;
    for claim in (0..DERIVED_CLAIMS).map(Derivation::claim) {
        let verdict = verdict(&claim);
        assert_ne!(verdict, Some(Verdict::False), "{claim}");
        open += u64::from(verdict != Some(Verdict::True));
    }
    vec![Row {
        what: "claims that are made true by using random rows in random contexts".into(),
        ours: format!("{open} of {DERIVED_CLAIMS} not proved"),
        peer: String::new(),
        target: "at most 1 in 1,000",
        met: Some(open * 1_000 <= DERIVED_CLAIMS),
    }]
}

fn proving(claim: &str) -> Cost {
    in_process(|| assert_eq!(verdict(claim), Some(Verdict::True)))
}

fn list(count: usize, separator: &str, item: fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(item)).join(separator)
}

/// The claim of a size.
type LongClaim = fn(usize) -> String;

const LONG_THEORIES: [(&str, usize, LongClaim); 4] = [
    ("`a0 == b^1000 . a1000` from 1,000 definitions", 1_000, |n| {
        let rows = list(n, "; ", |k| format!("a{k} == b . a{}", k + 1));
        format!("a0 == b^{n} . a{n} given theory {{ {rows} }}")
    }),
    ("`a0 <= a1000` from a chain of rows", 1_000, |n| {
        format!("a0 <= a{n} given theory {{ {} }}", list(n, "; ", |k| format!("a{k} <= a{}", k + 1)))
    }),
    ("`a^10000 <= b^10000` from `a <= b`", 10_000, |n| format!("a^{n} <= b^{n} given theory {{ a <= b }}")),
    ("`sum(P) + ~sum(P) == 1` for 3,000 tests", 3_000, |n| {
        let tests = list(n, ", ", |k| format!("p{k}"));
        format!("let P = [{tests}]\nsum(P) + ~sum(P) == 1 given theory {{ tests P }}")
    }),
];

pub fn long_theories() -> Vec<Row> {
    let row = |(what, size, claim): (&str, usize, LongClaim)| {
        let [small, large] = [size, 10 * size].map(|size| proving(&claim(size)).seconds);
        Row {
            what: what.into(),
            ours: format!(
                "{}; {} times that at ten times the size",
                duration(small),
                two_digits(large / small)
            ),
            peer: String::new(),
            target: "0.1 s, and at most 13 times",
            met: Some(small < 0.1 && large <= 13.0 * small),
        }
    };
    LONG_THEORIES.map(row).into()
}

pub fn several_lemmas() -> Vec<Row> {
    let atomicity = "s . (a + r + l + b)* . q <= s . (a . b* . q + r + l)* given theory { tests q; s == s . q; \
        a == q . a; q . b == 0; r . b <= b . r; (a + r + b) . l <= l . (a + r + b); r . q <= q . r; q . l <= l . q }";
    vec![Row::within("Back's refinement of atomicity", proving(atomicity), 1.0, "under 1 s")]
}
