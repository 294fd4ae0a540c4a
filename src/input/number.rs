//! Numbers as people type them.

const GROUPING_SPACES: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\''];

/// Splits text into its leading number and the rest.
pub fn split(text: &str) -> Result<(f64, &str), String> {
    let text = text.trim();
    let unsigned = text.strip_prefix(['-', '+', '−']).unwrap_or(text);
    let sign = if text.starts_with(['-', '−']) { -1.0 } else { 1.0 };
    let digit_follows = |index: usize, character: char| {
        unsigned[index + character.len_utf8()..].starts_with(|next: char| next.is_ascii_digit())
    };
    let ends = |&(index, character): &(usize, char)| match character {
        '0'..='9' | '.' => false,
        ',' => !digit_follows(index, character),
        _ => !(GROUPING_SPACES.contains(&character) && digit_follows(index, character)),
    };
    let mantissa_end = unsigned.char_indices().find(ends).map_or(unsigned.len(), |(index, _)| index);
    let (mantissa, rest) = unsigned.split_at(mantissa_end);
    let exponent_length = rest.strip_prefix(['e', 'E']).map_or(0, |tail| {
        let digits = tail.strip_prefix(['-', '+']).unwrap_or(tail);
        let count = digits.bytes().take_while(u8::is_ascii_digit).count();
        if count == 0 { 0 } else { rest.len() - digits.len() + count }
    });
    let (exponent, rest) = rest.split_at(exponent_length);
    let value = match unsigned[..mantissa_end + exponent_length].parse::<f64>() {
        Ok(value) => value,
        Err(_) => (without_separators(mantissa)? + exponent).parse().map_err(|_| "it does not start with a number")?,
    };
    Ok((sign * value, rest.trim_start()))
}

/// Takes out thousands separators and turns a decimal comma into a point.
fn without_separators(mantissa: &str) -> Result<String, String> {
    let last_mark = mantissa.rfind(['.', ',']).filter(|&at| !mantissa[..at].contains(&mantissa[at..=at]));
    let (whole, fraction) = last_mark.map_or((mantissa, ""), |at| (&mantissa[..at], &mantissa[at + 1..]));
    let mut groups = whole.split(|character: char| !character.is_ascii_digit());
    let first = groups.next().unwrap_or("");
    let leads_groups = (1..=3).contains(&first.len()) && !first.starts_with('0');
    if first == whole && leads_groups && fraction.len() == 3 {
        return Err(format!("the comma is ambiguous; write {whole}{fraction} or {whole}.{fraction}"));
    }
    if first != whole && !(leads_groups && groups.all(|group| group.len() == 3)) {
        return Err("its digits are not grouped in threes; write it without separators".into());
    }
    Ok(whole.chars().filter(char::is_ascii_digit).chain(['.']).chain(fraction.chars()).collect())
}
