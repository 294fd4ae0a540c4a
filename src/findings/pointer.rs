//! JSON Pointers that cost nothing until one is written.

use std::fmt::{self, Display, Write};

use super::wording::push_count;

const USUAL_BYTES: usize = 48;

#[derive(Clone, Copy)]
pub enum Pointer<'a> {
    /// A pointer written out, such as `"/circuits"`.
    At(&'a str),
    Key(&'a Pointer<'a>, &'a str),
    Index(&'a Pointer<'a>, usize),
}

impl<'a> Pointer<'a> {
    pub fn key(&'a self, key: &'a str) -> Self {
        Self::Key(self, key)
    }

    pub fn index(&'a self, index: usize) -> Self {
        Self::Index(self, index)
    }

    pub fn text(&self) -> String {
        let mut text = String::with_capacity(USUAL_BYTES);
        self.push_to(&mut text);
        text
    }

    fn push_to(&self, text: &mut String) {
        match self {
            Self::At(written) => text.push_str(written),
            Self::Key(parent, key) => {
                parent.push_to(text);
                text.push('/');
                if key.bytes().any(|byte| matches!(byte, b'~' | b'/')) {
                    text.push_str(&key.replace('~', "~0").replace('/', "~1"));
                } else {
                    text.push_str(key);
                }
            }
            Self::Index(parent, index) => {
                parent.push_to(text);
                text.push('/');
                push_count(text, *index);
            }
        }
    }
}

impl Display for Pointer<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text())
    }
}

/// The text of a pointer, with room for a usual one from the start.
pub fn written(pointer: impl Display) -> String {
    let mut text = String::with_capacity(USUAL_BYTES);
    // Writing to a string cannot fail.
    let _ = write!(text, "{pointer}");
    text
}
