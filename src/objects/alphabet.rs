//! The alphabet Σ: interned letter names.

use super::application::Application;
use crate::base::{OrderedMap, OrderedSet, arena_id};
use indexmap::Equivalent;
use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

arena_id! {
    /// A letter. The order of ids depends on what was typed earlier, so anything that reaches the
    /// output is sorted by [`Alphabet::compare`].
    Letter
}

/// What a leaf of a term stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Role {
    /// A member of Σ.
    Letter,
    /// `~p`, the complement of the test of this name. Outside a theory it is one more member of Σ.
    Complement,
    /// A state, a non-terminal, a variable or a hole, where a term has to mention one.
    Symbol,
    /// `meet(e, f)`, by its place among the applications. It is one more member of Σ.
    Application(u32),
}

#[derive(Hash)]
struct Lookup<'a>(Role, &'a str);

impl Equivalent<(Role, Box<str>)> for Lookup<'_> {
    fn equivalent(&self, (role, name): &(Role, Box<str>)) -> bool {
        self.0 == *role && self.1 == &**name
    }
}

#[derive(Clone, Default)]
pub struct Alphabet {
    names: OrderedSet<(Role, Box<str>)>,
    first_complement: Option<Letter>,
    applications: OrderedMap<Arc<Application>, Letter>,
}

impl Alphabet {
    fn enter(&mut self, role: Role, name: &str) -> Letter {
        let known = self.names.get_index_of(&Lookup(role, name));
        Letter::at(known.unwrap_or_else(|| self.names.insert_full((role, name.into())).0))
    }

    pub fn intern(&mut self, name: &str) -> Letter {
        self.enter(Role::Letter, name)
    }

    /// A leaf that lets a term mention a state, a non-terminal, a variable or a hole. No letter is equal
    /// to one, whatever its name.
    pub fn symbol(&mut self, name: &str) -> Letter {
        self.enter(Role::Symbol, name)
    }

    /// `~p` for the letter `p`, and `p` for `~p`.
    pub fn complement(&mut self, letter: Letter) -> Letter {
        let role = if self.is_complement(letter) { Role::Letter } else { Role::Complement };
        let name = self.name(letter).to_owned();
        let complement = self.enter(role, &name);
        self.first_complement.get_or_insert(complement);
        complement
    }

    /// Whether any term can have a complement in it.
    pub fn has_complements(&self) -> bool {
        self.first_complement.is_some()
    }

    pub fn is_complement(&self, letter: Letter) -> bool {
        self.names[letter.index()].0 == Role::Complement
    }

    /// Whether it is a letter that has a complement, or is one.
    pub fn can_be_test(&self, letter: Letter) -> bool {
        matches!(self.names[letter.index()].0, Role::Letter | Role::Complement)
    }

    /// Whether any term can have an application in it.
    pub fn has_applications(&self) -> bool {
        !self.applications.is_empty()
    }

    pub fn application(&self, letter: Letter) -> Option<&Arc<Application>> {
        let Role::Application(place) = self.names[letter.index()].0 else { return None };
        self.applications.get_index(place as usize).map(|(application, _)| application)
    }

    pub(super) fn find_application(&self, application: &Application) -> Option<Letter> {
        self.applications.get(application).copied()
    }

    pub(super) fn add_application(&mut self, application: Application, name: &str) -> Letter {
        let letter = self.enter(Role::Application(self.applications.len() as u32), name);
        self.applications.insert(Arc::new(application), letter);
        letter
    }

    pub fn symbol_name(&self, letter: Letter) -> Option<&str> {
        let (role, name) = &self.names[letter.index()];
        (*role == Role::Symbol).then_some(name)
    }

    pub fn find(&self, name: &str) -> Option<Letter> {
        self.names.get_index_of(&Lookup(Role::Letter, name)).map(Letter::at)
    }

    pub fn name(&self, letter: Letter) -> &str {
        &self.names[letter.index()].1
    }

    /// The name, after a `~` if it is a complement.
    pub fn spelling(&self, letter: Letter) -> Cow<'_, str> {
        if self.is_complement(letter) {
            format!("~{}", self.name(letter)).into()
        } else {
            self.name(letter).into()
        }
    }

    pub fn compare(&self, a: Letter, b: Letter) -> Ordering {
        let is_letter = |x| self.symbol_name(x).is_none();
        is_letter(a)
            .cmp(&is_letter(b))
            .then_with(|| natural_order(self.name(a), self.name(b)))
            .then_with(|| self.names[a.index()].0.cmp(&self.names[b.index()].0))
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    /// Forgets all but the first `len` letters.
    pub fn truncate(&mut self, len: usize) {
        self.names.truncate(len);
        self.first_complement.take_if(|first| first.index() >= len);
        let kept = self.applications.partition_point(|_, letter| letter.index() < len);
        self.applications.truncate(kept);
    }
}

/// Alphabetical, but with `q2` before `q10`.
pub fn natural_order(a: &str, b: &str) -> Ordering {
    fn key(name: &str) -> (&str, usize, &str) {
        (name.trim_end_matches(|c: char| c.is_ascii_digit()), name.len(), name)
    }
    key(a).cmp(&key(b))
}
