//! What a front end is to the shell.

use super::journal::Journal;
use crate::base::limits::Limited;
use crate::render::output::Output;
use crate::render::present::Presenter;

pub trait Listener {
    /// Takes the next output. A limit that is reached in showing it fails the statement.
    fn output(&mut self, output: Output<'_>, presenter: &mut Presenter<'_>) -> Limited<()>;
    /// A statement has been echoed and is about to run.
    fn pause(&mut self) {}
    /// Whether it wants the journal after each statement, which means writing out the values in it.
    fn keeps_journal(&self) -> bool {
        false
    }
    /// Takes the journal, if it keeps one, after a statement that was not in a loaded file. Says whether the journal is now on disk.
    fn settled(&mut self, _journal: &Journal) -> bool {
        false
    }
    /// Whether nobody is reading any more, so that the run should end.
    fn is_gone(&self) -> bool {
        false
    }
}
