//! Finds the paths by which Rust source names things of its own crate.

use std::iter::Peekable;

/// Each path in `source` that starts with `crate` or `super`, from the crate's root.
pub fn paths_in(module: &[&str], source: &str) -> Vec<Vec<String>> {
    let (code, tests) = source.split_once("\nmod tests {").unwrap_or((source, ""));
    let mut found = Vec::new();
    for (text, module) in [(code, module), (tests, &[module, &["tests"]].concat())] {
        let mut tokens = tokens(text).into_iter().peekable();
        while let Some(&token) = tokens.peek() {
            if ["crate", "super"].contains(&token) {
                read_tree(&mut tokens, module.to_vec(), &mut found);
            } else {
                tokens.next();
            }
        }
    }
    found
}

/// Words, `::` and single signs, without comments or `pub(crate)` and its like.
fn tokens(source: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    let mut rest = source.trim_start();
    while let Some(first) = rest.chars().next() {
        let in_word = |letter: char| letter.is_alphanumeric() || letter == '_';
        let length = match first {
            '/' if rest.starts_with("//") => rest.find('\n').unwrap_or(rest.len()),
            'p' if rest.starts_with("pub(") => rest.find(')').unwrap_or(rest.len()),
            ':' if rest.starts_with("::") => 2,
            _ if in_word(first) => rest.find(|letter| !in_word(letter)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        let (token, after) = rest.split_at(length);
        tokens.extend((!token.starts_with("//")).then_some(token));
        rest = after.trim_start();
    }
    tokens
}

/// Reads a path that goes on from `path`, with all its branches if it has braces.
fn read_tree<'s>(
    tokens: &mut Peekable<impl Iterator<Item = &'s str>>,
    mut path: Vec<&'s str>,
    found: &mut Vec<Vec<String>>,
) {
    match tokens.next().expect("a path goes on") {
        "{" => {
            while tokens.next_if_eq(&"}").is_none() {
                read_tree(tokens, path.clone(), found);
                // What is left of a branch is its new name, and the comma.
                while tokens
                    .next_if(|token| ![",", "}"].contains(token))
                    .is_some()
                {}
                tokens.next_if_eq(&",");
            }
            return;
        }
        "crate" => path.clear(),
        "super" => drop(path.pop()),
        "self" => {}
        name => path.push(name),
    }
    match tokens.next_if_eq(&"::") {
        Some(_) => read_tree(tokens, path, found),
        None => found.push(path.into_iter().map(str::to_owned).collect()),
    }
}
