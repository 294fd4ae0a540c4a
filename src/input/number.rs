//! Numbers as people type them.

const GROUPING_SPACES: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\''];

/// The powers of ten by which up to 15 digits are divided.
const POWERS: [f64; 16] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
];

/// The number such as `-12.5` that a text starts with, and the rest. `None` for one of more than 15
/// digits. Up to that, the digits and the power of ten are exact, so their quotient is rounded
/// correctly (Clinger, 1990).
#[inline]
pub fn plain(text: &str) -> Option<(f64, &str)> {
    let bytes = text.as_bytes();
    let start = usize::from(bytes.first() == Some(&b'-'));
    let mut digits: u64 = 0;
    let mut end_of_digits = |mut at: usize| {
        while let Some(digit @ b'0'..=b'9') = bytes.get(at) {
            digits = digits
                .wrapping_mul(10)
                .wrapping_add(u64::from(digit - b'0'));
            at += 1;
        }
        at
    };
    let point = end_of_digits(start);
    let (end, decimals) = match bytes.get(point) {
        Some(b'.') => {
            let end = end_of_digits(point + 1);
            (end, end - point - 1)
        }
        _ => (point, 0),
    };
    if !(1..POWERS.len()).contains(&(point - start + decimals)) {
        return None;
    }
    let size = digits as i64 as f64 / POWERS[decimals];
    Some((if start == 0 { size } else { -size }, &text[end..]))
}

/// The whole number that a text starts with, and the rest.
fn whole(text: &str) -> Option<(f64, &str)> {
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    Some((digits.parse().ok()?, rest))
}

/// A proper fraction such as `3/8` or `½`, and the rest.
fn fraction(text: &str) -> Option<(f64, &str)> {
    const SIGNS: [(char, f64); 6] = [
        ('¼', 0.25),
        ('½', 0.5),
        ('¾', 0.75),
        ('⅓', 1.0 / 3.0),
        ('⅔', 2.0 / 3.0),
        ('⅜', 0.375),
    ];
    if let Some(found) = SIGNS
        .iter()
        .find_map(|&(sign, value)| Some((value, text.strip_prefix(sign)?)))
    {
        return Some(found);
    }
    let (numerator, rest) = whole(text)?;
    let (denominator, rest) = whole(rest.strip_prefix(['/', '⁄'])?)?;
    // Other denominators are strandings or pairs of sizes, such as 26/7 or 30/50.
    let usual =
        [2.0, 3.0, 4.0, 8.0, 16.0, 32.0, 64.0].contains(&denominator) && numerator < denominator;
    (usual && !rest.starts_with(['.', ','])).then_some((numerator / denominator, rest))
}

/// As `split`, but it also reads `3/8` and `16 2/3`.
pub fn split_mixed(text: &str) -> Result<(f64, &str), String> {
    let text = text.trim();
    let unsigned = text.strip_prefix(['-', '−']).unwrap_or(text);
    let mixed = || {
        let (whole, rest) = whole(unsigned)?;
        fraction(rest.strip_prefix([' ', '-', '\u{a0}']).unwrap_or(rest))
            .map(|(part, rest)| (whole + part, rest))
    };
    match fraction(unsigned).or_else(mixed) {
        Some((size, rest)) => Ok((
            if unsigned.len() < text.len() {
                -size
            } else {
                size
            },
            rest.trim_start(),
        )),
        None => split(text),
    }
}

/// Feet and inches, as in `40' 6"` or `40 ft 6 1/2 in`, in inches.
pub fn feet_and_inches(text: &str) -> Option<f64> {
    let text = text.trim();
    let unsigned = text.strip_prefix(['-', '−']).unwrap_or(text);
    let (feet, rest) = whole(unsigned)?;
    let rest = ["'", "′", "’", "feet", "ft"]
        .iter()
        .find_map(|mark| rest.trim_start().strip_prefix(mark))?;
    let (inches, unit) = split_mixed(rest.trim_start_matches([' ', '-'])).ok()?;
    let sign = if unsigned.len() < text.len() {
        -1.0
    } else {
        1.0
    };
    let marked = ["\"", "″", "”", "''", "in", "inch", "inches"].contains(&unit);
    (marked && (0.0..12.0).contains(&inches)).then_some(sign * (12.0 * feet + inches))
}

