//! Numbers, names and suggestions as they stand in messages.

/// Four significant digits, for messages.
pub fn short(value: f64) -> String {
    let rounded: f64 = format!("{value:.3e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e9).contains(&rounded.abs()) { rounded.to_string() } else { format!("{rounded:e}") }
}

/// Users' text inside a message: quoted, with control characters escaped, and cut to a readable length.
pub fn quoted(text: &str) -> String {
    let short: String = text.chars().take(64).collect();
    format!("{short:?}{}", if short.len() < text.len() { "…" } else { "" })
}

/// The candidate that a misspelt name most likely means.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name: String = name.chars().take(64).flat_map(char::to_lowercase).collect();
    let distance = |candidate: &str| strsim::damerau_levenshtein(&name, &candidate.to_lowercase());
    let close = |candidate: &&str| {
        distance(candidate) <= name.len().div_ceil(3) || name.len() > 3 && candidate.contains(name.as_str())
    };
    candidates.into_iter().filter(close).min_by_key(|candidate| distance(candidate))
}

/// "unknown … ; did you mean …?", or the list of what is known.
pub fn unknown<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str> + Clone) -> String {
    match closest(name, known.clone()) {
        Some(meant) => format!("unknown {what} {}; did you mean {}?", quoted(name), quoted(meant)),
        None => {
            let known: Vec<&str> = known.into_iter().take(40).collect();
            format!("unknown {what} {}; expected one of: {}", quoted(name), known.join(", "))
        }
    }
}
