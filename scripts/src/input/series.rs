//! Reads lists and inclusive ranges: `2,3,5`, `2..7`, `10..100:10`.

use std::path::Path;

use serde_json::Value;

use super::MAX_POINTS;
use crate::keys::quantity::{METRES, split_number, tidy};
use crate::keys::value::Kind;

/// Every value that `text` lists, in order.
pub(super) fn read_series(text: &str, kind: Kind) -> Result<Vec<Value>, String> {
    let is_one_name = match kind {
        Kind::Path | Kind::Text => true,
        Kind::Policy => Path::new(text).exists(),
        Kind::Name => true,
        Kind::Position | Kind::Links => return read_lists(text, kind),
        _ => false,
    };
    if is_one_name {
        return Ok(vec![kind.read(text)?]);
    }
    let mut values = Vec::new();
    for (index, item) in without_brackets(text).split(',').enumerate() {
        if index > 0 && kind != Kind::Policy && has_leading_zero(item) {
            return Err(format!(
                "`{text}` is ambiguous: a comma separates the values of a list, \
                 so write numbers with a decimal point and no thousands separator"
            ));
        }
        let item = item.trim().trim_matches('"');
        match item.split_once("..").filter(|_| takes_ranges(kind, item)) {
            Some((first, rest)) => values.extend(read_range(first, rest, kind)?),
            None => values.push(kind.read(item)?),
        }
        if values.len() > MAX_POINTS {
            return Err(too_many());
        }
    }
    Ok(values)
}

/// Values that are lists themselves: `[0,1]`, or several as in `[0,1],[1,2]`. A coordinate may be a
/// range, as in `[5..25:5,0]`.
fn read_lists(text: &str, kind: Kind) -> Result<Vec<Value>, String> {
    let lists = text
        .split(']')
        .map(|list| list.trim_start_matches([',', ' ', '[']));
    let mut values = Vec::new();
    for list in lists.filter(|list| !list.trim().is_empty()) {
        match list
            .split_once(',')
            .filter(|_| kind == Kind::Position && list.contains(".."))
        {
            None => values.push(kind.read(list)?),
            Some((xs, ys)) => {
                let [xs, ys] = [xs, ys].map(|range| read_series(range, Kind::Real(&METRES)));
                let (xs, ys) = (xs?, ys?);
                if values.len() + xs.len() * ys.len() > MAX_POINTS {
                    return Err(too_many());
                }
                for x in &xs {
                    values.extend(ys.iter().map(|y| Value::from(format!("[{x},{y}]"))));
                }
            }
        }
    }
    Ok(values)
}

/// Whether `text` is a list that could as well be one number, such as `1,500`.
pub(super) fn looks_like_thousands(text: &str) -> bool {
    let digits = |part: &str| part.bytes().all(|digit| digit.is_ascii_digit());
    text.split_once(',')
        .is_some_and(|(a, b)| a.len() == 1 && b.len() == 3 && digits(a) && digits(b))
}

/// A list may be written as a TOML array on the command line too.
fn without_brackets(text: &str) -> &str {
    let inner = text
        .trim()
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'));
    inner.unwrap_or(text)
}

fn has_leading_zero(item: &str) -> bool {
    matches!(item.as_bytes(), [b'0', b'0'..=b'9', ..])
}

fn takes_ranges(kind: Kind, item: &str) -> bool {
    match kind {
        Kind::Whole(_) | Kind::Ladder(..) | Kind::Real(_) | Kind::RealOr(..) | Kind::Band => true,
        Kind::Parameter => item.starts_with(|c: char| c.is_ascii_digit() || c == '-'),
        _ => false,
    }
}

fn too_many() -> String {
    format!("that is more than {MAX_POINTS} values, the limit for a sweep")
}

fn read_range(first: &str, rest: &str, kind: Kind) -> Result<Vec<Value>, String> {
    let range = format!("{first}..{rest}");
    let rest = rest.strip_prefix('=').unwrap_or(rest);
    let (last, step) = match rest.split_once(':') {
        Some((last, step)) => (last, Some(step)),
        None => (rest, None),
    };
    if first.trim().is_empty() || last.trim().is_empty() || last.starts_with('.') {
        return Err(format!(
            "`{range}` is not a range; write FIRST..LAST or FIRST..LAST:STEP"
        ));
    }
    // The range is counted in the unit of its end, which parts without a unit share.
    let (high, suffix) = split_number(last)?;
    let in_same_unit = |text: &str| match split_number(text)? {
        (amount, own) if own.is_empty() || own == suffix => Ok(amount),
        (amount, own) if !suffix.is_empty() => Ok(tidy(amount * ratio(kind, own, suffix)?)),
        _ => Err(format!("`{range}` is ambiguous; give its end a unit too")),
    };
    let low = in_same_unit(first)?;
    if low > high {
        return Err(format!(
            "the range `{range}` is reversed; write {last}..{first}"
        ));
    }
    let read = |amount: f64| kind.read(&format!("{amount}{suffix}"));
    let step = match (step, kind) {
        (Some(step), _) => in_same_unit(step)?,
        (None, Kind::Ladder(_, rungs)) => return Ok(climb(read(low)?, read(high)?, rungs)),
        (None, _) if low.fract() == 0.0 && high.fract() == 0.0 => 1.0,
        (None, _) => {
            return Err(format!(
                "the range `{range}` needs a step, as in 0.5..2:0.5"
            ));
        }
    };
    if step <= 0.0 {
        return Err(format!("the step of `{range}` must be above 0"));
    }
    let steps = tidy((high - low) / step).floor();
    if steps >= MAX_POINTS as f64 {
        return Err(too_many());
    }
    (0..=steps as u32)
        .map(|index| read(tidy(low + f64::from(index) * step)))
        .collect()
}

