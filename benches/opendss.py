"""OpenDSS at work on the benchmark's line. Each function returns seconds."""

import time
from collections.abc import Callable
from typing import Any

from dss import DSS

KILOMETRE = 3  # OpenDSS's code for the unit
GEOMETRIES = DSS.ActiveCircuit.LineGeometries


def seconds_each(action: Callable[[int], object], count: int) -> float:
    start = time.perf_counter()
    for index in range(count):
        action(index)
    return (time.perf_counter() - start) / count


def script(line: dict[str, Any], verb: str, lift: float) -> str:
    places = [wire for circuit in line["circuits"] for wire in circuit["phases"]] + line["ground_wires"]
    phases = 3 * len(line["circuits"])
    names = ["phase"] * phases + ["shield"] * 2
    wires = (
        f"cond={index + 1} wire={names[index]} x={place['x']} h={place['height'] + lift} units=m"
        for index, place in enumerate(places)
    )
    return (
        f"{verb} wiredata.phase diam=29.25 gmrac=11.96 rac=0.07548 radunits=mm gmrunits=mm runits=km\n"
        f"{verb} wiredata.shield diam=15.75 gmrac=5.2 rac=0.31 radunits=mm gmrunits=mm runits=km\n"
        f"{verb} linegeometry.g nconds={phases + 2} nphases={phases} {' '.join(wires)} reduce=yes"
    )


def start(line: dict[str, Any]) -> None:
    # The earth model reaches a geometry only through a Line that has been solved.
    DSS.Text.Commands(
        f"clear\nnew circuit.c\nset earthmodel=fullcarson\n{script(line, 'new', 0)}\n"
        "new line.l bus1=sourcebus bus2=far geometry=g\nsolve\ndisable line.l"
    )
    GEOMETRIES.Name = "g"


def mutual_resistance(line: dict[str, Any]) -> float:
    """Ohm/km between the first two phases, to show that both programs compute the same thing."""
    start(line)
    return float(GEOMETRIES.Zmatrix(50, 1, KILOMETRE)[2])


def recompute(line: dict[str, Any]) -> float:
    """One call recomputes both matrices, so fetching Z alone is OpenDSS's best case."""
    start(line)
    return seconds_each(lambda index: GEOMETRIES.Zmatrix(50 + index / 1000, 1, KILOMETRE), 10_000)


def sweep(line: dict[str, Any]) -> float:
    start(line)
    return 1000 * seconds_each(lambda index: GEOMETRIES.Zmatrix(10 ** (6 * (index % 1000) / 999), 1, KILOMETRE), 5000)


def from_text(line: dict[str, Any]) -> float:
    """Editing one set of objects is OpenDSS's best case; it takes longer to define new ones."""
    scripts = [script(line, "edit", index / 1000) for index in range(10_000)]

    def one(index: int) -> object:
        DSS.Text.Commands(scripts[index])
        return GEOMETRIES.Zmatrix(50, 1, KILOMETRE), GEOMETRIES.Cmatrix(50, 1, KILOMETRE)

    start(line)
    return seconds_each(one, len(scripts))
