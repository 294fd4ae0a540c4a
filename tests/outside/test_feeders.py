"""A feeder's LineCodes in place of its geometries, in OpenDSS and in GridLAB-D."""

import json
import subprocess
import sys

import numpy as np
import pytest
from dss import DSS
from pytest import approx

from service import ROOT, example

SCRIPT = (ROOT / "examples" / "feeder.dss").read_text()
RUN_GRIDLABD = """
import gridlabd, json
simulator = gridlabd.GridLabD()
simulator.load("feeder.glm")
simulator.run()
json.dump([str(simulator.get_property("far", f"voltage_{phase}")[1]) for phase in "ABC"], open("voltages.json", "w"))
"""


def voltages(script, bus):
    DSS.Text.Commands(f"{script}\nnew load.one bus1={bus}.1 phases=1 kv=7.2 kw=900 kvar=300 model=2\nsolve")
    DSS.ActiveCircuit.SetActiveBus(bus)
    return np.array(DSS.ActiveCircuit.ActiveBus.Voltages).view(complex)


def test_linecodes_in_place_of_geometries_leave_the_voltages_unchanged(ohmline):
    overhead = SCRIPT.split("New Line.getaway")[0]
    codes = ohmline.send("/export/opendss", ohmline.post("/import/opendss", SCRIPT.encode())).decode()
    converted = overhead.replace("New Line.overhead", codes + "New Line.overhead").replace(
        "geometry=crossarm", "linecode=crossarm"
    )
    assert voltages(converted, "riser") == approx(voltages(overhead, "riser"), rel=1e-5)


@pytest.mark.parametrize("neutral", [True, False])
def test_the_13th_harmonic(ohmline, neutral):
    line = {**example("line-132kv-relay"), "name": "code"}
    line["circuits"] = line["circuits"][:1]
    if not neutral:
        del line["ground_wires"]
    code = ohmline.send("/export/opendss", line).decode()
    DSS.Text.Commands(
        f"clear\nset defaultbasefrequency=50\nnew circuit.c\n{code}\n"
        "new line.l bus1=sourcebus bus2=b linecode=code length=1 units=km\nsolve\nset frequency=650\nsolve"
    )
    DSS.ActiveCircuit.SetActiveElement("line.l")
    series = -np.linalg.inv(np.array(DSS.ActiveCircuit.ActiveCktElement.Yprim).view(complex).reshape(6, 6)[:3, 3:])
    z0 = ohmline.post("/line", {**line, "frequency": 650})["circuits"][0]["z0"]
    assert series.sum() / 3 == approx(complex(z0["re"], z0["im"]), rel=0.05)


def test_gridlabd(ohmline, tmp_path):
    (tmp_path / "feeder.glm").write_text(f"""
        clock {{ starttime '2026-01-01 00:00:00'; stoptime '2026-01-01 00:00:01'; }}
        module powerflow {{ solver_method NR; line_capacitance true; }}
        {ohmline.send("/export/gridlabd", SCRIPT.encode()).decode()}
        object node {{ name near; phases ABC; bustype SWING; nominal_voltage 7200; }}
        object overhead_line {{ phases ABC; from near; to far; length 52800; configuration crossarm; }}
        object load {{ name far; phases ABC; nominal_voltage 7200; constant_impedance_A 60+20j; }}
    """)
    subprocess.run([sys.executable, "-c", RUN_GRIDLABD], cwd=tmp_path, check=True, timeout=120)
    line = ohmline.post("/line", ohmline.post("/import/opendss", SCRIPT.encode())["lines"][0]["request"])
    series = 10 * (np.array(line["impedance"]["re"]) + 1j * np.array(line["impedance"]["im"]))
    shunt = 5e-6j * np.array(line["susceptance"]["values"]) + np.diag([1 / (60 + 20j), 0, 0])
    expected = np.linalg.solve(np.eye(3) + series @ shunt, 7200 * np.exp(-2j * np.pi / 3 * np.arange(3)))
    # Its Python module gives the magnitude and the angle in degrees as the parts of a complex number.
    polar = np.array([complex(text) for text in json.loads((tmp_path / "voltages.json").read_text())])
    assert polar.real * np.exp(1j * np.radians(polar.imag)) == approx(expected, rel=2e-5)
