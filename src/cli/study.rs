//! The commands that read a document: each study, the report and the drawings.

use std::io::{self, IsTerminal};

use serde_json::Value;

use super::arguments::{Calculate, Check, DocumentSource, DrawCommand, ReportCommand, Source};
use super::{NotPassed, Outcome, hint, print_json, print_with_warnings, terminal, weather};
use crate::budget::job::Job;
use crate::checks::Status;
use crate::findings::problem::Problem;
use crate::formats::series;
use crate::formats::sheet::writer::TableFormat;
use crate::input::{Named, decode};
use crate::studies::Calculation;
use crate::summary::{self, Places, Summary, Verdict};
use crate::{drawing, report};

impl DocumentSource {
    /// Runs `task` on the text of the document. `command` is the one that was typed.
    fn run<T>(
        &self,
        command: &str,
        task: impl FnOnce(&str) -> Result<T, Problem>,
    ) -> Result<T, Box<dyn std::error::Error>> {
        let mut bytes = self.source.read()?;
        if self.weather.is_some() {
            let file = self.weather.clone();
            let table = Source { file }.read()?;
            bytes = weather::with_weather(&bytes, &table, self.sheet.as_deref())?;
        }
        let outcome = decode::text(&bytes).and_then(|text| task(&text));
        Ok(outcome.map_err(|problem| hint::improve(problem, &bytes, command))?)
    }
}

impl Check {
    /// The outcome of a command that has `printed` its result. A reader that has gone, as `head`
    /// does, must not turn a failure into a pass.
    fn conclude(&self, verdict: Option<&Verdict>, printed: Outcome) -> Outcome {
        let reason = match verdict {
            _ if !self.check => return printed,
            Some(verdict) if verdict.status == Status::Pass => return printed,
            Some(verdict) => verdict.text.clone(),
            None => "Nothing was judged, so nothing has passed.".into(),
        };
        Err(NotPassed(reason).into())
    }
}

impl Calculate {
    /// How the result is written for people; `None` for JSON.
    fn text_form(&self) -> Option<fn(&Summary) -> String> {
        let is_seen = !self.output.json && io::stdout().is_terminal();
        if self.summary {
            Some(terminal::brief)
        } else if self.output.table || is_seen && self.fields.is_some() {
            Some(terminal::in_full)
        } else if is_seen {
            Some(terminal::brief)
        } else {
            None
        }
    }
}

pub fn calculate(calculation: Calculation, options: &Calculate) -> Outcome {
    let job = Job::new(options.limit.seconds(), options.fields.clone());
    let name = calculation.name();
    if let Some(format) = options.series {
        if format == TableFormat::Xlsx && io::stdout().is_terminal() {
            return Err("a workbook is no sight for a terminal; add > series.xlsx".into());
        }
        let task = |text: &str| series::write(calculation, text, format, &job);
        let table = options.source.run(name, task)?;
        return print_with_warnings(&table.bytes, &table.warnings);
    }
    if let Some(as_text) = options.text_form() {
        let task = |text: &str| summary::calculate(calculation, text, &job);
        let summary = options.source.run(name, task)?;
        let printed = print_with_warnings(as_text(&summary).as_bytes(), &[]);
        return options.check.conclude(summary.verdict.as_ref(), printed);
    }
    let mut json = Vec::new();
    let task = |text: &str| calculation.write(text, &job, &mut json);
    options.source.run(name, task)?;
    if !options.check.check {
        return print_json(json);
    }
    let verdict = summary::verdict_of_json(&json, &Places::new(calculation, &Value::Null))?;
    options.check.conclude(verdict.as_ref(), print_json(json))
}

pub fn write_report(command: ReportCommand) -> Outcome {
    let job = Job::new(command.limit.seconds(), None);
    let options = report::Options {
        steps: command.steps,
        study: command.study,
        date: command.date,
        author: command.author,
        checker: command.checker,
    };
    let task = |text: &str| report::write(text, &options, &job);
    let page = command.source.run("report", task)?;
    let printed = print_with_warnings(page.html.as_bytes(), &page.warnings);
    command.check.conclude(page.verdict.as_ref(), printed)
}

pub fn draw(command: &DrawCommand) -> Outcome {
    let job = Job::new(command.limit.seconds(), None);
    let task = |text: &str| drawing::draw(command.picture, text, command.width, &job);
    let drawing = command.source.run("draw", task)?;
    print_with_warnings(drawing.svg.as_bytes(), &drawing.warnings)
}
