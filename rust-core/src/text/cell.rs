//! The value in one cell, as we write it or as a spreadsheet writes it back.

use std::ops::Range;

/// What may stand between a number's groups of three digits.
const GROUP_SEPARATORS: [char; 6] = ['.', ',', '\'', ' ', '\u{a0}', '\u{202f}'];

/// A spreadsheet keeps no more than 15 digits. In nanoseconds that is eleven days.
const MOST_DIGITS: usize = 15;

/// Finds the cells of `line`. A delimiter between quotes is part of its cell.
#[inline]
pub fn split_cells(line: &[u8], delimiter: u8, cells: &mut Vec<Range<usize>>) {
    cells.clear();
    let (mut start, mut quoted) = (0, false);
    for (at, &byte) in line.iter().enumerate() {
        if byte == delimiter && !quoted {
            cells.push(start..at);
            start = at + 1;
        } else if byte == b'"' {
            quoted = !quoted;
        }
    }
    cells.push(start..line.len());
}

/// `cell` without the quotes and the white space around it.
#[inline]
pub fn unquoted(cell: &[u8]) -> &[u8] {
    match cell.trim_ascii() {
        [b'"', inside @ .., b'"'] => inside.trim_ascii(),
        bare => bare,
    }
}

/// The whole number in `cell`, or what is wrong with it.
#[inline]
pub fn whole_number(cell: &[u8]) -> Result<u64, &'static str> {
    plain_digits(cell).map_or_else(|| respelled_number(&String::from_utf8_lossy(cell)), Ok)
}

#[inline]
fn plain_digits(cell: &[u8]) -> Option<u64> {
    if cell.is_empty() || cell.len() > MOST_DIGITS {
        return None;
    }
    cell.iter().try_fold(0, |number, byte| {
        let digit = byte.wrapping_sub(b'0');
        (digit < 10).then_some(number * 10 + u64::from(digit))
    })
}

#[cold]
fn respelled_number(cell: &str) -> Result<u64, &'static str> {
    let digits = match cell.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => digits_of_scientific(mantissa, exponent)?,
        None => digits_of_punctuated(cell)?,
    };
    if !is_digits(&digits) {
        return Err(NOT_A_NUMBER);
    }
    plain_digits(digits.as_bytes()).ok_or("has more than 15 digits")
}

const NOT_A_NUMBER: &str = "is not a whole number of zero or more";

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_zeros(text: &str) -> bool {
    text.bytes().all(|byte| byte == b'0')
}

/// `1.2345E+4` still has all its digits; `1.23E+4` may have been rounded.
fn digits_of_scientific(mantissa: &str, exponent: &str) -> Result<String, &'static str> {
    let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
    let exponent: usize = exponent.parse().map_err(|_| NOT_A_NUMBER)?;
    match fraction.split_at_checked(exponent) {
        _ if !is_digits(whole) => Err(NOT_A_NUMBER),
        Some((kept, rest)) if is_zeros(rest) => Ok(format!("{whole}{kept}")),
        Some(_) => Err(NOT_A_NUMBER),
        None => Err(
            "has lost digits, as when a spreadsheet saves a long number in scientific notation; \
             use the original file, or give the column a format without decimals before saving",
        ),
    }
}

/// Takes `1500.0` and `1,234,567`, but not `1.000`, which is one or a thousand.
fn digits_of_punctuated(cell: &str) -> Result<String, &'static str> {
    let mut whole = cell;
    if let Some((before, fraction)) = cell.rsplit_once(['.', ','])
        && is_zeros(fraction)
        && !fraction.is_empty()
    {
        let is_one_group = is_digits(before) && before.len() <= 3 && !is_zeros(before);
        if fraction.len() == 3 && is_one_group {
            return Err("is ambiguous; save the file without decimals or thousands separators");
        }
        if fraction.len() != 3 || is_digits(before) {
            whole = before;
        }
    }
    ungrouped(whole).ok_or(NOT_A_NUMBER)
}

/// `whole` without its thousands separators, unless they are out of place.
fn ungrouped(whole: &str) -> Option<String> {
    let Some(separator) = whole.chars().find(|it| GROUP_SEPARATORS.contains(it)) else {
        return Some(whole.to_owned());
    };
    let groups: Vec<&str> = whole.split(separator).collect();
    let is_grouped = (1..=3).contains(&groups[0].len())
        && !groups[0].starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    is_grouped.then(|| groups.concat())
}

/// The number in `cell`, whose decimal mark is `mark`, rounded to units of its `places`-th decimal.
/// Unlike a float, this keeps the nanoseconds of a time since 1970.
pub(crate) fn fixed_point(cell: &str, mark: char, places: i32) -> Option<i128> {
    let sign = if cell.starts_with('-') { -1 } else { 1 };
    let unsigned = cell.strip_prefix(['-', '+']).unwrap_or(cell);
    let (mantissa, exponent) = match unsigned.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (mantissa, Some(exponent.parse::<i16>().ok()?)),
        None => (unsigned, None),
    };
    let (whole, fraction) = mantissa.split_once(mark).unwrap_or((mantissa, ""));
    if exponent.is_some() && whole.contains(GROUP_SEPARATORS) {
        return None;
    }
    let digits = Some(ungrouped(whole)? + fraction).filter(|digits| is_digits(digits))?;
    let shift = i32::from(exponent.unwrap_or(0)) + places - fraction.len() as i32;
    let tenths = (digits.bytes().chain(std::iter::repeat(b'0')))
        .take((digits.len() as i32 + shift + 1).max(0) as usize)
        .fold(0_i128, |number, digit| {
            (number.saturating_mul(10)).saturating_add((digit - b'0').into())
        });
    Some(sign * (tenths.saturating_add(5) / 10))
}

/// The start of `text`, fit to be shown in a message.
pub fn shown(text: &[u8]) -> String {
    let text = String::from_utf8_lossy(text);
    let start = text.chars().take(40);
    start.flat_map(char::escape_debug).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_that_kept_their_digits_are_read() {
        for (cell, number) in [
            ("0", 0),
            ("999999999999999", 999_999_999_999_999),
            ("1500.0", 1500),
            ("1500,00", 1500),
            ("1500.000", 1500),
            ("0.000", 0),
            ("1,500", 1500),
            ("1.234.000", 1_234_000),
            ("1,234,567.00", 1_234_567),
            ("1\u{202f}234", 1234),
            ("1.2345E+04", 12345),
            ("1,234500e4", 12345),
        ] {
            assert_eq!(whole_number(cell.as_bytes()), Ok(number), "{cell}");
        }
    }

    #[test]
    fn other_cells_are_refused_with_the_cause() {
        for (cell, cause) in [
            ("1.23457E+11", "lost digits"),
            ("1e9", "lost digits"),
            ("1.000", "ambiguous"),
            ("12,000", "ambiguous"),
            ("1000000000000000", "15 digits"),
            ("", "not a whole number"),
            ("-1", "not a whole number"),
            ("1.5", "not a whole number"),
            ("0.125", "not a whole number"),
            ("1.234,567", "not a whole number"),
            ("1.25e1", "not a whole number"),
            ("NaN", "not a whole number"),
            ("seven", "not a whole number"),
        ] {
            let message = whole_number(cell.as_bytes()).unwrap_err();
            assert!(message.contains(cause), "{cell}: {message}");
        }
    }
}
