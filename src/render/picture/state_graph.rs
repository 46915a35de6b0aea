//! An automaton as the vertices and arrows of its picture, whatever the convention and the format.

use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::alphabet::Alphabet;
use crate::objects::automaton::{Automaton, State};
use crate::objects::branching::{self, Branching};
use crate::objects::derivative::Label;
use crate::objects::term::Terms;
use crate::render::text::markup::{COMMA, EQUALS, Markup, count, markup};
use crate::render::text::printer::{EMPTY_WORD, Meanings, brief, letter, state};
use crate::render::text::{self, textbook};
use indexmap::IndexMap;

/// The expressions of more states than this would dwarf the picture.
const LONGEST_LEGEND: usize = 40;

pub struct Vertex {
    pub name: Markup,
    pub accepting: bool,
}

pub enum Action {
    /// All the letters that lead to the same state.
    Read(Markup),
    /// The vertices of the two threads.
    Fork(usize, usize),
}

pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub action: Action,
}

/// A fork or a join of a branching automaton. Each vertex comes with how often it is among the threads.
pub struct Junction {
    pub from: Vec<(usize, usize)>,
    pub to: Vec<(usize, usize)>,
}

#[derive(Default)]
pub struct StateGraph {
    pub vertices: Vec<Vertex>,
    pub arrows: Vec<Arrow>,
    pub junctions: Vec<Junction>,
    /// Even one without junctions is read back as such.
    pub is_branching: bool,
    /// None if the automaton starts in ⊥.
    pub starts: Vec<usize>,
    /// The last vertex, if ⊤ is in use.
    pub top: Option<usize>,
    /// An equation for each state that stands for an expression.
    pub legend: Vec<Markup>,
    /// The names of states that a web page is to make stand out, each with its class there.
    pub marked: Vec<(Markup, &'static str)>,
    /// Forks with ⊥ as a thread. They can never be taken, and ⊥ is not drawn.
    dead_forks: usize,
}

/// The proper states, and then ⊤ and ⊥ if the start or a transition names them.
pub fn states_in_use(automaton: &Automaton, start: State, budget: &Budget) -> Limited<Vec<State>> {
    let mut named = vec![false; automaton.state_count()];
    automaton.starts(start).into_iter().chain([start]).for_each(|q| named[q.index()] = true);
    for transition in automaton.own_states().flat_map(|q| automaton.transitions(q)) {
        budget.tick()?;
        let threads = transition.label.threads().filter(|_| !automaton.is_silent(transition));
        threads.chain([transition.target]).for_each(|q| named[q.index()] = true);
    }
    Ok(automaton.listing().filter(|q| q.is_proper() || named[q.index()]).collect())
}

impl StateGraph {
    pub fn of(
        terms: &mut Terms,
        automaton: &Automaton,
        start: State,
        meanings: Meanings<'_>,
        budget: &Budget,
    ) -> Limited<Self> {
        let mut states = states_in_use(automaton, start, budget)?;
        states.retain(|&q| q != State::BOT);
        let (mut graph, mut vertex_of) = (Self::default(), vec![0; automaton.state_count()]);
        for &q in &states {
            budget.tick()?;
            vertex_of[q.index()] = graph.vertices.len();
            graph.vertices.push(Vertex { name: state(automaton, q), accepting: automaton.accepts(q) });
            if states.len() <= LONGEST_LEGEND
                && let Some(meaning) = meanings(terms, q)?
            {
                graph.legend.push(markup![state(automaton, q), EQUALS, brief(terms, meaning)]);
            }
        }
        let vertex = |q: State| vertex_of[q.index()];
        textbook::respell_all(&mut graph.legend);
        graph.starts = automaton.starts(start).into_iter().map(vertex).collect();
        graph.top = (states.last() == Some(&State::TOP)).then(|| vertex(State::TOP));
        for &q in &states {
            let (mut letters, mut forks) = (IndexMap::<State, Vec<_>>::new(), Vec::new());
            for transition in automaton.transitions(q) {
                budget.tick()?;
                match transition.label {
                    Label::Letter(a) => letters
                        .entry(transition.target)
                        .or_default()
                        .push(markup![letter(&terms.alphabet, a).alone()]),
                    _ if automaton.is_silent(transition) => {
                        letters.entry(transition.target).or_default().push(markup![EMPTY_WORD])
                    }
                    Label::Fork(State::BOT, _) | Label::Fork(_, State::BOT) => graph.dead_forks += 1,
                    Label::Fork(r, s) => forks.push(Arrow {
                        from: vertex(q),
                        to: vertex(transition.target),
                        action: Action::Fork(vertex(r), vertex(s)),
                    }),
                }
            }
            graph.arrows.extend(letters.into_iter().map(|(target, letters)| Arrow {
                from: vertex(q),
                to: vertex(target),
                action: Action::Read(Markup::join(letters, COMMA)),
            }));
            graph.arrows.extend(forks);
        }
        Ok(graph)
    }

    pub fn of_branching(alphabet: &Alphabet, automaton: &Branching, budget: &Budget) -> Limited<Self> {
        let mut graph = Self { is_branching: true, ..Self::default() };
        for q in automaton.states() {
            let name = text::branching::state(automaton, q);
            graph.vertices.push(Vertex { name, accepting: automaton.accepting.contains(&q) });
        }
        graph.starts = automaton.starts.iter().map(|start| start.index()).collect();
        let mut letters = IndexMap::<_, Vec<_>>::new();
        for step in &automaton.steps {
            budget.tick()?;
            letters.entry((step.from.index(), step.to.index())).or_default().push(step.letter);
        }
        for ((from, to), read) in letters {
            let read = read.into_iter().map(|a| letter(alphabet, a).alone());
            graph.arrows.push(Arrow { from, to, action: Action::Read(Markup::join(read, COMMA)) });
        }
        let counted = |threads: &[branching::State]| {
            Vec::from_iter(threads.chunk_by(|p, q| p == q).map(|copies| (copies[0].index(), copies.len())))
        };
        for fork in &automaton.forks {
            graph.junctions.push(Junction { from: counted(&[fork.state]), to: counted(&fork.threads) });
        }
        for join in &automaton.joins {
            graph.junctions.push(Junction { from: counted(&join.threads), to: counted(&[join.state]) });
        }
        Ok(graph)
    }

    /// Its vertices and arrows.
    pub fn items(&self) -> usize {
        let of_junctions = self.junctions.iter().map(|junction| 1 + junction.from.len() + junction.to.len());
        self.vertices.len() + self.arrows.len() + of_junctions.sum::<usize>()
    }

    /// A note on what the picture leaves out, if anything.
    pub fn omissions(&self) -> Option<String> {
        let forks = count(self.dead_forks, "fork");
        (self.dead_forks > 0)
            .then(|| format!("the picture leaves out {forks} with `bot` as a thread, which no run can take"))
    }

    pub fn forks(&self) -> impl Iterator<Item = &Arrow> {
        self.arrows.iter().filter(|arrow| matches!(arrow.action, Action::Fork(..)))
    }

    /// The names and letters in the picture.
    pub fn texts(&self) -> impl Iterator<Item = &Markup> {
        let letters = self.arrows.iter().filter_map(|arrow| match &arrow.action {
            Action::Read(letters) => Some(letters),
            Action::Fork(..) => None,
        });
        self.vertices.iter().map(|vertex| &vertex.name).chain(letters)
    }
}
