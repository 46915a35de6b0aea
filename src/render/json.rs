//! Outputs for a program: whole, in ASCII syntax, and as the lines of `--json`.

use super::diagnostic::{Diagnostic, Severity};
use super::output::Answer;
use super::present::Presenter;
use super::summary::sort_name;
use super::text::markup::Markup;
use super::text::printer::{Printer, brief};
use super::values::write_item;
use super::verdict::certificates;
use super::verdict::claims::inline;
use super::verdict::grounds::{Evidence, Grounds, Shown};
use super::verdict::saved;
use crate::base::limits::{Limit, Limited};
use crate::eval::lemmas;
use crate::eval::value::Sort;
use crate::eval::value::{Value, Verdict, Witness};
use serde_json::Value as Json;

/// Programs get pomsets written out, unless a run of equal parts is this long.
const LONGEST_RUN: u64 = 100_000;
/// States whose expressions a record lists.
const MOST_MEANINGS: usize = 10_000;

type Record = serde_json::Map<String, Json>;

/// An answer in text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    line: usize,
    file: Option<String>,
    pub sort: Sort,
    pub content: Content,
    pub witness: Option<String>,
    /// What only some values have to say.
    fields: Record,
    pub passed: Option<bool>,
    pub reason: Option<String>,
    warnings: Vec<String>,
    pub steps: Option<Vec<String>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Content {
    Text(String),
    Items(Vec<String>),
}

impl From<Content> for Json {
    fn from(content: Content) -> Self {
        match content {
            Content::Text(text) => text.into(),
            Content::Items(items) => items.into(),
        }
    }
}

impl Report {
    pub fn is_certified(&self) -> Option<bool> {
        self.fields.get("certified")?.as_bool()
    }

    pub fn into_json(self) -> String {
        let content = if let Content::Text(_) = self.content { "text" } else { "items" };
        let mut record = record([
            ("line", Some(self.line.into())),
            ("file", self.file.map(Into::into)),
            ("kind", Some(sort_name(self.sort).into())),
            (content, Some(self.content.into())),
            ("witness", self.witness.map(Into::into)),
        ]);
        record.extend(self.fields);
        record.extend(self::record([
            ("passed", self.passed.map(Into::into)),
            ("reason", self.reason.map(Into::into)),
            ("warnings", (!self.warnings.is_empty()).then(|| self.warnings.into())),
            ("steps", self.steps.map(Into::into)),
        ]));
        Json::Object(record).to_string()
    }
}

fn record<const N: usize>(fields: [(&str, Option<Json>); N]) -> Record {
    fields.into_iter().filter_map(|(name, value)| Some((name.into(), value?))).collect()
}

pub fn report(presenter: &mut Presenter<'_>, answer: &Answer<'_>) -> Limited<Report> {
    let (presenter, value) = (&mut presenter.for_programs(), answer.value);
    let mut report = Report {
        steps: answer.traces.map(|traces| presenter.trace(traces)).transpose()?,
        line: answer.site.line,
        file: answer.site.source.file.clone(),
        sort: value.sort(),
        content: content(presenter, value)?,
        witness: None,
        fields: Record::new(),
        // A lemma that is proved is a value, and no `assert`.
        passed: answer.passed.filter(|_| value.sort() != Sort::Lemma),
        warnings: answer
            .warnings
            .iter()
            .map(|warning| {
                [&warning.message].into_iter().chain(&warning.help).cloned().collect::<Vec<_>>().join("; ")
            })
            .collect(),
        reason: None,
    };
    match value {
        Value::Automaton(pointed) => {
            let (automaton, mut meanings) = (pointed.automaton(), Record::new());
            for q in automaton.own_states().take(MOST_MEANINGS) {
                let meaning = pointed.meaning(presenter.terms, q, presenter.budget)?;
                let written = meaning.map(|e| presenter.style.render(&brief(presenter.terms, e)));
                meanings.extend(written.map(|text| (automaton.name(q).into(), text.into())));
            }
            let (field, start) = match automaton.is_nfa() {
                true => ("starts", pointed.starts().into_iter().map(|q| automaton.name(q)).collect()),
                false => ("start", automaton.name(pointed.start).into()),
            };
            report.fields.insert(field.into(), start);
            report.fields.extend((!meanings.is_empty()).then(|| ("states".into(), meanings.into())));
        }
        Value::Branching(branching) => {
            let automaton = &branching.automaton;
            report
                .fields
                .insert("starts".into(), automaton.starts.iter().map(|&q| automaton.name(q)).collect());
        }
        Value::Lemma(lemma) => {
            report.fields.insert("name".into(), lemma.name().into());
            report.fields.insert("certified".into(), lemma.is_certified().into());
            let standing = certificates::in_words(presenter.terms, &lemma.certification());
            report.reason = Some(presenter.style.render(&standing));
            if let Some(theorem) = lemma.theorem() {
                let variables =
                    lemmas::variables(theorem).into_iter().map(|x| presenter.terms.alphabet.name(x));
                report.fields.insert("variables".into(), variables.collect());
                let cited = lemmas::cited(theorem, presenter.budget)?;
                report.fields.insert("cites".into(), cited.iter().map(|cited| cited.name()).collect());
            }
        }
        Value::Verdict(verdict) => {
            (report.witness, report.fields, report.reason) = grounds(presenter, verdict)?
        }
        _ => {}
    }
    Ok(report)
}

