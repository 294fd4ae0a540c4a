//! What the charts of each calculation show.

use super::Drawing;
use super::chart::{self, Axes, Curve, Panel, Stroke};
use crate::document::AnyDocument;
use crate::document::line::LineDocument;
use crate::findings::job::Job;
use crate::findings::problem::{Code, Problem};
use crate::findings::wording::short;
use crate::output::{Complex, Real, Series};
use crate::physics::Unsolvable;
use crate::studies::fields::exposure::{Comparison, Exposure};
use crate::studies::induced_voltage::Victim;
use crate::studies::sweep::{SweepCircuit, SweepMode, SweepPoint};
use crate::studies::{earthing_study, fields, induced_voltage, sweep};

const LIMIT_COLOUR: usize = 6;

fn panel(x_title: String, y_title: String, axes: Axes, curves: Vec<Curve>) -> Panel {
    Panel { x_title, y_title, axes, curves, marks: Vec::new(), notes: Vec::new() }
}

fn curve(label: &str, colour: usize, x: &Series, y: &Series) -> Curve {
    Curve {
        label: label.into(),
        colour,
        stroke: Stroke::Solid,
        points: x.values.iter().copied().zip(y.values.iter().copied()).collect(),
    }
}

fn level(label: String, colour: usize, x: &Series, value: f64) -> Curve {
    let ends = [x.values.first(), x.values.last()].into_iter().flatten();
    Curve { label, colour, stroke: Stroke::Dashed, points: ends.map(|&x| (x, value)).collect() }
}

pub fn phasors(document: &LineDocument, job: &Job) -> Result<Drawing, Problem> {
    let response = induced_voltage::calculate(document, job)?;
    let victims = response.victims.ok_or(Unsolvable)?;
    let diagram = |what: &str, phasor: fn(&Victim) -> Option<Complex>| {
        let unit = phasor(victims.first()?)?.unit;
        let arrow = |(colour, victim): (usize, &Victim)| {
            let Complex { re, im, magnitude, angle_deg, .. } = phasor(victim)?;
            let label = format!("{} {} ∠{angle_deg:.0}°", victim.label, short(magnitude));
            Some(Curve { label, colour, stroke: Stroke::Phasor, points: vec![(0.0, 0.0), (re, im)] })
        };
        let curves = victims.iter().enumerate().filter_map(arrow).collect();
        Some(panel(format!("{what}, real part ({unit})"), format!("imaginary part ({unit})"), Axes::Square, curves))
    };
    let panels = [
        diagram("capacitive voltage", |victim| Some(victim.capacitive.as_ref()?.voltage)),
        diagram("inductive emf", |victim| Some(victim.inductive.as_ref()?.emf)),
    ];
    let svg = chart::stack("Induced voltages", &panels.into_iter().flatten().collect::<Vec<_>>())?;
    Ok(Drawing { svg, warnings: response.warnings })
}

pub fn along_the_line(mut document: LineDocument, job: &Job) -> Result<Drawing, Problem> {
    document.points.get_or_insert(crate::input::Count(401));
    let response = earthing_study::calculate(&document, job)?;
    let (Some(distance), Some(victims), Some(earthings), Some(limit)) =
        (response.distance, response.victims, response.earthing, response.touch_voltage_limit)
    else {
        return Err(Unsolvable.into());
    };
    let mut marks: Vec<(f64, String)> = earthings
        .iter()
        .map(|earthing| (earthing.at.value, earthing.name.clone().unwrap_or_else(|| "earthing".into())))
        .collect();
    marks.sort_by(|left, right| left.0.total_cmp(&right.0));
    // Volts read better than thousandths of a kilovolt.
    let factor = if victims[0].voltage.unit == "kV" { 1e3 } else { 1.0 };
    let volts =
        |series: &Series| Series { unit: "V", values: series.values.iter().map(|value| value * factor).collect() };
    let mut voltages: Vec<Curve> = victims
        .iter()
        .enumerate()
        .map(|(colour, victim)| curve(&victim.label, colour, &distance, &volts(&victim.voltage)))
        .collect();
    voltages.push(level(format!("touch limit {} V", short(limit.value)), LIMIT_COLOUR, &distance, limit.value));
    let currents = victims
        .iter()
        .enumerate()
        .map(|(colour, victim)| curve(&victim.label, colour, &distance, &victim.current))
        .collect();
    let along = |title: &str, curves| Panel {
        marks: marks.clone(),
        ..panel(format!("distance ({})", distance.unit), title.into(), Axes::Linear, curves)
    };
    let svg = chart::stack(
        "Voltage and current along the line",
        &[along("voltage to earth (V)", voltages), along("current (A)", currents)],
    )?;
    Ok(Drawing { svg, warnings: response.warnings })
}

