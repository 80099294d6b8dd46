//! The command line's flags, made from the table of keys.

use std::ffi::{OsStr, OsString};
use std::path::PathBuf;

use anyhow::Result;
use clap::builder::{PossibleValue, StringValueParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint, value_parser};

use super::file::{read_file, read_inline};
use super::settings::{Place, Setting, Settings, Together};
use crate::error::bad_input;
use crate::keys::address::Address;
use crate::keys::describe::default_of;
use crate::keys::nearest::normalized;
use crate::keys::table::{Key, RUNS, SECTIONS, Section, TOGETHER, all_keys};
use crate::keys::value::Kind;

const FILE: &str = "file";
const SET: &str = "set";
const PARAM: &str = "param";
/// Keys in TOML, which is how the Python package passes its arguments.
const INLINE: &str = "inline";

/// Adds a scenario file and every flag to `command`.
pub(crate) fn with_all_flags(command: Command) -> Command {
    let repeatable = |name: &'static str, value: &'static str, help: &'static str| {
        Arg::new(name)
            .long(name)
            .value_name(value)
            .help(help)
            .action(ArgAction::Append)
    };
    let file = Arg::new(FILE)
        .value_name("FILE.toml")
        .value_parser(value_parser!(PathBuf))
        .value_hint(ValueHint::FilePath)
        .help("A scenario file; flags override it");
    command
        .arg(file)
        .arg(repeatable(
            SET,
            "KEY=VALUE",
            "Any key of a scenario file, such as links.1.sld=5 or stations.headset.count=1..4",
        ))
        .arg(repeatable(
            PARAM,
            "NAME=VALUE",
            "A policy's parameter; short for --set params.NAME=VALUE",
        ))
        .arg(repeatable(
            TOGETHER,
            "KEY,KEY",
            "Vary these keys in step, not in every combination",
        ))
        .arg(repeatable(INLINE, "TOML", "").hide(true))
        .args(SECTIONS.iter().flat_map(section_flags))
}

/// Adds only the flags that say how runs are made.
pub(super) fn with_run_flags(command: Command) -> Command {
    command.args(run_sections().flat_map(section_flags))
}

fn run_sections() -> impl Iterator<Item = &'static Section> {
    SECTIONS.iter().filter(|section| section.heading == RUNS)
}

fn section_flags(section: &Section) -> impl Iterator<Item = Arg> {
    (section.keys.iter().filter_map(flag)).map(|flag| flag.help_heading(section.heading))
}

fn flag(key: &'static Key) -> Option<Arg> {
    let help = match default_of(key) {
        Some(default) => format!("{} [default: {default}]", key.help),
        None => key.help.to_owned(),
    };
    let flag = Arg::new(key.name)
        .long(key.flag()?)
        .help(help)
        .action(ArgAction::Append);
    Some(match key.kind {
        Kind::Switch => flag
            .value_name("BOOL")
            .num_args(0..=1)
            .default_missing_value("true"),
        Kind::Choice(names) | Kind::Combination(names) => flag
            .value_name("NAME")
            .value_parser(Suggested(names))
            .hide_possible_values(true),
        Kind::Policy => flag.value_name("NAME|PATH").value_hint(ValueHint::AnyPath),
        Kind::Path => flag.value_name("DIR").value_hint(ValueHint::DirPath),
        Kind::Words => flag.value_name("NAME,NAME"),
        Kind::Text => flag
            .value_name("TEXT")
            .allow_hyphen_values(key.name == "sbatch"),
        // A negative number should get its range, not "unknown flag".
        _ => flag.value_name("N").allow_hyphen_values(true),
    })
}

/// Offers names to shell completion, but accepts any text, since it may be a list.
#[derive(Clone)]
struct Suggested(&'static [&'static str]);

impl TypedValueParser for Suggested {
    type Value = String;

