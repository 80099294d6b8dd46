//! Reads one value of a key.

use nstr_core::network::MAX_LINKS;
use serde_json::Value;

use super::entries::check_name;
use super::nearest::{normalized, or_nearest};
use super::quantity::{self, Unit};

/// The value of `load` that stands for a queue that is always full.
pub(crate) const SATURATED: &str = "saturated";
/// The value of `warm_up` that leaves the choice to nstr.
pub(crate) const AUTO: &str = "auto";

/// What sort of value a key takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    /// A whole number that is not negative.
    Whole(&'static Unit),
    /// A whole number whose ranges run through the listed values only.
    Ladder(&'static Unit, &'static [u32]),
    /// Any number.
    Real(&'static Unit),
    /// A whole number that is read exactly, up to 64 bits.
    Seed,
    /// Any number, or this word.
    RealOr(&'static Unit, &'static str),
    /// 2.4, 5 or 6 GHz.
    Band,
    /// One of these names.
    Choice(&'static [&'static str]),
    /// Some of these names, joined by `+`.
    Combination(&'static [&'static str]),
    /// On or off.
    Switch,
    /// A built-in policy's name, or a path.
    Policy,
    /// A policy's parameter, which only that policy can check.
    Parameter,
    /// What the user calls a BSS, a wall, a group or a flow.
    Name,
    /// Two coordinates in metres, as the text `[12,0]`.
    Position,
    /// Indices of links, as the text `[0,1]`.
    Links,
    /// A path.
    Path,
    /// Text that is passed on as it is.
    Text,
    /// Names, of which a list keeps its order.
    Words,
}

impl Kind {
    /// The value that `text` stands for, or why there is none.
    pub fn read(self, text: &str) -> Result<Value, String> {
        if text.trim().is_empty() {
            return Err("a value is missing".to_owned());
        }
        if text.contains(char::is_control) && !matches!(self, Kind::Path) {
            return Err(format!("{text:?} holds a control character"));
        }
        let trimmed = text.trim();
        match self {
            Kind::Whole(unit) | Kind::Ladder(unit, _) => read_whole(trimmed, unit),
            Kind::RealOr(_, word) if normalized(trimmed) == word => Ok(word.into()),
            Kind::RealOr(unit, word) => (unit.read(trimmed).map(number))
                .map_err(|error| format!("{error}; or write `{word}`")),
            Kind::Real(unit) => unit.read(trimmed).map(number),
            Kind::Seed if trimmed.contains("..") => {
                Err("it takes one value, the first seed; --runs says how many follow".to_owned())
            }
            Kind::Seed => trimmed
                .parse::<u64>()
                .map(Value::from)
                .map_err(|_| format!("`{trimmed}` is not a whole number from 0 to {}", u64::MAX)),
            Kind::Band => match quantity::GIGAHERTZ.read(trimmed) {
                Ok(ghz) if [2.4, 5.0, 6.0].contains(&ghz) => Ok(number(ghz)),
                _ => Err(format!("`{trimmed}` is not a band; use 2.4, 5 or 6 GHz")),
            },
            Kind::Choice(names) => read_choice(trimmed, names).map(|index| names[index].into()),
            Kind::Combination(names) => read_combination(trimmed, names),
            Kind::Switch => match normalized(trimmed).as_str() {
                "true" | "on" | "yes" | "1" => Ok(true.into()),
                "false" | "off" | "no" | "0" => Ok(false.into()),
                _ => Err(format!("`{trimmed}` is neither true nor false")),
            },
            Kind::Policy | Kind::Parameter | Kind::Words => Ok(trimmed.into()),
            Kind::Name => check_name(trimmed).map(|()| trimmed.into()),
            Kind::Position => match read_numbers(trimmed, Kind::Real(&quantity::METRES))? {
                numbers if numbers.len() == 2 => Ok(Value::from(numbers).to_string().into()),
                _ => Err(format!(
                    "`{trimmed}` is not a position; write two coordinates, as in [12, 0]"
                )),
            },
            Kind::Links => match read_numbers(trimmed, Kind::Whole(&quantity::PLAIN))? {
                links
                    if links
                        .iter()
                        .all(|link| link.as_u64() < Some(MAX_LINKS as u64)) =>
                {
                    Ok(Value::from(links).to_string().into())
                }
                _ => Err(format!(
                    "in `{trimmed}`, links must count from 0 to {}",
                    MAX_LINKS - 1
                )),
            },
            Kind::Path | Kind::Text => Ok(text.into()),
        }
    }
}

/// `amount` as a JSON number, whole where it can be, so that tables show `5` and not `5.0`.
pub(crate) fn number(amount: f64) -> Value {
    if amount.fract() == 0.0 && amount.abs() < 1e15 {
        (amount as i64).into()
    } else {
        amount.into()
    }
}

/// `value` as one would type it.
pub(crate) fn typed(value: &Value) -> String {
    value
        .as_str()
        .map_or_else(|| value.to_string(), str::to_owned)
}

fn read_numbers(text: &str, kind: Kind) -> Result<Vec<Value>, String> {
    let items = text
        .trim_start_matches('[')
        .trim_end_matches(']')
        .split(',');
    items.map(|item| kind.read(item)).collect()
}

fn read_whole(text: &str, unit: &Unit) -> Result<Value, String> {
    if let Some((thousands, rest)) = text.split_once('.')
        && rest.len() == 3
        && thousands
            .parse::<u32>()
            .is_ok_and(|thousands| thousands > 0)
        && rest.bytes().all(|digit| digit.is_ascii_digit())
    {
        return Err(format!(
            "`{text}` is ambiguous; write a whole number without separators, such as {thousands}{rest}"
        ));
    }
    let amount = unit.read(text)?;
    if amount < 0.0 {
        return Err(format!("`{text}` is negative; it must be 0 or more"));
    }
    if amount.fract() != 0.0 {
        return Err(match unit.name {
            "" => format!("`{text}` is not a whole number"),
            "ns" => {
                format!("`{text}` is not a whole number of ns; for microseconds write {amount}us")
            }
            name => format!("`{text}` is not a whole number of {name}"),
        });
    }
    if amount > f64::from(u32::MAX) {
        return Err(format!(
            "`{text}` is far above the limit; `nstr keys` shows the valid range"
        ));
    }
    Ok((amount as u32).into())
}

fn read_choice(text: &str, names: &[&str]) -> Result<usize, String> {
    let wanted = normalized(text).replace('_', "");
    let same = |name: &&str| name.replace('-', "") == wanted;
    names.iter().position(same).ok_or_else(|| {
        let advice = or_nearest(text, names.iter().copied());
        format!("`{text}` is not one of {}{advice}", names.join(", "))
    })
}

fn read_combination(text: &str, names: &[&str]) -> Result<Value, String> {
    let mut chosen = (text.split('+').map(|part| read_choice(part.trim(), names)))
        .collect::<Result<Vec<_>, _>>()?;
    chosen.sort_unstable();
    chosen.dedup();
    let chosen: Vec<_> = chosen.into_iter().map(|index| names[index]).collect();
    Ok(chosen.join("+").into())
}
