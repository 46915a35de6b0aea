//! `pomsets(X)`: the members of a language, as far as a search has come.

use super::blueprint::{Blueprint, Mark};
use crate::algorithms::equations::enumerate::{Extent, enumerate};
use crate::algorithms::equations::parts::{self, Listing};
use crate::algorithms::equations::smallest::{Smallest, prune};
use crate::algorithms::equations::system::{Language, Node, System};
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::alphabet::Letter;
use crate::objects::pomset::{PomsetWriter, Pomsets};
use crate::objects::term::{Form, Term, Terms};

/// A language with fewer members than this so far is sparse, and is enumerated in longer strides.
const FEW: usize = 1000;

pub struct Members {
    system: System,
    smallest: Smallest,
    root: Node,
    /// Smallest first, each with its number of events.
    found: Vec<(usize, Blueprint)>,
    /// All members with fewer events have been found.
    horizon: usize,
    is_complete: bool,
    /// What the blueprints number.
    pub letters: Vec<Letter>,
}

impl Members {
    pub fn of(terms: &Terms, language: Language<'_>, budget: &Budget) -> Limited<Self> {
        let (mut system, root) = System::of(terms, language, budget)?;
        let smallest = prune(&mut system, budget)?;
        Ok(Self {
            system,
            smallest,
            root,
            found: Vec::new(),
            horizon: 0,
            is_complete: false,
            letters: Vec::new(),
        })
    }

    /// The members of at most `events` events in the order in which they are listed, and whether that is all.
    pub fn up_to(
        &self,
        events: u64,
        terms: &mut Terms,
        budget: &Budget,
        steps: &mut Recorder<Listing>,
    ) -> Limited<(Vec<Term>, bool)> {
        let (extent, mut pomsets) = (Extent { events, members: budget.limits.members }, Pomsets::default());
        let found = enumerate(&self.system, &self.smallest, self.root, extent, &mut pomsets, budget)?;
        if steps.is_on() {
            parts::list((&self.system, self.root), (&found.by_node, &pomsets), terms, budget, steps)?;
        }
        let mut writer = PomsetWriter::new(&pomsets, budget);
        let mut written =
            found.pomsets.into_iter().map(|u| writer.term(terms, u)).collect::<Limited<Vec<_>>>()?;
        terms.sort(&mut written, budget)?;
        Ok((written, found.complete))
    }

    /// Finds the members of up to `events` events.
    pub fn reach(&mut self, events: usize, terms: &mut Terms, budget: &Budget) -> Limited<()> {
        if events < self.horizon || self.is_complete {
            return Ok(());
        }
        let (events, known) =
            (if self.found.len() < FEW { events + events / 4 } else { events }, terms.len());
        let (members, is_complete) = self.up_to(events as u64, terms, budget, &mut Recorder::off())?;
        let mut letters = OrderedSet::from_iter(self.letters.drain(..));
        for &member in &members[self.found.len()..] {
            let (mut marks, mut pending) = (Vec::new(), vec![member]);
            while let Some(form) = pending.pop().map(|e| terms.form(e)) {
                budget.tick()?;
                marks.push(match form {
                    Form::Letter(a) => Mark::Letter(letters.insert_full(a).0 as u32),
                    Form::Seq(..) => Mark::Seq,
                    Form::Par(..) => Mark::Par,
                    _ => Mark::One,
                });
                pending.extend(form.operands().rev());
            }
            self.found.push((terms.facts(member).letters as usize, Blueprint::Tree(marks)));
        }
        terms.truncate(known);
        self.letters.extend(letters);
        (self.horizon, self.is_complete) = (events + 1, is_complete);
        Ok(())
    }

    /// The size of the largest member, once all are known.
    pub fn greatest_size(&self) -> Option<usize> {
        self.is_complete.then(|| self.found.last().map_or(0, |last| last.0))
    }

    /// For a size that has been reached.
    pub fn of_size(&self, size: usize) -> impl Iterator<Item = Blueprint> {
        let start = self.found.partition_point(|member| member.0 < size);
        self.found[start..].iter().take_while(move |member| member.0 == size).map(|member| member.1.clone())
    }
}
