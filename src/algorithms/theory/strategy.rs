//! What is tried on one inequality, and in which order.
//!
//! The rows that cannot matter are left out, and those that can be met by a substitution are met so. If that
//! leaves none, the goal is decided. A large goal then gets one direct try, since turns that begin anew cost many
//! times what one search does. Last, all [methods](METHODS) take turns. A small goal gets some turns as it was
//! given before any of this counts, because such a proof reads best.

use super::completion::complete;
use super::elimination::{LOWER, Restated, UPPER};
use super::guarded::Inclusion;
use super::methods::{METHODS, Way, by_laws, find_proof, is_on};
use super::proof::{Chain, Inequality, Link, Rule};
use super::prover::{Prover, Task};
use super::refutation::{Evidence, Refutation, is_decided, is_sequential, member_behind, smallest_outside};
use crate::base::limits::Limited;
use crate::base::methods::take_turns;
use crate::base::thresholds::{
    DIRECT_STEPS_PER_LETTER, LARGEST_SMALL_GOAL, MEMBER_EFFORT, MOST_ENLARGEMENTS, MOST_MEMBERS_TRIED,
    THEORY_BRIEF_TRY, THEORY_FIRST_TURN,
};
use crate::objects::term::{Form, Term};

/// Without one of these, the turns at a question that is otherwise decided may never end.
const DECIDING_METHODS: [&str; 4] = ["members", "all-facts", "enlargement", "zeros"];

/// One inequality, and what there is to settle it with.
#[derive(Clone, Copy)]
pub struct Goal<'g> {
    pub sides: Inequality,
    pub premises: &'g [usize],
    pub lemmas: &'g [usize],
    /// False if a lemma holds of languages only.
    pub may_refute: bool,
    /// Whether its proof will be read, and so is worth a search for the fewest rows.
    pub is_shown: bool,
    /// The steps for a question that nothing decides.
    pub effort: u64,
}

pub enum Answer {
    Proved(Chain),
    Refuted(Refutation),
    /// With a member of the lower side that no proof was found for.
    Open(Option<Term>),
}

/// The tasks that stand for a goal. None of these has the lemmas.
struct Reductions {
    /// After the definitions are put in, if there are any.
    plain: Restated,
    has_substitutions: bool,
    /// After the bounded letters are enlarged too.
    solved: Option<Restated>,
    /// The number of lines before that.
    plain_lines: usize,
}

impl Reductions {
    fn last(&self) -> &Restated {
        self.solved.as_ref().unwrap_or(&self.plain)
    }
}

