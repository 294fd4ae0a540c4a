//! The warnings of one request: repeats folded, the gravest first, and a word when the list is cut.

use super::problem::{Code, Finding};

const MAX_LISTED: usize = 100;
const MAX_ALIKE: usize = 5;
const MAX_EXCEEDED_ALIKE: usize = 20;
const FOLDED_START: &str = " (and ";
const FOLDED_END: &str = " more like it)";

/// Warnings that differ only in their indices, names and numbers.
#[derive(Clone)]
struct Kind {
    listed: Vec<Finding>,
    folded: usize,
}

#[derive(Clone, Default)]
pub struct Warnings {
    kinds: Vec<Kind>,
}

/// 0 is the gravest.
fn severity(code: Code) -> u8 {
    match code {
        Code::LimitExceeded => 0,
        Code::CheckOpen | Code::Unusable => 1,
        Code::Caution | Code::Misread | Code::Implausible => 2,
        Code::ModelLimit => 3,
        Code::Incomplete => 4,
        _ => 5,
    }
}

/// Whether two warnings are of one kind, and about the same field of different entries.
fn alike(first: &Finding, second: &Finding) -> bool {
    fn without_indices(pointer: &str) -> impl Iterator<Item = char> {
        pointer
            .chars()
            .filter(|character| !character.is_ascii_digit())
    }
    first.code == second.code
        && first.id == second.id
        && without_indices(&first.pointer).eq(without_indices(&second.pointer))
}

/// Ends a list from which `count` warnings are missing.
pub fn cut_short(count: usize) -> Finding {
    Finding::warning(
        "",
        Code::Incomplete.id("list_cut_short"),
        format!("{count} more warnings, none of them graver, are not listed"),
    )
}

/// Takes the count off a warning that was folded in another list, as that of a branch's part is.
fn take_folded(detail: &mut String) -> usize {
    let counted = detail.strip_suffix(FOLDED_END).and_then(|rest| {
        let (own, count) = rest.rsplit_once(FOLDED_START)?;
        Some((own.len(), count.parse().ok()?))
    });
    let (length, count) = counted.unwrap_or((detail.len(), 0_u32));
    detail.truncate(length);
    count as usize
}

impl Warnings {
    pub fn add(&mut self, mut finding: Finding) {
        let folded = take_folded(&mut finding.detail);
        let Some(kind) = self
            .kinds
            .iter_mut()
            .find(|kind| alike(&kind.listed[0], &finding))
        else {
            return self.kinds.push(Kind {
                listed: vec![finding],
                folded,
            });
        };
        if kind
            .listed
            .iter()
            .any(|other| other.pointer == finding.pointer && other.detail == finding.detail)
        {
            return;
        }
        kind.folded += folded;
        let most = if finding.code == Code::LimitExceeded {
            MAX_EXCEEDED_ALIKE
        } else {
            MAX_ALIKE
        };
        if kind.listed.len() < most {
            kind.listed.push(finding)
        } else {
            kind.folded += 1
        }
    }

    pub fn into_list(self) -> Vec<Finding> {
        let mut list = Vec::new();
        for Kind { mut listed, folded } in self.kinds {
            if folded > 0
                && let Some(last) = listed.last_mut()
            {
                last.detail += &format!("{FOLDED_START}{folded}{FOLDED_END}");
            }
            list.append(&mut listed);
        }
        list.sort_by_key(|finding| severity(finding.code));
        if list.len() > MAX_LISTED {
            let cut = list.split_off(MAX_LISTED - 1);
            list.push(cut_short(cut.len()));
        }
        list
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folded_lists_add_up_when_they_are_joined() {
        let mut joined = Warnings::default();
        for part in 0..2 {
            let mut own = Warnings::default();
            for wire in 0..7 {
                let at = format!("/parts/{part}/{wire}");
                own.add(Finding::warning(
                    at,
                    Code::Implausible.id("low"),
                    "it is low",
                ));
            }
            for warning in own.into_list() {
                joined.add(warning);
            }
        }
        let list = joined.into_list();
        assert_eq!(list.len(), 5);
        assert_eq!(list[4].detail, "it is low (and 9 more like it)");
    }
}
