//! The table of settings, which `:set`, the flags, `:help` and the docs all go by.

use crate::algorithms;
use crate::base::limits::Limits;
use crate::render::picture::options::{Convention, ExportOptions};
use std::ops::RangeInclusive;
use std::sync::LazyLock;
use std::time::Duration;

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub limits: Limits,
    /// Steps kept of each part of a trace; `u64::MAX` for all.
    pub trace: u64,
    /// Rows of a terminal that one result may fill; `u64::MAX` for all.
    pub display: u64,
    pub unicode: bool,
    pub colour: bool,
    pub echo: bool,
    /// Whether a plain comparison or law that is true gets a certificate, as it does under `trace`.
    pub certify: bool,
    pub export: ExportOptions,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            limits: Limits::default(),
            trace: 200,
            display: 60,
            unicode: false,
            colour: false,
            echo: false,
            certify: false,
            export: ExportOptions::default(),
        }
    }
}

enum Field {
    /// A limit, and the most that is safe.
    Limit(fn(&mut Limits) -> &mut u64, u64),
    /// A number, or `all`.
    Length(fn(&mut Settings) -> &mut u64),
    /// A switch, and the value that `on` gives it.
    Switch(fn(&mut Settings) -> &mut bool, bool),
    Timeout,
    Without,
    Convention,
    TextWidth,
}

const CONVENTIONS: [Convention; 3] = [Convention::Auto, Convention::Paper, Convention::Compact];
const CONVENTION_NAMES: [&str; 3] = ["auto", "paper", "compact"];
/// In centimetres.
const TEXT_WIDTHS: RangeInclusive<f64> = 5.0..=100.0;
/// TeX's units, in centimetres.
const UNITS: [(&str, f64); 5] = [("cm", 1.0), ("mm", 0.1), ("in", 2.54), ("pt", 2.54 / 72.27), ("", 1.0)];

pub struct Setting {
    pub name: &'static str,
    pub meaning: &'static str,
    field: Field,
}

const fn setting(name: &'static str, meaning: &'static str, field: Field) -> Setting {
    Setting { name, meaning, field }
}

/// Ids and offsets are 32 bits, which is what caps the limits.
pub const SETTINGS: &[Setting] = &[
    setting("nesting", "brackets open at once", Field::Limit(|limits| &mut limits.nesting, 1_000_000_000)),
    setting("power", "the n of e^n and e^(n)", Field::Limit(|limits| &mut limits.power, 1_000_000_000)),
    setting(
        "events",
        "events of a pomset that is written out",
        Field::Limit(|limits| &mut limits.events, 1_000_000_000),
    ),
    setting(
        "states",
        "states of an expression's automaton",
        Field::Limit(|limits| &mut limits.states, 1_000_000_000),
    ),
    setting("members", "items of a list", Field::Limit(|limits| &mut limits.members, 1_000_000_000)),
    setting(
        "calls",
        "calls of your functions inside each other",
        Field::Limit(|limits| &mut limits.calls, 1_000_000_000),
    ),
    setting("output", "bytes of one result", Field::Limit(|limits| &mut limits.output, 2_000_000_000)),
    setting("memory", "MiB held by the shell", Field::Limit(|limits| &mut limits.memory, 24_576)),
    setting(
        "search",
        "steps of a search that may end in unknown",
        Field::Limit(|limits| &mut limits.search, 1_000_000_000_000),
    ),
    setting("timeout", "seconds for each statement, or off", Field::Timeout),
    setting("without", "methods turned off, with commas, or none", Field::Without),
    setting(
        "certify",
        "certify each true comparison: on or off",
        Field::Switch(|settings| &mut settings.certify, true),
    ),
    setting("trace", "steps in each part of a trace, or all", Field::Length(|settings| &mut settings.trace)),
    setting(
        "display",
        "terminal rows for one result, or all",
        Field::Length(|settings| &mut settings.display),
    ),
    setting("ascii", "print ASCII only: on or off", Field::Switch(|settings| &mut settings.unicode, false)),
    setting("color", "colour results: on or off", Field::Switch(|settings| &mut settings.colour, true)),
    setting(
        "echo",
        "print each statement first: on or off",
        Field::Switch(|settings| &mut settings.echo, true),
    ),
    setting("convention", "how forks are drawn: auto, paper or compact", Field::Convention),
    setting(
        "legend",
        "expressions under a picture: on or off",
        Field::Switch(|settings| &mut settings.export.legend, true),
    ),
    setting("textwidth", "width of exports, in cm, mm, in or pt", Field::TextWidth),
];

pub fn find(name: &str) -> Option<&'static Setting> {
    SETTINGS.iter().find(|setting| setting.name == name || (setting.name, name) == ("color", "colour"))
}

