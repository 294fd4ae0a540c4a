"""Seeded random weather over a Drake conductor, for Ohmline and for linerate."""

from typing import Any

import linerate
import numpy as np

LATITUDE, LONGITUDE, ELEVATION, LIMIT, ALBEDO = 52.0, 10.0, 300.0, 80.0, 0.15
DIAMETER, OUTER_WIRE, SURFACE = 0.0281, 0.0044, 0.8
RESISTANCES = {25: 7.283e-5, 75: 8.688e-5}


class Hours:
    def __init__(self, count: int) -> None:
        random = np.random.default_rng(738)
        self.time = np.datetime64("2026-01-01T00:00") + np.arange(count) * np.timedelta64(8760 // count, "h")
        self.air, self.wind, self.angle, self.current = (
            random.uniform(low, high, count).round(2) for low, high in [(-15, 35), (0, 12), (0, 90), (100, 900)]
        )

    def document(self, method: str) -> dict[str, Any]:
        conductor = {
            "diameter": DIAMETER,
            "outer_wire_diameter": OUTER_WIRE,
            "emissivity": SURFACE,
            "absorptivity": SURFACE,
            "resistance_ac_at": [{"temperature": key, "resistance": value} for key, value in RESISTANCES.items()],
        }
        sun = {"latitude_deg": LATITUDE, "longitude_deg": LONGITUDE, "line_azimuth_deg": 0}
        return {
            "frequency": 50,
            "circuits": [{"conductor": conductor, "phases": [{"phase": "a", "x": 0, "height": 20}]}],
            "thermal": {"method": method, "max_temperature": LIMIT},
            "weather": {
                "time": [f"{stamp}Z" for stamp in self.time],
                "air_temperature": self.air.tolist(),
                "wind_speed": self.wind.tolist(),
                "wind_angle_deg": self.angle.tolist(),
                "current": self.current.tolist(),
                "elevation": ELEVATION,
                "sun": {**sun, "albedo": ALBEDO} if method == "cigre_601" else sun,
            },
        }

    def by_linerate(self, method: str, amperes: float, kelvins: float) -> tuple[Any, Any]:
        """Ratings and temperatures to these tolerances. Its cap on the Reynolds number is lifted."""
        (cold, cold_resistance), (hot, hot_resistance) = RESISTANCES.items()
        conductor = linerate.Conductor(
            0.0104,
            DIAMETER,
            OUTER_WIRE,
            SURFACE,
            SURFACE,
            cold,
            hot,
            cold_resistance,
            hot_resistance,
            float("nan"),
            1,
            0,
            1,
        )
        south, north = (linerate.Tower(LONGITUDE, LATITUDE + step, ELEVATION) for step in (-0.001, 0.001))
        weather = linerate.Weather(self.air, np.radians(self.angle), self.wind, ALBEDO, 1)
        kind = linerate.Cigre601 if method == "cigre_601" else linerate.IEEE738
        model = kind(linerate.Span(conductor, south, north, 1), weather, self.time, max_reynolds_number=1e9)
        return (
            model.compute_steady_state_ampacity(LIMIT, tolerance=amperes),
            model.compute_conductor_temperature(self.current, min_temperature=self.air, tolerance=kelvins),
        )
