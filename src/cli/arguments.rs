//! The commands and their options. The doc comments are the help text.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgMatches, Args, CommandFactory, FromArgMatches, Parser, Subcommand};

use super::table::{ReadingArguments, TableCommand};
use crate::drawing::Picture;
use crate::formats::export::Format;
use crate::formats::imported::Neutrals;
use crate::formats::kind::Kind;
use crate::formats::sheet::writer::TableFormat;
use crate::http::settings::{DEFAULT_LISTEN, Effort, Settings, WorkLimit};
use crate::input::Named;
use crate::output::Units;
use crate::studies::Calculation;

const EXAMPLES: &str = "\
Examples:
  ohmline                                    the workbench at 127.0.0.1:8080
  ohmline line line.json                     the answer; JSON when piped
  ohmline earth-fault pipe.json --check      exit with 3 unless all checks pass
  ohmline report line.json > report.html
  ohmline table lines.xlsx > results.xlsx
  ohmline export opendss feeder.dss

With no command it serves; \"ohmline serve --help\" has the server's flags.

Exit status: 0 on success, 1 when input is refused or cannot be read, 2 for a
wrong command line, 3 when --check finds no pass.";

/// Electrical parameters of overhead lines and cables
#[derive(Parser)]
#[command(name = "ohmline", version, args_conflicts_with_subcommands = true)]
#[command(override_usage = "ohmline [COMMAND] [OPTIONS] [FILE]", after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    settings: Settings,
}

/// The command of this process. The server's flags also work without `serve`, but only its help
/// lists them.
pub fn parse() -> Command {
    let parser = Arguments::command().mut_args(|flag| flag.hide(true));
    let arguments = Arguments::from_arg_matches(&parser.get_matches());
    let Arguments { command, settings } = arguments.unwrap_or_else(|error| error.exit());
    command.unwrap_or(Command::Serve(settings))
}

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    Study(StudyCommand),
    /// Write one HTML page with every study that the document asks for
    Report(ReportCommand),
    /// Draw the cross-section, the plan or a study's charts as SVG
    Draw(DrawCommand),
    /// Add sequence values to a spreadsheet with one line type a row
    Table(TableCommand),
    /// Answer NDJSON lines of {"id", "route", "request"} on all cores
    Batch(BatchCommand),
    /// Turn an OpenDSS script or an ATP deck into requests
    #[command(override_usage = "ohmline import [OPTIONS] [opendss|atp] [FILE]")]
    Import(ImportCommand),
    /// Write a document, script, deck or table in a tool's format
    Export(ExportCommand),
    /// Search the conductor catalogue
    Conductors(ConductorsCommand),
    /// List the named metals and insulations
    Materials(Output),
    /// List the named soils
    Soils(Output),
    /// Serve the HTTP API and the workbench
    Serve(Settings),
    /// Print the OpenAPI document
    Openapi,
    /// Exit with 0 if a server answers /health
    Health {
        /// The server's address
        #[arg(long, env = "OHMLINE_LISTEN", value_name = "ADDR", default_value = DEFAULT_LISTEN)]
        listen: String,
    },
}

#[derive(Args)]
pub struct ReportCommand {
    #[command(flatten)]
    pub source: DocumentSource,
    /// Add the textbook steps of an overhead line
    #[arg(long)]
    pub steps: bool,
    /// Add this study, even if the document does not ask for it
    #[arg(long, value_name = "NAME", value_parser = one_of::<Calculation>(), ignore_case = true)]
    pub study: Option<Calculation>,
    /// The date in the title block [default: today, in UTC]
    #[arg(long)]
    pub date: Option<String>,
    /// Who prepared the report [default: a blank to fill in]
    #[arg(long, value_name = "NAME")]
    pub author: Option<String>,
    /// Who checks it [default: a blank to fill in]
    #[arg(long, value_name = "NAME")]
    pub checker: Option<String>,
    #[command(flatten)]
    pub check: Check,
    #[command(flatten)]
    pub limit: WorkLimit,
}

#[derive(Args)]
pub struct DrawCommand {
    /// What to draw
    #[arg(value_parser = one_of::<Picture>(), ignore_case = true)]
    pub picture: Picture,
    /// Of charts and the plan, in pixels [default: 760]
    #[arg(long, value_name = "PIXELS")]
    pub width: Option<u16>,
    #[command(flatten)]
    pub source: DocumentSource,
    #[command(flatten)]
    pub limit: WorkLimit,
}

#[derive(Args)]
pub struct BatchCommand {
    #[command(flatten)]
    pub source: Source,
    /// The parts to keep, for lines that name none
    #[arg(long, value_name = "PARTS", value_delimiter = ',')]
    pub fields: Option<Vec<String>>,
    #[command(flatten)]
    pub effort: Effort,
}

