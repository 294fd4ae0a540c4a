//! Finds a conductor by its name as people type it.
//!
//! A name is first read as a whole, without case, spaces and punctuation, except that a mark
//! between two digits must be one that the entry has. Failing that, its words may be in any order.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::conductors::{self, Entry};

/// No name is nearly so long, in bytes.
const LONGEST: usize = 200;

pub enum Found {
    One(&'static Entry),
    Several(Vec<&'static Entry>),
    Nothing,
}

/// Punctuation between two digits.
#[derive(Clone, Copy)]
struct Mark {
    /// In the letters and digits of its name.
    at: usize,
    decimal: bool,
    /// It may be a thousands separator.
    before_three_digits: bool,
    /// Without it the name is another size: that of 1/0 AWG or of 1.5 mm².
    essential: bool,
}

struct Spelling {
    /// The letters and digits, in lower case.
    key: String,
    marks: Vec<Mark>,
}

impl Spelling {
    fn of(name: &str) -> Self {
        let mut key = String::with_capacity(name.len());
        let mut marks = Vec::new();
        let mut pending = None;
        let mut digits_before = 0;
        for (index, character) in name.char_indices() {
            let character = if character == '²' { '2' } else { character };
            if !character.is_alphanumeric() {
                pending = pending
                    .filter(|mark: &char| !mark.is_whitespace())
                    .or(Some(character));
                continue;
            }
            if let Some(mark) = pending.take()
                && digits_before > 0
                && character.is_ascii_digit()
            {
                let digits_after = name[index..].bytes().take_while(u8::is_ascii_digit).count();
                let decimal = matches!(mark, '.' | ',');
                marks.push(Mark {
                    at: key.len(),
                    decimal,
                    before_three_digits: digits_after == 3
                        && (decimal || mark.is_whitespace() || mark == '\''),
                    essential: digits_before == 1
                        && digits_after == 1
                        && (decimal || character == '0'),
                });
                digits_before = 0;
            }
            digits_before = if character.is_ascii_digit() {
                digits_before + 1
            } else {
                0
            };
            key.extend(character.to_lowercase());
        }
        Self { key, marks }
    }

    fn mark_at(&self, at: usize) -> Option<&Mark> {
        self.marks.iter().find(|mark| mark.at == at)
    }

    /// Whether this typed spelling means an entry's, whose key is the same.
    fn means(&self, own: &Self) -> bool {
        let belongs = |typed: &Mark| match own.mark_at(typed.at) {
            Some(mark) => !mark.essential || mark.decimal || !typed.decimal,
            None => typed.before_three_digits,
        };
        self.marks.iter().all(belongs)
            && own
                .marks
                .iter()
                .all(|mark| !mark.essential || self.mark_at(mark.at).is_some())
    }
}

/// The words and numbers of a name, in their standard spelling. A stranding or a pair of areas is
/// one word.
fn words(name: &str) -> Vec<String> {
    let lower = name
        .to_lowercase()
        .replace(['²'], "2")
        .replace("mm2", " mm ")
        .replace("mm^2", " mm ")
        .replace('#', " no ");
    let characters: Vec<char> = lower.chars().collect();
    let mut spaced = String::with_capacity(lower.len());
    for (index, &character) in characters.iter().enumerate() {
        let before = index
            .checked_sub(1)
            .map_or(' ', |before| characters[before]);
        let between_digits =
            before.is_ascii_digit() && characters.get(index + 1).is_some_and(char::is_ascii_digit);
        match character {
            '.' | ',' if between_digits => spaced.push('.'),
            '/' | '-' if between_digits => spaced.push('/'),
            _ if !character.is_alphanumeric() => spaced.push(' '),
            _ if before.is_alphanumeric()
                && before.is_ascii_digit() != character.is_ascii_digit() =>
            {
                spaced.extend([' ', character])
            }
            _ => spaced.push(character),
        }
    }
    let standard = |word: &str| match word {
        "mcm" | "kcm" => Some("kcmil".into()),
        "no" => Some("awg".into()),
        "copper" => Some("cu".into()),
        "aluminium" | "aluminum" => Some("al".into()),
        "sqmm" => Some("mm".into()),
        "conductor" | "wire" | "wires" | "bare" | "strand" | "strands" | "stranded" | "str"
        | "sq" => None,
        _ => Some(word.strip_suffix(".0").unwrap_or(word).to_string()),
    };
    spaced.split_whitespace().filter_map(standard).collect()
}

struct Index {
    /// The names exactly as listed, which need no reading.
    by_name: foldhash::HashMap<&'static str, &'static Entry>,
    by_key: HashMap<String, Vec<(Spelling, &'static Entry)>>,
    /// The words of each of an entry's names, with those of its family.
    by_words: Vec<(&'static Entry, Vec<String>)>,
}

static INDEX: LazyLock<Index> = LazyLock::new(|| {
    let mut by_key: HashMap<String, Vec<_>> = HashMap::new();
    for entry in conductors::all() {
        for spelling in entry.names().map(Spelling::of) {
            by_key
                .entry(spelling.key.clone())
                .or_default()
                .push((spelling, entry));
        }
    }
    let of_entry = |entry: &'static Entry| {
        (
            entry,
            entry
                .names()
                .chain(entry.descriptions())
                .flat_map(words)
                .collect(),
        )
    };
    let named = conductors::all()
        .iter()
        .flat_map(|entry| entry.names().map(move |name| (name, entry)));
    Index {
        by_name: named.collect(),
        by_key,
        by_words: conductors::all().iter().map(of_entry).collect(),
    }
});

fn by_spelling(name: &str) -> Option<&'static Entry> {
    let typed = Spelling::of(name);
    let meant = INDEX
        .by_key
        .get(&typed.key)?
        .iter()
        .filter(|(own, _)| typed.means(own));
    meant
        .min_by_key(|(own, _)| own.marks.len().abs_diff(typed.marks.len()))
        .map(|(_, entry)| *entry)
}

fn by_words(name: &str) -> Vec<&'static Entry> {
    let typed = words(name);
    // A number alone could be a size of any family, or the count of an entry's wires.
    if !typed
        .iter()
        .any(|word| word.starts_with(char::is_alphabetic))
        && !typed.iter().any(|word| word.contains('/'))
    {
        return Vec::new();
    }
    let fits = |(entry, own): &&(&'static Entry, Vec<String>)| {
        let named = |family: &str| typed.iter().any(|word| word.eq_ignore_ascii_case(family));
        typed.iter().all(|word| own.contains(word))
            && (!entry.borrows_code_word() || named(entry.family))
    };
    INDEX
        .by_words
        .iter()
        .filter(fits)
        .map(|(entry, _)| *entry)
        .collect()
}

/// A code word names its own entry, and not one that has it only in another name: "ACSR Cardinal"
/// is Cardinal, although the Spanish LA 545 is also called so.
fn prefer_own_code_word(name: &str, fitting: &mut Vec<&'static Entry>) {
    if fitting.len() < 2 {
        return;
    }
    let typed = words(name);
    let is_named = |entry: &&Entry| {
        let is_code_word = entry.name.chars().all(char::is_alphabetic);
        is_code_word
            && typed
                .iter()
                .any(|word| word.eq_ignore_ascii_case(entry.name))
    };
    if fitting.iter().any(is_named) {
        fitting.retain(is_named);
    }
}

pub fn find(name: &str) -> Found {
    if name.len() > LONGEST {
        return Found::Nothing;
    }
    if let Some(entry) = INDEX
        .by_name
        .get(name)
        .copied()
        .or_else(|| by_spelling(name))
    {
        return Found::One(entry);
    }
    let mut fitting = by_words(name);
    prefer_own_code_word(name, &mut fitting);
    match fitting {
        fitting if fitting.len() > 1 => Found::Several(fitting),
        fitting => fitting
            .first()
            .map_or(Found::Nothing, |entry| Found::One(entry)),
    }
}

/// The entries whose names or family hold every word of the text; one that the text names comes
/// first.
pub fn search(text: &str) -> Vec<&'static Entry> {
    let typed = words(&text.chars().take(LONGEST).collect::<String>());
    let named = if let Found::One(entry) = find(text) {
        Some(entry)
    } else {
        None
    };
    let matches = |(entry, own): &&(&'static Entry, Vec<String>)| {
        named.is_none_or(|named| named.name != entry.name)
            && typed
                .iter()
                .all(|word| own.iter().any(|other| other.contains(word.as_str())))
    };
    named
        .into_iter()
        .chain(
            INDEX
                .by_words
                .iter()
                .filter(matches)
                .map(|(entry, _)| *entry),
        )
        .collect()
}

