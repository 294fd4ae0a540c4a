//! Reads OpenDSS scripts: text → statements → objects → requests.

mod arithmetic;
mod interpreter;
mod objects;
mod requests;
mod syntax;

use std::borrow::Cow;
use std::rc::Rc;

use serde::Serialize;
use utoipa::ToSchema;

use crate::findings::job::{Job, Work};
use crate::findings::problem::{Code, Finding, Problem};
use crate::input::decode;
use interpreter::Interpreter;

/// A script, and a name for it that is the same however it is reached.
pub struct Script {
    pub name: String,
    pub bytes: Vec<u8>,
}

/// Fetches the target of a `Redirect`, given the name of the script that holds it.
pub type Loader<'a> = &'a dyn Fn(&str, &str) -> Result<Script, String>;

/// The lines and cables of a script.
#[derive(Serialize, ToSchema)]
pub struct Imported {
    /// One entry for each geometry, and for each Line that carries a spacing or its own earth.
    lines: Vec<ImportedLine>,
    /// What was skipped or changed, and what OpenDSS would misread; each with its line number.
    warnings: Vec<Finding>,
}

/// A request that is ready to send.
#[derive(Serialize, ToSchema)]
struct ImportedLine {
    /// The name of the geometry or Line.
    name: String,
    /// `/line` or `/cable`. An overhead document works on every overhead route.
    route: &'static str,
    /// The document.
    #[schema(value_type = Object)]
    request: serde_json::Value,
}

/// Where something stands in a script.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
struct Place {
    /// `None` in the first script.
    file: Option<Rc<str>>,
    line: usize,
}

impl Place {
    fn finding(&self, code: Code, detail: impl std::fmt::Display) -> Finding {
        let file = self.file.as_ref().map_or_else(String::new, |file| format!(" of {file}"));
        Finding { line: Some(self.line), ..Finding::new("", code, format!("line {}{file}: {detail}", self.line)) }
    }
}

/// Each finding once, up to a number that can still be read.
#[derive(Default)]
struct Findings(Vec<Finding>);

impl Findings {
    const MOST: usize = 1000;

    fn add(&mut self, finding: Finding) {
        if self.0.len() == Self::MOST {
            self.0.push(Finding::new("", Code::Incomplete, "there are more findings than are listed"));
        } else if self.0.len() < Self::MOST
            && !self.0.iter().any(|other| other.line == finding.line && other.detail == finding.detail)
        {
            self.0.push(finding);
        }
    }
}

/// UTF-8 or UTF-16; anything else is taken as Windows-1252, in which OpenDSS's own editor saves.
fn text(bytes: &[u8]) -> Cow<'_, str> {
    decode::text(bytes).unwrap_or_else(|_| encoding_rs::WINDOWS_1252.decode(bytes).0)
}

/// Without a `loader`, a `Redirect` is only warned of.
pub fn import(name: &str, script: &[u8], loader: Option<Loader>, job: &Job) -> Result<Imported, Problem> {
    job.admit(Work::steps(script.len(), 100.0), "")?;
    let mut interpreter = Interpreter::new(loader, job);
    interpreter.run(name, &text(script))?;
    let Interpreter { objects, mut findings, missed_scripts, .. } = interpreter;
    let wanted = requests::wanted(&objects);
    job.admit(wanted.iter().map(requests::Wanted::work).sum(), "")?;

    let mut lines = Vec::new();
    for each in &wanted {
        job.proceed()?;
        match each.request(&objects, &mut findings) {
            Ok(line) => lines.push(line),
            Err((place, cause)) => {
                findings.add(place.finding(Code::Unusable, format_args!("{} is left out: {cause}", each.title())))
            }
        }
    }
    let unusable = |finding: &Finding| finding.code == Code::Unusable;
    if lines.is_empty() && !missed_scripts && findings.0.iter().any(unusable) {
        return Err(Problem::of(findings.0.into_iter().filter(unusable).collect()));
    }
    if wanted.is_empty() {
        findings.add(Finding::new("", Code::Incomplete, "the script has no LineGeometry, and no Line with a spacing"));
    }
    Ok(Imported { lines, warnings: findings.0 })
}
