//! Matches names loosely, and suggests the nearest when none matches.

/// `name` without differences of letter case, hyphens and outer spaces.
pub(crate) fn normalized(name: &str) -> String {
    name.trim().to_lowercase().replace('-', "_")
}

/// The end of a message about an unknown name: `; did you mean ...?`, if there is any candidate.
pub(crate) fn or_nearest<T: AsRef<str>>(
    name: &str,
    candidates: impl IntoIterator<Item = T>,
) -> String {
    // The comparison is quadratic, and no real name is this long.
    let name: String = normalized(name).chars().take(100).collect();
    let likeness = |candidate: &T| {
        let candidate = normalized(candidate.as_ref());
        strsim::jaro_winkler(&name, &candidate)
            + strsim::normalized_damerau_levenshtein(&name, &candidate)
    };
    let mut best: Option<(f64, T)> = None;
    for candidate in candidates {
        let score = likeness(&candidate);
        if best.as_ref().is_none_or(|(most, _)| score > *most) {
            best = Some((score, candidate));
        }
    }
    best.map_or_else(String::new, |(_, nearest)| {
        format!("; did you mean `{}`?", nearest.as_ref())
    })
}
