//! How many digits of a figure people are shown.

use crate::results::Estimate;

/// Smaller figures are written with an exponent.
const SMALLEST_PLAIN: f64 = 1e-3;

/// Three significant digits, and at least one decimal below 1000.
pub(in crate::render) fn number(value: f64) -> String {
    if value == 0.0 {
        "0".to_owned()
    } else if value.abs() < SMALLEST_PLAIN {
        format!("{value:.1e}")
    } else {
        format!("{value:.*}", decimals(value))
    }
}

/// A mean and its interval, to the same decimal place.
pub(super) fn estimate(estimate: Estimate) -> (String, Option<String>) {
    let Estimate { mean, ci95 } = estimate;
    match ci95 {
        None => (number(mean), None),
        Some(ci95) if ci95 == 0.0 || mean.abs().max(ci95) < SMALLEST_PLAIN => {
            (number(mean), Some(number(ci95)))
        }
        Some(ci95) => {
            // Digits past the interval's second are noise, but it must not round to nothing.
            let first = -magnitude(ci95);
            let places = decimals(mean.abs().max(SMALLEST_PLAIN)).min((first + 1).max(1) as usize);
            let places = places.max((first.max(0) as usize).min(places + 2));
            // Else a mean that rounds to nothing would keep its minus sign.
            let is_shown = mean.abs() >= 0.5 / 10f64.powi(places as i32);
            let mean = if is_shown { mean } else { 0.0 };
            (format!("{mean:.places$}"), Some(format!("{ci95:.places$}")))
        }
    }
}

/// A signed percentage.
pub(in crate::render) fn difference(percent: f64) -> String {
    let places = usize::from(percent.abs() < 999.95);
    format!("{percent:+.places$}%")
}

fn decimals(value: f64) -> usize {
    match magnitude(value) {
        3.. => 0,
        1..=2 => 1,
        small => (2 - small).min(4) as usize,
    }
}

/// The power of ten of the first digit.
fn magnitude(value: f64) -> i32 {
    value.abs().log10().floor() as i32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_their_leading_digits_at_every_size() {
        let values = [1234.56, 163.94, 12.46, 2.256, 0.1234, 0.00247, 7.14e-6, 0.0];
        let shown = [
            "1235", "163.9", "12.5", "2.26", "0.123", "0.0025", "7.1e-6", "0",
        ];
        assert_eq!(values.map(number), shown);
    }

    #[test]
    fn an_interval_sets_the_decimal_place() {
        for (mean, ci95, shown) in [
            (163.94, 2.13, "163.9 2.1"),
            (347.021, 0.032, "347.02 0.03"),
            (0.1234, 0.312, "0.12 0.31"),
            (2.256, 14.2, "2.3 14.2"),
            (0.04, 0.172, "0.04 0.17"),
            (-0.0004, 0.172, "0.00 0.17"),
            (0.0, 0.02, "0.000 0.020"),
            (10.0, 0.0, "10.0 0"),
        ] {
            let ci95 = Some(ci95);
            let (mean, ci95) = estimate(Estimate { mean, ci95 });
            assert_eq!(format!("{mean} {}", ci95.unwrap()), shown);
        }
    }
}
