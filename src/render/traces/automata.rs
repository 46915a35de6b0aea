//! The tables of a first course: partial derivatives, subsets, and the rounds of a minimisation.

use super::section::{Row, Section, formula, heading};
use super::table::Table;
use crate::algorithms::textbook::partition::Class;
use crate::algorithms::textbook::subsets::Subset;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::base::{OrderedMap, OrderedSet};
use crate::eval::pointed::Pointed;
use crate::objects::alphabet::{Alphabet, Letter};
use crate::objects::automaton::{Automaton, SILENT, State, Transition};
use crate::objects::derivative::Label;
use crate::objects::term::{Term, Terms};
use crate::render::picture::state_graph::states_in_use;
use crate::render::text::markup::{COMMA, EQUALS, Markup, Tone, call, markup};
use crate::render::text::printer::{EMPTY_WORD, brief, letter, state, states};

/// The name of a row, with the marks of a start and of an accepting state.
pub fn marked(name: Markup, is_start: bool, accepts: bool) -> Markup {
    let marks = markup![is_start.then_some((Tone::Comment, "→")), accepts.then_some((Tone::True, "*"))];
    markup![name, (!marks.is_empty()).then_some(" "), marks]
}

pub fn key() -> Markup {
    markup![(Tone::Comment, "→ start, * accepting")]
}

fn column(alphabet: &Alphabet, automaton: &Automaton, label: Label<State>) -> Markup {
    match label {
        Label::Letter(a) => markup![letter(alphabet, a).alone()],
        SILENT => markup![EMPTY_WORD],
        Label::Fork(r, s) => call("fork", [r, s].map(|thread| state(automaton, thread))),
    }
}

fn columns(
    labels: impl Iterator<Item = Label<State>>,
    alphabet: &Alphabet,
    budget: &Budget,
) -> Limited<Vec<Label<State>>> {
    let mut labels = Vec::from_iter(OrderedSet::from_iter(labels));
    budget.sort(&mut labels, |&one, &other| one.compare(other, alphabet))?;
    Ok(labels)
}

/// The transition table of an NFA up to `most` states, and the number of those that are left out.
pub fn transitions(terms: &mut Terms, of: &Pointed, most: usize, budget: &Budget) -> Limited<(Table, usize)> {
    let (automaton, starts) = (of.automaton(), of.starts());
    let mut shown = states_in_use(automaton, of.start, budget)?;
    let left_out = shown.split_off(most.min(shown.len())).len();
    let labels = shown.iter().flat_map(|&q| automaton.transitions(q)).map(|t| t.label);
    let labels = columns(labels, &terms.alphabet, budget)?;
    let mut table = Table { header: vec![markup!["state"]], rows: Vec::new() };
    let has_meanings = of.meaning(terms, State::TOP, budget)?.is_some();
    table.header.extend(has_meanings.then(|| markup!["expression"]));
    table.header.extend(labels.iter().map(|&label| column(&terms.alphabet, automaton, label)));
    for q in shown {
        budget.spend(labels.len() * (1 + automaton.transitions(q).len()))?;
        let mut row = vec![marked(state(automaton, q), starts.contains(&q), automaton.accepts(q))];
        let meaning = of.meaning(terms, q, budget)?.map(|e| brief(terms, e));
        row.extend(has_meanings.then(|| meaning.unwrap_or_default()));
        row.extend(labels.iter().map(|&label| {
            let targets = automaton.transitions(q).iter().filter(|t| t.label == label).map(|t| t.target);
            states(automaton, &Vec::from_iter(targets))
        }));
        table.rows.push(row);
    }
    Ok((table, left_out))
}

pub fn partial_derivatives(
    terms: &mut Terms,
    of: &Pointed,
    capacity: usize,
    budget: &Budget,
) -> Limited<Section> {
    let e = of.meaning(terms, of.start, budget)?.unwrap_or(Term::ZERO);
    let (table, left_out) = transitions(terms, of, capacity, budget)?;
    let say = |depth, line| Row::new(depth, line);
    let mut rows = vec![
        say(0, markup!["Each entry is the set of what can be left after reading its column."]),
        say(1, markup![formula("a"), " leaves ", formula("1"), "; a sum leaves what either summand does;"]),
        say(
            1,
            markup![
                formula("e · f"),
                " leaves ",
                formula("d · f"),
                ", and ",
                formula("e*"),
                " leaves ",
                formula("d · e*"),
                ", for each ",
                formula("d"),
                " that ",
                formula("e"),
                " leaves;"
            ],
        ),
        say(
            1,
            markup![
                "if ",
                formula("e"),
                " is nullable, ",
                formula("e · f"),
                " also leaves what ",
                formula("f"),
                " does."
            ],
        ),
    ];
    rows.extend(terms.facts(e).has_forks().then(|| {
        let (par, dagger) = (formula("e ∥ f"), formula("e†"));
        say(
            1,
            markup![
                par,
                " leaves ",
                formula("1"),
                " after fork",
                formula("(e, f)"),
                ", and so does ",
                dagger,
                " after fork",
                formula("(e, e†)"),
                "."
            ],
        )
    }));
    rows.extend([Row::table(0, table), say(0, key())]);
    Ok(Section::new(heading("Partial derivatives of", brief(terms, e)), rows, left_out))
}

