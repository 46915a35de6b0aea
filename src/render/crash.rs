//! The line for a statement that was ended from outside, as a browser ends a worker.

use super::diagnostic::{Diagnostic, Severity};
use super::limits::word;
use crate::base::limits::{Limit, Limits};

/// What engines say of their own stack. Safe code gets out of bounds only by using up the module's.
const OF_THE_STACK: [&str; 3] = ["call stack", "too much recursion", "memory access"];
/// A failed allocation aborts, and nothing else does so without the message of a panic.
const OF_MEMORY: [&str; 3] = ["unreachable", "out of memory", "capacity overflow"];

/// `cause` is the engine's error or the message of a panic. Without one, the user stopped the statement.
pub fn diagnostic(cause: Option<&str>) -> Diagnostic {
    let limit = |message: &str| Diagnostic { severity: Severity::Limit, ..Diagnostic::line(message.into()) };
    let Some(cause) = cause else { return limit(&word(Limit::Interrupted, Limits::default(), None)) };
    let tells = |signs: [&str; 3]| signs.iter().any(|sign| cause.to_lowercase().contains(sign));
    if tells(OF_THE_STACK) {
        limit("the browser's limit on recursion was reached")
    } else if tells(OF_MEMORY) && !cause.contains("internal error") {
        limit("the browser's limit on memory was reached")
    } else if cause.contains("with overflow") {
        limit("a size went past the browser's limit of 32 bits")
    } else {
        Diagnostic::line(format!(
            "pomsh failed, and has kept the earlier bindings: {}",
            cause.replace('\n', " ")
        ))
    }
}