/// A failed `assert` has none, since its answer says it all.
pub fn problem(diagnostic: &Diagnostic) -> Option<String> {
    let place = diagnostic.place.as_ref();
    let kind = match diagnostic.severity {
        Severity::Limit => "limit",
        Severity::BadInput => "error",
        _ => return None,
    };
    let fields = [
        ("line", Some(place.map_or(0, |place| place.line).into())),
        ("file", place.and_then(|place| place.file.clone()).map(Into::into)),
        ("kind", Some(kind.into())),
        ("column", Some(place.map_or(0, |place| place.column).into())),
        ("message", Some(diagnostic.message.clone().into())),
        ("help", diagnostic.help.clone().map(Into::into)),
    ];
    Some(Json::Object(record(fields)).to_string())
}

fn content(presenter: &mut Presenter<'_>, value: &Value) -> Limited<Content> {
    let Value::List(list) = value else { return presenter.one_line(value).map(Content::Text) };
    let budget = presenter.budget;
    let (mut room, too_long) = (budget.limits.output as usize, Limit::Output(budget.limits.output));
    let items = (0..list.len()).map(|index| {
        let mut printer = Printer::new(room, budget);
        write_item(&mut printer, presenter.terms, list, index, None)
            .map_err(|limit| if let Limit::Output(_) = limit { too_long } else { limit })?;
        room = room.checked_sub(printer.out.len() + 1).ok_or(too_long)?;
        presenter.style.render_within(&printer.out, budget)
    });
    items.collect::<Limited<_>>().map(Content::Items)
}

/// The witness of a verdict, its other fields, and its reason.
fn grounds(
    presenter: &mut Presenter<'_>,
    verdict: &Verdict,
) -> Limited<(Option<String>, Record, Option<String>)> {
    let Grounds { shown, lines, fields, assignment, restored } =
        Grounds::of(presenter.terms, verdict, presenter.budget)?;
    if let Some(restored) = restored {
        let mut record = saved::fields(&restored, &presenter.style);
        let mut text = |field| record.shift_remove(field).and_then(|json| json.as_str().map(String::from));
        let (witness, reason) = (text("witness"), text("reason"));
        return Ok((witness, record, reason));
    }
    let witness = match verdict.witness() {
        Some(Witness::Pomset(specimen)) => Some(presenter.pomset(&specimen, LONGEST_RUN)?),
        // The expression of `rational` has a field of its own.
        Some(Witness::Value(value)) if verdict.exhibits.is_empty() => {
            Some(presenter.style.render(&inline(presenter.terms, &value, presenter.budget)?))
        }
        _ => None,
    };
    let mut record = Record::new();
    for Shown { field, evidence, .. } in shown.into_iter().filter(|shown| shown.field != "witness") {
        let json = match evidence {
            Evidence::Value(value) => match content(presenter, &value) {
                Err(Limit::Output(_)) => Json::Null,
                content => content?.into(),
            },
            Evidence::Pomset(specimen) => presenter.pomset(&specimen, LONGEST_RUN)?.into(),
        };
        record.insert(field.into(), json);
    }
    let variables = Record::from_iter(
        assignment.iter().map(|(name, value)| (name.to_string(), presenter.style.render(value).into())),
    );
    record.extend((!variables.is_empty()).then(|| ("assignment".into(), variables.into())));
    record.extend(fields.into_iter().map(|(field, json)| (field.into(), json)));
    Ok((witness, record, (!lines.is_empty()).then(|| presenter.style.render(&Markup::join(&lines, "\n")))))
}

/// The same as one JSON object, for a saved session to keep.
pub fn grounds_as_object(presenter: &mut Presenter<'_>, verdict: &Verdict) -> Limited<Json> {
    let (witness, mut fields, reason) = grounds(presenter, verdict)?;
    fields.extend(record([("witness", witness.map(Into::into)), ("reason", reason.map(Into::into))]));
    Ok(Json::Object(fields))
}
