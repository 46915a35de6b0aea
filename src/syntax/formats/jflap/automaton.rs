//! JFLAP's finite automata. A label is a string of letters, and an empty one reads nothing.

use super::symbols::{Reader, items};
use crate::algorithms::equations::system::Built;
use crate::base::OrderedMap;
use crate::objects::alphabet::Letter;
use crate::syntax::formats::outcome::{Oddity, Problem, Reading, Site};
use crate::syntax::formats::word_automaton::{Edge, WordAutomaton};
use crate::syntax::formats::xml::Element;

/// The name of each state, by its id. Names may repeat, and ids may not.
#[derive(Default)]
struct States<'a>(OrderedMap<Id<'a>, String>);

/// JFLAP reads an id as a number, so `07` is `7`. Text is below every number, as it is there.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Id<'a> {
    Text(&'a str),
    Number(i32),
}

impl<'a> Id<'a> {
    fn of(text: &'a str) -> Self {
        text.parse().map_or(Self::Text(text), Self::Number)
    }
}

impl<'a> States<'a> {
    fn declare(&mut self, state: &'a Element) -> Reading<u32> {
        let id = state.attribute("id").unwrap_or_else(|| state.text_of("id")).trim();
        if id.is_empty() {
            return Err(Problem::Missing("id").at(state.line));
        }
        let given = [state.text_of("name"), state.attribute("name").unwrap_or_default()];
        let name =
            given.into_iter().find(|name| !name.is_empty()).map_or_else(|| format!("q{id}"), String::from);
        match self.0.insert_full(Id::of(id), name) {
            (index, None) => Ok(index as u32),
            _ => Err(Problem::RepeatedId(id.into()).at(state.line)),
        }
    }

    /// The state that an element names: by its text in `.jff`, and by its `id` in `.jflap`.
    fn find(&self, mention: &'a Element) -> Reading<u32> {
        let id = mention.child("id").unwrap_or(mention).text.trim();
        let index =
            self.0.get_index_of(&Id::of(id)).ok_or_else(|| Problem::UnknownId(id.into()).at(mention.line))?;
        Ok(index as u32)
    }
}

pub fn read(structure: &Element, reader: &mut Reader<'_>) -> Reading<Built> {
    let (mut states, mut automaton) = (States::default(), WordAutomaton::default());
    let (transitions, label_tag) = if reader.is_version_8 {
        for state in items(structure, "state_set", "state") {
            states.declare(state)?;
        }
        let listed = |kind| -> Reading<Vec<u32>> {
            let named =
                items(structure, kind, "state").into_iter().filter(|state| state.child("id").is_some());
            named.map(|state| states.find(state)).collect()
        };
        (automaton.initial, automaton.accepting) = (listed("start_state")?, listed("final_states")?);
        (items(structure, "transition_set", "fsa_trans"), "input")
    } else {
        // Version 4 has no element around the states and transitions.
        let body = structure.child("automaton").unwrap_or(structure);
        let mut starts = Vec::new();
        for state in body.all("state") {
            let q = states.declare(state)?;
            automaton.accepting.extend(state.child("final").map(|_| q));
            starts.extend(state.child("initial").map(|_| (q, state.line)));
        }
        // JFLAP goes through the states by their ids, and each initial one displaces the one before.
        if let Some(&(q, line)) = starts.iter().max_by_key(|(q, _)| states.0.keys()[*q as usize]) {
            automaton.initial.push(q);
            if starts.len() > 1 {
                reader.doubts.note(Oddity::SeveralStarts, line, &states.0[q as usize]);
            }
        }
        (body.all("transition").collect(), "read")
    };
    if automaton.initial.is_empty() {
        return Err(Problem::NoStart.into());
    }
    for transition in transitions {
        let (from, to) =
            (states.find(transition.required("from")?)?, states.find(transition.required("to")?)?);
        let line = transition.child(label_tag).unwrap_or(transition).line;
        for word in words(transition.text_of(label_tag), line, reader)? {
            reader.budget.tick()?;
            automaton.edges.push(Edge { from, label: automaton.labels.len() as u32, to });
            automaton.labels.push(word);
        }
    }
    automaton.states = states.0.values().map(String::as_str).collect();
    automaton.finish(&reader.terms.alphabet, reader.budget)
}

/// The words that a label stands for: one, or each letter of a range such as `[a-z]`.
fn words(label: &str, line: usize, reader: &mut Reader<'_>) -> Reading<Vec<Vec<Letter>>> {
    // JFLAP 7 looks only at the first and third character after a `[`.
    if !reader.is_version_8
        && let Some((_, inside)) = label.split_once('[')
        && let [first, _, last] = inside.chars().take(3).collect::<Vec<char>>()[..]
    {
        if label != format!("[{first}-{last}]") || first > last {
            reader.doubts.note(Oddity::Range(first, last), line, label);
        }
        return (first..=last).map(|c| Ok(vec![reader.letter(c.encode_utf8(&mut [0; 4]), line)?])).collect();
    }
    let symbols = reader.symbols(label)?;
    reader.question(label, &symbols, Site::Label, line);
    Ok(vec![symbols.into_iter().map(|symbol| reader.letter(symbol, line)).collect::<Reading<_>>()?])
}
