//! The one budget (time, memory, Ctrl-C) that is passed to everything that can run long.

use super::limits::{Limit, Limited, Limits};
use crate::host::{self, Instant};
use std::cell::Cell;
use std::cmp;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

const STEPS_PER_POLL: u64 = 2048;
const SORTED_AT_ONCE: usize = 256;

/// What a running statement is doing.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub phase: &'static str,
    pub steps: u64,
    pub tally: Option<Tally>,
    pub elapsed: Duration,
}

/// What a search has to show for its steps.
#[derive(Clone, Copy, Debug)]
pub enum Tally {
    /// Of a claim, that have been tried.
    Instances(u64),
    /// The size that is being looked at, and the laws so far.
    Laws { size: usize, found: usize },
}

/// How the outside world watches and stops a computation.
#[derive(Clone, Default)]
pub struct Watch {
    pub interrupt: Arc<AtomicBool>,
    /// Bytes allocated now. Without a gauge, only the stack counts towards the memory limit.
    pub memory_gauge: Option<fn() -> usize>,
    /// What the gauge would read if the session held nothing.
    pub memory_of_host: isize,
    pub on_progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
}

/// The allowance of one statement.
pub struct Budget {
    pub limits: Limits,
    watch: Watch,
    started: Instant,
    steps: Cell<u64>,
    next_poll: Cell<u64>,
    attempt_ends: Cell<u64>,
    stack_bytes: Cell<usize>,
    phase: Cell<&'static str>,
    tally: Cell<Option<Tally>>,
    /// Set when the result is no longer wanted.
    is_abandoned: Option<Arc<AtomicBool>>,
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(Limits::default(), Watch::default())
    }
}

impl Budget {
    pub fn new(limits: Limits, watch: Watch) -> Self {
        Self {
            limits,
            watch,
            started: Instant::now(),
            steps: Cell::new(0),
            next_poll: Cell::new(STEPS_PER_POLL),
            attempt_ends: Cell::new(u64::MAX),
            stack_bytes: Cell::new(0),
            phase: Cell::new("working"),
            tally: Cell::new(None),
            is_abandoned: None,
        }
    }

    /// A budget for part of the same statement, which counts its own steps and can move to another thread.
    pub fn branch(&self, limits: Limits) -> Self {
        Self {
            started: self.started,
            stack_bytes: self.stack_bytes.clone(),
            tally: self.tally.clone(),
            is_abandoned: self.is_abandoned.clone(),
            ..Self::new(limits, self.watch.clone())
        }
    }

    pub fn abandoned_by(self, flag: Arc<AtomicBool>) -> Self {
        Self { is_abandoned: Some(flag), ..self }
    }

    /// The steps paid for so far.
    pub fn steps(&self) -> u64 {
        self.steps.get()
    }

    /// The steps of the innermost [`Budget::attempt`] that are still to be had.
    pub fn steps_left(&self) -> u64 {
        self.attempt_ends.get().saturating_sub(self.steps.get())
    }

    pub fn set_tally(&self, tally: Option<Tally>) {
        self.tally.set(tally);
    }

    pub fn without_timeout(mut self) -> Self {
        self.limits.timeout = None;
        self
    }

    /// Names the work in hand, for the progress line.
    pub fn enter_phase(&self, phase: &'static str) {
        self.phase.set(phase);
    }

    /// Pays for one small step.
    #[inline]
    pub fn tick(&self) -> Limited<()> {
        self.spend(1)
    }

    /// Pays for `steps` small steps.
    #[inline]
    pub fn spend(&self, steps: usize) -> Limited<()> {
        let total = self.steps.get() + steps as u64;
        self.steps.set(total);
        if total < self.next_poll.get() { Ok(()) } else { self.poll() }
    }

    /// Makes a recursive call on a stack that grows as needed and counts as memory.
    #[inline]
    pub fn descend<T, E: From<Limit>>(&self, call: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        self.tick()?;
        self.deeper(call)
    }

    /// [`Budget::descend`] for a caller that cannot fail.
    #[inline]
    pub fn deeper<T>(&self, call: impl FnOnce() -> T) -> T {
        host::with_stack(|added| {
            self.stack_bytes.set(self.stack_bytes.get() + added);
            let result = call();
            self.stack_bytes.set(self.stack_bytes.get() - added);
            result
        })
    }

