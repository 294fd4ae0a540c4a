//! The weather of a line document, step by step.

mod columns;
mod elevation;
mod sunlight;
mod time;
mod wind;

pub use self::columns::MAX_STEPS;
use self::columns::{Reader, WEATHER};
pub use self::elevation::CoronaAir;
use self::sunlight::Site;
pub use self::time::Timeline;
use crate::checks::Gap;
use crate::document::line::LineDocument;
use crate::document::operation::{Weather, WeatherFile};
use crate::findings::Findings;
use crate::findings::pointer::Pointer;
use crate::findings::problem::{Code, WarningKind};
use crate::input::Count;
use crate::physics::heat::{Air, Method, WindDirection};

const WEATHER_FILE: WarningKind = Code::Incomplete.id("weather_file");
const MAX_REMARKS: usize = 20;

pub struct Climate {
    pub method: Method,
    pub steps: Vec<Air>,
    /// Whether the document gives any list.
    pub is_series: bool,
    /// The load of a phase at each step, A.
    pub currents: Option<Vec<f64>>,
    pub timeline: Option<Timeline>,
    /// As the document writes them.
    pub stamps: Option<Vec<String>>,
    /// Why the wires may be hotter than this weather makes them.
    pub gaps: Vec<Gap>,
}

impl Climate {
    pub const HOT_DAY: &str = "40 °C, 0.6 m/s and full sun";

    /// What a load is judged in where the document has no weather. It is nearly that of IEEE 738's
    /// sample calculation.
    pub fn hot_day() -> Self {
        let air = Air {
            temperature: 40.0,
            wind_speed: 0.6,
            wind_direction: WindDirection::new(Method::Ieee738, std::f64::consts::FRAC_PI_2),
            elevation: 0.0,
            irradiance: 1000.0,
        };
        Self {
            method: Method::Ieee738,
            steps: vec![air],
            is_series: false,
            currents: None,
            timeline: None,
            stamps: None,
            gaps: Vec::new(),
        }
    }

    /// `None` when the document has no weather, or a faulty one.
    pub fn read(document: &LineDocument, findings: &mut Findings) -> Option<Self> {
        let weather = document.weather.as_ref()?;
        let errors = findings.error_count();
        let method = findings.or_assume(
            document.thermal.as_ref().and_then(|thermal| thermal.method),
            Method::Ieee738,
            "/thermal/method",
            "The heat balance is that of IEEE 738.",
        );

        let mut reader = Reader::new(findings);
        let air_temperature =
            reader.column(WEATHER, Weather::AIR_TEMPERATURE, &weather.air_temperature);
        let wind_speed = reader.column(WEATHER, Weather::WIND_SPEED, &weather.wind_speed);
        let line_azimuth = reader.line_azimuth(weather);
        let wind_angle = reader.wind_angle(weather, &wind_speed, line_azimuth.as_ref());
        let elevation = reader.elevation(document, "/weather");
        let currents = reader.optional(WEATHER, Weather::CURRENT, &weather.current);
        let stamps = reader.stamps(weather);
        let site = Site {
            method,
            air_temperature: &air_temperature,
            elevation: &elevation,
            line_azimuth: line_azimuth.as_ref(),
            stamps: stamps.as_ref(),
        };
        let irradiance = reader.irradiance(weather, &site);
        let timeline = reader.timeline(weather, stamps.as_ref());
        if let Some(file) = &weather.file {
            repeat_remarks(file, &mut reader);
        }
        if reader.findings.error_count() > errors {
            return None;
        }

        let steps = 0..reader.step_count();
        let air = |step: usize| Air {
            temperature: air_temperature.at(step),
            wind_speed: wind_speed.at(step),
            wind_direction: WindDirection::new(method, wind_angle.at(step).to_radians()),
            elevation: elevation.at(step),
            irradiance: irradiance.at(step),
        };
        Some(Self {
            method,
            steps: steps.clone().map(air).collect(),
            is_series: reader.length.is_some(),
            currents: currents.map(|currents| steps.map(|step| currents.at(step)).collect()),
            timeline,
            stamps: weather.time.clone(),
            gaps: reader.gaps,
        })
    }

    /// The words that name a step of a series in a sentence, such as " at step 7".
    pub fn when(&self, step: usize) -> String {
        match &self.stamps {
            Some(stamps) => format!(" at {}", stamps[step].trim()),
            None if self.is_series => format!(" at step {step}"),
            None => String::new(),
        }
    }

    /// °C.
    pub fn coldest_air(&self) -> f64 {
        let temperatures = self.steps.iter().map(|air| air.temperature);
        temperatures.fold(f64::INFINITY, f64::min)
    }
}

/// What the import said of a file travels with its lists into every result.
fn repeat_remarks(file: &WeatherFile, reader: &mut Reader) {
    let at = Pointer::At("/weather/file/warnings");
    let warnings = file.warnings.as_deref().unwrap_or_default();
    let count = reader
        .findings
        .count(at, Count(warnings.len()), 0, MAX_REMARKS);
    for (index, warning) in warnings[..count].iter().enumerate() {
        reader.findings.warn(at.index(index), WEATHER_FILE, warning);
    }
    if count > 0 {
        let detail =
            "the weather file was not read without doubt; mend it, or remove these remarks";
        reader.gaps.push(Gap::new(at, detail));
    }

    let at = "/weather/file/assumptions";
    let assumptions = file.assumptions.as_deref().unwrap_or_default();
    let count = reader
        .findings
        .count(at, Count(assumptions.len()), 0, MAX_REMARKS);
    for assumption in &assumptions[..count] {
        reader.findings.assume("/weather/file", assumption);
    }
}