    fn parse_ref(
        &self,
        command: &Command,
        flag: Option<&Arg>,
        value: &OsStr,
    ) -> Result<String, clap::Error> {
        StringValueParser::new().parse_ref(command, flag, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.0.iter().map(PossibleValue::new)))
    }
}

impl Settings {
    /// The scenario file that `matches` names, if any, overridden by its flags.
    pub(crate) fn from_matches(matches: &ArgMatches) -> Result<Settings> {
        let names = all_keys()
            .filter(|key| key.flag().is_some())
            .map(|key| key.name);
        let flags = in_order(matches, names.chain([SET, PARAM, TOGETHER, INLINE]));
        Settings::read(matches.get_one::<PathBuf>(FILE).cloned(), flags)
    }

    /// The settings of a command that has only the flags of [`with_run_flags`].
    pub(crate) fn from_run_flags(matches: &ArgMatches) -> Result<Settings> {
        let names = run_sections()
            .flat_map(|section| section.keys)
            .map(|key| key.name);
        Settings::read(None, in_order(matches, names))
    }

    fn read(mut file: Option<PathBuf>, given: Vec<(&str, &str)>) -> Result<Settings> {
        let (mut inline, mut flags) = (Vec::new(), Settings::default());
        for (name, mut text) in given {
            if name == INLINE {
                inline.push(read_inline(text)?);
                continue;
            }
            let (key, place) = locate(name, &mut text)?;
            if normalized(&key) == TOGETHER {
                flags.together.push(Together::read([text], place)?);
                continue;
            }
            let address = Address::parse(&key).map_err(|message| place.fault(message))?;
            // In `--rts paper.toml` the switch has taken the file for its value.
            if address.key.kind == Kind::Switch && file.is_none() && is_file_name(text) {
                file = Some(std::mem::replace(&mut text, "true").into());
            }
            flags.list.push(Setting::read(address, &[text], place)?);
        }
        let mut settings = Settings::default();
        if let Some(path) = file {
            settings.overlay(read_file(&path)?)?;
        }
        (inline.into_iter().chain([flags])).try_for_each(|upper| settings.overlay(upper))?;
        Ok(settings)
    }
}

fn is_file_name(text: &str) -> bool {
    text.to_lowercase().ends_with(".toml")
}

/// Each use of the flags `names` with its value, as they stand on the command line.
fn in_order(matches: &ArgMatches, names: impl Iterator<Item = &'static str>) -> Vec<(&str, &str)> {
    let mut found = Vec::new();
    for name in names {
        if let Some(texts) = matches.get_many::<String>(name) {
            let positions = matches.indices_of(name).into_iter().flatten();
            found.extend(
                positions
                    .zip(texts)
                    .map(|(at, text)| (at, name, text.as_str())),
            );
        }
    }
    found.sort_unstable();
    found
        .into_iter()
        .map(|(_, name, text)| (name, text))
        .collect()
}

/// The key that the flag `name` sets. Of `KEY=VALUE`, only the value is left in `text`.
fn locate(name: &str, text: &mut &str) -> Result<(String, Place)> {
    let mut flag = format!("--{}", name.replace('_', "-"));
    let mut key = name.to_owned();
    if name == SET || name == PARAM {
        let (left, right) = (text.split_once('='))
            .ok_or_else(|| bad_input(format!("{flag} {text}: expected KEY=VALUE")))?;
        flag = format!("{flag} {left}");
        key = if name == PARAM {
            format!("params.{left}")
        } else {
            left.to_owned()
        };
        *text = right;
    }
    Ok((key, Place::Flag(flag)))
}

/// `word`, in lower case and with hyphens if it is the name of a long flag.
pub(crate) fn with_flag_normalized(word: OsString) -> OsString {
    let Some(flag) = word.to_str().filter(|word| word.starts_with("--")) else {
        return word;
    };
    let (name, value) = flag.split_at(flag.find(['=', ' ']).unwrap_or(flag.len()));
    (name.to_ascii_lowercase().replace('_', "-") + value).into()
}
