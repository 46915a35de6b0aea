//! The answer to each request. The shell channel has this thread, and the control channel another, so
//! that a cell can be interrupted while it runs.

use super::cell::{Cell, Peek, bundle, error};
use super::connection::Connection;
use super::message::{PROTOCOL_VERSION, Request};
use super::sockets::{Channel, listen};
use crate::render::notebook::coloured;
use crate::shell::{Readiness, Shell};
use crate::syntax::source::Source;
use serde_json::{Map, Value, json};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

/// The columns of a cell's output, in a notebook of the usual width.
const WIDTH: usize = 100;
/// Sending only queues a message, and the sockets cannot say when it has left.
const TIME_TO_SEND: Duration = Duration::from_millis(250);
const TIME_TO_ARRIVE: Duration = Duration::from_millis(50);
const LOOK_FOR_SERVER_EVERY: Duration = Duration::from_secs(1);

/// Serves until it is told to end the process. The error says why it could not start.
pub fn serve(connection_file: &Path, mut shell: Shell) -> Result<(), String> {
    let connection = Connection::read(connection_file)
        .map_err(|why| format!("cannot use the connection file `{}`: {why}", connection_file.display()))?;
    let [channel, control] = listen(&connection)?;
    channel.publish(&Request::none(), "status", &json!({"execution_state": "starting"}));
    (shell.settings.unicode, shell.settings.colour, shell.width) = (true, true, Some(WIDTH));
    let interrupt = shell.watch.interrupt.clone();
    std::thread::spawn(move || serve_control(&control, &interrupt));
    let mut kernel = Kernel { shell, channel: &channel, cells: 0, queued_behind_error: Vec::new() };
    for request in &channel.requests {
        kernel.handle(&request, false);
        for request in std::mem::take(&mut kernel.queued_behind_error) {
            kernel.handle(&request, true);
        }
    }
    Ok(())
}

fn serve_control(control: &Channel, interrupt: &AtomicBool) {
    let server = server();
    loop {
        match control.requests.recv_timeout(LOOK_FOR_SERVER_EVERY) {
            Ok(request) => answer_without_shell(control, &request, interrupt),
            Err(RecvTimeoutError::Timeout) if server == self::server() => {}
            // A server that was killed cannot stop its kernels.
            Err(_) => std::process::exit(0),
        }
    }
}

/// The parent process, if Jupyter started this one and does not mean it to outlive that.
fn server() -> Option<u32> {
    cfg_select! {
        unix => std::env::var_os("JPY_PARENT_PID").map(|_| std::os::unix::process::parent_id()),
        _ => None,
    }
}

fn answer_without_shell(channel: &Channel, request: &Request, interrupt: &AtomicBool) {
    channel.answer(request, || match request.kind() {
        "kernel_info_request" => Some(description()),
        "interrupt_request" => {
            interrupt.store(true, Ordering::Relaxed);
            Some(json!({"status": "ok"}))
        }
        "shutdown_request" => {
            interrupt.store(true, Ordering::Relaxed);
            Some(json!({"status": "ok", "restart": request.content["restart"] == true}))
        }
        "comm_info_request" => Some(json!({"status": "ok", "comms": {}})),
        // The kernel has no targets, so it is closed at once.
        "comm_open" => {
            channel.publish(
                request,
                "comm_close",
                &json!({"comm_id": request.content["comm_id"], "data": {}}),
            );
            None
        }
        "history_request" => Some(json!({"status": "ok", "history": []})),
        _ => None,
    });
    if request.kind() == "shutdown_request" {
        std::thread::sleep(TIME_TO_SEND);
        std::process::exit(0);
    }
}

fn description() -> Value {
    let version = env!("CARGO_PKG_VERSION");
    json!({
        "status": "ok",
        "protocol_version": PROTOCOL_VERSION,
        "implementation": "pomsh",
        "implementation_version": version,
        "language_info": {"name": "pomsh", "version": version, "mimetype": "text/x-pomsh", "file_extension": ".pomsh"},
        "banner": format!("pomsh {version}  :tutorial to learn, :help to look things up"),
        "help_links": [],
    })
}