pub fn field_profiles(document: &LineDocument, job: &Job) -> Result<Drawing, Problem> {
    let response = fields::calculate(document, job)?;
    let x = response.x.ok_or_else(|| Problem::new("/profile", Code::MissingField, "the drawing shows the profile"))?;
    let exposure = response.exposure.unwrap_or_default();
    let profile = |what: &str, values: Option<Series>, compared: fn(&Exposure) -> Option<&Comparison>| {
        let values = values?;
        let peak = values.values.iter().copied().fold(0.0, f64::max);
        let mut panel = panel(
            format!("x ({})", x.unit),
            format!("{what} ({})", values.unit),
            Axes::Linear,
            vec![curve("resultant", 0, &x, &values)],
        );
        // Guidelines with the same level share a line. One far above the field would flatten it, and is only named.
        let mut levels: Vec<(f64, Vec<&str>)> = Vec::new();
        for (name, limit) in exposure.iter().filter_map(|each| Some((each.name, compared(each)?.limit.value))) {
            match levels.iter_mut().find(|(other, _)| *other == limit) {
                Some((_, names)) => names.push(name),
                None => levels.push((limit, vec![name])),
            }
        }
        levels.sort_by(|left, right| left.0.total_cmp(&right.0));
        for (index, (limit, names)) in levels.into_iter().enumerate() {
            let shared = names[0]
                .rsplit('_')
                .next()
                .filter(|group| names.len() > 1 && names.iter().all(|name| name.ends_with(group)));
            let name = shared.map_or_else(|| names.join(", "), |group| format!("icnirp_{group}"));
            let label = format!(
                "{}: {}",
                name.replace("icnirp", "ICNIRP")
                    .replace("occupational", "workers")
                    .replace("own", "own limit")
                    .replace('_', " "),
                short(limit)
            );
            if limit <= 8.0 * peak {
                panel.curves.push(level(label, index + 1, &x, limit));
            } else {
                panel.notes.extend(panel.notes.is_empty().then(|| "limits above the scale:".into()));
                panel.notes.push(label);
            }
        }
        Some(panel)
    };
    let panels = [
        profile("electric field", response.electric, |each| each.electric.as_ref()),
        profile("flux density", response.magnetic, |each| each.magnetic.as_ref()),
    ];
    Ok(Drawing {
        svg: chart::stack("Field profiles", &panels.into_iter().flatten().collect::<Vec<_>>())?,
        warnings: response.warnings,
    })
}

pub fn over_frequency(document: &AnyDocument, job: &Job) -> Result<Drawing, Problem> {
    let response = sweep::calculate(document, job)?;
    let mut points = response.points.ok_or(Unsolvable)?;
    points.sort_by(|left, right| left.frequency.value.total_cmp(&right.frequency.value));
    let trace = |label: String, colour, stroke, value: &dyn Fn(&SweepPoint) -> Option<f64>| {
        let points = points
            .iter()
            .map(|point| Some((point.frequency.value, value(point)?.max(f64::MIN_POSITIVE))))
            .collect::<Option<_>>()?;
        Some(Curve { label, colour, stroke, points })
    };
    let titled =
        |what: &str, unit: &str, axes, curves| panel("frequency (Hz)".into(), format!("{what} ({unit})"), axes, curves);
    let sequences = |what: &str, part: fn(Complex) -> f64| {
        let unit = points[0].circuits.iter().find_map(|circuit| circuit.z1)?.unit;
        type Pick = fn(&SweepCircuit) -> Option<Complex>;
        let kinds: [(&str, Stroke, Pick); 2] =
            [("positive", Stroke::Solid, |circuit| circuit.z1), ("zero", Stroke::Dashed, |circuit| circuit.z0)];
        let curves = points[0].circuits.iter().enumerate().flat_map(|(index, circuit)| {
            kinds.map(|(kind, stroke, value)| {
                trace(format!("{} {kind}", circuit.name), index, stroke, &|point| {
                    value(&point.circuits[index]).map(part)
                })
            })
        });
        Some(titled(what, unit, Axes::LogLog, curves.flatten().collect()))
    };
    let modes = |what: &str, axes, value: fn(&SweepMode) -> Real| {
        let first = points[0].modes.as_ref()?;
        let mode = |index: usize| {
            trace(format!("mode {}", index + 1), index, Stroke::Solid, &|point| {
                Some(value(&point.modes.as_ref()?[index]).value)
            })
        };
        Some(titled(what, value(&first[0]).unit, axes, (0..first.len()).filter_map(mode).collect()))
    };
    let panels = [
        sequences("resistance", |value| value.re),
        sequences("reactance", |value| value.im),
        modes("attenuation", Axes::LogLog, |mode| mode.attenuation),
        modes("velocity", Axes::LogLinear, |mode| mode.velocity),
    ];
    let panels: Vec<Panel> = panels.into_iter().flatten().collect();
    if panels.is_empty() {
        return Err(Problem::new(
            "/modes",
            Code::Conflict,
            "without modes or a three-phase circuit there is nothing to draw",
        ));
    }
    Ok(Drawing { svg: chart::stack("Frequency sweep", &panels)?, warnings: response.warnings })
}
