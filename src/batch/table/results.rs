//! The values that are added to a row, and their columns.

use super::inputs::Input;
use super::layout::Layout;
use crate::findings::problem::Problem;
use crate::formats::sheet::cell::{self, Cell};
use crate::model::line::Circuit;
use crate::model::parameters::Parameters;
use crate::output::{Unit, Units};
use crate::physics::relay::Factors;
use crate::physics::{Unsolvable, sequence};

const SERIES: Unit = Unit::IMPEDANCE_PER_LENGTH;
const CAPACITANCE: Unit = Unit::CAPACITANCE_PER_LENGTH;
const SHUNT: Unit = Unit::ADMITTANCE_PER_LENGTH;

const OF_THREE_PHASES: [(&str, Unit); 18] = [
    ("r1", SERIES),
    ("x1", SERIES),
    ("r0", SERIES),
    ("x0", SERIES),
    ("c1", CAPACITANCE),
    ("c0", CAPACITANCE),
    ("b1", SHUNT),
    ("b0", SHUNT),
    ("r1_total", Unit::IMPEDANCE),
    ("x1_total", Unit::IMPEDANCE),
    ("r0_total", Unit::IMPEDANCE),
    ("x0_total", Unit::IMPEDANCE),
    ("b1_total", Unit::ADMITTANCE),
    ("b0_total", Unit::ADMITTANCE),
    ("k0", Unit::RATIO),
    ("k0_angle", Unit::DEGREES),
    ("re_rl", Unit::RATIO),
    ("xe_xl", Unit::RATIO),
];
const OF_FEWER_PHASES: [(&str, Unit); 6] = [
    ("r_self", SERIES),
    ("x_self", SERIES),
    ("c_self", CAPACITANCE),
    ("r_mutual", SERIES),
    ("x_mutual", SERIES),
    ("c_mutual", CAPACITANCE),
];
const OF_COUPLING: [(&str, Unit); 4] = [
    ("r0m", SERIES),
    ("x0m", SERIES),
    ("r0m_total", Unit::IMPEDANCE),
    ("x0m_total", Unit::IMPEDANCE),
];
const RATING_NAME: &str = "rating";
const RATING: (&str, Unit) = (RATING_NAME, Unit::CURRENT);
const SECOND_CIRCUIT: &str = "circuit2_";
/// The last columns of every answer.
pub const NOTES: [&str; 3] = ["assumptions", "warnings", "error"];

/// Whether a name, as `plain_name` gives it, is that of a result.
pub fn is_result(name: &str) -> bool {
    let name = name.strip_prefix("circuit2").unwrap_or(name);
    let mut results = OF_THREE_PHASES
        .iter()
        .chain(&OF_FEWER_PHASES)
        .chain(&OF_COUPLING);
    results.any(|(own, _)| own.bytes().filter(|&byte| byte != b'_').eq(name.bytes()))
}

/// For each title, whether its column is of an earlier answer.
pub fn of_earlier_answer(header: &[String]) -> Vec<bool> {
    let names: Vec<String> = header.iter().map(|title| cell::plain_name(title)).collect();
    let has_notes = NOTES
        .iter()
        .all(|note| names.iter().any(|name| name == note));
    // The user's own columns of such names stand before ours.
    let start = names.iter().rposition(|name| name == "r1").unwrap_or(0);
    let is_ours = |(position, name): (usize, &String)| {
        let is_value = position >= start && (is_result(name) || name == RATING_NAME && start > 0);
        has_notes && (is_value || NOTES.contains(&name.as_str()))
    };
    names.iter().enumerate().map(is_ours).collect()
}

/// In SI, in the order of `OF_THREE_PHASES`.
fn of_three_phases(parameters: &Parameters, first: usize) -> [Option<f64>; 18] {
    let series = sequence::values(&parameters.impedance, first);
    let shunt = sequence::values(&parameters.admittance, first);
    let omega = parameters.angular_frequency();
    let factors = Factors::new(series);
    let total = |per_length: f64| parameters.length.map(|length| per_length * length);
    // A cable may leave open by which way its zero sequence returns.
    let zero = parameters.return_known.then_some(series.zero);
    let factor = |value: f64| zero.and(Some(value));
    [
        Some(series.positive.re),
        Some(series.positive.im),
        zero.map(|zero| zero.re),
        zero.map(|zero| zero.im),
        Some(shunt.positive.im / omega),
        Some(shunt.zero.im / omega),
        Some(shunt.positive.im),
        Some(shunt.zero.im),
        total(series.positive.re),
        total(series.positive.im),
        zero.and_then(|zero| total(zero.re)),
        zero.and_then(|zero| total(zero.im)),
        total(shunt.positive.im),
        total(shunt.zero.im),
        factor(factors.residual.norm_sqr().sqrt()),
        factor(factors.residual.arg().to_degrees()),
        factor(factors.resistive),
        factor(factors.reactive),
    ]
}

