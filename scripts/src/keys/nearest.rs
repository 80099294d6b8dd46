//! Matches names loosely, and suggests a near one when none matches.

/// Words that people bring from elsewhere, and ours for the same thing.
#[rustfmt::skip]
const SYNONYMS: &[(&[&str], &str)] = &[
    (&["obss", "neighbour", "neighbours", "neighbor", "neighbors", "aps"], "bss.BSS.name"),
    (&["nstr", "mlds", "clients", "stas"], "mld"),
    (&["legacy"], "sld"),
    (&["bandwidth", "bw"], "width"),
    (&["frequency", "freq"], "band"),
    (&["nss", "antennas"], "streams"),
    (&["aggregation"], "ampdu"),
    (&["ac", "priority", "tid"], "access_category"),
    (&["algorithm", "scheme"], "policy"),
    (&["simulator", "backend"], "engine"),
    (&["simtime", "seconds"], "duration"),
    (&["replications", "repetitions", "reps", "trials"], "runs"),
    (&["threads", "cores", "parallel"], "jobs"),
    (&["output"], "out"),
    (&["cbr"], "constant"),
    (&["uplink", "up"], "ul"),
    (&["downlink", "down"], "dl"),
    (&["latency"], "delay"),
    (&["goodput"], "throughput"),
];

/// `name` without differences of letter case, hyphens and outer spaces.
pub(crate) fn normalized(name: &str) -> String {
    name.trim().to_lowercase().replace('-', "_")
}

/// The end of a message about an unknown name: `; did you mean ...?`, if a candidate is near.
pub(crate) fn or_nearest<T: AsRef<str>>(
    name: &str,
    candidates: impl IntoIterator<Item = T>,
) -> String {
    nearest(name, candidates).map_or_else(String::new, |nearest| {
        format!("; did you mean `{}`?", nearest.as_ref())
    })
}

/// The candidate that `name` is a slip, a part or another word for. A wrong hint is worse than none.
pub(crate) fn nearest<T: AsRef<str>>(
    name: &str,
    candidates: impl IntoIterator<Item = T>,
) -> Option<T> {
    // The comparison is quadratic, and no real name is this long.
    let name: String = normalized(name).chars().take(100).collect();
    let mut candidates: Vec<T> = candidates.into_iter().collect();
    let position = [in_our_words(&name), name].iter().find_map(|name| {
        let all = candidates.iter().map(|it| normalized(it.as_ref()));
        let near = all.enumerate().filter(|(_, it)| is_near(name, it));
        let best = near.min_by(|(_, a), (_, b)| likeness(name, b).total_cmp(&likeness(name, a)));
        best.map(|(position, _)| position)
    })?;
    Some(candidates.swap_remove(position))
}

fn words(name: &str) -> impl Iterator<Item = &str> {
    name.split(['_', '.', ' ', '/'])
        .filter(|word| !word.is_empty())
}

fn in_our_words(name: &str) -> String {
    let mut translated = String::new();
    for piece in name.split_inclusive(['_', '.']) {
        let word = piece.trim_end_matches(['_', '.']);
        let synonym = SYNONYMS.iter().find(|(theirs, _)| theirs.contains(&word));
        translated += synonym.map_or(word, |(_, ours)| ours);
        translated += &piece[word.len()..];
    }
    match translated.as_str() {
        // Of the columns with that word, a time is meant and not a count.
        "delay" => "delay_ms".to_owned(),
        _ => normalized(&translated),
    }
}

/// Whether the two are one slip apart, or `candidate` has something like each word of `name`.
fn is_near(name: &str, candidate: &str) -> bool {
    let joined = |name| words(name).collect::<String>();
    let has = |typed: &str| {
        let abbreviates = |word: &str| typed.len() >= 3 && word.starts_with(typed);
        words(candidate).any(|word| is_slip(typed, word) || abbreviates(word))
    };
    strsim::damerau_levenshtein(&joined(name), &joined(candidate)) <= 1
        || (words(name).next().is_some() && words(name).all(has))
}

fn is_slip(typed: &str, word: &str) -> bool {
    let allowed = match typed.chars().count() {
        0..=2 => 0,
        3..=7 => 1,
        _ => 2,
    };
    strsim::damerau_levenshtein(typed, word) <= allowed
}

/// Whether a column compares a figure with another policy's, or is part of the interval of that.
/// Policies name their own values, which are never compared.
pub(crate) fn is_comparison(column: &str) -> bool {
    let figure = column.split("_ci95").next().unwrap_or(column);
    !figure.starts_with("metric_") && (figure.ends_with("_diff") || figure.ends_with("_ratio"))
}

/// Words in common count most, and spelling decides among equals.
fn likeness(name: &str, candidate: &str) -> f64 {
    let shared = words(name).filter(|&typed| words(candidate).any(|word| word == typed));
    // A comparison is derived from a figure, and is not the one that is meant first.
    shared.count() as f64 - 0.5 * f64::from(u8::from(is_comparison(candidate)))
        + strsim::jaro_winkler(name, candidate)
        + strsim::normalized_damerau_levenshtein(name, candidate)
}

#[cfg(test)]
mod tests {
    use super::is_comparison;

    #[test]
    fn a_policy_s_own_ratio_is_no_comparison() {
        assert!(is_comparison("late_share_diff") && is_comparison("throughput_mbps_ratio_ci95"));
        assert!(!is_comparison("metric_hold_ratio") && !is_comparison("late_share"));
    }
}
