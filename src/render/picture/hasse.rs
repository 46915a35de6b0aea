//! The Hasse diagram of a pomset or a poset: its events, and the pairs with nothing between them.

use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::alphabet::Alphabet;
use crate::objects::pomset::{Parts, Pomset, Pomsets};
use crate::objects::poset::PosetWithN;
use crate::render::text::markup::{COMMA, Markup, Tone, markup};
use crate::render::text::poset::BELOW;
use crate::render::text::printer::letter;

/// No format writes an event or a pair in fewer bytes.
const BYTES_PER_ITEM: u64 = 12;

/// How the events are composed, by their numbers.
pub enum Shape {
    Event(usize),
    /// Indices of earlier shapes.
    Sequence(Vec<usize>),
    Parallel(Vec<usize>),
}

#[derive(Default)]
pub struct Hasse {
    /// The empty pomset is shown as a lone `1`.
    pub events: Vec<Markup>,
    pub covers: Vec<(usize, usize)>,
    /// Each after its parts, so that the last is the whole.
    pub shapes: Vec<Shape>,
    /// If there is an N, there are no shapes.
    pub n: Option<MarkedN>,
}

/// What a diagram that is not series-parallel is drawn by.
pub struct MarkedN {
    pub events: [usize; 4],
    pub caption: Markup,
    /// Of all events.
    pub levels: Vec<usize>,
}

/// The minimal and the maximal events of a part.
type Ends = (Vec<usize>, Vec<usize>);

impl Hasse {
    pub fn of(alphabet: &Alphabet, pomsets: &Pomsets, u: Pomset, budget: &Budget) -> Limited<Self> {
        let mut hasse = Self::default();
        check_size(pomsets.events(u), budget)?;
        hasse.add(alphabet, pomsets, u, budget)?;
        Ok(hasse)
    }

    pub fn with_n(
        alphabet: &Alphabet,
        PosetWithN { poset, n, .. }: &PosetWithN,
        budget: &Budget,
    ) -> Limited<Self> {
        let covers = Vec::from_iter(poset.reduced(budget)?.pairs());
        check_size((poset.size() + covers.len()) as u64, budget)?;
        let events = Vec::from_iter(poset.labels.iter().map(|&a| markup![letter(alphabet, a).alone()]));
        let [w, x, y, z] = n.map(|event| &events[event]);
        let pairs = [(w, y), (x, y), (x, z)].map(|(lower, upper)| markup![lower, BELOW, upper]);
        let caption = markup![(Tone::BareLetter, "N"), ": ", Markup::join(pairs, COMMA)];
        let n = Some(MarkedN { events: *n, caption, levels: poset.levels(budget)? });
        Ok(Self { events, covers, shapes: Vec::new(), n })
    }

    fn add(&mut self, alphabet: &Alphabet, pomsets: &Pomsets, u: Pomset, budget: &Budget) -> Limited<Ends> {
        let (mut minimal, mut maximal, mut parts) = (Vec::new(), Vec::new(), Vec::new());
        match pomsets.parts(u) {
            Parts::Empty => return Ok(self.add_event(markup![(Tone::Constant, "1")])),
            Parts::Letter(a) => return Ok(self.add_event(markup![letter(alphabet, a).alone()])),
            Parts::Sequence(factors) => {
                for &factor in factors {
                    let (first, last) = budget.descend(|| self.add(alphabet, pomsets, factor, budget))?;
                    check_size(self.covers.len() as u64 + maximal.len() as u64 * first.len() as u64, budget)?;
                    for before in std::mem::replace(&mut maximal, last) {
                        budget.spend(first.len())?;
                        self.covers.extend(first.iter().map(|&after| (before, after)));
                    }
                    if parts.is_empty() {
                        minimal = first;
                    }
                    parts.push(self.shapes.len() - 1);
                }
                self.shapes.push(Shape::Sequence(parts));
            }
            Parts::Parallel(threads) => {
                for (thread, copies) in pomsets.in_order(threads, alphabet, budget)? {
                    for _ in 0..copies {
                        let (first, last) = budget.descend(|| self.add(alphabet, pomsets, thread, budget))?;
                        budget.spend(first.len() + last.len())?;
                        minimal.extend(first);
                        maximal.extend(last);
                        parts.push(self.shapes.len() - 1);
                    }
                }
                self.shapes.push(Shape::Parallel(parts));
            }
        }
        Ok((minimal, maximal))
    }

    fn add_event(&mut self, name: Markup) -> Ends {
        let number = self.events.len();
        self.events.push(name);
        self.shapes.push(Shape::Event(number));
        (vec![number], vec![number])
    }
}

fn check_size(items: u64, budget: &Budget) -> Limited<()> {
    budget.allow_output(items.saturating_mul(BYTES_PER_ITEM))
}

/// Whether a letter in a picture could be taken for a number or a formula, were it not in quotes.
pub fn needs_quotes(name: &str) -> bool {
    !name.starts_with(char::is_alphabetic) || !name.chars().all(|c| c.is_alphanumeric() || "_'".contains(c))
}
