//! The comparison of two languages that are word automata as they stand.

use super::Side;
use super::inclusions::{Inclusions, Progress};
use crate::algorithms::equations::system::Language;
use crate::algorithms::words::nfa::{Direction, Numbering, Reversible, merge_symbols};
use crate::algorithms::words::right_linear::word_automaton;
use crate::algorithms::words::two_way::{FIRST_TURN, Goal, TwoWay};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::alphabet::Letter;
use crate::objects::pomset::{Pomset, Pomsets};
use rustc_hash::FxHashMap;

pub struct WordAutomata {
    /// By side.
    automata: [Reversible; 2],
    /// By symbol.
    letters: Vec<Letter>,
    weights: Vec<u64>,
}

impl WordAutomata {
    /// `None` unless each side is an automaton without forks or a right-linear grammar.
    pub fn of(languages: [Language<'_>; 2], budget: &Budget) -> Limited<Option<Self>> {
        if languages.iter().any(|language| matches!(language, Language::Expression(_))) {
            return Ok(None);
        }
        let mut symbols = Numbering::default();
        let Some(left) = word_automaton(languages[0], &mut symbols, budget)? else { return Ok(None) };
        let Some(right) = word_automaton(languages[1], &mut symbols, budget)? else { return Ok(None) };
        let weights = vec![1; symbols.indices.len()];
        let mut automata = [left, right];
        merge_symbols(&mut automata, weights.len(), budget)?;
        let [left, right] = automata;
        let automata = [Reversible::new(left, &weights, budget)?, Reversible::new(right, &weights, budget)?];
        Ok(Some(Self { automata, letters: symbols.indices.into_iter().map(Letter::at).collect(), weights }))
    }

    pub fn state_count(&self) -> usize {
        self.automata.iter().map(|automaton| automaton.read(Direction::Forwards).ahead.state_count()).sum()
    }

    /// Whether `side` has the word `u`.
    pub fn has(&self, side: Side, pomsets: &Pomsets, u: Pomset, budget: &Budget) -> Limited<bool> {
        let symbols: FxHashMap<Pomset, u32> =
            self.letters.iter().map(|&a| Pomset::letter(a)).zip(0..).collect();
        let word: Option<Vec<u32>> = pomsets.factors(&u).iter().map(|a| symbols.get(a).copied()).collect();
        let automaton = &self.automata[side as usize].read(Direction::Forwards).ahead;
        word.map_or(Ok(false), |word| automaton.has_word(&word, budget))
    }

    pub fn settle(&self, question: &mut Inclusions, pomsets: &mut Pomsets, budget: &Budget) -> Limited<()> {
        budget.enter_phase("comparing");
        let mut searches = [None, None];
        question.in_turns(FIRST_TURN, pomsets, |turn, pomsets| {
            let automata = [turn.side, turn.side.other()].map(|side| &self.automata[side as usize]);
            let search = searches[turn.side as usize]
                .get_or_insert_with(|| TwoWay::new(automata, &self.weights, Goal::Witness));
            let Some(found) = search.take_turn(turn.steps, turn.bound, budget)? else {
                return Ok(Progress::Unfinished);
            };
            searches[turn.side as usize] = None;
            let Some(word) = found.first().map(|found| &found.word) else { return Ok(Progress::NoWitness) };
            let letters =
                Vec::from_iter(word.iter().map(|&symbol| Pomset::letter(self.letters[symbol as usize])));
            Ok(Progress::Witness(pomsets.sequence(&letters, budget)?))
        })
    }
}
