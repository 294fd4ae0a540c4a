//! The command `table`.

use std::io::{self, IsTerminal, Write};

use clap::Args;

use super::arguments::{Source, one_of};
use super::{Outcome, hint, print_with_warnings};
use crate::batch::table::{self, Reading};
use crate::budget::job::Job;
use crate::formats::sheet;
use crate::formats::sheet::writer::TableFormat;
use crate::http::settings::WorkLimit;
use crate::output::Units;

#[derive(Args)]
pub struct TableCommand {
    #[command(flatten)]
    pub source: Source,
    /// Print a table to start from
    #[arg(long, conflicts_with = "file")]
    pub template: bool,
    /// The format of the answer [default: xlsx for a workbook, and else csv]
    #[arg(long, value_parser = one_of::<TableFormat>(), ignore_case = true)]
    pub format: Option<TableFormat>,
    /// The units of the results
    #[arg(long, value_parser = one_of::<Units>(), ignore_case = true, default_value = "metric")]
    pub units: Units,
    #[command(flatten)]
    pub reading: ReadingArguments,
    #[command(flatten)]
    pub limit: WorkLimit,
}

/// How a table is to be read.
#[derive(Args)]
pub struct ReadingArguments {
    /// The character set of a CSV file, such as windows-1250 [default: told from the content]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The sheet of a workbook [default: the first visible one with a table]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// Read a table's column as an input, such as Twin=bundle_count or "#3=a_x [ft]"
    #[arg(long, value_name = "TITLE=INPUT")]
    column: Vec<String>,
    /// Give an input to every row of a table that lacks it, such as frequency=50
    #[arg(long, value_name = "INPUT=VALUE")]
    set: Vec<String>,
}

impl From<ReadingArguments> for Reading {
    fn from(arguments: ReadingArguments) -> Self {
        Self {
            source: sheet::Source {
                encoding: arguments.encoding,
                sheet: arguments.sheet,
            },
            columns: arguments.column,
            values: arguments.set,
        }
    }
}

pub fn answer_table(command: TableCommand) -> Outcome {
    if command.template {
        return print_with_warnings(table::TEMPLATE.as_bytes(), &[]);
    }
    let bytes = command.source.read()?;
    // A workbook is no sight for a terminal.
    let for_terminal = io::stdout().is_terminal().then_some(TableFormat::Csv);
    let options = table::Options {
        format: command.format.or(for_terminal),
        units: command.units,
        reading: command.reading.into(),
    };
    let job = Job::new(command.limit.seconds(), None);
    let mut printed = Ok(());
    let mut print = |piece: &[u8]| {
        if printed.is_ok() {
            printed = io::stdout().write_all(piece);
        }
    };
    let answer = table::run(&bytes, &options, Some(&mut print), &job)
        .map_err(|problem| hint::improve(problem, &bytes, "table"))?;
    print_with_warnings(&answer.bytes, &answer.warnings)?;
    printed?;
    if answer.refused_rows == 0 {
        Ok(())
    } else {
        Err("some rows were refused".into())
    }
}
