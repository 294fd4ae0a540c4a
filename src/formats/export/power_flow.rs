//! MATPOWER and PSS/E cases: for each circuit a slack bus, an unloaded bus and the exact π between them, in per unit.

use super::{Model, identifier};
use crate::findings::problem::Problem;
use crate::physics::{Complex64, SQRT_3};

const USUAL_BASE: f64 = 100e6;

struct Branch {
    name: String,
    /// The far bus is the next number.
    bus: usize,
    kilovolts: f64,
    series: Complex64,
    /// Of both ends together.
    shunt: Complex64,
    /// MVA; both formats take 0 for no limit.
    rating: f64,
}

/// The base in MVA, and the branches.
fn branches(model: &mut Model) -> Result<(f64, Vec<Branch>), Problem> {
    let power = model.base.map_or(USUAL_BASE, |(power, _)| power);
    let mut branches = Vec::new();
    for (branch, bus) in model.separate_branches()?.iter().zip((1..).step_by(2)) {
        let voltage = model.voltage(branch)?;
        let (series, shunt) = model.exact_pi(branch.impedance.positive, branch.admittance.positive)?;
        let base = voltage * voltage / power;
        let rating = branch.circuit.rating.map_or(0.0, |rating| SQRT_3 * voltage * rating / 1e6);
        branches.push(Branch {
            name: identifier(&branch.name),
            bus,
            kilovolts: voltage / 1e3,
            series: series / base,
            shunt: shunt * base,
            rating,
        });
    }
    Ok((power / 1e6, branches))
}

fn rows(branches: &[Branch], row: impl Fn(&Branch) -> String) -> String {
    branches.iter().map(row).collect()
}

pub fn matpower(model: &mut Model) -> Result<String, Problem> {
    let (base, branches) = branches(model)?;
    // A branch has no conductance, so it goes to the buses, in MW at the rated voltage.
    let buses = rows(&branches, |Branch { bus, kilovolts, shunt, .. }| {
        let row = |number, kind| {
            format!("\t{number}\t{kind}\t0\t0\t{:.9e}\t0\t1\t1\t0\t{kilovolts}\t1\t1.1\t0.9;\n", shunt.re / 2.0 * base)
        };
        row(*bus, 3) + &row(bus + 1, 1)
    });
    let generators = rows(&branches, |Branch { bus, .. }| {
        format!("\t{bus}\t0\t0\t9999\t-9999\t1\t{base}\t1\t9999\t-9999{};\n", "\t0".repeat(11))
    });
    let lines = rows(&branches, |Branch { name, bus, series, shunt, rating, .. }| {
        format!(
            "\t{bus}\t{}\t{:.9e}\t{:.9e}\t{:.9e}\t{rating:.2}\t0\t0\t0\t0\t1\t-360\t360;\t% {name}\n",
            bus + 1,
            series.re,
            series.im,
            shunt.im
        )
    });
    let name = identifier(&model.name);
    let prefix = if name.starts_with(|first: char| first.is_ascii_alphabetic()) { "" } else { "x" };
    Ok(format!(
        "function mpc = {prefix}{name}\n% Exact pi sections at {frequency} Hz.\n{warnings}mpc.version = '2';\nmpc.baseMVA = {base};\n\
         %\tbus_i\ttype\tPd\tQd\tGs\tBs\tarea\tVm\tVa\tbaseKV\tzone\tVmax\tVmin\nmpc.bus = [\n{buses}];\n\
         %\tbus\tPg\tQg\tQmax\tQmin\tVg\tmBase\tstatus\tPmax\tPmin\nmpc.gen = [\n{generators}];\n\
         %\tfbus\ttbus\tr\tx\tb\trateA\trateB\trateC\tratio\tangle\tstatus\tangmin\tangmax\nmpc.branch = [\n{lines}];\n",
        frequency = model.parameters.frequency,
        warnings = model.comments("%"),
    ))
}

/// A RAW file of version 33.
pub fn psse(model: &mut Model) -> Result<String, Problem> {
    const EMPTY_AFTER_BRANCHES: [&str; 13] = [
        "TRANSFORMER",
        "AREA",
        "TWO-TERMINAL DC",
        "VSC DC LINE",
        "IMPEDANCE CORRECTION",
        "MULTI-TERMINAL DC",
        "MULTI-SECTION LINE",
        "ZONE",
        "INTER-AREA TRANSFER",
        "OWNER",
        "FACTS DEVICE",
        "SWITCHED SHUNT",
        "GNE",
    ];
    let ((base, branches), kilometres) = (branches(model)?, model.length()? / 1e3);
    let buses = rows(&branches, |Branch { bus, kilovolts, .. }| {
        let row = |number, kind| format!("{number},'BUS{number}',{kilovolts},{kind},1,1,1,1.0,0.0,1.1,0.9,1.1,0.9\n");
        row(*bus, 3) + &row(bus + 1, 1)
    });
    let generators = rows(&branches, |Branch { bus, .. }| {
        format!("{bus},'1',0.0,0.0,9999.0,-9999.0,1.0,0,{base},0.0,1.0,0.0,0.0,1.0,1,100.0,9999.0,-9999.0,1,1.0\n")
    });
    let lines = rows(&branches, |Branch { name, bus, series, shunt, rating, .. }| {
        let (r, x, b, g) = (series.re, series.im, shunt.im, shunt.re / 2.0);
        format!(
            "{bus},{},'1',{r:.9E},{x:.9E},{b:.9E},{rating:.2},0.0,0.0,{g:.9E},0.0,{g:.9E},0.0,1,1,{kilometres},1,1.0 / {name}\n",
            bus + 1
        )
    });
    let end = |section: &str| format!("0 / END OF {section} DATA\n");
    Ok([
        format!(
            "0,{base},33,0,1,{} / Ohmline\n{}\nExact pi sections; lengths in km\n",
            model.parameters.frequency,
            identifier(&model.name)
        ),
        buses,
        ["BUS", "LOAD", "FIXED SHUNT"].map(end).concat(),
        generators,
        end("GENERATOR"),
        lines,
        end("BRANCH"),
        EMPTY_AFTER_BRANCHES.map(end).concat(),
        "Q\n".into(),
    ]
    .concat())
}
