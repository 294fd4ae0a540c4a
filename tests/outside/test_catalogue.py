"""Holds the catalogue against makers' and planners' tables. Run with -s for the deviations."""

import csv
import json
from urllib.parse import quote

import pytest

from service import fetch

INCH, FOOT, PER_KILOFOOT = 25.4, 304.8, 1 / 0.3048
LIMITS = {"diameter": 0.005, "resistance_dc": 0.02, "gmr": 0.03}
PRYSMIAN = {
    "diameter": ("reported.diameter[in]", INCH),
    "resistance_dc": ("reported.dc_resistance[Ω/kft]", PER_KILOFOOT),
    "gmr": ("reported.gmr[ft]", FOOT),
}
# It cuts diameters short: 13.5 mm where the wires make 13.6.
COARSE = {("gbt1179_jl_g1a.csv", "diameter"): 0.01}
# For each table: how it names a conductor, and its columns with their factors to mm and ohm/km.
TABLES = {
    "ctc_accc.csv": (
        "ACCC {name}",
        {"diameter": ("diameter_in", INCH), "resistance_dc": ("dc20_ohm_mi", 1 / 1.609344), "gmr": ("gmr_ft", FOOT)},
    ),
    "en50182_british.csv": ("{designation}", {"resistance_dc": ("dc20_ohm_km", 1)}),
    "gbt1179_jl_g1a.csv": ("{name}", {"diameter": ("diameter_mm", 1), "resistance_dc": ("dc20_ohm_km", 1)}),
    "southwire_acss.csv": (
        "{name}",
        {"diameter": ("diameter_in", INCH), "resistance_dc": ("dc20_ohm_kft", PER_KILOFOOT)},
    ),
    "ohmly_en50182_spain.csv": (
        "{designation}",
        {"diameter": ("overall_diameter", 1), "resistance_dc": ("resistance_dc", 1)},
    ),
    "openline_afl_alumoweld_B416.csv": (
        "Alumoweld {count} {designation}",
        {"diameter": PRYSMIAN["diameter"], "resistance_dc": PRYSMIAN["resistance_dc"]},
    ),
    "openline_alfanar_EN50182_AL3.csv": (
        "{code_word}",
        {"diameter": ("reported.diameter[mm]", 1), "resistance_dc": ("reported.dc_resistance[Ω/km]", 1)},
    ),
    "openline_prysmian_aaac_B399.csv": ("{code_word}", PRYSMIAN),
    "openline_prysmian_aac_B231.csv": ("{code_word}", PRYSMIAN),
    "pandapower_line_std_types.csv": ("{first_word}", {"resistance_dc": ("r_ohm_per_km", 1)}),
    "prereise_conductors.csv": ("{name}", {"diameter": ("diameter_inch", INCH), "gmr": ("gmr_ft", FOOT)}),
}


def entry(ohmline, name):
    status, body = fetch(f"{ohmline.url}/conductors/{quote(name)}")
    assert status == 200, name
    return json.loads(body)


@pytest.mark.parametrize("table", TABLES)
def test_table(ohmline, reference, table):
    pattern, columns = TABLES[table]
    rows = csv.DictReader((reference / "conductors" / table).read_text().splitlines())
    rows = [row for row in rows if row.get("type") != "cs"]
    names = [
        pattern.format(**row, count=row.get("wires.count"), first_word=row.get("name", "").partition(" ")[0])
        for row in rows
    ]
    for field, (column, factor) in columns.items():
        deviation, name = max(
            (abs(entry(ohmline, name)[field]["value"] / (float(row[column]) * factor) - 1), name)
            for name, row in zip(names, rows, strict=True)
        )
        print(f"{table}, {len(rows)} rows: {field} {deviation:.2%} ({name})")
        assert deviation < COARSE.get((table, field), LIMITS[field]), name