    /// Runs `work` for at most about `steps` steps. Steps, unlike seconds, give the same answer
    /// on every machine.
    pub fn attempt<T>(&self, steps: u64, work: impl FnOnce() -> Limited<T>) -> Limited<Option<T>> {
        let outer = self.attempt_ends.get();
        let ends = outer.min(self.steps.get().saturating_add(steps));
        self.attempt_ends.set(ends);
        self.next_poll.set(self.next_poll.get().min(ends));
        let result = work();
        self.attempt_ends.set(outer);
        match result {
            Err(Limit::Effort) if ends < outer => Ok(None),
            other => other.map(Some),
        }
    }

    /// A stable sort that can be stopped part-way, which the standard one cannot.
    pub fn sort<T: Copy>(
        &self,
        items: &mut [T],
        order: impl Fn(&T, &T) -> cmp::Ordering + Copy,
    ) -> Limited<()> {
        if items.len() <= SORTED_AT_ONCE {
            items.sort_by(order);
            return self.spend(items.len());
        }
        let middle = items.len() / 2;
        self.sort(&mut items[..middle], order)?;
        self.sort(&mut items[middle..], order)?;
        let left = items[..middle].to_vec();
        let (mut from_left, mut from_right) = (0, middle);
        while from_left < middle {
            self.tick()?;
            let to = from_left + from_right - middle;
            if from_right < items.len() && order(&items[from_right], &left[from_left]).is_lt() {
                items[to] = items[from_right];
                from_right += 1;
            } else {
                items[to] = left[from_left];
                from_left += 1;
            }
        }
        Ok(())
    }

    /// Refuses before `bytes` are allocated in one go, if they would not fit.
    pub fn make_room(&self, bytes: usize) -> Limited<()> {
        // In 64 bits, since a page's heap can outgrow half of its 32.
        let held = |gauge: fn() -> usize| (gauge() as i64).saturating_sub(self.watch.memory_of_host as i64);
        let heap = self.watch.memory_gauge.map_or(0, held).max(0) as u64;
        let used = (bytes as u64).saturating_add(heap + self.stack_bytes.get() as u64);
        if used >> 20 >= self.limits.memory {
            return Err(Limit::Memory(self.limits.memory));
        }
        Ok(())
    }

    /// Refuses a result of `bytes`, if that is past the output limit.
    pub fn allow_output(&self, bytes: u64) -> Limited<()> {
        if bytes > self.limits.output { Err(Limit::Output(self.limits.output)) } else { Ok(()) }
    }

    /// Refuses an automaton of so many states, if that is past their limit.
    pub fn allow_states(&self, states: usize) -> Limited<()> {
        if states as u64 > self.limits.states { Err(Limit::States(self.limits.states)) } else { Ok(()) }
    }

    /// Pays for one more item of a list, and refuses if that makes it too long.
    pub fn allow_members(&self, items: u64) -> Limited<()> {
        if items > self.limits.members { Err(Limit::Members(self.limits.members)) } else { self.tick() }
    }

    /// Looks at Ctrl-C and the clock now.
    pub fn check(&self) -> Limited<()> {
        if [&self.watch.interrupt]
            .into_iter()
            .chain(&self.is_abandoned)
            .any(|flag| flag.load(Ordering::Relaxed))
        {
            return Err(Limit::Interrupted);
        }
        if self.limits.timeout.is_some_and(|timeout| self.started.elapsed() >= timeout) {
            return Err(Limit::Timeout);
        }
        Ok(())
    }

    #[cold]
    fn poll(&self) -> Limited<()> {
        let steps = self.steps.get();
        self.check()?;
        self.make_room(0)?;
        if steps >= self.attempt_ends.get() {
            return Err(Limit::Effort);
        }
        if let Some(report) = &self.watch.on_progress {
            report(Progress {
                phase: self.phase.get(),
                steps,
                tally: self.tally.get(),
                elapsed: self.started.elapsed(),
            });
        }
        self.next_poll.set((steps + STEPS_PER_POLL).min(self.attempt_ends.get()));
        Ok(())
    }
}

/// Makes a recursive call that has no budget at hand, as when a deep value is dropped.
pub fn with_stack<T>(call: impl FnOnce() -> T) -> T {
    host::with_stack(|_| call())
}
