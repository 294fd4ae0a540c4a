//! How the screens are connected, and what then remains of the impedance matrix.

use crate::physics::matrix::{self, ComplexMatrix, Phasors};
use crate::physics::{Solved, ZERO};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Bonding {
    BothEnds,
    SinglePoint,
    CrossBonded,
}

/// The rows of the primitive matrix: the cores, then screens and armours, then the wires earthed at both ends.
#[derive(Debug, Clone)]
pub struct Connections {
    /// For each wire of `series::of_wires`, its row. The screens of one core touch, and share a row.
    pub row_of: Vec<usize>,
    pub cores: usize,
    pub screens: usize,
    pub rows: usize,
    pub bonding: Bonding,
    /// The rows that change places from one minor section to the next.
    pub rotating: Vec<[usize; 3]>,
    /// The share of each minor section in the length. One entry when nothing rotates.
    pub shares: Vec<f64>,
}

/// A system with its bonding applied. A path is a row followed through the minor sections.
pub struct Bonded<'a> {
    connections: &'a Connections,
    of_wires: ComplexMatrix,
    /// Ω/m.
    pub primitive: ComplexMatrix,
    /// Of the paths, averaged over the minor sections.
    averaged: ComplexMatrix,
    /// The paths that carry current, cores first.
    conducting: Vec<usize>,
}

/// One minor section under load.
pub struct Loaded {
    pub share: f64,
    /// For each path, the row that it runs in.
    pub places: Vec<usize>,
    /// A, in every wire.
    pub wire_currents: Phasors,
    /// V/m along each path.
    pub drops: Phasors,
}

impl Connections {
    fn places(&self, section: usize) -> Vec<usize> {
        let mut places: Vec<usize> = (0..self.rows).collect();
        for rows in &self.rotating {
            (0..3).for_each(|path| places[rows[path]] = rows[(path + section) % 3]);
        }
        places
    }

    pub fn apply(&self, of_wires: ComplexMatrix) -> Bonded<'_> {
        let leads = |wire: usize| !self.row_of[..wire].contains(&self.row_of[wire]);
        let mut order: Vec<usize> = (0..self.row_of.len()).collect();
        order.sort_by_cached_key(|&wire| (!leads(wire), self.row_of[wire]));
        let primitive = matrix::join(matrix::select(&of_wires, &order, &order), self.rows, |at| self.row_of[order[at]]);
        let mut averaged = ComplexMatrix::zeros(self.rows, self.rows);
        for (section, &share) in self.shares.iter().enumerate() {
            let places = self.places(section);
            averaged += matrix::select(&primitive, &places, &places).scale(share);
        }
        let open = if self.bonding == Bonding::SinglePoint { self.cores..self.cores + self.screens } else { 0..0 };
        let conducting = (0..self.rows).filter(|row| !open.contains(row)).collect();
        Bonded { connections: self, of_wires, primitive, averaged, conducting }
    }
}

impl Bonded<'_> {
    fn of_conducting(&self) -> ComplexMatrix {
        matrix::select(&self.averaged, &self.conducting, &self.conducting)
    }

    /// The cores, with the return through screens, earthed wires and earth.
    pub fn impedance(&self) -> ComplexMatrix {
        matrix::eliminate(self.of_conducting(), self.connections.cores)
    }

    /// The cores, with the return through the earth alone.
    pub fn earth_return_impedance(&self) -> ComplexMatrix {
        self.averaged.view_range(..self.connections.cores, ..self.connections.cores).into_owned()
    }

    /// The cores, with no current in the earth. `None` when no metal offers a way back.
    pub fn metallic_return_impedance(&self) -> Solved<Option<ComplexMatrix>> {
        let cores = self.connections.cores;
        if self.conducting.len() == cores {
            return Ok(None);
        }
        let admittance = matrix::without_return(&matrix::invert(self.of_conducting())?);
        matrix::invert(admittance.view_range(..cores, ..cores).into_owned()).map(Some)
    }

    /// The current of every path for the given core currents.
    pub fn path_currents(&self, core_currents: &Phasors) -> Solved<Phasors> {
        let (cores, returns) = self.conducting.split_at(self.connections.cores);
        let driven = matrix::select(&self.averaged, returns, cores) * core_currents;
        let induced = matrix::solve_phasors(matrix::select(&self.averaged, returns, returns), &driven)?;
        let mut currents = core_currents.clone().resize_vertically(self.connections.rows, ZERO);
        returns.iter().zip(&induced).for_each(|(&path, current)| currents[path] = -current);
        Ok(currents)
    }

    pub fn sections(&self, path_currents: &Phasors) -> Solved<Vec<Loaded>> {
        let section = |(section, &share): (usize, &f64)| {
            let places = self.connections.places(section);
            let mut row_currents = path_currents.clone();
            places.iter().zip(path_currents).for_each(|(&row, &current)| row_currents[row] = current);
            let drops = &self.primitive * row_currents;
            let wire_currents =
                matrix::solve_phasors(self.of_wires.clone(), &drops.select_rows(&self.connections.row_of))?;
            Ok(Loaded { share, drops: drops.select_rows(&places), places, wire_currents })
        };
        self.connections.shares.iter().enumerate().map(section).collect()
    }
}

/// The highest voltage to earth along a path that is earthed at its start, for each metre of the whole length.
pub fn standing_voltage(sections: &[Loaded], path: usize) -> f64 {
    let at_joints = sections.iter().scan(ZERO, |voltage, section| {
        *voltage += section.drops[path] * section.share;
        Some(voltage.norm())
    });
    at_joints.fold(0.0, f64::max)
}
