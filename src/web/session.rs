//! The session in the page's worker.

use super::entries::{self, SCRIPT};
use super::{ALLOCATOR, is_stop_wanted, tell, walk};
use crate::base::limits::Limited;
use crate::host;
use crate::render::output::Output;
use crate::render::present::Presenter;
use crate::render::progress::ProgressLine;
use crate::render::text::highlight::echo;
use crate::shell::journal::Journal;
use crate::shell::settings::{SETTINGS, Settings};
use crate::shell::{Flow, Listener, Shell};
use crate::syntax::source::Source;
use serde_json::{Value, json};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use wasm_bindgen::prelude::wasm_bindgen;

const NARROWEST: usize = 30;

fn initial_settings() -> Settings {
    Settings { unicode: true, colour: true, ..Settings::default() }
}

fn post(entry: &Value) {
    tell(&json!({"type": "entry", "entry": entry}).to_string());
}

/// No message reaches a worker that is busy, so it has to ask whether Stop has been pressed.
fn heed_stop(interrupt: &AtomicBool) {
    if is_stop_wanted() {
        interrupt.store(true, Ordering::Relaxed);
    }
}

/// Passes outputs on as they come, and the journal as it grows: the worker may be ended at any time.
#[derive(Default)]
struct Post {
    /// The revision of the journal that the page has, and how much of its body.
    journal: Option<(u64, usize)>,
    /// The page keeps the journal that is being restored, and needs no part of it back.
    is_restoring: bool,
    interrupt: Arc<AtomicBool>,
}

impl Listener for Post {
    fn output(&mut self, output: Output<'_>, presenter: &mut Presenter<'_>) -> Limited<()> {
        if self.is_restoring && !matches!(output, Output::Problem(_)) {
            return Ok(());
        }
        entries::of(output, presenter)?.iter().for_each(post);
        Ok(())
    }

    /// A script may have many statements that are too short to report progress.
    fn pause(&mut self) {
        heed_stop(&self.interrupt);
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
        let mut shell = Shell::default();
        let line = Mutex::new(ProgressLine::default());
        let interrupt = shell.watch.interrupt.clone();
        let post = Post { interrupt: interrupt.clone(), ..Post::default() };
        shell.settings = initial_settings();
        shell.watch.memory_gauge = Some(|| ALLOCATOR.allocated());
        shell.watch.on_progress = Some(Arc::new(move |progress| {
            heed_stop(&interrupt);
            if let Some(text) = line.lock().ok().and_then(|mut line| line.next(progress)) {
                tell(&json!({"type": "progress", "text": text}).to_string());
            }
        }));
        Self { shell, post }
    }

    #[wasm_bindgen(js_name = addFile)]
    pub fn add_file(&mut self, name: &str, contents: &[u8]) {
        // A file is the host's, as it would be on a disk, and does not count towards the memory limit.
        let before = ALLOCATOR.allocated();
        host::add_file(Path::new(name), contents);
        self.shell.watch.memory_of_host += ALLOCATOR.allocated().wrapping_sub(before) as isize;
    }

    /// Offers `:recover` the journal of an earlier session. The last one comes first.
    #[wasm_bindgen(js_name = addRecoverable)]
    pub fn add_recoverable(&mut self, name: &str, journal: &str) {
        self.add_file(name, journal.as_bytes());
        self.shell.recoverable.push(name.into());
    }

    /// As `pomsh --echo` runs a file.
    #[wasm_bindgen(js_name = runScript)]
    pub fn run_script(&mut self, text: &str, columns: usize) -> String {
        self.shell.is_interactive = false;
        self.shell.settings.echo = true;
        self.shell.width = Some(columns.max(NARROWEST));
        let source = Source { file: Some(SCRIPT.into()), ..Source::new(text, 1) };
        if self.shell.run(source, false, &mut self.post) == Flow::Quit {
            post(&entries::note("the script ends here; its names stay bound for the prompt"));
        }
        self.shell.settings.echo = false;
        self.standing()
    }

    /// As the prompt of the program runs its input.
    pub fn enter(&mut self, text: &str, columns: usize) -> String {
        let shell = &mut self.shell;
        shell.is_interactive = true;
        shell.width = Some(columns.max(NARROWEST));
        let source = Source::new(shell.meant_at_prompt(text), 1);
        if !shell.settings.echo {
            let typed = echo(source.text.trim(), true, &|name| shell.is_bound(name));
            post(&entries::quotation(&typed, shell.style()));
        }
        if shell.run(source, true, &mut self.post) == Flow::Quit {
            post(&entries::note("to leave, close the tab; to start afresh, use `:reset` or Run"));
        }
        self.standing()
    }

    /// Runs the journal and the settings of a worker that is gone.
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
        // A Stop ends the input or the picture of the walk, whichever is at work, and nothing after it.
        self.post.interrupt.store(false, Ordering::Relaxed);
        let walk = self.shell.showing_walk(walk::offer);
        self.post.interrupt.store(false, Ordering::Relaxed);
        let now = self.shell.settings;
        let changed = SETTINGS.iter().filter(|setting| setting.get(now) != setting.get(initial_settings()));
        let settings = changed.map(|setting| format!(":set {} {}\n", setting.name, setting.get(now)));
        json!({
            "recoverable": Vec::from_iter(self.shell.recoverable.iter().map(|path| path.to_string_lossy())),
            "names": Vec::from_iter(self.shell.names()),
            "settings": String::from_iter(settings),
            "walk": walk,
        })
        .to_string()
    }
}
