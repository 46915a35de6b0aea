//! Names and their values.

use super::value::Value;
use crate::base::OrderedMap;

/// The name under which `%` is looked up and captured.
pub const LAST_RESULT: &str = "%";

#[derive(Clone)]
struct Binding {
    value: Value,
    /// The value refers to none but the first so many terms.
    terms_needed: usize,
    serial: u64,
}

#[derive(Clone, Default)]
pub struct Bindings {
    by_name: OrderedMap<Box<str>, Binding>,
    /// `%`, which is in no listing and is never hidden.
    last_result: Option<Binding>,
    terms_needed: usize,
    next_serial: u64,
    /// Bindings older than this are hidden. A saved session means the same wherever it is loaded.
    horizon: u64,
}

impl Bindings {
    /// The value of `name`, hidden or not.
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.by_name.get(name).map(|binding| &binding.value)
    }

    /// The value that `name` has in the statement at hand.
    pub fn visible(&self, name: &str) -> Option<&Value> {
        if name == LAST_RESULT {
            return self.last_result.as_ref().map(|binding| &binding.value);
        }
        self.by_name.get(name).filter(|binding| binding.serial >= self.horizon).map(|binding| &binding.value)
    }

    pub fn is_hidden(&self, name: &str) -> bool {
        self.horizon > 0 && self.by_name.get(name).is_some_and(|binding| binding.serial < self.horizon)
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &Value)> {
        self.by_name.iter().map(|(name, binding)| (name.as_ref(), &binding.value))
    }

    /// `term_count` is the number of terms that there are now.
    pub fn bind(&mut self, name: &str, value: Value, term_count: usize) {
        let terms_needed = terms_needed_by(&value, term_count);
        let replaced =
            self.by_name.insert(name.into(), Binding { value, terms_needed, serial: self.next_serial });
        self.next_serial += 1;
        if terms_needed >= self.terms_needed {
            self.terms_needed = terms_needed;
        } else {
            self.forget(replaced);
        }
    }

    pub fn unbind(&mut self, name: &str) {
        let removed = self.by_name.shift_remove(name);
        self.forget(removed);
    }

    /// Unbinds every name, and keeps `%`.
    pub fn unbind_all(&mut self) {
        self.by_name.clear();
        self.terms_needed = 0;
    }

    fn forget(&mut self, gone: Option<Binding>) {
        if gone.is_some_and(|gone| gone.terms_needed == self.terms_needed) {
            self.terms_needed = self.by_name.values().map(|binding| binding.terms_needed).max().unwrap_or(0);
        }
    }

    pub fn set_last_result(&mut self, value: Value, term_count: usize) {
        self.last_result =
            Some(Binding { terms_needed: terms_needed_by(&value, term_count), value, serial: 0 });
    }

    /// How many terms the names refer to.
    pub fn terms_needed(&self) -> usize {
        self.terms_needed
    }

    pub fn terms_needed_by_last_result(&self) -> usize {
        self.last_result.as_ref().map_or(0, |binding| binding.terms_needed)
    }

    /// Hides all that is bound so far, and gives what [`Bindings::unhide`] needs.
    pub fn hide_all(&mut self) -> u64 {
        std::mem::replace(&mut self.horizon, self.next_serial)
    }

    pub fn unhide(&mut self, horizon: u64) {
        self.horizon = horizon.min(self.next_serial);
    }
}

fn terms_needed_by(value: &Value, term_count: usize) -> usize {
    match value {
        Value::Expression(e) => e.index() + 1,
        Value::Number(_) | Value::Law(_) => 0,
        Value::Verdict(verdict) if !verdict.has_evidence() && verdict.backing.is_none() => 0,
        _ => term_count,
    }
}