/// The area of an American wire gauge such as `4/0 AWG` or `AWG 2`, in m².
///
/// ASTM B258: the diameters run geometrically from 5 mil at No. 36 to 460 mil at 4/0.
pub fn wire_gauge(text: &str) -> Option<f64> {
    let text = text.trim().to_ascii_lowercase();
    let gauge = text.strip_suffix("awg").or(text.strip_prefix("awg"))?;
    let number = match gauge.trim_matches([' ', '#']) {
        "4/0" | "0000" => -3,
        "3/0" | "000" => -2,
        "2/0" | "00" => -1,
        "1/0" => 0,
        digits => digits.parse().ok().filter(|size| (0..=40).contains(size))?,
    };
    let diameter = 127e-6 * 92_f64.powf(f64::from(36 - number) / 39.0);
    Some(std::f64::consts::FRAC_PI_4 * diameter * diameter)
}

/// The U of a cable's rating U₀/U (U_m), as in `19/33 kV` or `12/20 (24) kV`, and the rest.
pub fn rated_voltage(text: &str) -> Option<(f64, &str)> {
    let (to_earth, rest) = split(text).ok()?;
    let (between_lines, rest) = split(rest.strip_prefix('/')?).ok()?;
    let rest = rest
        .strip_prefix('(')
        .and_then(|inside| inside.split_once(')'))
        .map_or(rest, |(_, rest)| rest);
    (1.1..1.9)
        .contains(&(between_lines / to_earth))
        .then_some((between_lines, rest.trim_start()))
}

/// Splits text into its leading number and the rest.
pub fn split(text: &str) -> Result<(f64, &str), String> {
    let text = text.trim();
    let unsigned = text.strip_prefix(['-', '+', '−']).unwrap_or(text);
    let sign = if text.starts_with(['-', '−']) {
        -1.0
    } else {
        1.0
    };
    let digit_follows = |index: usize, character: char| {
        unsigned[index + character.len_utf8()..].starts_with(|next: char| next.is_ascii_digit())
    };
    let ends = |&(index, character): &(usize, char)| match character {
        '0'..='9' | '.' => false,
        ',' => !digit_follows(index, character),
        _ => !(GROUPING_SPACES.contains(&character) && digit_follows(index, character)),
    };
    let mantissa_end = unsigned
        .char_indices()
        .find(ends)
        .map_or(unsigned.len(), |(index, _)| index);
    let (mantissa, rest) = unsigned.split_at(mantissa_end);
    let exponent_length = rest.strip_prefix(['e', 'E']).map_or(0, |tail| {
        let digits = tail.strip_prefix(['-', '+']).unwrap_or(tail);
        let count = digits.bytes().take_while(u8::is_ascii_digit).count();
        if count == 0 {
            0
        } else {
            rest.len() - digits.len() + count
        }
    });
    let (exponent, rest) = rest.split_at(exponent_length);
    let value = match unsigned[..mantissa_end + exponent_length].parse::<f64>() {
        Ok(value) => value,
        Err(_) => (without_separators(mantissa)? + exponent)
            .parse()
            .map_err(|_| "it does not start with a number")?,
    };
    Ok((sign * value, rest.trim_start()))
}

/// Takes out thousands separators and turns a decimal comma into a point.
fn without_separators(mantissa: &str) -> Result<String, String> {
    let last_mark = mantissa
        .rfind(['.', ','])
        .filter(|&at| !mantissa[..at].contains(&mantissa[at..=at]));
    let (whole, fraction) =
        last_mark.map_or((mantissa, ""), |at| (&mantissa[..at], &mantissa[at + 1..]));
    let mut groups = whole.split(|character: char| !character.is_ascii_digit());
    let first = groups.next().unwrap_or("");
    let leads_groups = (1..=3).contains(&first.len()) && !first.starts_with('0');
    if first == whole && leads_groups && fraction.len() == 3 {
        return Err(format!(
            "the comma is ambiguous; write {whole}{fraction} or {whole}.{fraction}"
        ));
    }
    if first != whole && !(leads_groups && groups.all(|group| group.len() == 3)) {
        return Err("its digits are not grouped in threes; write it without separators".into());
    }
    Ok(whole
        .chars()
        .filter(char::is_ascii_digit)
        .chain(['.'])
        .chain(fraction.chars())
        .collect())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1990),
            failure_persistence: None,
            cases: 5000,
            ..ProptestConfig::default()
        })]

        #[test]
        fn a_plain_number_is_what_the_standard_library_reads(
            text in "-?[0-9]{0,12}[.]?[0-9]{0,12}"
        ) {
            let is_short = text.bytes().filter(u8::is_ascii_digit).count() <= 15;
            let expected = text.parse::<f64>().ok().filter(|_| is_short);
            prop_assert_eq!(plain(&text), expected.map(|value| (value, "")));
        }
    }
}