/// The names of all methods, and `none`.
static METHOD_WORDS: LazyLock<Vec<&str>> = LazyLock::new(|| {
    let methods = algorithms::methods().into_iter().flat_map(|(_, methods)| methods);
    methods.map(|(name, _)| name).chain(["none"]).collect()
});

impl Setting {
    /// The value, if this is a limit with a `--max-` flag.
    pub fn limit(&self, mut settings: Settings) -> Option<u64> {
        if let Field::Limit(field, _) = self.field { Some(*field(&mut settings.limits)) } else { None }
    }

    /// Sets such a limit as near to `value` as is safe.
    pub fn set_limit(&self, settings: &mut Settings, value: u64) {
        if let Field::Limit(field, most) = self.field {
            *field(&mut settings.limits) = value.clamp(1, most);
        }
    }

    pub fn flag(&self) -> Option<String> {
        match self.field {
            Field::Limit(..) => Some(format!("max-{}", self.name)),
            Field::Timeout | Field::Without => Some(self.name.into()),
            _ => None,
        }
    }

    /// The values that are not numbers.
    pub fn words(&self) -> &'static [&'static str] {
        match self.field {
            Field::Limit(..) | Field::TextWidth => &[],
            Field::Convention => &CONVENTION_NAMES,
            Field::Length(_) => &["all"],
            Field::Switch(..) => &["on", "off"],
            Field::Timeout => &["off"],
            Field::Without => &METHOD_WORDS,
        }
    }

    pub fn get(&self, mut settings: Settings) -> String {
        match self.field {
            Field::Limit(field, _) => field(&mut settings.limits).to_string(),
            Field::Length(field) if *field(&mut settings) == u64::MAX => "all".into(),
            Field::Length(field) => field(&mut settings).to_string(),
            Field::Switch(field, on) => if *field(&mut settings) == on { "on" } else { "off" }.into(),
            Field::Convention => CONVENTION_NAMES[settings.export.convention as usize].into(),
            Field::TextWidth => format!("{}cm", settings.export.text_width),
            Field::Without if settings.limits.without.is_empty() => "none".into(),
            Field::Without => settings.limits.without.join(","),
            Field::Timeout => {
                settings.limits.timeout.map_or("off".into(), |timeout| timeout.as_secs_f64().to_string())
            }
        }
    }

    /// Fails with what the value should have been.
    pub fn set(&self, settings: &mut Settings, value: &str) -> Result<(), String> {
        let number = |most: u64| value.replace('_', "").parse().ok().filter(|n| (1..=most).contains(n));
        match self.field {
            Field::Limit(field, most) => {
                *field(&mut settings.limits) =
                    number(most).ok_or(format!("a whole number from 1 to {most}"))?
            }
            Field::Length(field) if value == "all" => *field(settings) = u64::MAX,
            Field::Length(field) => {
                *field(settings) = number(u64::MAX).ok_or("a whole number above 0, or `all`")?
            }
            Field::Switch(field, on) if matches!(value, "on" | "off") => {
                *field(settings) = on == (value == "on")
            }
            Field::Switch(..) => return Err("`on` or `off`".into()),
            Field::Convention => {
                let chosen = CONVENTION_NAMES.iter().position(|&name| name == value);
                settings.export.convention = CONVENTIONS[chosen.ok_or("`auto`, `paper` or `compact`")?];
            }
            Field::TextWidth => {
                let length =
                    |(unit, size): &(&str, f64)| Some(value.strip_suffix(unit)?.parse::<f64>().ok()? * size);
                let width = UNITS.iter().find_map(length).filter(|width| TEXT_WIDTHS.contains(width));
                let width = width.ok_or("a length from 5cm to 100cm, such as `8.5cm` or `345pt`")?;
                settings.export.text_width = (width * 100.0).round() / 100.0;
            }
            Field::Without if matches!(value, "none" | "off" | "") => settings.limits.without = &[],
            Field::Without => {
                let known = &METHOD_WORDS[..METHOD_WORDS.len() - 1];
                let taken = [known, &[algorithms::theory::MIRRORED_COMPLETION]].concat();
                let given = Vec::from_iter(value.split([',', ' ', '\t']).filter(|name| !name.is_empty()));
                if !given.iter().all(|name| taken.contains(name)) {
                    return Err(format!(
                        "`none`, or some of these with commas between: {}",
                        known.join(", ")
                    ));
                }
                // Limits are copied for every instance of a search, so these few bytes are kept for good.
                settings.limits.without =
                    Vec::from_iter(taken.into_iter().filter(|name| given.contains(name))).leak();
            }
            Field::Timeout if value == "off" => settings.limits.timeout = None,
            Field::Timeout => {
                let seconds =
                    value.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
                settings.limits.timeout = Some(
                    seconds
                        .filter(|timeout| !timeout.is_zero())
                        .ok_or("a number of seconds above 0, or `off`")?,
                );
            }
        }
        Ok(())
    }
}
