//! Typed, checked parameters.

use std::ops::RangeInclusive;

use crate::{Definition, Link};

const UNITS_NS: [(&str, u64); 6] = [
    ("ns", 1),
    ("us", 1_000),
    ("\u{b5}s", 1_000),
    ("\u{3bc}s", 1_000),
    ("ms", 1_000_000),
    ("s", 1_000_000_000),
];

const A_FILE: &str = "the path of a file";

/// One parameter, as `nstr policy list` shows it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParamInfo {
    /// Its key.
    pub name: String,
    /// What it means.
    pub help: String,
    /// Its value when it is not set.
    pub default: String,
    /// The values that it takes, in words.
    pub accepts: String,
}

/// The values that the user set, for [`Definition::new`] to read.
///
/// A reader that meets a bad value returns the default and notes the fault; the policy so made is
/// then thrown away, and the user sees the message.
#[derive(Debug)]
pub struct Params<'a> {
    settings: &'a [(&'a str, &'a str)],
    declared: Vec<ParamInfo>,
    fault: Option<String>,
}

/// Makes a `P` from `(key, value)` pairs, as a run does, or says what is wrong with them.
pub fn configure<P: Definition>(settings: &[(&str, &str)]) -> Result<P, String> {
    let mut params = Params::new(settings);
    let policy = P::new(&mut params);
    params.finish().map(|()| policy)
}

/// The parameters that `P` reads.
pub fn declared_params<P: Definition>() -> Vec<ParamInfo> {
    let mut params = Params::new(&[]);
    P::new(&mut params);
    params.declared
}

impl ParamInfo {
    /// Whether its value is the path of a file, whose contents are then part of what a run is.
    pub fn is_file(&self) -> bool {
        self.accepts == A_FILE
    }

    /// Whether `key` is its name, whatever the letter case and with `-` for `_`.
    pub fn is_named(&self, key: &str) -> bool {
        let plain = |name: &str| name.trim().replace('-', "_").to_lowercase();
        plain(&self.name) == plain(key)
    }
}

impl<'a> Params<'a> {
    #[doc(hidden)]
    pub fn new(settings: &'a [(&'a str, &'a str)]) -> Self {
        Params {
            settings,
            declared: Vec::new(),
            fault: None,
        }
    }

    /// The parameters that have been read so far.
    #[doc(hidden)]
    pub fn declared(&self) -> &[ParamInfo] {
        &self.declared
    }

    /// What is wrong with the settings, once every parameter has been read.
    #[doc(hidden)]
    pub fn finish(self) -> Result<(), String> {
        for (key, _) in self.settings {
            if !self.declared.iter().any(|param| param.is_named(key)) {
                return Err(format!("there is no parameter `{key}`"));
            }
        }
        self.fault.map_or(Ok(()), Err)
    }

    /// A whole number.
    pub fn integer(
        &mut self,
        name: &str,
        default: u32,
        range: RangeInclusive<u32>,
        help: &str,
    ) -> u32 {
        let accepts = format!("a whole number from {} to {}", range.start(), range.end());
        let bounds = f64::from(*range.start())..=f64::from(*range.end());
        self.read(name, help, default.to_string(), accepts, |text| {
            let value: f64 = text.parse().ok()?;
            (value.fract() == 0.0 && bounds.contains(&value)).then_some(value as u32)
        })
        .unwrap_or(default)
    }

    /// A real number.
    pub fn number(
        &mut self,
        name: &str,
        default: f64,
        range: RangeInclusive<f64>,
        help: &str,
    ) -> f64 {
        let accepts = format!("a number from {} to {}", range.start(), range.end());
        self.read(name, help, default.to_string(), accepts, |text| {
            text.parse().ok().filter(|value| range.contains(value))
        })
        .unwrap_or(default)
    }