/// How many of the unit `to` make one of the unit `from`.
fn ratio(kind: Kind, from: &str, to: &str) -> Result<f64, String> {
    let unit = match kind {
        Kind::Whole(unit) | Kind::Ladder(unit, _) | Kind::Real(unit) | Kind::RealOr(unit, _) => {
            unit
        }
        _ => return Err(format!("a range cannot mix `{from}` and `{to}`")),
    };
    Ok(unit.scale_of(from)? / unit.scale_of(to)?)
}

/// Both ends, which validation checks, and the valid values between them.
fn climb(low: Value, high: Value, rungs: &[u32]) -> Vec<Value> {
    let between = |rung: &&u32| {
        let rung = Some(u64::from(**rung));
        low.as_u64() < rung && rung < high.as_u64()
    };
    let mut values = vec![low.clone()];
    values.extend(rungs.iter().filter(between).map(|&rung| Value::from(rung)));
    if high != low {
        values.push(high);
    }
    values
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::keys::quantity::{MEGAHERTZ, NANOSECONDS, PLAIN, SECONDS, SHARE};
    use crate::keys::table::LOAD;

    const COUNT: Kind = Kind::Whole(&PLAIN);
    const DURATION: Kind = Kind::Real(&SECONDS);
    const GUARD: Kind = Kind::Ladder(&NANOSECONDS, &[800, 1600, 3200]);

    #[test]
    fn lists_ranges_and_units_give_their_values() {
        let width = Kind::Ladder(&MEGAHERTZ, &[20, 40, 80, 160]);
        for (text, kind, values) in [
            ("1, 3..5,9", COUNT, json!([1, 3, 4, 5, 9])),
            ("[2,3]", COUNT, json!([2, 3])),
            ("0..10:4", COUNT, json!([0, 4, 8])),
            ("0.1..0.3:0.1", DURATION, json!([0.1, 0.2, 0.3])),
            ("500ms..1s:250ms", DURATION, json!([0.5, 0.75, 1])),
            ("1..3ms", DURATION, json!([0.001, 0.002, 0.003])),
            ("5 S,2min", DURATION, json!([5, 120])),
            ("0.8\u{b5}s..3.2us", GUARD, json!([800, 1600, 3200])),
            ("40..160MHz", width, json!([40, 80, 160])),
            ("Saturated,500kbps", LOAD, json!(["saturated", 0.5])),
            ("1/4,50%", Kind::Real(&SHARE), json!([0.25, 0.5])),
            (
                "10..30us:10",
                Kind::Parameter,
                json!(["10us", "20us", "30us"]),
            ),
            ("../a,wait", Kind::Policy, json!(["../a", "wait"])),
        ] {
            assert_eq!(
                read_series(text, kind).map(Value::from),
                Ok(values),
                "{text}"
            );
        }
    }

    #[test]
    fn doubtful_text_is_refused_with_its_cause() {
        for (text, kind, cause) in [
            ("7..2", COUNT, "reversed"),
            ("1,000", COUNT, "ambiguous"),
            ("1.000", COUNT, "ambiguous"),
            ("2.5", COUNT, "not a whole number"),
            ("2,,3", COUNT, "missing"),
            ("0..4000000000", COUNT, "limit"),
            ("1..5:0", COUNT, "step"),
            ("0.8", GUARD, "0.8us"),
            ("NaN", DURATION, "finite"),
            ("1e999", DURATION, "finite"),
            ("5MHz", DURATION, "not a unit"),
            ("0.5..2", DURATION, "needs a step"),
            ("500ms..2", DURATION, "ambiguous"),
            ("5MBps", LOAD, "bytes or bits"),
        ] {
            let message = read_series(text, kind).unwrap_err();
            assert!(message.contains(cause), "{text}: {message}");
        }
    }
}
