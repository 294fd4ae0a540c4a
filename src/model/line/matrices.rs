//! The matrices of a line's cross-section, and the work that they take.

use std::f64::consts::TAU;

use super::Line;
use crate::budget::work::Work;
use crate::physics::earth::{EarthModel, Profile, carson, spectrum};
use crate::physics::matrix::ComplexMatrix;
use crate::physics::overhead::Layout;
use crate::physics::overhead::series::Series;
use crate::physics::overhead::shunt::{self, Shunt};
use crate::physics::surface_charge::{self, Charges};
use crate::physics::{Complex64, Solved, matrix, sequence};

/// Which rows a matrix has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rows {
    Phases,
    /// The phases, then the continuous ground wires.
    Conducting,
}

/// Per metre.
pub struct Matrices {
    pub impedance: ComplexMatrix,
    pub admittance: ComplexMatrix,
}

impl Matrices {
    pub fn zeros(rows: usize) -> Self {
        Self {
            impedance: ComplexMatrix::zeros(rows, rows),
            admittance: ComplexMatrix::zeros(rows, rows),
        }
    }

    /// Adds a section that makes up this share of the length.
    pub fn add_share(&mut self, section: &Self, share: f64) {
        self.impedance += section.impedance.scale(share);
        self.admittance += section.admittance.scale(share);
    }
}

impl Line {
    pub fn series<'a>(&'a self, layout: &'a Layout) -> Series<'a> {
        Series::new(layout, &self.segmented, &self.transposed)
    }

    /// The impedances of all wires at the line's frequency, Ω/m.
    pub fn of_wires(&self, series: &Series, earth: &Profile) -> ComplexMatrix {
        series.of_wires(
            earth,
            self.earth_model,
            self.frequency,
            &self.internal_impedances(),
        )
    }

    /// Of the phases, Ω/m.
    pub fn impedance(&self) -> ComplexMatrix {
        self.series(&self.layout).of_phases(
            &self.earth,
            self.earth_model,
            self.frequency,
            &self.internal_impedances(),
        )
    }

    pub fn shunt(&self, layout: &Layout) -> Solved<Shunt> {
        Shunt::new(layout, &self.shunt_model, &self.transposed)
    }

    /// The rows of the layout that such a matrix has.
    pub fn rows(&self, kept: Rows) -> Vec<usize> {
        let end = if kept == Rows::Phases {
            self.excitations.len()
        } else {
            self.labels.len()
        };
        (0..end)
            .filter(|row| !self.segmented.contains(row))
            .collect()
    }

    /// G + jωC, S/m.
    pub fn admittance(
        &self,
        layout: &Layout,
        shunt: &Shunt,
        earth: &Profile,
        frequency: f64,
        kept: Rows,
    ) -> Solved<ComplexMatrix> {
        let averaged = |of_rows: &ComplexMatrix| {
            let rows = self.rows(kept);
            let mut selected = matrix::select(of_rows, &rows, &rows);
            sequence::transpose_circuits(&mut selected, &self.transposed);
            selected
        };
        let mut admittance = matrix::to_complex(&shunt.capacitance);
        if kept == Rows::Conducting {
            let of_phases = admittance;
            admittance = averaged(&matrix::to_complex(&shunt.of_rows));
            admittance
                .view_mut((0, 0), of_phases.shape())
                .copy_from(&of_phases);
        }
        if self.earth_model == EarthModel::Wise && self.shunt_model.ground_plane {
            admittance += averaged(&shunt::wise_change(layout, earth, frequency)?);
        }
        let omega = TAU * frequency;
        for entry in admittance.as_mut_slice() {
            *entry = Complex64::new(-entry.im, entry.re) * omega;
        }
        for circuit in &self.circuits {
            for row in circuit.rows.clone() {
                admittance[(row, row)] += circuit.conductance;
            }
        }
        Ok(admittance)
    }

    /// Of one cross-section at the line's frequency.
    pub fn matrices(&self, layout: &Layout, earth: &Profile, kept: Rows) -> Solved<Matrices> {
        let series = self.series(layout);
        let primitive = series.primitive(self.of_wires(&series, earth));
        let impedance = match kept {
            Rows::Phases => series.reduce(primitive),
            Rows::Conducting => {
                let mut conducting =
                    matrix::select(&primitive, series.conducting(), series.conducting());
                sequence::transpose_circuits(&mut conducting, &self.transposed);
                conducting
            }
        };
        let shunt = Shunt::beside(&series, layout, &self.shunt_model, &self.transposed)?;
        Ok(Matrices {
            impedance,
            admittance: self.admittance(layout, &shunt, earth, self.frequency, kept)?,
        })
    }

    pub fn shunt_work(&self, layout: &Layout) -> Work {
        let discs = layout.charged_discs();
        let multipoles = match self.shunt_model.charges {
            Charges::Line => 0,
            Charges::Exact => surface_charge::unknowns(discs, self.shunt_model.boundary(layout)),
        };
        Work::algebra(discs.len(), 0.5, 20.0)
            + Work::algebra(multipoles, 0.2, 10.0)
            + Work::steps(multipoles * multipoles * discs.len(), 0.5)
    }

    /// For the impedances of one cross-section at one frequency.
    pub fn series_work_at(&self, layout: &Layout, earth: &Profile, frequency: f64) -> Work {
        let wires = layout.discs().len();
        let integrals = match self.earth_model {
            model if earth.needs_quadrature(model) => {
                let each = 35.0
                    + 17.0 * wires as f64
                    + 0.3 * (wires * wires) as f64
                    + 60.0 * earth.layers.len() as f64;
                let admittance =
                    Work::algebra(wires, 8.0, 40.0) * usize::from(model == EarthModel::Wise);
                Work::steps(
                    1 + usize::from(model == EarthModel::Wise),
                    spectrum::nodes(&layout.centres()) * each,
                ) + admittance
            }
            EarthModel::Carson => Work::steps(
                wires * (wires + 1) / 2,
                mean_carson_cost(layout, earth, frequency),
            ),
            _ => Work::algebra(wires, 0.0, 30.0),
        };
        let eliminated = (wires.pow(3) - layout.phases().pow(3)) as f64;
        integrals
            + Work::algebra(wires, 0.0, 25.0)
            + Work::steps(1, 0.3 * eliminated)
            + Work::steps(self.conductors.len(), 1000.0)
    }

    /// At the line's own frequency.
    pub fn series_work(&self) -> Work {
        self.series_work_at(&self.layout, &self.earth, self.frequency)
    }
}

/// Nanoseconds, from a sample of the pairs of wires.
fn mean_carson_cost(layout: &Layout, earth: &Profile, frequency: f64) -> f64 {
    /// Up to this cost the integral is a short series, and no nearer pair costs more.
    const SHORT_SERIES: f64 = 100.0;
    /// A prime, so that a sample pairs wires from all over the layout.
    const STRIDE: usize = 7919;
    let uniform = earth.uniform_at(frequency);
    let (left, right) = layout.width();
    let of_farthest = carson::cost(&uniform, 2.0 * layout.height(), right - left);
    if of_farthest < SHORT_SERIES {
        return of_farthest;
    }
    let discs = layout.discs();
    let samples = discs.len().min(64);
    let cost = |sample: usize| {
        let first = discs[sample * discs.len() / samples].centre;
        let second = discs[sample * STRIDE % discs.len()].centre;
        carson::cost(&uniform, first.im + second.im, first.re - second.re)
    };
    (0..samples).map(cost).sum::<f64>() / samples as f64
}
