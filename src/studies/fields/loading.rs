//! The currents at which exposure is judged: the highest that the document states.

use crate::checks::Gap;
use crate::document::line::LineDocument;
use crate::findings::Findings;
use crate::findings::problem::{Code, WarningKind};
use crate::model::line::{Line, Sources, heating};
use crate::physics::ZERO;
use crate::physics::matrix::Phasors;

const ABOVE_CURRENT: WarningKind = Code::Incomplete.id("field_below_highest_current");

#[derive(Default)]
pub struct Loading {
    /// Given where `load` or `weather.current` is above a circuit's own `current`.
    pub raised: Option<Sources>,
    /// Those currents in words.
    pub cases: Vec<String>,
    /// Why the magnetic field may be higher still.
    pub gaps: Vec<Gap>,
}

impl Loading {
    pub fn new(
        document: &LineDocument,
        line: &Line,
        sources: &Sources,
        findings: &mut Findings,
    ) -> Self {
        let mut loading = Self::default();
        let own_currents = sources.currents.clone();
        let mut currents = own_currents.unwrap_or_else(|| Phasors::zeros(line.excitations.len()));
        let demand = heating::demand(document);
        for (index, circuit) in line.circuits.iter().enumerate() {
            loading.gaps.extend(line.load_gap(demand, index));
            let Some(stated) = line.highest_stated_current(document, index) else {
                continue;
            };
            let sizes = circuit.rows.clone().map(|row| currents[row].norm());
            let own = sizes.fold(0.0, f64::max);
            if !stated.is_above(own) {
                continue;
            }
            for row in circuit.rows.clone() {
                // Without a current of its own, a phase carries one in step with its voltage.
                let voltage = line.excitations[row].voltage.unwrap_or(ZERO);
                if own > 0.0 {
                    currents[row] *= stated.amperes / own;
                } else if voltage != ZERO {
                    currents[row] = voltage * (stated.amperes / voltage.norm());
                }
            }
            let case = format!("{} at {:.0} A", circuit.name, stated.amperes);
            if own > 0.0 {
                let detail = format!(
                    "exposure is judged with {case}, but the other magnetic fields are those of \
                     its current of {own:.0} A"
                );
                findings.warn(&stated.pointer, ABOVE_CURRENT, detail);
            }
            let mut circuits = 0..line.circuits.len();
            let is_alone = circuits.all(|other| other == index || !line.is_live(other));
            if !is_alone && loading.cases.is_empty() {
                let detail = "the fields of circuits partly cancel, so other loads may give more; \
                              give each circuit its highest current";
                loading.gaps.push(Gap::new(&stated.pointer, detail));
            }
            loading.cases.push(case);
        }
        if !loading.cases.is_empty() {
            loading.raised = Some(Sources {
                voltages: sources.voltages.clone(),
                currents: Some(currents),
            });
        }
        loading
    }
}
