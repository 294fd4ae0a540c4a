//! The command line. Every command goes through the same code as its route.

mod arguments;
mod files;
mod table;

use std::io::{self, IsTerminal, Read, Write};
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, TcpStream, ToSocketAddrs};
use std::process::ExitCode;
use std::time::Duration;

use clap::Parser;
use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;

use self::arguments::{Arguments, Calculate, Command, Output, Source, StudyCommand};
use crate::batch;
use crate::findings::job::{Abandoned, Job};
use crate::findings::problem::Finding;
use crate::formats::{export, opendss};
use crate::http::settings::{DEFAULT_BODY_BYTES, Effort};
use crate::input::decode;
use crate::output::json::write_json;
use crate::studies::{Calculation, listings};
use crate::{drawing, http};

type Outcome = Result<(), Box<dyn std::error::Error>>;

/// Runs the `ohmline` command with the process's arguments.
pub fn run_command_line() -> ExitCode {
    let arguments = Arguments::parse();
    match run(arguments.command.unwrap_or(Command::Serve(arguments.settings))) {
        Ok(()) => ExitCode::SUCCESS,
        // The reader of a pipe has seen enough.
        Err(error)
            if error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(error) => {
            error.to_string().lines().for_each(|line| tell("error", line));
            ExitCode::FAILURE
        }
    }
}

fn tell(kind: &str, message: &str) {
    drop(writeln!(io::stderr(), "{kind}: {}", table::printable(message)));
}

fn run(command: Command) -> Outcome {
    match command {
        Command::Serve(settings) => Ok(http::server::serve(settings)?),
        Command::Study(StudyCommand(calculation, options)) => calculate(calculation, options),
        Command::Batch { source, fields, effort } => run_batch(&source, fields, &effort),
        Command::Import { words, output, limit } => {
            let source = arguments::import_source(words)?;
            let imported = opendss::import(
                &source.script_name(),
                &source.read()?,
                Some(&files::load_script),
                &Job::new(limit.seconds(), None),
            )?;
            show(&imported, &output)
        }
        Command::Export { format, source, limit } => {
            let file = export::export(format, &decode::text(&source.read()?)?, &Job::new(limit.seconds(), None))?;
            print_with_warnings(&file.text, &file.warnings)
        }
        Command::Draw { picture, source, limit } => {
            let drawing = drawing::draw(picture, &decode::text(&source.read()?)?, &Job::new(limit.seconds(), None))?;
            print_with_warnings(&drawing.svg, &drawing.warnings)
        }
        Command::Conductors { search, units, output } => show(&listings::search(&search.join(" "), units), &output),
        Command::Materials(output) => show(&listings::materials(), &output),
        Command::Soils(output) => show(&listings::soils(), &output),
        Command::Openapi => Ok(writeln!(io::stdout(), "{:#}", http::openapi::document())?),
        Command::Health { listen } => health(&listen),
    }
}

fn calculate(calculation: Calculation, Calculate { source, fields, output, limit }: Calculate) -> Outcome {
    let mut response = Vec::new();
    calculation.write(&decode::text(&source.read()?)?, &Job::new(limit.seconds(), fields), &mut response)?;
    print(response, &output)
}

fn show(response: &impl Serialize, output: &Output) -> Outcome {
    let mut json = Vec::new();
    write_json(response, &mut json)?;
    print(json, output)
}

fn print(mut json: Vec<u8>, output: &Output) -> Outcome {
    if output.table || !output.json && io::stdout().is_terminal() {
        return Ok(io::stdout().write_all(table::render(&serde_json::from_slice(&json)?).as_bytes())?);
    }
    json.push(b'\n');
    Ok(io::stdout().write_all(&json)?)
}

fn print_with_warnings(text: &str, warnings: &[Finding]) -> Outcome {
    warnings.iter().for_each(|warning| tell("warning", &warning.to_string()));
    Ok(io::stdout().write_all(text.as_bytes())?)
}

fn run_batch(source: &Source, fields: Option<Vec<String>>, effort: &Effort) -> Outcome {
    let (input, size) = source.open()?;
    // The bar shows only on a terminal, and not among the answers.
    let bar = match size {
        _ if io::stdout().is_terminal() => ProgressBar::hidden(),
        Some(size) => ProgressBar::new(size)
            .with_style(ProgressStyle::with_template("{wide_bar} {percent:>3}% {bytes_per_sec}, {eta} left")?),
        None => ProgressBar::no_length()
            .with_style(ProgressStyle::with_template("{spinner} {bytes} read, {bytes_per_sec}")?),
    };
    let settings = batch::Settings {
        workers: effort.workers(),
        work_seconds: effort.limit.seconds(),
        line_bytes: DEFAULT_BODY_BYTES,
        fields,
        abandoned: Abandoned::default(),
    };
    let tally = batch::run(bar.wrap_read(input), io::stdout().lock(), &settings);
    bar.finish_and_clear();
    match tally? {
        batch::Tally { refused: 0, .. } => Ok(()),
        batch::Tally { answered, refused } => {
            Err(format!("{refused} of {} lines were refused; see their answers", answered + refused).into())
        }
    }
}

fn health(listen: &str) -> Outcome {
    const PATIENCE: Duration = Duration::from_secs(3);
    let mut address = listen.to_socket_addrs()?.next().ok_or("the address names no host")?;
    if address.ip().is_unspecified() {
        address.set_ip(if matches!(address, SocketAddr::V4(_)) {
            Ipv4Addr::LOCALHOST.into()
        } else {
            Ipv6Addr::LOCALHOST.into()
        });
    }
    let mut stream =
        TcpStream::connect_timeout(&address, PATIENCE).map_err(|error| format!("cannot reach {address}: {error}"))?;
    stream.set_read_timeout(Some(PATIENCE))?;
    stream.write_all(b"GET /health HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n")?;
    let mut status = [0; 12];
    stream.read_exact(&mut status)?;
    if &status == b"HTTP/1.1 200" { Ok(()) } else { Err(format!("{address} is not healthy").into()) }
}