    /// A time in nanoseconds, which the user writes with a unit: `45us`, `1.5ms`.
    pub fn duration_ns(
        &mut self,
        name: &str,
        default_ns: u64,
        range_ns: RangeInclusive<u64>,
        help: &str,
    ) -> u64 {
        let (shortest, longest) = (show_time(*range_ns.start()), show_time(*range_ns.end()));
        let accepts = format!("a time with its unit, from {shortest} to {longest}");
        self.read(name, help, show_time(default_ns), accepts, |text| {
            parse_time_ns(text).filter(|value| range_ns.contains(value))
        })
        .unwrap_or(default_ns)
    }

    /// `true` or `false`.
    pub fn flag(&mut self, name: &str, default: bool, help: &str) -> bool {
        self.choice(name, default, &[("true", true), ("false", false)], help)
    }

    /// A link: `0` or `1`.
    pub fn link(&mut self, name: &str, default: Link, help: &str) -> Link {
        self.choice(
            name,
            default,
            &[("0", Link::First), ("1", Link::Second)],
            help,
        )
    }

    /// The contents of the file that the user names, such as a table or a trained model; none if it
    /// is not set. A changed file never reuses a run.
    pub fn file(&mut self, name: &str, help: &str) -> Option<Vec<u8>> {
        let path = self.read(name, help, String::new(), A_FILE.to_owned(), |text| {
            Some(text.to_owned())
        })?;
        let contents = std::fs::read(&path);
        contents
            .map_err(|error| self.reject(&format!("`{name}`: cannot read {path}: {error}")))
            .ok()
    }

    /// One of the named `options`, among which `default` must be.
    pub fn choice<T: Copy + PartialEq>(
        &mut self,
        name: &str,
        default: T,
        options: &[(&str, T)],
        help: &str,
    ) -> T {
        let words: Vec<&str> = options.iter().map(|(word, _)| *word).collect();
        let Some(position) = options.iter().position(|(_, value)| *value == default) else {
            self.reject(&format!("the default of `{name}` is not among its options"));
            return default;
        };
        self.read(
            name,
            help,
            words[position].to_owned(),
            words.join(" or "),
            |text| {
                let chosen = words
                    .iter()
                    .position(|word| word.eq_ignore_ascii_case(text))?;
                Some(options[chosen].1)
            },
        )
        .unwrap_or(default)
    }

    /// Refuses values that are each valid but do not go together.
    pub fn reject(&mut self, reason: &str) {
        self.fault.get_or_insert_with(|| reason.to_owned());
    }

    fn read<T>(
        &mut self,
        name: &str,
        help: &str,
        default: String,
        accepts: String,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Option<T> {
        let param = ParamInfo {
            name: name.to_owned(),
            help: help.to_owned(),
            default,
            accepts,
        };
        let mut given = self.settings.iter().filter(|(key, _)| param.is_named(key));
        let text = given.next().map(|(_, text)| text.trim());
        if given.next().is_some() {
            self.reject(&format!("`{name}` is set twice"));
        }
        let value = text.and_then(parse);
        if let (Some(text), None) = (text, &value) {
            self.reject(&format!("`{name}` must be {}, not `{text}`", param.accepts));
        }
        self.declared.push(param);
        value
    }
}

fn parse_time_ns(text: &str) -> Option<u64> {
    if text == "0" {
        return Some(0);
    }
    let text = text.to_lowercase();
    let time_ns = UNITS_NS.iter().find_map(|(unit, unit_ns)| {
        let count: f64 = text.strip_suffix(unit)?.trim_end().parse().ok()?;
        Some(count * *unit_ns as f64)
    })?;
    (time_ns.is_finite() && time_ns >= 0.0).then(|| time_ns.round() as u64)
}

fn show_time(time_ns: u64) -> String {
    match time_ns {
        0 => "0".to_owned(),
        1..1_000_000 => format!("{}us", time_ns as f64 / 1e3),
        _ => format!("{}ms", time_ns as f64 / 1e6),
    }
}
