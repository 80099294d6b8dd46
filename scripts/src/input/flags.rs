//! The command line's flags, made from the table of keys.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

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
/// Words after the file, which are taken only to say what is wrong with them.
const STRAY: &str = "stray";
const SET: &str = "set";
const PARAM: &str = "param";
/// Keys in TOML, which is how the Python package passes its arguments.
const INLINE: &str = "inline";

/// Adds a scenario file and every flag to `command`. Its help starts with the keys in `common`.
pub(crate) fn with_all_flags(command: Command, common: &[&str]) -> Command {
    let flags = SECTIONS.iter().flat_map(section_flags);
    let rank = |flag: &Arg| common.iter().position(|&name| flag.get_id() == name);
    let (mut first, others): (Vec<_>, Vec<_>) = flags.partition(|flag| rank(flag).is_some());
    first.sort_by_key(rank);
    let stray = Arg::new(STRAY)
        .value_parser(value_parser!(PathBuf))
        .action(ArgAction::Append)
        .hide(true);
    let repeatable = |name: &'static str, value: &'static str, help: &'static str| {
        Arg::new(name)
            .long(name)
            .value_name(value)
            .help(help)
            .help_heading("Any key, and sweeps")
            .action(ArgAction::Append)
    };
    let file = Arg::new(FILE)
        .value_name("FILE.toml")
        .value_parser(value_parser!(PathBuf))
        .value_hint(ValueHint::FilePath)
        .help("A scenario file; flags override it");
    command
        .args([file, stray])
        .args(first.into_iter().map(|flag| flag.help_heading(None)))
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
        .args(others)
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
        refuse_stray_words(matches, &flags)?;
        Settings::read(matches.get_one::<PathBuf>(FILE).cloned(), flags)
    }

    /// The settings of a command that has only the flags of [`with_run_flags`].
    pub(crate) fn from_run_flags(matches: &ArgMatches) -> Result<Settings> {
        let names = run_sections()
            .flat_map(|section| section.keys)
            .map(|key| key.name);
        Settings::read(None, in_order(matches, names))
    }

    fn read(mut file: Option<PathBuf>, given: Vec<Given>) -> Result<Settings> {
        let (mut inline, mut flags) = (Vec::new(), Settings::default());
        for Given { name, mut text, .. } in given {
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

/// One use of a flag.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Given<'a> {
    /// Of its value among the words of the command line.
    position: usize,
    name: &'static str,
    text: &'a str,
}

/// Refuses a list that was typed with spaces, and any other word beside the scenario file.
fn refuse_stray_words(matches: &ArgMatches, flags: &[Given]) -> Result<()> {
    let words: Vec<(usize, &PathBuf)> = [FILE, STRAY]
        .into_iter()
        .filter_map(|id| Some(matches.indices_of(id)?.zip(matches.get_many(id)?)))
        .flatten()
        .collect();
    for flag in flags {
        let following = (flag.position + 1..).map_while(|position| {
            let (_, word) = words.iter().find(|(at, _)| *at == position)?;
            word.to_str().filter(|_| !may_be_scenario_file(word))
        });
        let values: Vec<_> = std::iter::once(flag.text).chain(following).collect();
        let list: Vec<_> = values
            .iter()
            .map(|it| it.trim_matches(','))
            .filter(|it| !it.is_empty())
            .collect();
        let list = list.join(",");
        if values.len() > 1 && takes_list(flag.name, &list) {
            let name = flag.name.replace('_', "-");
            return Err(bad_input(format!(
                "--{name} {}: a list takes commas and no spaces, as in --{name} {list}",
                values.join(" ")
            )));
        }
    }
    match &words[..] {
        [(_, file), (_, stray), ..] => Err(bad_input(format!(
            "unexpected argument `{}`: `{}` is already taken for the scenario file",
            stray.display(),
            file.display()
        ))),
        _ => Ok(()),
    }
}

fn may_be_scenario_file(path: &Path) -> bool {
    let is_policy = path.is_dir() || path.extension().is_some_and(|it| it == "py" || it == "so");
    is_file_name(&path.to_string_lossy()) || (path.exists() && !is_policy)
}

/// Whether the flag `name` would read `list` as several values.
fn takes_list(name: &str, mut list: &str) -> bool {
    let Ok((key, place)) = locate(name, &mut list) else {
        return false;
    };
    name == TOGETHER
        || Address::parse(&key).is_ok_and(|address| {
            !matches!(address.key.kind, Kind::Path | Kind::Text)
                && Setting::read(address, &[list], place).is_ok()
        })
}

/// Each use of the flags `names` with its value, as they stand on the command line.
fn in_order(matches: &ArgMatches, names: impl Iterator<Item = &'static str>) -> Vec<Given<'_>> {
    let mut found = Vec::new();
    for name in names {
        if let Some(texts) = matches.get_many::<String>(name) {
            let positions = matches.indices_of(name).into_iter().flatten();
            found.extend(positions.zip(texts).map(|(position, text)| Given {
                position,
                name,
                text,
            }));
        }
    }
    found.sort_unstable();
    found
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