/// Up to three names that a slip of the pen could have turned into this one. None has another size.
pub fn nearest(name: &str) -> Vec<&'static str> {
    let typed = Spelling::of(&name.chars().take(40).collect::<String>());
    let digits = |key: &str| key.bytes().filter(u8::is_ascii_digit).collect::<Vec<u8>>();
    let size = digits(&typed.key);
    let allowed = (typed.key.len() / 4).clamp(1, 3);
    let alike = |(own, _): &&(Spelling, &Entry)| {
        own.key.len().abs_diff(typed.key.len()) <= allowed
            && own.marks.len() == typed.marks.len()
            && digits(&own.key) == size
    };
    let spellings = INDEX.by_key.values().flatten().filter(alike);
    let mut scored: Vec<_> = spellings
        .map(|(own, entry)| (strsim::osa_distance(&typed.key, &own.key), entry.name))
        .collect();
    scored.retain(|(distance, _)| *distance <= allowed);
    scored.sort();
    scored.dedup_by_key(|(_, name)| *name);
    scored.into_iter().take(3).map(|(_, name)| name).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(name: &str) -> Vec<&'static str> {
        match find(name) {
            Found::One(entry) => vec![entry.name],
            Found::Several(entries) => entries.iter().map(|entry| entry.name).collect(),
            Found::Nothing => Vec::new(),
        }
    }

    #[test]
    fn every_name_leads_to_its_own_entry() {
        assert!(conductors::all().len() >= 480);
        for entry in conductors::all() {
            for name in entry.names() {
                assert_eq!(found(name), [entry.name], "{name}");
                assert_eq!(
                    found(&format!(" {} ", name.to_uppercase())),
                    [entry.name],
                    "{name}"
                );
            }
        }
    }

    #[test]
    fn a_family_beside_a_code_word_finds_the_same_entry() {
        let is_code_word = |name: &&str| name.chars().all(char::is_alphabetic);
        for entry in conductors::all() {
            let family = match entry.family {
                "ACSR" | "AL1/ST1A" => "ACSR",
                "AAAC" | "AL3" => "AAAC",
                "AAC" => "AAC",
                _ => continue,
            };
            for word in entry.names().filter(is_code_word) {
                assert_eq!(found(&format!("{family} {word}")), [entry.name], "{word}");
                assert_eq!(found(&format!("{word} {family}")), [entry.name], "{word}");
            }
        }
    }

    #[test]
    fn a_mark_between_digits_counts() {
        for (typed, name) in [
            ("Cu 2.5 mm2", "Cu 2.5 mm2"),
            ("cu 2,5mm²", "Cu 2.5 mm2"),
            ("Cu25mm2", "Cu 25 mm2"),
            ("Cu 1-0 AWG", "Cu 1/0 AWG"),
            ("Cu 1,000 kcmil", "Cu 1000 kcmil"),
            ("3364267acsr", "Linnet"),
            ("EHS 38", "EHS 3/8"),
        ] {
            assert_eq!(found(typed), [name], "{typed}");
        }
        for typed in [
            "Cu 15 mm2",
            "Cu 1.6 mm2",
            "Cu 20 AWG",
            "Cu 2.40 mm2",
            "Cu 1-2 AWG",
        ] {
            assert!(
                found(typed).is_empty() && nearest(typed).is_empty(),
                "{typed}"
            );
        }
    }

    #[test]
    fn words_stand_in_any_order() {
        for (typed, name) in [
            ("ACSR Drake", "Drake"),
            ("795 MCM Drake", "Drake"),
            ("Drake 795 kcmil 26/7", "Drake"),
            ("#2 ACSR", "Sparrow"),
            ("ACSR 4/0 AWG", "Penguin"),
            ("240/40 Al/St", "243-AL1/39-ST1A"),
            ("LGJ-400/35", "JL/G1A-400/35"),
            ("ACSS Drake", "Drake/ACSS"),
            ("Drake ACCC", "Drake/ACCC"),
            ("ACSR Zebra", "429-AL1/56-ST1A"),
            ("3/8\" EHS steel", "EHS 3/8"),
        ] {
            assert_eq!(found(typed), [name], "{typed}");
        }
        assert_eq!(found("ACSR 336.4 MCM"), ["Merlin", "Linnet", "Oriole"]);
        assert!(found("ACSR 477 Drake").is_empty());
    }
}
