//! The angle between the wind and the line.

use super::columns::{Column, Reader, WEATHER};
use crate::document::operation::{Sun, Weather};
use crate::findings::problem::{Code, WarningKind};

const NO_WIND_ANGLE: WarningKind = Code::Incomplete.id("no_wind_angle");
const NO_AZIMUTH: WarningKind = Code::Incomplete.id("no_line_azimuth");
const COMPASS_AS_ANGLE: WarningKind = Code::Implausible.id("compass_as_wind_angle");
const TWO_AZIMUTHS: WarningKind = Code::Implausible.id("two_line_azimuths");

/// m/s. A wind of 2 ft/s across the line is the usual stand-in for calm weather from any side.
const LIGHT_WIND: f64 = 0.61;

impl Reader<'_> {
    /// The line's direction in degrees, from the weather or from its sun.
    pub fn line_azimuth(&mut self, weather: &Weather) -> Option<Column> {
        let own = self.optional(
            WEATHER,
            Weather::LINE_AZIMUTH_DEG,
            &weather.line_azimuth_deg,
        );
        let Some(sun) = &weather.sun else {
            let is_idle = own.is_some() && weather.wind_direction_deg.is_none();
            let why = "it serves wind_direction_deg and sun";
            self.findings
                .ignore(WEATHER, &[("line_azimuth_deg", is_idle)], why);
            return own;
        };
        let of_sun = self.optional(
            WEATHER.key("sun"),
            Sun::LINE_AZIMUTH_DEG,
            &sun.line_azimuth_deg,
        );
        if let (Some(own), Some(of_sun)) = (&own, &of_sun) {
            let differs =
                |step: usize| (own.at(step) - of_sun.at(step)).to_radians().sin().abs() > 0.01;
            if (0..self.step_count()).any(differs) {
                let detail = "the sun gives the line another azimuth, and this one is used";
                self.warn_of_gap(WEATHER.key("line_azimuth_deg"), TWO_AZIMUTHS, detail);
            }
        }
        own.or(of_sun)
    }

    /// In degrees.
    pub fn wind_angle(
        &mut self,
        weather: &Weather,
        speed: &Column,
        azimuth: Option<&Column>,
    ) -> Column {
        let direction = self.optional(
            WEATHER,
            Weather::WIND_DIRECTION_DEG,
            &weather.wind_direction_deg,
        );
        let has_angle = weather.wind_angle_deg.is_some();
        match (direction, azimuth) {
            (Some(direction), Some(azimuth)) => {
                let why = "the angle follows from wind_direction_deg and the line's azimuth";
                self.findings
                    .ignore(WEATHER, &[("wind_angle_deg", has_angle)], why);
                let angle = |step: usize| direction.at(step) - azimuth.at(step);
                Column((0..self.step_count()).map(angle).collect())
            }
            (Some(_), None) if !has_angle => {
                let detail = "without the line's azimuth the wind is taken along the line, where \
                              it cools least";
                self.findings
                    .warn(WEATHER.key("line_azimuth_deg"), NO_AZIMUTH, detail);
                Column::constant(0.0)
            }
            (Some(_), None) => {
                let detail = "without the line's azimuth the wind's direction has no effect, and \
                              wind_angle_deg is used";
                self.warn_of_gap(WEATHER.key("line_azimuth_deg"), NO_AZIMUTH, detail);
                self.stated_wind_angle(weather, speed)
            }
            (None, _) => self.stated_wind_angle(weather, speed),
        }
    }

    fn stated_wind_angle(&mut self, weather: &Weather, speed: &Column) -> Column {
        let at = WEATHER.key("wind_angle_deg");
        let angle = self.or_default(WEATHER, Weather::WIND_ANGLE_DEG, &weather.wind_angle_deg);
        if weather.wind_angle_deg.is_none() && speed.highest() > LIGHT_WIND {
            let detail = "the wind is taken across the line, and along it the same wind cools \
                          less than half as well";
            self.warn_of_gap(at, NO_WIND_ANGLE, detail);
        } else if angle.highest() > 180.0 {
            let detail = "an angle above 180° looks like a compass direction, which can overrate \
                          the line by half; give wind_direction_deg and line_azimuth_deg";
            self.warn_of_gap(at, COMPASS_AS_ANGLE, detail);
        }
        angle
    }
}
