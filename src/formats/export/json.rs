//! pandapower's standard types and power-grid-model's input data.

use serde_json::{Map, Value, json};

use super::{Branch, Format, Model};
use crate::findings::problem::{Code, Problem};
use crate::physics::{Complex64, Unsolvable, sequence, two_port};

/// kA. What pandapower's own converters write for a line without a limit.
const UNLIMITED: f64 = 99_999.0;

/// Standard types by name, for `create_std_types`.
pub fn pandapower(model: &mut Model) -> Result<String, Problem> {
    let omega = model.parameters.angular_frequency();
    let mut types = Map::new();
    for branch in model.separate_branches()? {
        let Branch { impedance, admittance, circuit, .. } = &branch;
        if circuit.rating.is_none() {
            let stand_in = if circuit.current.is_some() { "the document's current" } else { "unlimited" };
            model.report.warn(
                model.field_of(&branch, "rating"),
                Code::Incomplete,
                format!("no rating is known, so max_i_ka is {stand_in}"),
            );
        }
        let values = json!({
            "r_ohm_per_km": impedance.positive.re * 1e3,
            "x_ohm_per_km": impedance.positive.im * 1e3,
            "c_nf_per_km": admittance.positive.im / omega * 1e12,
            "g_us_per_km": admittance.positive.re * 1e9 + 0.0,
            "r0_ohm_per_km": impedance.zero.re * 1e3,
            "x0_ohm_per_km": impedance.zero.im * 1e3,
            "c0_nf_per_km": admittance.zero.im / omega * 1e12,
            "max_i_ka": circuit.rating.or(circuit.current).map_or(UNLIMITED, |rating| rating / 1e3),
            "type": if model.is_cable { "cs" } else { "ol" },
        });
        types.insert(branch.name, values);
    }
    Ok(format!("{:#}\n", Value::from(types)))
}

/// An input data set with two nodes and a line for each circuit, as exact π sections.
pub fn power_grid_model(model: &mut Model) -> Result<String, Problem> {
    let (omega, asymmetric) = (model.parameters.angular_frequency(), model.format == Format::PowerGridModelAsym);
    if asymmetric {
        model.warn_of_lost_conductance();
    }
    let (mut nodes, mut lines) = (Vec::new(), Vec::new());
    for (branch, id) in model.separate_branches()?.iter().zip((1..).step_by(3)) {
        let voltage = model.voltage(branch)?;
        nodes.extend([id, id + 1].map(|id| json!({"id": id, "u_rated": voltage})));
        let mut line = json!({"id": id + 2, "from_node": id, "to_node": id + 1, "from_status": 1, "to_status": 1});
        let positive = model.exact_pi(branch.impedance.positive, branch.admittance.positive)?;
        let mut write = |suffix: &str, series: Complex64| {
            (line[format!("r{suffix}")], line[format!("x{suffix}")]) = (series.re.into(), series.im.into())
        };
        let shunts = if asymmetric {
            let block = |matrix: &crate::physics::matrix::ComplexMatrix| {
                matrix.view_range(branch.circuit.rows.clone(), branch.circuit.rows.clone()).into_owned()
            };
            let pi = two_port::matrix_pi(
                &block(&model.parameters.impedance),
                &block(&model.parameters.admittance),
                model.length()?,
            )?;
            let series = pi.series.ok_or(Unsolvable)?;
            for (suffix, at) in
                [("_aa", (0, 0)), ("_ba", (1, 0)), ("_bb", (1, 1)), ("_ca", (2, 0)), ("_cb", (2, 1)), ("_cc", (2, 2))]
            {
                write(suffix, series[at]);
            }
            if series.iter().any(|entry| entry.re < 0.0 || entry.im <= 0.0) {
                let detail = "a mutual term is negative; power-grid-model solves with it, but its validator refuses it";
                model.report.warn("", Code::ModelLimit, detail);
            }
            // Its validator refuses the negative mutual capacitances that its solver needs, so they go in as c1 and c0.
            let shunt = sequence::values(&pi.shunt_each_end, 0);
            [2.0 * shunt.positive, 2.0 * shunt.zero]
        } else {
            let zero = model.exact_pi(branch.impedance.zero, branch.admittance.zero)?;
            write("1", positive.0);
            write("0", zero.0);
            [positive.1, zero.1]
        };
        for (suffix, shunt) in ["1", "0"].into_iter().zip(shunts) {
            line[format!("c{suffix}")] = (shunt.im / omega).into();
            if !asymmetric {
                line[format!("tan{suffix}")] = (shunt.re / shunt.im).into();
            }
        }
        if let Some(rating) = branch.circuit.rating {
            line["i_n"] = rating.into();
        }
        if line.as_object().is_some_and(|line| line.values().any(Value::is_null)) {
            return Err(Unsolvable.into());
        }
        lines.push(line);
    }
    let data = json!({"node": nodes, (if asymmetric { "asym_line" } else { "line" }): lines});
    Ok(format!("{:#}\n", json!({"version": "1.0", "type": "input", "is_batch": false, "attributes": {}, "data": data})))
}
