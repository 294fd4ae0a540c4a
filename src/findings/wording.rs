//! Numbers, names and suggestions as they stand in messages.

/// Four significant digits, for messages.
pub fn short(value: f64) -> String {
    let rounded = to_four_digits(value);
    if rounded == 0.0 || (1e-4..1e9).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

fn to_four_digits(value: f64) -> f64 {
    // Powers of ten up to 10²² are exact, so one division gives the nearest number.
    if (1e-12..1e4).contains(&value.abs()) {
        let scale = 10_f64.powi(3 - value.abs().log10().floor() as i32);
        return (value * scale).round() / scale;
    }
    format!("{value:.3e}").parse().unwrap_or(value)
}

/// Users' text inside a message: quoted, with control characters escaped, and cut to a readable
/// length.
pub fn quoted(text: &str) -> String {
    let short: String = text.chars().take(64).collect();
    format!(
        "{short:?}{}",
        if short.len() < text.len() { "…" } else { "" }
    )
}

/// Whether two names hold the same digits. Another digit is another size or another circuit, and no
/// slip of the pen.
pub fn same_digits(first: &str, second: &str) -> bool {
    first
        .bytes()
        .filter(u8::is_ascii_digit)
        .eq(second.bytes().filter(u8::is_ascii_digit))
}

/// Whether a name is the candidate's opposite, as "ungrounded" is.
fn negates(name: &str, candidate: &str) -> bool {
    let plain = ["un", "de", "non", "not", "dis"]
        .iter()
        .find_map(|prefix| name.strip_prefix(prefix));
    plain.is_some_and(|plain| {
        strsim::osa_distance(plain, candidate) < strsim::osa_distance(name, candidate)
    })
}

/// The candidate that a misspelt name most likely means, if one is near and taking it does no harm.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 64;
    let name: String = name
        .chars()
        .take(LONGEST)
        .flat_map(char::to_lowercase)
        .collect();
    let allowed = if name.len() < 3 {
        0
    } else {
        ((name.len() + 1) / 3).min(4)
    };
    let scored = |candidate: &'a str| {
        let lower = candidate.to_lowercase();
        let holds_name = name.len() > 3 && lower.contains(name.as_str());
        if !holds_name && lower.len().abs_diff(name.len()) > allowed || !same_digits(&name, &lower)
        {
            return None;
        }
        let distance = strsim::osa_distance(&name, &lower);
        ((distance <= allowed || holds_name) && !negates(&name, &lower))
            .then_some((distance, candidate))
    };
    let nearest = candidates
        .into_iter()
        .filter(|candidate| candidate.len() <= 2 * LONGEST)
        .filter_map(scored);
    nearest
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
}

/// "unknown … ; did you mean …?", or the list of what is known.
pub fn unknown<'a>(
    what: &str,
    name: &str,
    known: impl IntoIterator<Item = &'a str> + Clone,
) -> String {
    match closest(name, known.clone()) {
        Some(meant) => format!(
            "unknown {what} {}; did you mean {}?",
            quoted(name),
            quoted(meant)
        ),
        None => {
            let known: Vec<&str> = known.into_iter().take(40).collect();
            format!(
                "unknown {what} {}; expected one of: {}",
                quoted(name),
                known.join(", ")
            )
        }
    }
}

/// Appends a count without the formatter, which takes ten times as long.
pub fn push_count(text: &mut String, count: usize) {
    if count >= 10 {
        push_count(text, count / 10);
    }
    text.push(char::from(b'0' + (count % 10) as u8));
}

/// A default name, such as `L2`.
pub fn numbered(start: &str, number: usize) -> String {
    let mut name = String::with_capacity(8);
    name.push_str(start);
    push_count(&mut name, number);
    name
}
