//! Remarks that change nothing.

use crate::eval::note::Note;
use crate::render::rationality::beyond;

pub fn note(note: &Note) -> String {
    match note {
        Note::ZeroProduct => {
            "the paper's E(e) does not cover a product `0 . g`, which is not congruent to 0".into()
        }
        Note::RunTooLarge => "the run is too large to trace; the verdict was found without it".into(),
        Note::NothingToTrace => "nothing here has a trace; `:help trace` lists what does".into(),
        Note::BeyondThePaper(how) => beyond(*how),
        Note::Juxtaposed(name) => {
            let spelled = name.chars().map(String::from).collect::<Vec<_>>().join(" . ");
            format!("`{name}` is one letter; write `{spelled}` for a sequence")
        }
        Note::JuxtaposedInRule(name) => {
            format!("`{name}` is one letter; write `.` between the parts of a sequence")
        }
        Note::Foreign(doubt) => super::foreign::doubt(Default::default(), doubt).message,
    }
}