struct Kernel<'a> {
    shell: Shell,
    channel: &'a Channel,
    /// How many have been counted.
    cells: u64,
    /// As after "Run All": the cells among these rest on the one that failed, and are not run.
    queued_behind_error: Vec<Request>,
}

impl Kernel<'_> {
    fn handle(&mut self, request: &Request, follows_error: bool) {
        let (channel, code) = (self.channel, request.content["code"].as_str().unwrap_or_default());
        // Jupyter counts code points.
        let cursor =
            request.content["cursor_pos"].as_u64().and_then(|at| code.char_indices().nth(at as usize));
        let cursor = cursor.map_or(code.len(), |(byte, _)| byte);
        // An interrupt that came while nothing ran is not meant for this.
        self.shell.watch.interrupt.store(false, Ordering::Relaxed);
        match request.kind() {
            "execute_request" if follows_error => channel.answer(request, || Some(self.skip(request))),
            "execute_request" => channel.answer(request, || Some(self.execute(request, code))),
            "complete_request" => channel.answer(request, || Some(self.complete(&code[..cursor]))),
            "inspect_request" => channel.answer(request, || Some(self.inspect(code, cursor))),
            "is_complete_request" => channel.answer(request, || {
                Some(match self.shell.readiness(code) {
                    Readiness::Complete => json!({"status": "complete"}),
                    Readiness::Unfinished => json!({"status": "incomplete", "indent": "  "}),
                    Readiness::Invalid => json!({"status": "invalid"}),
                })
            }),
            _ => answer_without_shell(channel, request, &self.shell.watch.interrupt),
        }
    }

    fn execute(&mut self, request: &Request, code: &str) -> Value {
        let is_silent = request.content["silent"] == true;
        self.cells += u64::from(!is_silent && request.content["store_history"] != false);
        let mut cell = Cell { channel: self.channel, request, number: self.cells, error: None };
        cell.publish("execute_input", &json!({"code": code, "execution_count": self.cells}));
        self.shell.run(Source::new(code, 1), false, &mut cell);
        let mut reply = match cell.error {
            None => {
                json!({"status": "ok", "payload": [], "user_expressions": self.user_expressions(request)})
            }
            Some(mut error) => {
                if !is_silent && request.content["stop_on_error"] != false {
                    // The cells that were sent with this one may still be on their way.
                    std::thread::sleep(TIME_TO_ARRIVE);
                    self.queued_behind_error.extend(self.channel.requests.try_iter());
                }
                error["status"] = "error".into();
                error
            }
        };
        reply["execution_count"] = self.cells.into();
        reply
    }

    /// A cell that is not run says so, and gets no number.
    fn skip(&self, request: &Request) -> Value {
        let why = "not run, since an earlier cell failed";
        Cell { channel: self.channel, request, number: self.cells, error: None }.remark(why);
        let mut reply = error("aborted", why, why);
        reply["status"] = "error".into();
        reply["execution_count"] = Value::Null;
        reply
    }

    /// The value of each expression that the request names, or its error.
    fn user_expressions(&mut self, request: &Request) -> Map<String, Value> {
        let expressions = request.content["user_expressions"].as_object().into_iter().flatten();
        Map::from_iter(expressions.map(|(name, text)| {
            let mut peek = Peek::default();
            self.shell.peek(text.as_str().unwrap_or_default(), &mut peek);
            (name.clone(), peek.into_reply())
        }))
    }

    fn complete(&self, before: &str) -> Value {
        let (start, matches) = self.shell.complete(before);
        let (start, end) = (before[..start].chars().count(), before.chars().count());
        json!({"status": "ok", "matches": matches, "cursor_start": start, "cursor_end": end, "metadata": {}})
    }

    fn inspect(&mut self, code: &str, cursor: usize) -> Value {
        let page = self.shell.explain(code, cursor);
        let mut reply =
            page.as_deref().map_or(json!({"data": {}, "metadata": {}}), |page| bundle(coloured(page)));
        (reply["status"], reply["found"]) = ("ok".into(), page.is_some().into());
        reply
    }
}
