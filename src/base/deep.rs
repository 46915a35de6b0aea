//! A holder for data that can nest too deeply to be dropped on a fixed stack.

use super::budget::with_stack;
use std::ops::{Deref, DerefMut};

#[derive(Clone, Debug, Default)]
pub struct Deep<T: Default>(T);

impl<T: Default> From<T> for Deep<T> {
    fn from(content: T) -> Self {
        Self(content)
    }
}

impl<T: Default> Deref for Deep<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T: Default> DerefMut for Deep<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

impl<T: Default> Drop for Deep<T> {
    fn drop(&mut self) {
        let content = std::mem::take(&mut self.0);
        with_stack(|| drop(content));
    }
}
