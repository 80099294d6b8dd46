//! What a header's names mean.

/// How a table tells the time.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Clock {
    Time,
    GapToNext,
    GapFromPrevious,
}

/// The decimal of a second that is a nanosecond.
pub(super) const SECOND_PLACES: i32 = 9;

/// Where the two columns stand, and what they hold.
#[derive(Clone, Copy)]
pub(super) struct Columns {
    pub size: usize,
    pub timing: usize,
    pub clock: Clock,
    /// The decimal of the timing that is a nanosecond, if the header gives a unit.
    pub places: Option<i32>,
    /// A number beyond so many cells shows that a row is not what the header says.
    pub width: usize,
}

/// What to do about columns that cannot be told.
pub(super) const ADVICE: &str = "write a header that names one column size_bytes, and one time_s \
     (when the frame comes) or gap_s (until the next); ms, us or ns may stand for s";

enum Meaning {
    Size,
    Timing(Clock, Option<i32>),
}

/// Words that do not change what a name means. Any other makes it some other column's.
const FILLERS: [&str; 17] = [
    "frame",
    "frames",
    "packet",
    "packets",
    "pkt",
    "burst",
    "payload",
    "ip",
    "udp",
    "in",
    "of",
    "to",
    "from",
    "since",
    "relative",
    "epoch",
    "displayed",
];

impl Columns {
    /// Those of a header with `names`; none if it names neither.
    pub(super) fn named(names: &[String]) -> Option<Result<Columns, String>> {
        let (mut sizes, mut timings) = (Vec::new(), Vec::new());
        for (position, name) in names.iter().enumerate() {
            match meaning(name) {
                Some(Meaning::Size) => sizes.push(position),
                Some(Meaning::Timing(clock, places)) => timings.push((position, clock, places)),
                None => {}
            }
        }
        let both = |one: usize, other: usize, what: &str| {
            format!(
                "`{}` and `{}` could both give the {what}, so rename one",
                names[one], names[other]
            )
        };
        let fault = match (&sizes[..], &timings[..]) {
            ([], []) => return None,
            (&[size], &[(timing, clock, places)]) => {
                let width = names.len();
                return Some(Ok(Columns {
                    size,
                    timing,
                    clock,
                    places,
                    width,
                }));
            }
            (&[one, other, ..], _) => both(one, other, "size"),
            (_, &[(one, ..), (other, ..), ..]) => both(one, other, "time"),
            ([], _) => "the header names no size in bytes".to_owned(),
            (_, []) => "the header names no time or gap".to_owned(),
        };
        Some(Err(format!("{fault}; {ADVICE}")))
    }
}

fn meaning(name: &str) -> Option<Meaning> {
    let (mut is_size, mut is_time, mut is_gap) = (false, false, false);
    let (mut direction, mut places) = (None, None);
    for word in words(name) {
        match word.as_str() {
            "size" | "sizes" | "length" | "len" | "bytes" | "byte" | "octets" => is_size = true,
            "time" | "times" | "timestamp" | "stamp" | "t" | "ts" | "arrival" | "start" => {
                is_time = true
            }
            "gap" | "gaps" | "interval" => is_gap = true,
            "next" => direction = Some(Clock::GapToNext),
            "delta" | "iat" | "inter" | "interarrival" | "previous" | "prev" | "last" => {
                direction = direction.or(Some(Clock::GapFromPrevious));
            }
            "s" | "sec" | "secs" | "second" | "seconds" => places = Some(SECOND_PLACES),
            "ms" | "msec" | "millis" | "milliseconds" => places = Some(6),
            "us" | "µs" | "μs" | "usec" | "micros" | "microseconds" => places = Some(3),
            "ns" | "nsec" | "nanos" | "nanoseconds" => places = Some(0),
            // A small b is a bit.
            "b" if name.contains('B') => {}
            filler if FILLERS.contains(&filler) => {}
            _ => return None,
        }
    }
    let clock =
        (direction.or(is_gap.then_some(Clock::GapToNext))).or(is_time.then_some(Clock::Time));
    match (is_size, clock) {
        (true, None) if places.is_none() => Some(Meaning::Size),
        (false, Some(clock)) => Some(Meaning::Timing(clock, places)),
        _ => None,
    }
}

/// The words of `timeToNext`, `time_to_next` or `Time to next`, in lower case.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_small = false;
    for letter in name.chars() {
        if after_small && letter.is_uppercase() {
            spaced.push(' ');
        }
        after_small = letter.is_lowercase();
        // Text that is not UTF-8 may have had a µ here, without which `s` would be left.
        let is_kept = letter.is_alphanumeric() || letter == char::REPLACEMENT_CHARACTER;
        spaced.extend(if is_kept { letter } else { ' ' }.to_lowercase());
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}
