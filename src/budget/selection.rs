//! The parts of a response that a caller wants, as dotted paths such as `circuits.z1`.

/// A tree of names. A path goes through lists, and one that ends selects everything below it.
#[derive(Debug, Default, PartialEq)]
pub struct Selection {
    parts: Vec<(String, Selection)>,
}

impl Selection {
    pub fn of(paths: &[String]) -> Self {
        let mut selection = Self::default();
        for path in paths {
            let is_covered = paths.iter().any(|other| lies_below(path, other));
            if !is_covered {
                selection.insert(path);
            }
        }
        selection
    }

    fn insert(&mut self, path: &str) {
        let mut node = self;
        for name in path.split('.') {
            let known = node.parts.iter().position(|(other, _)| other == name);
            let index = known.unwrap_or_else(|| {
                node.parts.push((name.into(), Self::default()));
                node.parts.len() - 1
            });
            node = &mut node.parts[index].1;
        }
    }

    /// What is selected of the part with this name; `None` if nothing is.
    #[inline]
    pub fn part(&self, name: &str) -> Option<&Self> {
        // Names such as `z1` and `c0` are of one length, and their ends tell them apart sooner.
        let last = name.as_bytes().last();
        let is_same = |other: &str| other.as_bytes().last() == last && other == name;
        let found = self.parts.iter().find(|(other, _)| is_same(other));
        found.map(|(_, below)| below)
    }

    /// Whether a path ends here, so that everything below is selected.
    pub fn is_whole(&self) -> bool {
        self.parts.is_empty()
    }

    /// Whether anything at or below a dotted path is selected.
    pub fn wants(&self, path: &str) -> bool {
        for (name, below) in &self.parts {
            let after = path.as_bytes().get(name.len());
            // The two ends tell most names apart without a comparison of the whole.
            let may_be_it = matches!(after, None | Some(b'.'))
                && path.as_bytes().get(name.len().wrapping_sub(1)) == name.as_bytes().last();
            if may_be_it && path.starts_with(name.as_str()) {
                return after.is_none() || below.is_whole() || below.wants(&path[name.len() + 1..]);
            }
        }
        false
    }
}

fn lies_below(path: &str, other: &str) -> bool {
    let rest = path.strip_prefix(other);
    rest.is_some_and(|rest| rest.starts_with('.'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_wants_what_lies_above_and_below_it() {
        let selection = Selection::of(&["circuits.relay".into(), "impedance".into()]);
        for path in [
            "circuits",
            "circuits.relay",
            "circuits.relay.k0",
            "impedance.re",
        ] {
            assert!(selection.wants(path), "{path}");
        }
        for path in ["circuits.z1", "circuit", "impedances", "relay"] {
            assert!(!selection.wants(path), "{path}");
        }
    }

    #[test]
    fn the_wider_of_two_paths_wins_in_either_order() {
        let wide = Selection::of(&["circuits".into()]);
        assert_eq!(
            Selection::of(&["circuits".into(), "circuits.z1".into()]),
            wide
        );
        assert_eq!(
            Selection::of(&["circuits.z1".into(), "circuits".into()]),
            wide
        );
    }
}
