//! Numbers with units, as people type them.

/// The unit of a key's bare numbers, and what may be typed instead.
#[derive(Debug, PartialEq)]
pub(crate) struct Unit {
    /// How messages spell it; empty for a plain number.
    pub name: &'static str,
    /// Its size, in the measure of `spellings`.
    size: f64,
    /// Lower-case suffixes and their sizes.
    spellings: &'static [(&'static str, f64)],
    /// The suffixes worth naming in a message.
    advice: &'static str,
}

const fn unit(
    name: &'static str,
    size: f64,
    spellings: &'static [(&'static str, f64)],
    advice: &'static str,
) -> Unit {
    Unit {
        name,
        size,
        spellings,
        advice,
    }
}

const TIMES: &[(&str, f64)] = &[
    ("ns", 1.0),
    ("us", 1e3),
    ("\u{b5}s", 1e3),
    ("\u{3bc}s", 1e3),
    ("ms", 1e6),
    ("s", 1e9),
    ("sec", 1e9),
    ("seconds", 1e9),
    ("min", 6e10),
    ("h", 3.6e12),
];
const TIME_ADVICE: &str = "ns, us, ms, s, min or h";
const FREQUENCIES: &[(&str, f64)] = &[("mhz", 1.0), ("ghz", 1e3)];
// "Mb/s" is left out: but for its case it is "MB/s", which is eight times as much.
const RATES: &[(&str, f64)] = &[
    ("kbps", 1.0),
    ("kbit/s", 1.0),
    ("mbps", 1e3),
    ("mbit/s", 1e3),
    ("gbps", 1e6),
    ("gbit/s", 1e6),
];

pub(crate) const PLAIN: Unit = unit("", 1.0, &[], "no unit");
pub(crate) const SHARE: Unit = unit("", 100.0, &[("%", 1.0)], "% or no unit");
pub(crate) const SECONDS: Unit = unit("s", 1e9, TIMES, TIME_ADVICE);
pub(crate) const MILLISECONDS: Unit = unit("ms", 1e6, TIMES, TIME_ADVICE);
pub(crate) const MICROSECONDS: Unit = unit("us", 1e3, TIMES, TIME_ADVICE);
pub(crate) const NANOSECONDS: Unit = unit("ns", 1.0, TIMES, TIME_ADVICE);
pub(crate) const MEGAHERTZ: Unit = unit("MHz", 1.0, FREQUENCIES, "MHz");
pub(crate) const GIGAHERTZ: Unit = unit("GHz", 1e3, FREQUENCIES, "GHz");
pub(crate) const MBPS: Unit = unit("Mbit/s", 1e3, RATES, "kbit/s, Mbit/s or Gbit/s");
pub(crate) const BYTES: Unit = unit(
    "bytes",
    1.0,
    &[("b", 1.0), ("byte", 1.0), ("bytes", 1.0)],
    "bytes",
);
pub(crate) const METRES: Unit = unit("m", 100.0, &[("m", 100.0), ("cm", 1.0)], "m or cm");
pub(crate) const DB: Unit = unit("dB", 1.0, &[("db", 1.0)], "dB");
pub(crate) const DBM: Unit = unit("dBm", 1.0, &[("dbm", 1.0)], "dBm");

impl Unit {
    /// How many of this unit one `suffix` is.
    pub fn scale_of(&self, suffix: &str) -> Result<f64, String> {
        if suffix.is_empty() {
            return Ok(1.0);
        }
        if suffix.ends_with("Bps") && suffix != suffix.to_uppercase() {
            return Err(format!(
                "`{suffix}` may mean bytes or bits; use {}",
                self.advice
            ));
        }
        let lower = suffix.to_lowercase();
        match self.spellings.iter().find(|(name, _)| *name == lower) {
            Some((_, size)) => Ok(size / self.size),
            None => Err(format!(
                "`{suffix}` is not a unit here; use {}",
                self.advice
            )),
        }
    }

    /// The amount that `text` stands for, in this unit. A fraction such as `1/3` is allowed.
    pub fn read(&self, text: &str) -> Result<f64, String> {
        let (number, suffix) = split_number(text)?;
        if let Some(Ok((divisor, ""))) = suffix.strip_prefix('/').map(split_number)
            && divisor > 0.0
            && (number / divisor).is_finite()
        {
            return Ok(number / divisor);
        }
        let scale = self.scale_of(suffix)?;
        let amount = if scale == 1.0 {
            number
        } else {
            tidy(number * scale)
        };
        if !amount.is_finite() {
            return Err(format!("`{text}` is too large"));
        }
        Ok(amount)
    }
}

/// The seconds in `text`, such as `5ms`, `0.8 us` or `2`.
pub fn parse_seconds(text: &str) -> Result<f64, String> {
    SECONDS.read(text)
}

/// The finite number that `text` starts with, and the rest.
pub(crate) fn split_number(text: &str) -> Result<(f64, &str), String> {
    let text = text.trim();
    let end = text
        .find(|c: char| !c.is_ascii_digit() && !"+-\u{2212}._eE".contains(c))
        .unwrap_or(text.len());
    let digits = text[..end].replace('_', "").replace('\u{2212}', "-");
    match digits.parse::<f64>() {
        // Adding zero turns -0 into 0.
        Ok(number) if number.is_finite() => Ok((number + 0.0, text[end..].trim_start())),
        Err(_) if text.starts_with(|c: char| c.is_ascii_digit()) && digits.contains('-') => Err(
            format!("`{text}` is not a number; a range is written as 2..7"),
        ),
        _ => Err(format!("`{text}` is not a finite number")),
    }
}

/// Drops the noise of binary arithmetic, so that three steps of 0.1 make 0.3.
pub(crate) fn tidy(number: f64) -> f64 {
    format!("{number:.12e}").parse().unwrap_or(number)
}