impl Prover<'_> {
    pub fn settle(&mut self, goal: Goal<'_>) -> Limited<Answer> {
        let relevant = self.relevant(goal.sides, &[goal.premises, goal.lemmas].concat())?;
        let [premises, lemmas] = [goal.premises, goal.lemmas]
            .map(|lines| Vec::from_iter(lines.iter().copied().filter(|line| relevant.contains(line))));
        let goal = Goal { premises: &premises, lemmas: &lemmas, ..goal };
        let [lower, upper] = goal.sides.map(|e| self.terms().facts(e).letters);
        let size = lower.saturating_add(upper).saturating_add(premises.len() as u64);
        let reductions = self.reductions(goal)?;
        let direct_effort = size.saturating_mul(DIRECT_STEPS_PER_LETTER).min(goal.effort);
        if size <= LARGEST_SMALL_GOAL {
            return self.settle_small(goal, &reductions, direct_effort);
        }
        if let Some(answer) = self.directly(goal, &reductions, direct_effort)? {
            return Ok(answer);
        }
        let given = self.with_lemmas(goal, &reductions)?;
        self.at_length(goal, given, &reductions)
    }

    fn settle_small(&mut self, goal: Goal<'_>, reductions: &Reductions, effort: u64) -> Limited<Answer> {
        let given = self.with_lemmas(goal, reductions)?;
        let is_changed = reductions.has_substitutions || !goal.lemmas.is_empty();
        if is_changed
            && let Some(Some(chain)) =
                self.budget.attempt(THEORY_FIRST_TURN, || by_laws(self, &given.task))?
        {
            return Ok(Answer::Proved(chain));
        }
        let has_tests = !self.theory.tests.is_empty();
        if reductions.plain.task.rows.is_empty() {
            // Without tests, the comparison of languages decides, and finds a witness in any letters.
            let answer = if has_tests { self.decided(goal, reductions)? } else { None };
            return answer.map_or_else(|| self.at_length(goal, given, reductions), Ok);
        }
        let decided = match self.decided(goal, reductions)? {
            Some(refuted @ Answer::Refuted(_)) => return Ok(refuted),
            decided => decided,
        };
        let briefly =
            Goal { effort: THEORY_BRIEF_TRY, may_refute: goal.may_refute && decided.is_none(), ..goal };
        if let Some(answer) = self.in_turns(briefly, std::slice::from_ref(&given))?.or(decided) {
            return Ok(answer);
        }
        match self.directly(goal, reductions, effort)? {
            Some(answer) => Ok(answer),
            None => self.at_length(goal, given, reductions),
        }
    }

    fn reductions(&mut self, goal: Goal<'_>) -> Limited<Reductions> {
        let substituted = self.substituted(goal.sides, goal.premises)?;
        let has_substitutions = substituted.is_some();
        let plain = substituted.map_or_else(|| self.as_given(goal.sides, goal.premises), Ok)?;
        let plain_lines = self.lines.len();
        let solved = self.solved_briefly(&plain, goal.effort)?;
        Ok(Reductions { plain, has_substitutions, solved, plain_lines })
    }

    fn solved_briefly(&mut self, plain: &Restated, effort: u64) -> Limited<Option<Restated>> {
        if !is_on("enlargement", self.budget) {
            return Ok(None);
        }
        Ok(self.budget.attempt(effort, || self.with_bounds_solved(plain))?.flatten())
    }

    /// The goal as it was given.
    fn with_lemmas(&mut self, goal: Goal<'_>, reductions: &Reductions) -> Limited<Restated> {
        if goal.lemmas.is_empty() && !reductions.has_substitutions {
            return Ok(reductions.plain.clone());
        }
        self.as_given(goal.sides, &[goal.premises, goal.lemmas].concat())
    }

    /// Whether the guarded strings, without those that the zeros rule out, are a model of the rows that are met.
    fn is_of_strings(&self, reductions: &Reductions) -> bool {
        is_on("guarded-strings", self.budget) && self.is_of_words(&reductions.plain.task)
    }

    /// The verdict, on words, if no row is left.
    fn decided(&mut self, goal: Goal<'_>, reductions: &Reductions) -> Limited<Option<Answer>> {
        let task = &reductions.last().task;
        if !self.is_of_strings(reductions) || !task.rows.is_empty() {
            return Ok(None);
        }
        if !self.is_below(task.goal, &task.assumed)? {
            return self.by_strings(goal, task);
        }
        let link = Link::new(task.goal, Rule::Derivatives { is_mirrored: false }, []);
        let chain = reductions.last().whole(&[Link { zeros: task.zeros.clone(), ..link }]);
        self.with_fewest_rows(goal, reductions, chain).map(Some)
    }

    /// One try for a proof, and one for a witness.
    fn directly(&mut self, goal: Goal<'_>, reductions: &Reductions, effort: u64) -> Limited<Option<Answer>> {
        if let Some(answer) = self.decided(goal, reductions)? {
            return Ok(Some(answer));
        }
        let budget = self.budget;
        if let Some(Some(chain)) = budget.attempt(effort, || self.by_growth(reductions.last(), true))? {
            return self.with_fewest_rows(goal, reductions, chain).map(Some);
        }
        if !self.is_of_strings(reductions) {
            return Ok(None);
        }
        Ok(budget.attempt(effort, || self.by_strings(goal, &reductions.last().task))?.flatten())
    }

    /// Lets the upper side grow until the laws do the rest. Completion sees to the rows that span several parts.
    fn by_growth(&mut self, restated: &Restated, may_complete: bool) -> Limited<Option<Chain>> {
        let mut restated = restated.clone();
        for round in 0..=MOST_ENLARGEMENTS {
            if is_on("laws", self.budget)
                && let Some(chain) = self.by_laws(&restated.task, restated.task.goal)?
            {
                return Ok(Some(restated.whole(&chain)));
            }
            if round == MOST_ENLARGEMENTS || !is_on("enlargement", self.budget) {
                break;
            }
            let Some(larger) = self.with_parts_grown(&restated)? else { break };
            restated = larger;
        }
        if !may_complete || !is_on("completion", self.budget) {
            return Ok(None);
        }
        Ok(complete(self, &restated.task, false)?.map(|chain| restated.whole(&chain)))
    }

    /// The same kind of proof as `chain`, without each row that it can do without, if it is to be read.
    fn with_fewest_rows(&mut self, goal: Goal<'_>, reductions: &Reductions, chain: Chain) -> Limited<Answer> {
        if !goal.is_shown {
            return Ok(Answer::Proved(chain));
        }
        let mut shortest = chain;
        let mut plain = reductions.plain.clone();
        let share = goal.effort / plain.task.rows.len().max(1) as u64;
        let may_complete = shortest.iter().any(is_completion);
        for place in (0..plain.task.rows.len()).rev() {
            let row = plain.task.rows.remove(place);
            // A line from an earlier try may cite that row.
            self.budget.spend(self.places.len())?;
            self.places.retain(|_, line| *line < reductions.plain_lines);
            let proof = self.budget.attempt(share, || {
                let solved = self.solved_briefly(&plain, share)?;
                self.by_growth(solved.as_ref().unwrap_or(&plain), may_complete)
            })?;
            match proof.flatten() {
                Some(chain) => shortest = chain,
                None => plain.task.rows.insert(place, row),
            }
        }
        Ok(Answer::Proved(shortest))
    }

    /// A witness in which no row of `task` can be used. Such rows hold if their lower sides are read as `0`.
    fn by_strings(&mut self, goal: Goal<'_>, task: &Task) -> Limited<Option<Answer>> {
        if !goal.may_refute {
            return Ok(None);
        }
        let zeros = Vec::from_iter(task.zeros.iter().chain(&task.rows).map(|&line| self.sides(line)[LOWER]));
        let assumed = self.derivatives.assume(&zeros, self.anything)?;
        let upper = self.derivatives.states(task.goal[UPPER])?;
        let Inclusion::Fails(run) = self.derivatives.included(task.goal[LOWER], &upper, &assumed)? else {
            return Ok(None);
        };
        let Some(string) = self.derivatives.witness(&run, task.goal, &zeros, &task.assumed)? else {
            return Ok(None);
        };
        let evidence = if self.theory.tests.is_empty() {
            Evidence::Witness(self.as_written(string, goal)?)
        } else {
            Evidence::Run { string, tests: self.theory.tests.clone() }
        };
        Ok(Some(Answer::Refuted(Refutation { failed: goal.sides, evidence })))
    }

    /// A member of the lower side as it was written that is above `member`, if one is soon found; or `member`.
    fn as_written(&mut self, member: Term, goal: Goal<'_>) -> Limited<Term> {
        let lower = goal.sides[LOWER];
        if self.terms().facts(lower).is_pomset {
            return self.derivatives.normal(lower);
        }
        let search = || member_behind(self.derivatives.terms, self.theory, lower, member, self.budget);
        Ok(self.budget.attempt(THEORY_BRIEF_TRY, search)?.flatten().unwrap_or(member))
    }

    /// All methods on all tasks, for as long as the goal's effort lasts; without end if that decides.
    fn at_length(&mut self, mut goal: Goal<'_>, given: Restated, reductions: &Reductions) -> Limited<Answer> {
        let mut tasks = vec![given];
        if reductions.has_substitutions || !goal.lemmas.is_empty() {
            tasks.push(reductions.plain.clone());
        }
        tasks.extend(reductions.solved.clone());
        let is_sure_to_end = DECIDING_METHODS.iter().all(|name| is_on(name, self.budget));
        if is_sure_to_end
            && goal.may_refute
            && is_decided(self.derivatives.terms, self.theory, goal.sides, self.budget)?
        {
            goal.effort = u64::MAX;
        }
        if let Some(answer) = self.in_turns(goal, &tasks)? {
            return Ok(answer);
        }
        let member = self.budget.attempt((goal.effort / 4).min(MEMBER_EFFORT), || {
            self.unproved_member(&reductions.last().task)
        })?;
        Ok(Answer::Open(member.flatten()))
    }

    fn in_turns(&mut self, goal: Goal<'_>, tasks: &[Restated]) -> Limited<Option<Answer>> {
        let budget = self.budget;
        let play = |way: &Way| match way {
            Way::Proof(method) => self.share_among(tasks, |prover, restated| {
                Ok(method(prover, &restated.task)?.map(|chain| Answer::Proved(restated.whole(&chain))))
            }),
            Way::Refutation(method) if goal.may_refute => {
                Ok(method(self.derivatives.terms, self.theory, goal.sides, budget)?.map(Answer::Refuted))
            }
            Way::GuardedStrings | Way::Refutation(_) => Ok(None),
        };
        let turns = budget.attempt(goal.effort, || take_turns(&METHODS, THEORY_FIRST_TURN, budget, play))?;
        Ok(turns.flatten().map(|(answer, _)| answer))
    }

    /// A short member of the lower side on which the methods fail too. It shows which row is missing.
    fn unproved_member(&mut self, task: &Task) -> Limited<Option<Term>> {
        let [lower, mut known] = task.goal;
        let budget = self.budget;
        budget.attempt(budget.steps_left() / 2, || complete(self, task, false))?;
        let assumed = self.completed(task).unwrap_or_else(|| (*task.assumed).clone());
        for _ in 0..MOST_MEMBERS_TRIED {
            let member = if is_sequential(self.terms(), lower) {
                let states = self.derivatives.states(known)?;
                match self.derivatives.included(lower, &states, &assumed)? {
                    Inclusion::Fails(run) => {
                        self.derivatives.witness(&run, [lower, known], &[], &task.assumed)?
                    }
                    Inclusion::Holds(_) => None,
                }
            } else {
                smallest_outside(self.derivatives.terms, [lower, known], budget)?
            };
            let Some(member) = member else { break };
            let case = Task { goal: self.normal([member, task.goal[UPPER]])?, ..task.clone() };
            let share = THEORY_BRIEF_TRY.min(budget.steps_left() / 2);
            if budget.attempt(share, || find_proof(self, &case))?.flatten().is_none() {
                return Ok(Some(member));
            }
            known = self.terms().make(Form::Sum(member, known));
            known = self.derivatives.normal(known)?;
        }
        Ok(None)
    }
}

fn is_completion(link: &Link) -> bool {
    matches!(link.rule, Rule::Derivatives { .. }) && !link.cited.is_empty()
}