/// The self terms are the means of the two, and the capacitances those of the Maxwell matrix.
fn of_fewer_phases(parameters: &Parameters, circuit: &Circuit) -> [Option<f64>; 6] {
    let omega = parameters.angular_frequency();
    let terms = |row: usize, column: usize| {
        let series = parameters.impedance[(row, column)];
        [
            series.re,
            series.im,
            parameters.admittance[(row, column)].im / omega,
        ]
    };
    let first = circuit.rows.start;
    let last = circuit.rows.end - 1;
    let mut values = [None; 6];
    for term in 0..3 {
        values[term] = Some(0.5 * (terms(first, first)[term] + terms(last, last)[term]));
        values[3 + term] = (last > first).then(|| terms(first, last)[term]);
    }
    values
}

/// The zero-sequence mutual impedance: a third of the sum of the block between two circuits.
fn of_coupling(parameters: &Parameters) -> Option<[Option<f64>; 4]> {
    let [first, second] = &parameters.circuits[..] else {
        return None;
    };
    let block = parameters
        .impedance
        .fixed_view::<3, 3>(first.three_phase()?, second.three_phase()?);
    let mutual = block.sum() / 3.0;
    let total = |per_length: f64| parameters.length.map(|length| per_length * length);
    Some([
        Some(mutual.re),
        Some(mutual.im),
        total(mutual.re),
        total(mutual.im),
    ])
}

/// The columns of results that a table gets.
pub struct Results {
    units: Units,
    has_second_circuit: bool,
    has_cables: bool,
}

impl Results {
    pub fn new(layout: &Layout, units: Units) -> Self {
        Self {
            units,
            has_second_circuit: layout.has_circuit(1),
            has_cables: layout.has(Input::DESIGNATION),
        }
    }

    pub fn titles(&self) -> Vec<String> {
        let title =
            |prefix: &str, &(name, unit): &(&str, Unit)| match self.units.real(unit, 0.0).unit {
                "1" => format!("{prefix}{name}"),
                unit => format!("{prefix}{name} [{unit}]"),
            };
        let of_circuit = || OF_THREE_PHASES.iter().chain(&OF_FEWER_PHASES);
        let mut titles: Vec<String> = of_circuit().map(|column| title("", column)).collect();
        if self.has_second_circuit {
            titles.extend(of_circuit().map(|column| title(SECOND_CIRCUIT, column)));
            titles.extend(OF_COUPLING.iter().map(|column| title("", column)));
        }
        if self.has_cables {
            titles.push(title("", &RATING));
        }
        titles
    }

    fn push<const N: usize>(
        &self,
        columns: &[(&str, Unit); N],
        values: Option<[Option<f64>; N]>,
        cells: &mut Vec<Cell>,
    ) -> Result<(), Problem> {
        for (&(_, unit), value) in columns.iter().zip(values.unwrap_or([None; N])) {
            cells.push(match value {
                Some(value) if value.is_finite() => {
                    Cell::Number(self.units.real(unit, value).value)
                }
                Some(_) => return Err(Unsolvable.into()),
                None => Cell::Missing,
            });
        }
        Ok(())
    }

    fn push_circuit(
        &self,
        parameters: &Parameters,
        index: usize,
        cells: &mut Vec<Cell>,
    ) -> Result<(), Problem> {
        let (three, fewer) = match parameters.circuits.get(index) {
            None => (None, None),
            Some(circuit) => match circuit.three_phase() {
                Some(first) => (Some(of_three_phases(parameters, first)), None),
                None => (None, Some(of_fewer_phases(parameters, circuit))),
            },
        };
        self.push(&OF_THREE_PHASES, three, cells)?;
        self.push(&OF_FEWER_PHASES, fewer, cells)
    }

    /// Adds a cell for each of the `titles`. `rating` is that of a cable.
    pub fn fill(
        &self,
        parameters: &Parameters,
        rating: Option<f64>,
        cells: &mut Vec<Cell>,
    ) -> Result<(), Problem> {
        self.push_circuit(parameters, 0, cells)?;
        if self.has_second_circuit {
            self.push_circuit(parameters, 1, cells)?;
            self.push(&OF_COUPLING, of_coupling(parameters), cells)?;
        }
        if self.has_cables {
            self.push(&[RATING], Some([rating]), cells)?;
        }
        Ok(())
    }
}
