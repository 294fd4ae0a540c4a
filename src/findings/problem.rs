//! Refusals and warnings, and the one table of their codes.

use std::fmt::{self, Display};

use serde::Serialize;
use utoipa::ToSchema;

macro_rules! codes {
    ($($variant:ident $name:literal $status:literal $meaning:literal,)*) => {
        /// What kind of fault or warning it is. New codes may be added.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, ToSchema)]
        pub enum Code {
            $(#[doc = $meaning] #[serde(rename = $name)] $variant,)*
        }

        impl Code {
            /// Every code with its meaning.
            pub const ALL: &[(Code, &str)] = &[$((Self::$variant, $meaning),)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// The HTTP status of a refusal with this code; 200 for those that are only ever
            /// warnings.
            pub fn status(self) -> u16 {
                match self {
                    $(Self::$variant => $status,)*
                }
            }
        }
    };
}

codes! {
    NotJson "not_json" 400 "The body is not JSON.",
    Unreadable "unreadable" 400 "The body or the address cannot be read.",
    NotFound "not_found" 404 "There is no such route, format or catalogue entry.",
    MethodNotAllowed "method_not_allowed" 405 "The route takes another method.",
    NotAcceptable "not_acceptable" 406 "The client accepts no encoding that the server has.",
    Timeout "timeout" 408 "The client was too slow, or has gone.",
    TooLarge "too_large" 413 "The body is past its limit.",
    UnsupportedEncoding "unsupported_encoding" 415 "The body is compressed with something other \
        than gzip.",
    UnknownField "unknown_field" 422 "The field is not part of the document.",
    DuplicateField "duplicate_field" 422 "The field or name appears twice.",
    MissingField "missing_field" 422 "A field that the route needs is not there.",
    WrongType "wrong_type" 422 "The value has the wrong JSON type.",
    BadQuantity "bad_quantity" 422 "The number or its unit cannot be read, is ambiguous or is of \
        the wrong kind.",
    UnknownName "unknown_name" 422 "No option, conductor or label has this name.",
    OutOfRange "out_of_range" 422 "The value is impossible, or outside the range of the methods.",
    Conflict "conflict" 422 "Two values contradict each other.",
    ImpossibleGeometry "impossible_geometry" 422 "Things overlap, touch the ground or do not fit.",
    TooMany "too_many" 422 "A count is past its limit.",
    TooMuchWork "too_much_work" 422 "The counts together ask for more work or output than one \
        request may have.",
    NotComputable "not_computable" 422 "The equations have no finite solution for these values.",
    Unusable "unusable" 422 "A part of an imported file or a table cannot be used.",
    Internal "internal" 500 "A fault of the server.",
    Overloaded "overloaded" 503 "The server is busy or is stopping; try again.",
    Implausible "implausible" 200 "The value is possible, but looks like a mistake.",
    ModelLimit "model_limit" 200 "The model is doubtful for this input.",
    Ignored "ignored" 200 "The value has no effect here.",
    Incomplete "incomplete" 200 "Something is left out of the result for lack of input.",
    LimitExceeded "limit_exceeded" 200 "A safety, exposure or corona limit is exceeded.",
    CheckOpen "check_open" 200 "A check is neither passed nor failed; the detail says what would \
        settle it.",
    Caution "caution" 200 "Safe as described, but a foreseeable step makes it dangerous.",
    Misread "misread" 200 "OpenDSS reads this differently from what the script seems to mean.",
}

/// A kind of warning. Its id is stable, and repeats are folded by it.
#[derive(Debug, Clone, Copy)]
pub struct WarningKind {
    code: Code,
    id: &'static str,
}

impl Code {
    /// A kind of warning with this code.
    pub const fn id(self, id: &'static str) -> WarningKind {
        WarningKind { code: self, id }
    }
}

/// One fault or warning.
#[derive(Debug, Clone, Serialize, ToSchema)]
pub struct Finding {
    /// JSON Pointer to the value; for a missing one, to where it belongs.
    pub pointer: String,
    /// What kind of fault or warning it is.
    pub code: Code,
    /// Which warning it is, such as `unusual_value`, or the id of a check. Ids are stable, and new
    /// ones may be added.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<&'static str>,
    /// What is wrong, and what to do.
    pub detail: String,
    /// The line of an imported script, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
}

impl Finding {
    #[cold]
    pub fn warning(pointer: impl Display, kind: WarningKind, detail: impl Display) -> Self {
        Self {
            id: Some(kind.id),
            ..Self::new(pointer, kind.code, detail)
        }
    }

    #[cold]
    pub fn new(pointer: impl Display, code: Code, detail: impl Display) -> Self {
        Self {
            pointer: pointer.to_string(),
            code,
            id: None,
            detail: detail.to_string(),
            line: None,
        }
    }
}

/// A refusal. It serializes as RFC 9457 problem details.
#[derive(Debug, Clone, Serialize, ToSchema)]
pub struct Problem {
    /// Always `about:blank`: the codes in `errors` tell the kind.
    #[serde(rename = "type")]
    kind: &'static str,
    /// The name of the HTTP status.
    title: &'static str,
    /// The HTTP status.
    status: u16,
    /// The first error, in words.
    detail: String,
    /// Every fault that was found.
    pub(crate) errors: Vec<Finding>,
}

impl Problem {
    #[cold]
    pub(crate) fn new(pointer: impl Display, code: Code, detail: impl Display) -> Self {
        Self::of(vec![Finding::new(pointer, code, detail)])
    }

    /// `errors` must not be empty.
    #[cold]
    pub(crate) fn of(errors: Vec<Finding>) -> Self {
        let status = errors[0].code.status();
        let title = match status {
            400 => "Bad Request",
            404 => "Not Found",
            405 => "Method Not Allowed",
            406 => "Not Acceptable",
            408 => "Request Timeout",
            413 => "Content Too Large",
            415 => "Unsupported Media Type",
            500 => "Internal Server Error",
            503 => "Service Unavailable",
            _ => "Unprocessable Content",
        };
        Self {
            kind: "about:blank",
            title,
            status,
            detail: errors[0].detail.clone(),
            errors,
        }
    }

    pub(crate) fn panic() -> Self {
        Self::new(
            "",
            Code::Internal,
            "the calculation failed through a fault of the program",
        )
    }

    /// The HTTP status that the service answers with.
    pub fn status(&self) -> u16 {
        self.status
    }

    /// Every fault that was found; there is at least one.
    ///
    /// ```
    /// let problem = ohmline::Calculation::Line.run(r#"{"frequency": "50 m"}"#).unwrap_err();
    /// let error = problem.errors().next().unwrap();
    /// assert_eq!(error.pointer(), "/frequency");
    /// assert_eq!(error.code(), "bad_quantity");
    /// assert!(error.detail().contains("measures length"));
    /// ```
    pub fn errors(&self) -> impl ExactSizeIterator<Item = InputError<'_>> {
        self.errors.iter().map(InputError)
    }
}

/// One fault of a refused input, as in the `errors` of the service's problem documents.
#[derive(Debug, Clone, Copy)]
pub struct InputError<'a>(&'a Finding);

