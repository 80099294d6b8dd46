//! Help for a mistyped name.

/// Points a mistyped name to the nearest of `names`, if one is near, and lists them all.
pub(super) fn suggest(typed: &str, names: &[&str], what: &str) -> String {
    let typed = typed.to_lowercase();
    let nearest = names
        .iter()
        .map(|name| (strsim::jaro_winkler(&typed, name), name))
        .max_by(|left, right| left.0.total_cmp(&right.0))
        .filter(|(likeness, _)| *likeness > 0.7);
    let list = names.join(", ");
    match nearest {
        Some((_, name)) => format!("did you mean `{name}`? The {what} are: {list}"),
        None if names.is_empty() => format!("it has no {what}"),
        None => format!("the {what} are: {list}"),
    }
}
