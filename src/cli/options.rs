//! The command line.

use super::kernel::KernelTask;
use crate::shell::settings::{SETTINGS, Settings};
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, ColorChoice, Command, value_parser};
use std::ffi::OsString;
use std::path::PathBuf;

const STATUSES: &str =
    "Without a file or -e, pomsh opens its prompt, or runs standard input if that is not a terminal.

Exit status, the first that applies: 2 bad input or usage, 3 a limit was reached, 1 an assert failed, 0.";

pub enum Input {
    File(PathBuf),
    Text(String),
    Standard,
}

pub struct Options {
    /// In the order given.
    pub inputs: Vec<Input>,
    pub stay: bool,
    pub pause: bool,
    pub ascii: bool,
    pub json: bool,
    pub keep_going: bool,
    pub colour: ColorChoice,
    pub settings: Settings,
    pub kernel: Option<KernelTask>,
}

/// The last `--color`. Help and mistakes of usage are printed before the arguments have all been parsed.
fn colour_asked_for() -> ColorChoice {
    let arguments = Vec::from_iter(std::env::args_os().skip(1).take_while(|argument| argument != "--"));
    let value = |(index, argument): (usize, &OsString)| match argument.to_str()?.strip_prefix("--color")? {
        "" => arguments.get(index + 1)?.to_str()?.parse().ok(),
        rest => rest.strip_prefix('=')?.parse().ok(),
    };
    arguments.iter().enumerate().rev().find_map(value).unwrap_or_default()
}

fn command() -> Command {
    let switch = |name: &'static str, help: &'static str| {
        Arg::new(name).long(name).action(ArgAction::SetTrue).help(help)
    };
    let limits = SETTINGS.iter().filter(|setting| setting.name != "without").filter_map(|setting| {
        let help = format!("Limit on {} [default: {}]", setting.meaning, setting.get(Settings::default()));
        let value_name = if setting.name == "timeout" { "SECONDS" } else { "N" };
        Some(
            Arg::new(setting.name)
                .long(setting.flag()?)
                .value_name(value_name)
                .help(help)
                .help_heading("Limits"),
        )
    });
    Command::new("pomsh")
        .version(env!("CARGO_PKG_VERSION"))
        .about(env!("CARGO_PKG_DESCRIPTION"))
        .after_help(STATUSES)
        .color(colour_asked_for())
        .args_override_self(true)
        .arg(
            Arg::new("FILE")
                .num_args(0..)
                .action(ArgAction::Append)
                .value_parser(value_parser!(PathBuf))
                .help("Session files to run; - is standard input"),
        )
        .arg(
            Arg::new("TEXT")
                .short('e')
                .long("eval")
                .action(ArgAction::Append)
                .allow_hyphen_values(true)
                .help("Run TEXT"),
        )
        .arg(switch("interactive", "Stay at the prompt afterwards").short('i'))
        .arg(switch("echo", "Print each statement before its result"))
        .arg(switch("pause", "Echo each statement, and wait for Enter before running it"))
        .arg(switch("keep-going", "Go on after an error or a limit"))
        .arg(switch("certify", "Look for a certificate of each true comparison"))
        .arg(switch("json", "Print one JSON object for each result"))
        .arg(switch("ascii", "Print operators in ASCII"))
        .arg(
            Arg::new("WHEN")
                .long("color")
                .value_parser(value_parser!(ColorChoice))
                .default_value("auto")
                .help("When to use colour; auto heeds NO_COLOR"),
        )
        .arg(
            Arg::new("without")
                .long("without")
                .value_name("NAME,NAME")
                .action(ArgAction::Append)
                .help("Turn these methods off; `:help methods` lists them"),
        )
        .arg(
            switch("install-kernel", "Register pomsh as a Jupyter kernel")
                .conflicts_with_all(["FILE", "TEXT"]),
        )
        .arg(
            Arg::new("CONNECTION")
                .long("kernel")
                .value_parser(value_parser!(PathBuf))
                .help("Run as a Jupyter kernel, on this connection file"),
        )
        .args(limits)
}

/// The values of an argument, each with its place on the command line.
fn placed<'a, T: Clone + Send + Sync + 'static>(
    matches: &'a ArgMatches,
    name: &str,
) -> impl Iterator<Item = (usize, T)> + use<'a, T> {
    matches
        .indices_of(name)
        .into_iter()
        .flatten()
        .zip(matches.get_many::<T>(name).into_iter().flatten().cloned())
}

impl Options {
    pub fn from_arguments() -> Result<Self, clap::Error> {
        let matches = command().try_get_matches()?;
        let pause = matches.get_flag("pause");
        let mut settings = Settings {
            echo: pause || matches.get_flag("echo"),
            certify: matches.get_flag("certify"),
            ..Settings::default()
        };
        for (setting, flag) in SETTINGS.iter().filter_map(|setting| Some((setting, setting.flag()?))) {
            if let Some(values) = matches.get_many::<String>(setting.name) {
                let value = &Vec::from_iter(values.cloned()).join(",");
                let refusal = |wanted| {
                    command()
                        .error(ErrorKind::InvalidValue, format!("--{flag} takes {wanted}, not `{value}`"))
                };
                setting.set(&mut settings, value).map_err(refusal)?;
            }
        }
        let file = |path: PathBuf| if path.as_os_str() == "-" { Input::Standard } else { Input::File(path) };
        let files = placed(&matches, "FILE").map(|(place, path)| (place, file(path)));
        let mut inputs: Vec<_> =
            files.chain(placed(&matches, "TEXT").map(|(place, text)| (place, Input::Text(text)))).collect();
        inputs.sort_by_key(|(place, _)| *place);
        Ok(Self {
            inputs: inputs.into_iter().map(|(_, input)| input).collect(),
            stay: matches.get_flag("interactive"),
            ascii: matches.get_flag("ascii"),
            json: matches.get_flag("json"),
            keep_going: matches.get_flag("keep-going"),
            colour: matches.get_one("WHEN").copied().unwrap_or_default(),
            kernel: match matches.get_one("CONNECTION").cloned() {
                Some(file) => Some(KernelTask::Serve(file)),
                None => matches.get_flag("install-kernel").then_some(KernelTask::Install),
            },
            pause,
            settings,
        })
    }
}
