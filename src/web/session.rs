//! The session in the page's worker.

use super::entries::{self, SCRIPT};
use super::{ALLOCATOR, tell, walk};
use crate::base::limits::Limited;
use crate::host;
use crate::render::diagnostic::Severity;
use crate::render::output::Output;
use crate::render::present::Presenter;
use crate::render::progress::ProgressLine;
use crate::render::text::highlight::echo;
use crate::shell::journal::Journal;
use crate::shell::settings::{SETTINGS, Settings};
use crate::shell::{Listener, Shell};
use crate::syntax::source::Source;
use serde_json::{Value, json};
use std::path::Path;
use std::sync::{Arc, Mutex};
use wasm_bindgen::prelude::wasm_bindgen;

const NARROWEST: usize = 30;

fn initial_settings() -> Settings {
    Settings { unicode: true, colour: true, ..Settings::default() }
}

fn post(entry: &Value) {
    tell(&json!({"type": "entry", "entry": entry}).to_string());
}

/// Passes outputs on as they come, and the journal as it grows: the worker may be ended at any time.
#[derive(Default)]
struct Post {
    /// The revision of the journal that the page has, and how much of its body.
    journal: Option<(u64, usize)>,
    /// The page keeps the journals that are being restored, and needs no part of them back.
    is_restoring: bool,
    has_reached_limit: bool,
}

impl Listener for Post {
    fn output(&mut self, output: Output<'_>, presenter: &mut Presenter<'_>) -> Limited<()> {
        match output {
            Output::Problem(problem) => self.has_reached_limit |= problem.severity == Severity::Limit,
            _ if self.is_restoring => return Ok(()),
            _ => {}
        }
        entries::of(output, presenter)?.iter().for_each(post);
        Ok(())
    }

    fn keeps_journal(&self) -> bool {
        !self.is_restoring
    }

    fn settled(&mut self, journal: &Journal) -> bool {
        let known = self.journal.replace((journal.revision(), journal.body().len()));
        let added = known
            .filter(|&(revision, _)| revision == journal.revision())
            .and_then(|(_, length)| journal.body().get(length..));
        if added != Some("") {
            let text = added.map_or_else(|| journal.contents(), String::from);
            tell(&json!({"type": "journal", "text": text, "isWhole": added.is_none()}).to_string());
        }
        true
    }
}

/// Each way to run text gives how things then stand.
#[wasm_bindgen]
pub struct Session {
    shell: Shell,
    post: Post,
}

#[wasm_bindgen]
impl Session {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        let (mut shell, line) = (Shell::default(), Mutex::new(ProgressLine::default()));
        shell.settings = initial_settings();
        shell.watch.memory_gauge = Some(|| ALLOCATOR.allocated());
        shell.watch.on_progress = Some(Arc::new(move |progress| {
            if let Some(text) = line.lock().ok().and_then(|mut line| line.next(progress)) {
                tell(&json!({"type": "progress", "text": text}).to_string());
            }
        }));
        Self { shell, post: Post::default() }
    }

    #[wasm_bindgen(js_name = addFile)]
    pub fn add_file(&mut self, name: &str, contents: &[u8]) {
        // A file is the host's, as it would be on a disk, and does not count towards the memory limit.
        let before = ALLOCATOR.allocated();
        host::add_file(Path::new(name), contents);
        self.shell.watch.memory_of_host += ALLOCATOR.allocated().wrapping_sub(before) as isize;
    }

    /// As `pomsh --echo` runs a file.
    #[wasm_bindgen(js_name = runScript)]
    pub fn run_script(&mut self, text: &str, columns: usize) -> String {
        (self.shell.is_interactive, self.shell.settings.echo) = (false, true);
        self.shell.width = Some(columns.max(NARROWEST));
        self.shell.run(Source { file: Some(SCRIPT.into()), ..Source::new(text, 1) }, false, &mut self.post);
        self.shell.settings.echo = false;
        self.standing()
    }

    /// As the prompt of the program runs its input.
    pub fn enter(&mut self, text: &str, columns: usize) -> String {
        let shell = &mut self.shell;
        (shell.is_interactive, shell.width) = (true, Some(columns.max(NARROWEST)));
        let source = Source::new(shell.meant_at_prompt(text), 1);
        if !shell.settings.echo {
            let typed = echo(source.text.trim(), true, &|name| shell.is_bound(name));
            post(&entries::quotation(&typed, shell.style()));
        }
        shell.run(source, true, &mut self.post);
        self.standing()
    }

    /// Runs the journals and the settings of workers that are gone.
    pub fn restore(&mut self, texts: Vec<String>) -> String {
        self.post.is_restoring = true;
        for text in texts {
            self.shell.run(Source::new(&text, 1), true, &mut self.post);
        }
        self.post.is_restoring = false;
        self.shell.settle(&mut self.post);
        self.standing()
    }

    pub fn complete(&self, before: &str) -> String {
        let (start, words) = self.shell.complete(before);
        json!({"typed": before[start..], "words": words}).to_string()
    }
}

impl Session {
    fn standing(&mut self) -> String {
        let now = self.shell.settings;
        let changed = SETTINGS.iter().filter(|setting| setting.get(now) != setting.get(initial_settings()));
        let settings = changed.map(|setting| format!(":set {} {}\n", setting.name, setting.get(now)));
        json!({
            "hasReachedLimit": std::mem::take(&mut self.post.has_reached_limit),
            "names": Vec::from_iter(self.shell.names()),
            "settings": String::from_iter(settings),
            "walk": self.shell.showing_walk(walk::offer),
        })
        .to_string()
    }
}
