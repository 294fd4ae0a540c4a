//! A table with one value a row.

use super::Model;
use crate::findings::problem::Problem;
use crate::output::Unit;
use crate::physics::Complex64;

/// Text that a spreadsheet will not take for a formula, also where it splits cells at semicolons.
fn inert(text: &str) -> String {
    let defuse = |part: &str| {
        if part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) {
            format!("'{part}")
        } else {
            part.into()
        }
    };
    text.split(';').map(defuse).collect::<Vec<_>>().join(";")
}

pub fn write(model: &Model) -> Result<String, Problem> {
    let parameters = &model.parameters;
    let mut rows = vec![["name", "quantity", "row", "column", "value", "unit"].map(String::from)];
    let mut add = |suffix: &str, row: &str, column: &str, impedance: Complex64, admittance: Complex64| {
        for (quantity, unit, value) in [
            ("r", Unit::IMPEDANCE_PER_LENGTH, impedance.re),
            ("x", Unit::IMPEDANCE_PER_LENGTH, impedance.im),
            ("g", Unit::ADMITTANCE_PER_LENGTH, admittance.re),
            ("b", Unit::ADMITTANCE_PER_LENGTH, admittance.im),
            ("c", Unit::CAPACITANCE_PER_LENGTH, admittance.im / parameters.angular_frequency()),
        ] {
            let real = parameters.units.real(unit, value);
            rows.push([
                inert(&model.name),
                format!("{quantity}{suffix}"),
                inert(row),
                inert(column),
                real.value.to_string(),
                real.unit.into(),
            ]);
        }
    };
    for branch in model.branches() {
        add("1", &branch.circuit.name, "", branch.impedance.positive, branch.admittance.positive);
        add("0", &branch.circuit.name, "", branch.impedance.zero, branch.admittance.zero);
    }
    for (row, row_label) in parameters.labels.iter().enumerate() {
        for (column, column_label) in parameters.labels.iter().enumerate() {
            add("", row_label, column_label, parameters.impedance[(row, column)], parameters.admittance[(row, column)]);
        }
    }
    let mut writer = csv::Writer::from_writer(Vec::new());
    rows.iter().try_for_each(|row| writer.write_record(row)).map_err(|_| Problem::panic())?;
    writer.into_inner().ok().and_then(|bytes| String::from_utf8(bytes).ok()).ok_or_else(Problem::panic)
}