#[derive(Args)]
pub struct ImportCommand {
    /// The script or deck; without one, or with -, standard input
    #[arg(value_name = "FILE", num_args = 0..=2)]
    pub words: Vec<PathBuf>,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub limit: WorkLimit,
}

#[derive(Args)]
pub struct ExportCommand {
    /// The tool or format
    #[arg(value_parser = one_of::<Format>(), ignore_case = true)]
    pub format: Format,
    /// Whether ground wires and neutrals keep their rows [default: eliminate, or what a script
    /// does]
    #[arg(long, value_parser = one_of::<Neutrals>(), ignore_case = true)]
    pub neutrals: Option<Neutrals>,
    #[command(flatten)]
    pub reading: ReadingArguments,
    #[command(flatten)]
    pub source: Source,
    #[command(flatten)]
    pub limit: WorkLimit,
}

#[derive(Args)]
pub struct ConductorsCommand {
    /// Words of a name or a family; without any, every entry
    pub search: Vec<String>,
    /// The units of the result
    #[arg(long, value_parser = one_of::<Units>(), ignore_case = true, default_value = "metric")]
    pub units: Units,
    #[command(flatten)]
    pub output: Output,
}

/// One command for each study.
pub struct StudyCommand {
    pub calculation: Calculation,
    pub options: Calculate,
}

impl FromArgMatches for StudyCommand {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let unknown = || clap::Error::new(clap::error::ErrorKind::InvalidSubcommand);
        let (name, options) = matches.subcommand().ok_or_else(unknown)?;
        Ok(Self {
            calculation: Calculation::parse(name).map_err(|_| unknown())?,
            options: Calculate::from_arg_matches(options)?,
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|command| *self = command)
    }
}

impl Subcommand for StudyCommand {
    fn augment_subcommands(command: clap::Command) -> clap::Command {
        command.subcommands(Calculation::all().map(|calculation| {
            Calculate::augment_args(clap::Command::new(calculation.name()))
                .about(calculation.study().summary())
        }))
    }

    fn augment_subcommands_for_update(command: clap::Command) -> clap::Command {
        Self::augment_subcommands(command)
    }

    fn has_subcommand(name: &str) -> bool {
        Calculation::all().any(|calculation| calculation.name() == name)
    }
}

#[derive(Args)]
pub struct Calculate {
    #[command(flatten)]
    pub source: DocumentSource,
    /// The parts to keep, separated by commas, such as circuits.z1
    #[arg(long, value_name = "PARTS", value_delimiter = ',')]
    pub fields: Option<Vec<String>>,
    /// Print the verdict and the headline, also when piped
    #[arg(long, conflicts_with_all = ["json", "table"])]
    pub summary: bool,
    /// Write the series of the result as a table, one step a row
    #[arg(long, value_name = "FORMAT", value_parser = one_of::<TableFormat>(), ignore_case = true)]
    #[arg(conflicts_with_all = ["json", "table", "summary", "check"])]
    pub series: Option<TableFormat>,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub check: Check,
    #[command(flatten)]
    pub limit: WorkLimit,
}

#[derive(Args)]
pub struct Check {
    /// Exit with 3 unless something is judged and every check passes
    #[arg(long)]
    pub check: bool,
}

#[derive(Args)]
pub struct DocumentSource {
    #[command(flatten)]
    pub source: Source,
    /// A CSV or XLSX table whose columns go into the weather of a line's document
    #[arg(long, value_name = "TABLE")]
    pub weather: Option<PathBuf>,
    /// The sheet of that table's workbook [default: the first visible one with weather]
    #[arg(long, value_name = "NAME", requires = "weather")]
    pub sheet: Option<String>,
}

#[derive(Args)]
pub struct Source {
    /// The input; without one, or with -, standard input
    pub file: Option<PathBuf>,
}

#[derive(Args)]
pub struct Output {
    /// Print JSON, also on a terminal
    #[arg(long, conflicts_with = "table")]
    pub json: bool,
    /// Print every result as tables, also when piped
    #[arg(long)]
    pub table: bool,
}

impl Output {
    pub fn wants_tables(&self) -> bool {
        self.table || !self.json && io::stdout().is_terminal()
    }
}

pub fn one_of<T: Named + Send + Sync>() -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(T::all().map(T::name)).try_map(|name| T::parse(&name))
}

/// The file of `import`, whose format may be named first, as in the endpoint.
pub fn import_source(mut words: Vec<PathBuf>) -> Result<(Option<Kind>, Source), &'static str> {
    let kind = match words.first().map(|word| word.as_os_str()) {
        Some(word) if word.eq_ignore_ascii_case("opendss") => Some(Kind::Opendss),
        Some(word) if word.eq_ignore_ascii_case("atp") => Some(Kind::Atp),
        _ => None,
    };
    if kind.is_some() {
        words.remove(0);
    }
    if words.len() > 1 {
        return Err("import reads one file, in the format opendss or atp");
    }
    Ok((kind, Source { file: words.pop() }))
}
