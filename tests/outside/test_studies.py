"""Faults against OpenDSS, ratings against linerate, and an ATP deck against ATP's own result."""

import re

import numpy as np
import pytest
from pytest import approx

import chain
import heavy
from service import server
from weather import Hours


def test_a_scan_against_opendss_built_span_by_span(ohmline):
    scan = ohmline.post("/earth-fault", chain.document(40, "every_tower"))["scan"]
    chain.build(ohmline, 40)
    currents, rises = zip(*map(chain.fault_at, range(1, 41)), strict=True)
    assert scan["current"]["values"] == approx(currents, rel=1e-5)
    assert scan["potential_rise"]["values"] == approx(rises, rel=1e-5)


@pytest.mark.parametrize("method", ["ieee_738", "cigre_601"])
def test_random_weather_against_linerate(ohmline, method):
    hours = Hours(1200)
    ours = ohmline.post("/rating", hours.document(method))["circuits"][0]
    ratings, temperatures = hours.by_linerate(method, 0.01, 0.001)
    print(
        method,
        np.max(np.abs(ours["rating"]["values"] / ratings - 1)),
        np.max(np.abs(ours["temperature"]["values"] - temperatures)),
    )
    assert ours["rating"]["values"] == approx(ratings, rel=2e-3)
    # linerate takes CIGRE's 23.3° for the sun's declination in both methods, which shows at a low sun.
    assert ours["temperature"]["values"] == approx(temperatures, abs=0.15 if method == "ieee_738" else 0.002)


def test_a_deck_against_its_punched_matrices(ohmline, reference):
    deck = reference / "inputs" / "atp" / "line-constants.dat"
    request = ohmline.post("/import/atp", deck.read_bytes())["lines"][0]["request"]
    ours, lower = ohmline.post("/line", {**request, "units": "imperial"}), np.tril_indices(3)
    punched = np.array(re.findall(r"-?\d\.\d+E[-+]\d+", deck.with_suffix(".pch").read_text()), dtype=float).reshape(
        6, 3
    )
    for column, per_mile in enumerate(
        [ours["impedance"]["re"], ours["impedance"]["im"], ours["susceptance"]["values"]]
    ):
        print(np.max(np.abs(38.9 * np.array(per_mile)[lower] / punched[:, column] - 1)))
        assert 38.9 * np.array(per_mile)[lower] == approx(punched[:, column], rel=1e-4)


def test_heavy_requests_from_two_clients_stay_within_the_memory():
    with server("--max-work-seconds", "5") as ohmline:
        for name in heavy.REQUESTS:
            assert set(heavy.send_twice(ohmline, name)[0]) <= {200, 413, 422, 503}, name
        assert ohmline.memory_mb("VmHWM") < 768e6 / 2**20