pub fn subsets(
    alphabet: &Alphabet,
    nfa: &Automaton,
    steps: &Recorder<Subset>,
    budget: &Budget,
) -> Limited<Section> {
    let labels = columns(steps.steps.iter().flat_map(|set| &set.moves).map(|step| step.0), alphabet, budget)?;
    let mut table = Table { header: vec![markup!["state"], markup!["set"]], rows: Vec::new() };
    table.header.extend(labels.iter().map(|&label| column(alphabet, nfa, label)));
    for Subset { name, members, moves } in &steps.steps {
        budget.spend(labels.len() * (1 + moves.len()))?;
        let accepts = members.iter().any(|&q| nfa.accepts(q));
        let name = marked(markup![(Tone::State, name)], table.rows.is_empty(), accepts);
        let target =
            |&label| states(nfa, moves.iter().find(|step| step.0 == label).map_or(&[], |step| &step.1));
        table.rows.push([name, states(nfa, members)].into_iter().chain(labels.iter().map(target)).collect());
    }
    let mut rows = vec![Row::new(
        0,
        markup!["An entry is all that the letter leads to from the set. A new set gets a row."],
    )];
    if nfa.own_states().flat_map(|q| nfa.transitions(q)).any(|t| nfa.is_silent(t)) {
        rows.push(Row::new(
            0,
            markup!["Each set also has all that ", EMPTY_WORD, " leads to from its members."],
        ));
    }
    let has_empty_set = steps.steps.iter().any(|set| set.moves.len() < labels.len());
    let bot = has_empty_set.then_some((Tone::Comment, "; the empty set is bot"));
    rows.extend([
        Row::table(0, table),
        Row::new(0, markup![key(), (Tone::Comment, " (if a member is)"), bot]),
    ]);
    Ok(Section::new(heading("Subset construction", Markup::default()), rows, steps.omitted))
}

/// The set of states before a word, and after each of its letters.
pub fn reading(
    alphabet: &Alphabet,
    nfa: &Automaton,
    steps: &Recorder<(Option<Letter>, Vec<State>)>,
) -> Section {
    let row = |(read, set): &(Option<Letter>, Vec<State>)| {
        vec![read.map_or(markup!["start"], |a| markup![letter(alphabet, a).alone()]), states(nfa, set)]
    };
    let table = Table {
        header: vec![markup!["after"], markup!["states"]],
        rows: steps.steps.iter().map(row).collect(),
    };
    Section::new(heading("Reading the word", Markup::default()), vec![Row::table(0, table)], steps.omitted)
}

pub fn partition(
    alphabet: &Alphabet,
    of: &Pointed,
    rounds: &[Vec<Class>],
    renamed: Option<&Pointed>,
    capacity: usize,
    budget: &Budget,
) -> Limited<Section> {
    let (dfa, mut lines) = (of.automaton(), Recorder::new(Some(capacity)));
    for (round, classes) in rounds.iter().enumerate() {
        for (nth, Class { members, splitters }) in classes.iter().enumerate() {
            budget.tick()?;
            let leads = |&(a, class): &(Letter, usize)| {
                markup![letter(alphabet, a), " leads into ", states(dfa, &rounds[round - 1][class].members)]
            };
            lines.record(|| {
                let why = match round {
                    0 => markup![if dfa.accepts(members[0]) { "accepting" } else { "not accepting" }],
                    _ => Markup::join(splitters.iter().map(leads), ", and "),
                };
                vec![
                    if nth == 0 { markup![round.to_string()] } else { Markup::default() },
                    states(dfa, members),
                    why,
                ]
            });
        }
    }
    let table = Table {
        header: ["round", "class", "split off, since"].map(|text| markup![text]).into(),
        rows: lines.steps,
    };
    let mut rows = vec![
        Row::new(0, markup!["A class splits if a letter leads its states into different classes."]),
        Row::table(0, table),
    ];
    if let Some(last) = rounds.last().filter(|_| lines.omitted == 0) {
        let reached = OrderedSet::from_iter(last.iter().flat_map(|class| &class.members));
        let others = Vec::from_iter(dfa.own_states().filter(|q| !reached.contains(q)).take(capacity));
        if !others.is_empty() {
            rows.insert(
                0,
                Row::new(
                    0,
                    markup!["The start does not reach ", states(dfa, &others), ", which is left out."],
                ),
            );
        }
        rows.push(Row::new(0, markup!["No letter splits these, so each is one state."]));
        let is_dead = |members: &&Vec<State>| {
            let stays = |t: &Transition| members.contains(&t.target);
            members[0].is_proper()
                && !dfa.accepts(members[0])
                && dfa.transitions(members[0]).iter().all(stays)
        };
        let dead = last.iter().map(|class| &class.members).find(is_dead).filter(|_| renamed.is_none());
        rows.extend(dead.map(|dead| {
            Row::new(0, markup![states(dfa, dead), " accepts nothing, so it is bot, which is not written."])
        }));
        rows.extend(renamed.map(|minimal| new_names(of, last, minimal)).map(|names| Row::new(0, names)));
    }
    Ok(Section::new(heading("Minimisation", Markup::default()), rows, lines.omitted))
}

/// The state of `minimal` that each of the `classes` of `of` is: the same words lead to both.
fn new_names(of: &Pointed, classes: &[Class], minimal: &Pointed) -> Markup {
    let (mut images, mut next) = (OrderedMap::from_iter([(of.start, minimal.start)]), 0);
    while let Some((&q, &image)) = images.get_index(next) {
        let image_of = |label| minimal.automaton().target(image, label);
        images.extend(of.automaton().transitions(q).iter().map(|t| (t.target, image_of(t.label))));
        next += 1;
    }
    let mut named = Vec::from_iter(
        classes.iter().map(|class| (images.get(&class.members[0]).map_or(State::BOT, |&q| q), class)),
    );
    named.sort_by_key(|&(q, _)| (!q.is_proper(), q));
    let equation = |(q, class): (State, &Class)| {
        markup![state(minimal.automaton(), q), EQUALS, states(of.automaton(), &class.members)]
    };
    markup!["Renamed: ", Markup::join(named.into_iter().map(equation), COMMA), "."]
}
