//! An OpenDSS LineCode with the full matrices.

use super::{Model, identifier};
use crate::output::Units;
use crate::physics::matrix::ComplexMatrix;
use crate::physics::{Complex64, MILE};

pub fn write(model: &mut Model) -> String {
    model.warn_of_lost_conductance();
    let parameters = &model.parameters;
    let (unit, metres) = if parameters.units == Units::Imperial { ("mi", MILE) } else { ("km", 1e3) };
    let triangle = |matrix: &ComplexMatrix, part: &dyn Fn(Complex64) -> f64| {
        let row = |row: usize| {
            (0..=row)
                .map(|column| format!("{:.9e}", part(matrix[(row, column)]) * metres + 0.0))
                .collect::<Vec<_>>()
                .join(" ")
        };
        (0..matrix.nrows()).map(row).collect::<Vec<_>>().join(" | ")
    };
    let rating =
        parameters.circuits.iter().try_fold(f64::INFINITY, |lowest, circuit| Some(lowest.min(circuit.rating?)));
    format!(
        "! Rows: {rows}\n{warnings}New LineCode.{name} nphases={phases} basefreq={frequency} units={unit}{rating}\n\
         ~ rmatrix=[{resistance}]\n~ xmatrix=[{reactance}]\n~ cmatrix=[{capacitance}]\n",
        rows = parameters.labels.iter().map(|label| identifier(label)).collect::<Vec<_>>().join(" "),
        warnings = model.comments("!"),
        name = identifier(&model.name),
        phases = parameters.labels.len(),
        frequency = parameters.frequency,
        rating = rating.map_or_else(String::new, |rating| format!(" normamps={rating}")),
        resistance = triangle(&parameters.impedance, &|entry| entry.re),
        reactance = triangle(&parameters.impedance, &|entry| entry.im),
        capacitance = triangle(&parameters.admittance, &|entry| entry.im / parameters.angular_frequency() * 1e9),
    )
}
