"""Imports real OpenDSS scripts, and holds the matrices against dss-python's. Run with -s for the deviations."""

import re

import numpy as np
import pytest
from dss import DSS

from service import ROOT

# A Line with a spacing gets the earth model of the last geometry that was solved, so one is solved first.
PRIMER = """new wiredata.primer radius=1 radunits=cm rac=1 runits=km
new linegeometry.primer nconds=1 nphases=1 cond=1 wire=primer x=0 h=10
new line.primer bus1=p bus2=q geometry=primer
solve"""
# The start of a statement that describes a line, and of one that carries a statement on.
DESCRIBES = re.compile(
    r"""(new\s+(object\s*=\s*)?|edit\s+)?["']?(wiredata|cndata|tsdata|linespacing|linegeometry)\.|new\s+line\..*spacing|var\s""",
    re.IGNORECASE,
)
CONTINUES = re.compile(r"~|more\s|m\s|\w+\s*=|!|//|$", re.IGNORECASE)
SCRIPTS = [
    "4Bus-YY-Bal.DSS",
    "BundleDemo.DSS",
    "CIMHub_LineConstants.dss",
    "CableParameters.dss",
    "Cable_constants.DSS",
    "IEEE13_LineAndCableSpacing.dss",
    "IEEE390_LineConstants.dss",
    "MultiCircuitTest.DSS",
    "NEV_LineGeometry.DSS",
    "TextTsCable750MCM.dss",
    "WireData.txt TriplexLineCodeCalc.DSS",
]


def descriptions(script):
    """The script without its loads, reports and files, which would need more than is here."""
    keep = False
    for line in map(str.strip, re.sub(r"(?ms)^/\*.*?\*/", "", script).splitlines()):
        keep = bool(DESCRIBES.match(line)) or keep and bool(CONTINUES.match(line))
        if keep:
            yield line


def opendss_matrices(script, name, request, size):
    """Z in ohm/km and C in nF/km, with all but the first `size` conductors earthed."""
    model = ["deri", *re.findall(r"(?im)^set\s.*earthmodel\s*=\s*(\w+)", script)][-1]
    DSS.Text.Commands(f"clear\nset defaultbasefrequency={request['frequency']}\nnew circuit.c\nset earthmodel={model}")
    DSS.Text.Commands(PRIMER)
    for statement in descriptions(script):
        # dss-python refuses a geometry that has both cables and wires as lists, which OpenDSS itself takes.
        if not re.search(r"linegeometry.*cables=.*wires=", statement, re.IGNORECASE):
            DSS.Text.Command = statement
    circuit = DSS.ActiveCircuit
    if name.lower() in circuit.LineGeometries.AllNames:
        DSS.Text.Command = f"new line.{name} bus1=near bus2=far geometry={name} length=1 units=km"
    elif name.lower() not in circuit.Lines.AllNames:
        return None
    DSS.Text.Command = "solve"
    circuit.Lines.Name = name
    kilometres = circuit.Lines.Length * {3: 1, 5: 0.3048e-3}[circuit.Lines.Units]
    rows = circuit.ActiveCktElement.NumConductors
    nodal = circuit.ActiveCktElement.Yprim.view(complex).reshape(2 * rows, 2 * rows)
    own, across = nodal[:size, :size], nodal[:size, rows : rows + size]
    return np.linalg.inv(-across) / kilometres, (own + across).imag * 1e9 / (np.pi * request["frequency"] * kilometres)


def compare(ohmline, script):
    imported = ohmline.post("/import/opendss", script)
    assert imported["lines"]
    moved_insulation = any("do not fit" in warning["detail"] for warning in imported["warnings"])
    for line in imported["lines"]:
        ours = ohmline.post(line["route"], {**line["request"], "units": "metric"})
        impedance = np.array(ours["impedance"]["re"]) + 1j * np.array(ours["impedance"]["im"])
        theirs = opendss_matrices(script.decode("latin-1"), line["name"], line["request"], len(impedance))
        if theirs is None:
            assert line["name"] in ["ts1", "ts3", "cn3n"]
            continue
        # OpenDSS keeps the wires as listed, and ours are in the order a, b, c.
        listed = [wire["phase"] for circuit in line["request"].get("circuits", []) for wire in circuit["phases"]]
        if 0 < len(listed) <= 3:
            theirs = [matrix[np.ix_(np.argsort(listed), np.argsort(listed))] for matrix in theirs]
        overhead, capacitance = line["route"] == "/line", np.array(ours["capacitance"]["values"])
        series = np.abs(impedance - theirs[0]).max() / np.abs(theirs[0]).max()
        shunt = np.abs(capacitance - theirs[1]).max() / theirs[1].max()
        print(f"{line['route']} {line['name']}: Z {series:.4%}, C {shunt:.4%}")
        assert series < (1e-3 if overhead else 0.006), line["name"]
        assert shunt < 1e-3 or moved_insulation and not overhead, line["name"]


@pytest.mark.parametrize("names", SCRIPTS)
def test_real_scripts(ohmline, reference, names):
    compare(ohmline, b"\n".join((reference / "opendss" / name).read_bytes() for name in names.split()))


def test_the_example(ohmline):
    compare(ohmline, (ROOT / "examples" / "feeder.dss").read_bytes())
