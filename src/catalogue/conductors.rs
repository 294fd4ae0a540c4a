//! The conductor table. It holds the wires and the stated values; all else is derived.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::key;
use super::materials::Metal;
use crate::physics::conductor::stranding::{Rope, Wires};

pub struct Entry {
    pub name: &'static str,
    pub aliases: Vec<&'static str>,
    pub family: &'static str,
    pub metal: Metal,
    pub wires: Vec<Wires>,
    pub core: Option<Wires>,
    pub rope: Rope,
    /// Ω/m for direct current at 20 °C.
    pub stated_resistance: Option<f64>,
    /// A, under the source's conditions.
    pub rating: Option<f64>,
    pub source: &'static str,
}

impl Entry {
    pub fn resistance(&self) -> f64 {
        self.stated_resistance.unwrap_or(self.metal.constants().resistivity * self.rope.resistance_per_resistivity)
    }

    fn names(&self) -> impl Iterator<Item = &'static str> {
        std::iter::once(self.name).chain(self.aliases.iter().copied())
    }
}

fn source(short: &str) -> Option<&'static str> {
    Some(match short {
        "southwire" => "Southwire ACSR data sheet (ASTM B232), via OpenLine",
        "southwire+prereise" => "Southwire ACSR data sheet (ASTM B232), via OpenLine; rating from PreREISE",
        "prysmian" => "Prysmian TransPowr data sheets (ASTM B231, B399), via OpenLine; rating at 75 °C",
        "alfanar" => "Alfanar overhead conductors (EN 50182), via OpenLine",
        "afl" => "AFL Alumoweld data sheet (ASTM B416), via OpenLine",
        "en50182" => "EN 50182:2001, table F.19",
        "ohmly" => "EN 50182 conductors used in Spain, via ohmly; wire diameters from the areas",
        "lecture" => "lecture A1B15EN2, overhead line parameters",
        "nominal" => "equal wires that make up the nominal area",
        "messenger" => {
            "nominal size; 60 Hz resistance from 'Voltage rise on telephone circuits from a single-phase line'"
        }
        _ => return None,
    })
}

fn parse(line: &'static str) -> Option<Entry> {
    let cells: Vec<&str> = line.split(',').collect();
    let [name, aliases, family, metal, wires, core, resistance, rating, short_source] = cells[..] else { return None };
    let group = |text: &str| {
        let (count, diameter) = text.split_once('x')?;
        Some(Wires { count: count.parse().ok()?, diameter: diameter.parse::<f64>().ok()? / 1e3 })
    };
    let (wires, core) = (wires.split(' ').map(group).collect::<Option<Vec<_>>>()?, group(core));
    let metal = match metal {
        "aluminium" => Metal::Aluminium,
        "aluminium_alloy" => Metal::AluminiumAlloy,
        "hard_drawn_copper" => Metal::HardDrawnCopper,
        "steel" => Metal::Steel,
        "aluminium_clad_steel" => Metal::AluminiumCladSteel,
        _ => return None,
    };
    Some(Entry {
        name,
        aliases: aliases.split_terminator(';').collect(),
        family,
        metal,
        rope: Rope::new(core, &wires)?,
        wires,
        core,
        stated_resistance: resistance.parse::<f64>().ok().map(|per_kilometre| per_kilometre / 1e3),
        rating: rating.parse().ok(),
        source: source(short_source)?,
    })
}

static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let rows = include_str!("conductors.csv").lines().skip(1);
    rows.map(|row| parse(row).unwrap_or_else(|| panic!("the built-in row is malformed: {row}"))).collect()
});

static BY_KEY: LazyLock<HashMap<String, &'static Entry>> =
    LazyLock::new(|| ENTRIES.iter().flat_map(|entry| entry.names().map(move |name| (key(name), entry))).collect());

pub fn find(name: &str) -> Option<&'static Entry> {
    BY_KEY.get(&key(name)).copied()
}

/// The entries whose names or family hold every word of the text; one that the text names comes first.
pub fn search(text: &str) -> Vec<&'static Entry> {
    let words: Vec<String> = text.split_whitespace().take(16).map(key).collect();
    let named = find(text);
    let matches = |entry: &&'static Entry| {
        let keys: Vec<String> = entry.names().chain([entry.family]).map(key).collect();
        named.is_none_or(|named| named.name != entry.name)
            && words.iter().all(|word| keys.iter().any(|key| key.contains(word.as_str())))
    };
    named.into_iter().chain(ENTRIES.iter().filter(matches)).collect()
}

/// The three names closest to a misspelt one.
pub fn nearest(name: &str) -> Vec<&'static str> {
    let wanted: String = key(name).chars().take(40).collect();
    let scored = BY_KEY.iter().map(|(key, entry)| (strsim::jaro_winkler(&wanted, key), entry.name));
    let mut scored: Vec<_> = scored.collect();
    scored.sort_by(|left, right| right.0.total_cmp(&left.0).then(left.1.cmp(right.1)));
    let mut names = Vec::new();
    for (_, name) in scored {
        if names.len() < 3 && !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_leads_to_its_own_entry() {
        assert!(ENTRIES.len() >= 200);
        for entry in ENTRIES.iter() {
            entry.names().for_each(|name| assert_eq!(find(name).map(|found| found.name), Some(entry.name), "{name}"));
        }
    }

    #[test]
    fn every_entry_is_physically_consistent() {
        for entry in ENTRIES.iter() {
            let Rope { radius, core_radius, area, core_area, gmr, layers, resistance_per_resistivity } = entry.rope;
            let fill = (area + core_area) / (std::f64::consts::PI * radius * radius);
            assert!((0.64..1.0001).contains(&fill), "{}: fill factor {fill}", entry.name);
            assert!(core_radius < gmr && (0.67..0.89).contains(&(gmr / radius)), "{}: GMR {gmr}", entry.name);
            // A stated resistance may count the steel core, which matters in ropes of one layer. Galvanised steel
            // conducts worse than the armour steel that the material stands for.
            let ratio = entry.resistance() / (entry.metal.constants().resistivity * resistance_per_resistivity);
            let allowed = match (entry.metal, layers) {
                (Metal::Steel, _) => 1.4..1.8,
                (_, 1) if core_area > 0.0 => 0.84..1.01,
                _ => 0.95..1.02,
            };
            assert!(allowed.contains(&ratio), "{}: {ratio} times the resistance of its wires", entry.name);
            let density = entry.rating.map_or(1.0, |rating| rating / area * 1e-6);
            assert!((1.0..9.0).contains(&density), "{}: {density} A/mm²", entry.name);
        }
    }
}
