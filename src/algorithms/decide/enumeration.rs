//! Looks for a witness by size, where no decision procedure applies.

use crate::algorithms::decide::rational::narrate::ComparisonStep;
use crate::algorithms::decide::{Doubt, Outcome, Side};
use crate::algorithms::equations::enumerate::{Extent, enumerate};
use crate::algorithms::equations::smallest::prune;
use crate::algorithms::equations::system::{Language, System};
use crate::algorithms::membership::Matcher;
use crate::base::budget::Budget;
use crate::base::limits::{COUNT_CEILING, Limited};
use crate::base::recorder::Recorder;
use crate::objects::pomset::Pomsets;
use crate::objects::term::Terms;

/// Tries the members of each of `sides` on the other side, smallest first, for `effort` steps.
/// Running out of members is a proof. The search alone settles every finite case, and so that is the
/// doubt that it reports; a caller that knows better replaces it.
pub fn search(
    terms: &Terms,
    languages: [Language<'_>; 2],
    sides: &[Side],
    effort: u64,
    pomsets: &mut Pomsets,
    budget: &Budget,
    recorder: &mut Recorder<ComparisonStep>,
) -> Limited<Outcome> {
    let mut questions = Vec::new();
    for &side in sides {
        let (mut system, root) = System::of(terms, languages[side as usize], budget)?;
        let smallest = prune(&mut system, budget)?;
        let (other, other_root) = System::of(terms, languages[side.other() as usize], budget)?;
        questions.push((side, system, smallest, root, Matcher::new(other, other_root, budget)?));
    }
    let mut agree_up_to = None;
    let settled = budget.attempt(effort, || {
        let mut size = 0;
        while size < COUNT_CEILING {
            let (mut candidates, mut complete) = (Vec::new(), true);
            for (question, (_, system, smallest, root, _)) in questions.iter().enumerate() {
                let extent = Extent { events: size, members: u64::MAX };
                let members = enumerate(system, smallest, *root, extent, pomsets, budget)?;
                complete &= members.complete;
                candidates.extend(members.pomsets.into_iter().map(|u| (question, u)));
            }
            candidates.retain(|&(_, u)| Some(pomsets.events(u)) > agree_up_to);
            candidates.sort_by_key(|&(_, u)| pomsets.events(u));
            for &(question, witness) in &candidates {
                let (side, .., matcher) = &mut questions[question];
                agree_up_to = pomsets.events(witness).checked_sub(1);
                if !matcher.contains(pomsets, witness, budget)? {
                    return Ok(Some(Outcome::Refuted { side: *side, witness }));
                }
            }
            agree_up_to = Some(size);
            if !candidates.is_empty() {
                recorder.record(|| ComparisonStep::Searched { size, new_members: candidates.len() });
            }
            if complete {
                return Ok(Some(Outcome::Proved));
            }
            // A sparse language can take long strides.
            size += if candidates.len() < 100 { 1 + size / 4 } else { 1 };
        }
        Ok(None)
    })?;
    Ok(settled.flatten().unwrap_or(Outcome::Unknown { agree_up_to, doubt: Doubt::Finite }))
}
