//! Built-in facts: conductors, materials and soils, in SI.

pub mod conductors;
pub mod materials;

/// A name without case, spaces and punctuation. "1/0" keeps its stroke, since 1/0 AWG is not 10 AWG.
pub fn key(name: &str) -> String {
    let characters: Vec<char> = name.chars().collect();
    let digit_at =
        |index: Option<usize>| index.and_then(|index| characters.get(index)).is_some_and(char::is_ascii_digit);
    let mut key = String::with_capacity(name.len());
    for (index, &character) in characters.iter().enumerate() {
        if character == '²' {
            key.push('2');
        } else if character.is_alphanumeric() {
            key.extend(character.to_lowercase());
        } else if character == '/' && characters.get(index + 1) == Some(&'0') && !digit_at(Some(index + 2)) {
            key.push('/');
        }
    }
    key
}