impl<'a> InputError<'a> {
    /// The JSON Pointer to the value; for a missing one, to where it belongs.
    pub fn pointer(self) -> &'a str {
        &self.0.pointer
    }

    /// What kind of fault it is, such as `out_of_range`. New codes may be added.
    pub fn code(self) -> &'static str {
        self.0.code.name()
    }

    /// What is wrong, and what to do. The wording may change.
    pub fn detail(self) -> &'a str {
        &self.0.detail
    }

    /// The line of an imported script, from 1.
    pub fn line(self) -> Option<usize> {
        self.0.line
    }
}

impl From<crate::physics::Unsolvable> for Problem {
    fn from(_: crate::physics::Unsolvable) -> Self {
        Self::new(
            "",
            Code::NotComputable,
            "the equations have no finite solution; look for an extreme value or a wrong unit",
        )
    }
}

/// A value that the program should have had by now. It is never the input's fault.
#[derive(Debug, Clone, Copy)]
pub struct Missing(pub &'static str);

impl From<Missing> for Problem {
    fn from(Missing(what): Missing) -> Self {
        Self::new(
            "",
            Code::Internal,
            format_args!("{what} is missing through a fault of the program"),
        )
    }
}

impl Display for Finding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let separator = if self.pointer.is_empty() { "" } else { ": " };
        write!(formatter, "{}{separator}{}", self.pointer, self.detail)
    }
}

impl Display for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.errors.iter().map(Finding::to_string).collect();
        formatter.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for Problem {}
