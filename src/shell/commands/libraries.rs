//! `:use`, and the libraries that come with pomsh. They are part of the program, so a page has them too.
//!
//! What is loaded is the session that `:save` writes of a file in `libraries/`. So its lemmas are checked and not
//! searched for, which takes no time, and no setting or change to a search can lose one.

use super::{Command, Ending};
use crate::eval::report::failure::known;
use crate::render::messages::commands::{Notice, Refusal};
use crate::render::text::markup::{Markup, Tone, markup};
use crate::shell::running::{Done, Flow, Running, Stop};
use crate::shell::state::Shell;
use crate::syntax::source::Source;
use crate::syntax::tree;

pub struct Library {
    pub name: &'static str,
    text: &'static str,
}

macro_rules! libraries {
    ($($name:literal),+) => {
        &[$(Library { name: $name, text: include_str!(concat!("../../../libraries/saved/", $name, ".pomsh")) }),+]
    };
}

pub const LIBRARIES: &[Library] =
    libraries!["programs", "top", "meet", "residuals", "converse", "domain", "omega", "rely_guarantee"];

pub const COMMANDS: &[Command] = &[Command {
    name: "use",
    usage: ":use [LIBRARY]",
    definition: "Loads a library of definitions, a theory and its lemmas that comes with pomsh, or lists them. A library sees no bindings but its own, and replaces those of the same names.",
    example: ":use\n:use top\na . b <= top given Top",
    arguments: 0..=1,
    ending: Ending::Nothing,
    run: use_library,
}];

impl Library {
    /// The comment after the header.
    fn summary(&self) -> &str {
        self.text.lines().nth(1).unwrap_or_default().trim_start_matches("# ")
    }
}

fn use_library(shell: &mut Shell, running: &mut Running<'_>, invocation: &tree::Command) -> Done {
    let Some(name) = invocation.arguments.first() else {
        let row =
            |library: &Library| markup![(Tone::Keyword, format!("{:<16}", library.name)), library.summary()];
        return running.say(shell, &Markup::join(LIBRARIES.iter().map(row), "\n"));
    };
    let Some(library) = LIBRARIES.iter().find(|library| library.name == &*name.text) else {
        let known = known(LIBRARIES.iter().map(|library| library.name));
        return Err(Stop::Refused(name.span, Refusal::NoLibrary { known }));
    };
    shell.write_journal(running.budget)?;
    let mut bound = Vec::new();
    let load = |shell: &mut Shell| {
        let echo = std::mem::take(&mut shell.settings.echo);
        let horizon = shell.hide_bindings();
        let source =
            Source { file: Some(format!("library {}", library.name)), ..Source::new(library.text, 1) };
        let flow = shell.run(source, false, running.listener);
        bound.extend(
            shell
                .bindings
                .iter()
                .map(|(name, _)| name)
                .filter(|name| !shell.bindings.is_hidden(name))
                .map(String::from),
        );
        shell.unhide_bindings(horizon);
        shell.settings.echo = echo;
        flow
    };
    let flow = shell.tentatively(load, |flow| flow == Flow::Finished);
    if flow != Flow::Finished {
        return Err(Stop::Ended(flow));
    }
    if shell.is_interactive && shell.open_files.is_empty() {
        shell.notice(Notice::Used { names: &bound }, running.listener);
    }
    Ok(())
}
