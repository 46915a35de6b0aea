//! The outputs of one cell, as messages.

use super::message::Request;
use super::sockets::Channel;
use crate::base::limits::Limited;
use crate::render::diagnostic::{Diagnostic, Severity};
use crate::render::notebook::{Display, Rich, displays};
use crate::render::output::Output;
use crate::render::present::Presenter;
use crate::render::text::style::Style;
use crate::shell::Listener;
use serde_json::{Value, json};

/// The `data` and `metadata` of a message that shows something.
pub fn bundle(Display { plain, rich }: Display) -> Value {
    let (kind, source, metadata) = match rich {
        // Pictures are drawn in black, which a dark theme would swallow.
        Rich::Svg(source) => ("image/svg+xml", source, json!({"needs_background": "light"})),
        Rich::Latex(source) => ("text/latex", source, json!({})),
        Rich::Html(source) => ("text/html", source, json!({})),
    };
    json!({"data": {"text/plain": plain, kind: source}, "metadata": metadata})
}

/// The fields that every message about an error has.
pub fn error(name: &str, message: &str, traceback: &str) -> Value {
    json!({"ename": name, "evalue": message, "traceback": [traceback]})
}

/// `None` for a warning.
fn as_error(diagnostic: &Diagnostic, style: Style<'_>) -> Option<Value> {
    let name = match diagnostic.severity {
        Severity::FailedAssert => "assert failed",
        Severity::Limit => "limit",
        Severity::BadInput => "error",
        Severity::Warning => return None,
    };
    Some(error(name, &diagnostic.message, &style.verbatim(&diagnostic.markup())))
}

pub struct Cell<'a> {
    pub channel: &'a Channel,
    pub request: &'a Request,
    pub number: u64,
    /// The first error or failed `assert`, for the reply.
    pub error: Option<Value>,
}

impl Cell<'_> {
    pub fn publish(&self, kind: &str, content: &Value) {
        if self.request.content["silent"] != true {
            self.channel.publish(self.request, kind, content);
        }
    }

    pub fn remark(&self, text: &str) {
        self.publish("stream", &json!({"name": "stderr", "text": format!("{text}\n")}));
    }

    fn problem(&mut self, diagnostic: &Diagnostic, style: Style<'_>) {
        let Some(error) = as_error(diagnostic, style) else {
            return self.remark(&style.verbatim(&diagnostic.markup()));
        };
        self.publish("error", &error);
        self.error.get_or_insert(error);
    }
}

impl Listener for Cell<'_> {
    fn output(&mut self, output: Output<'_>, presenter: &mut Presenter<'_>) -> Limited<()> {
        match output {
            Output::Note(note) => self.remark(&format!("note: {note}")),
            Output::Warning(diagnostic) | Output::Problem(diagnostic) => {
                self.problem(diagnostic, presenter.style)
            }
            _ => {
                let mut contents = Vec::from_iter(displays(output, presenter)?.into_iter().map(bundle));
                let result =
                    contents.pop_if(|_| matches!(output, Output::Answer(answer) if !answer.is_illustration));
                contents.iter().for_each(|content| self.publish("display_data", content));
                if let Some(mut content) = result {
                    content["execution_count"] = self.number.into();
                    self.publish("execute_result", &content);
                }
            }
        }
        Ok(())
    }
}

/// Keeps the value of one expression or its error, and publishes nothing.
#[derive(Default)]
pub struct Peek(Option<Result<Value, Value>>);

impl Peek {
    pub fn into_reply(self) -> Value {
        let why = "it is not one expression";
        let (status, mut reply) = match self.0 {
            Some(Ok(value)) => ("ok", value),
            Some(Err(error)) => ("error", error),
            None => ("error", error("error", why, why)),
        };
        reply["status"] = status.into();
        reply
    }
}

impl Listener for Peek {
    fn output(&mut self, output: Output<'_>, presenter: &mut Presenter<'_>) -> Limited<()> {
        match output {
            Output::Answer(_) => self.0 = displays(output, presenter)?.pop().map(bundle).map(Ok),
            Output::Problem(diagnostic) => self.0 = as_error(diagnostic, presenter.style).map(Err),
            _ => {}
        }
        Ok(())
    }
}
