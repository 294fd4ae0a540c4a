//! The checks under load.

use super::corrosion::Corrosion;
use super::switches::Switches;
use crate::checks::Assessment;
use crate::findings::Findings;
use crate::studies::corridor::verdicts::Verdicts;

/// `rises` are the checks of the towers and the stations, which follow the touch voltages.
pub fn assess_all(
    verdicts: &Verdicts,
    switches: &Switches,
    rises: Vec<Assessment>,
    findings: &mut Findings,
) -> Vec<Assessment> {
    let mut checks = verdicts.assess_touch_voltages(findings);
    checks.extend(rises);
    for index in 0..verdicts.corridor.pipelines.len() {
        let corrosion = Corrosion::assess(verdicts, index, findings);
        checks.extend([corrosion.voltage, corrosion.density]);
    }
    for index in 0..verdicts.corridor.earthings.len() {
        checks.extend(verdicts.assess_earthing_current(index));
        checks.extend(switches.assess(verdicts, index));
    }
    checks
}
