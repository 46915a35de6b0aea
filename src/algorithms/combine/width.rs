//! Whether a language has bounded width: a bound on how many events of a member are concurrent.

use crate::algorithms::equations::recursion::Analysis;
use crate::algorithms::equations::system::Node;
use crate::objects::term::Form;

/// A node below the roots that adds any number of threads; `None` if the width is bounded.
///
/// The system is pruned, so every `†` repeats, and every `∥` on a cycle adds, a thread that is not empty.
/// Without those, a member's width is at most two to the number of `∥` nodes.
pub fn source_of_unbounded_width(analysis: &Analysis) -> Option<Node> {
    let Analysis { system, components, .. } = analysis;
    components.iter().rev().flatten().map(|&member| Node::at(member)).find(|&node| match system.form(node) {
        Form::Dagger(_) => true,
        Form::Par(x, y) => [x, y].iter().any(|thread| components.together(node.index(), thread.index())),
        _ => false,
    })
}
