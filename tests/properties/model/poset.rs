//! Labelled posets as matrices, which owe nothing to the factorisation.

use super::Expr;
use std::fmt;

/// Events `e0`, `e1`, … under a transitive relation, which may have cycles.
pub struct Poset {
    pub labels: Vec<String>,
    pub before: Vec<Vec<bool>>,
}

impl Poset {
    pub fn generated_by(labels: &[String], pairs: &[(usize, usize)]) -> Self {
        let events = 0..labels.len();
        let mut before = vec![vec![false; labels.len()]; labels.len()];
        for &(x, y) in pairs {
            before[x][y] = true;
        }
        for via in events.clone() {
            for x in events.clone() {
                for y in events.clone() {
                    before[x][y] |= before[x][via] && before[via][y];
                }
            }
        }
        Self { labels: labels.to_vec(), before }
    }

    /// Of an expression that is a pomset, by the definition of the two compositions.
    pub fn of(term: &Expr) -> Self {
        let Presentation { labels, pairs } = Presentation::of(term);
        Self::generated_by(&labels, &pairs)
    }

    pub fn has_cycle(&self) -> bool {
        (0..self.labels.len()).any(|event| self.before[event][event])
    }

    /// Whether `w < x`, `y < x` and `y < z` is all the order among the four.
    pub fn is_n(&self, [w, x, y, z]: [usize; 4]) -> bool {
        let unordered = |p: usize, q: usize| p != q && !self.before[p][q] && !self.before[q][p];
        let zigzag = self.before[w][x] && self.before[y][x] && self.before[y][z];
        zigzag && unordered(w, y) && unordered(w, z) && unordered(x, z)
    }

    pub fn has_n_among(&self, events: &[usize]) -> bool {
        let any = |test: &dyn Fn(usize) -> bool| events.iter().any(|&event| test(event));
        any(&|w| any(&|x| any(&|y| any(&|z| self.is_n([w, x, y, z])))))
    }

    pub fn is_isomorphic_to(&self, other: &Self) -> bool {
        self.labels.len() == other.labels.len() && self.extends_to_bijection(other, bool::eq, &[])
    }

    /// Whether some bijection from `other` to this keeps labels and order.
    pub fn refines(&self, other: &Self) -> bool {
        self.labels.len() == other.labels.len() && self.extends_to_bijection(other, bool::ge, &[])
    }

    /// `agree` is given whether two events are in order here, and whether their images are.
    fn extends_to_bijection(&self, other: &Self, agree: fn(&bool, &bool) -> bool, images: &[usize]) -> bool {
        let event = images.len();
        let keeps_order = |image: usize| {
            images.iter().enumerate().all(|(earlier, &its_image)| {
                agree(&self.before[earlier][event], &other.before[its_image][image])
                    && agree(&self.before[event][earlier], &other.before[image][its_image])
            })
        };
        event == self.labels.len()
            || (0..other.labels.len()).any(|image| {
                !images.contains(&image)
                    && self.labels[event] == other.labels[image]
                    && keeps_order(image)
                    && self.extends_to_bijection(other, agree, &[images, &[image]].concat())
            })
    }
}

/// The rows of a `poset` block.
#[derive(Clone, Debug, Default)]
pub struct Presentation {
    pub labels: Vec<String>,
    pub pairs: Vec<(usize, usize)>,
}

impl Presentation {
    pub fn of(term: &Expr) -> Self {
        let mut presentation = Self::default();
        presentation.add(term);
        presentation
    }

    fn add(&mut self, term: &Expr) -> std::ops::Range<usize> {
        let first = self.labels.len();
        match term {
            Expr::One => {}
            Expr::Letter(letter) => self.labels.push(letter.clone()),
            Expr::Seq(left, right) => {
                let (earlier, later) = (self.add(left), self.add(right));
                self.pairs.extend(earlier.flat_map(|x| later.clone().map(move |y| (x, y))));
            }
            Expr::Par(left, right) => {
                self.add(left);
                self.add(right);
            }
            _ => panic!("{term} is not a pomset"),
        }
        first..self.labels.len()
    }
}

impl fmt::Display for Presentation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let events = self.labels.iter().enumerate().map(|(event, label)| format!("e{event}: {label}"));
        let pairs = self.pairs.iter().map(|(x, y)| format!("e{x} < e{y}"));
        write!(formatter, "poset {{ {} }}", events.chain(pairs).collect::<Vec<_>>().join("; "))
    }
}
