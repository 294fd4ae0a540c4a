"""Measures Ohmline beside OpenDSS in one run, and prints the tables of docs/performance.md.

It needs cargo, wrk, GNU time and `pip install dss-python`. All load goes to loopback, for some seconds at a time.
"""

import json
import re
import statistics
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from dss import DSS

from service import BINARY, ROOT, Server, fetch, server

LINE = json.loads((ROOT / "benches" / "line.json").read_text())
WIRES = [wire for circuit in LINE["circuits"] for wire in circuit["phases"]] + LINE["ground_wires"]
KILOMETRE = 3  # OpenDSS's code for the unit
ROUNDS = 5
SCALED = {"impedance_wires": 8, "sweep_points": 100, "field_points": 10_000, "earthing_sections": 50}


def seconds_each(action: Callable[[int], object], count: int) -> float:
    """The median over some rounds of the mean time for one call."""

    def one_round() -> float:
        start = time.perf_counter()
        for index in range(count):
            action(index)
        return (time.perf_counter() - start) / count

    return statistics.median(one_round() for _ in range(ROUNDS))


def geometry(lift: float) -> str:
    wires = (
        f"cond={index + 1} wire={'phase' if index < 6 else 'shield'} x={wire['x']} h={wire['height'] + lift} units=m"
        for index, wire in enumerate(WIRES)
    )
    return f"new linegeometry.g nconds=8 nphases=6 {' '.join(wires)} reduce=yes"


def opendss(ours: Server) -> tuple[float, float, float]:
    """Seconds for a recomputation, for text to matrices, and for a sweep of 1,000 points."""
    wire_data = (
        "new wiredata.phase diam=29.25 gmrac=11.96 rac=0.07548 radunits=mm gmrunits=mm runits=km\n"
        "new wiredata.shield diam=15.75 gmrac=5.2 rac=0.31 radunits=mm gmrunits=mm runits=km\n"
    )
    # The earth model reaches a geometry only through a Line that has been solved.
    DSS.Text.Commands(
        f"clear\nnew circuit.c\nset earthmodel=fullcarson\n{wire_data}{geometry(0)}\n"
        "new line.l bus1=sourcebus bus2=far geometry=g\nsolve"
    )
    geometries = DSS.ActiveCircuit.LineGeometries
    geometries.Name = "g"
    mutual = ours.post("/impedance", LINE)["impedance"]["re"][0][1]
    if abs(geometries.Zmatrix(50, 1, KILOMETRE)[2] / mutual - 1) > 1e-4:
        raise AssertionError("OpenDSS is not computing the same line by FullCarson")
    DSS.Text.Command = "disable line.l"

    def matrices(frequency: float) -> object:
        return geometries.Zmatrix(frequency, 1, KILOMETRE), geometries.Cmatrix(frequency, 1, KILOMETRE)

    scripts = [
        wire_data.replace("new ", "edit ") + geometry(index / 1000).replace("new ", "edit ") for index in range(1000)
    ]

    def from_text(index: int) -> object:
        DSS.Text.Commands(scripts[index])
        return matrices(50)

    # One call recomputes both matrices, so fetching Z alone is OpenDSS's best case.
    recompute = seconds_each(lambda index: geometries.Zmatrix(50 + index / 1000, 1, KILOMETRE), 3000)
    sweep = 1000 * seconds_each(lambda index: geometries.Zmatrix(10 ** (6 * index / 999), 1, KILOMETRE), 1000)
    return recompute, seconds_each(from_text, 1000), sweep


def rust_benchmarks() -> dict[str, float]:
    """Median seconds by name, such as `core` or `sweep_points 1000`."""
    output = subprocess.run(["cargo", "bench", "--quiet"], cwd=ROOT, check=True, capture_output=True, text=True).stdout
    factors = {"ns": 1e-9, "µs": 1e-6, "ms": 1e-3, "s": 1.0}
    medians, group = {}, ""
    for name, rest in re.findall(r"[├╰]─ (\w+)(.*)", output):
        group = group if name.isdigit() else name
        if times := re.findall(r"([\d.]+) (ns|µs|ms|s) ", rest):
            medians[f"{group} {name}" if name.isdigit() else name] = float(times[2][0]) * factors[times[2][1]]
    return medians


def write_batch(path: Path, lines: int) -> None:
    template = json.dumps({"id": 0, "route": "/line", "fields": ["circuits"], "request": LINE}, separators=(",", ":"))
    with path.open("w") as file:
        for index in range(lines):
            file.write(template.replace('"height":24.5', f'"height":{24.5 + index * 1e-6:.6f}', 1) + "\n")


def batch(path: Path, cores: str, rounds: int) -> list[float]:
    """The median wall seconds, CPU seconds and peak MB."""

    def one_round() -> tuple[float, float, float]:
        command = ["/usr/bin/time", "-f", "%e %U %S %M", "taskset", "-c", cores, str(BINARY), "batch", str(path)]
        report = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True).stderr
        wall, user, system, kilobytes = map(float, report.split())
        return wall, user + system, kilobytes / 1024

    return [statistics.median(column) for column in zip(*(one_round() for _ in range(rounds)), strict=True)]


def requests_per_second(url: str, script: Path | None) -> float:
    command = ["wrk", "-t1", "-c32", "-d3s", *(["-s", str(script)] if script else []), url]
    output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    if "Non-2xx" in output:
        raise AssertionError(output)
    return float(output.split("Requests/sec:")[1].split()[0])


def http_rates(ours: Server, folder: Path) -> tuple[float, float]:
    """Requests a second of /health and of /impedance, measured in turn."""
    script = folder / "post.lua"
    script.write_text(
        f"local text = [[{json.dumps(LINE, separators=(',', ':'))}]]\nlocal all, turn = {{}}, 0\n"
        "init = function() for i = 1, 1000 do\n"
        "  all[i] = wrk.format('POST', nil, nil, (text:gsub('24%.5', tostring(24.5 + i / 1000), 1))) end end\n"
        "request = function() turn = turn % 1000 + 1; return all[turn] end\n"
    )
    pairs = [
        (requests_per_second(f"{ours.url}/health", None), requests_per_second(f"{ours.url}/impedance", script))
        for _ in range(ROUNDS)
    ]
    return statistics.median(pair[0] for pair in pairs), statistics.median(pair[1] for pair in pairs)


def latency_under_load(ours: Server) -> float:
    """The 99th percentile of a small request, in seconds, while large jobs fill every core."""
    large: dict[str, Any] = {**LINE, "profile": {"height": 1, "from": -50, "to": 50, "step": 0.0005}}
    done = threading.Event()

    def keep_busy() -> None:
        while not done.is_set():
            fetch(f"{ours.url}/fields?fields=magnetic", json.dumps(large).encode())

    def small_request() -> float:
        start = time.perf_counter()
        ours.send("/impedance", LINE)
        waited = time.perf_counter() - start
        time.sleep(0.005)
        return waited

    with ThreadPoolExecutor(4) as pool:
        for _ in range(4):
            pool.submit(keep_busy)
        try:
            return statistics.quantiles([small_request() for _ in range(500)], n=100)[98]
        finally:
            done.set()


def row(*cells: str | float) -> None:
    print("|", " | ".join(cell if isinstance(cell, str) else f"{cell:.3g}" for cell in cells), "|")


def main() -> None:
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    rust = rust_benchmarks()
    with tempfile.TemporaryDirectory() as name, server() as ours:
        folder, idle = Path(name), ours.memory_mb()
        recompute, from_text, sweep = opendss(ours)
        health, impedance = http_rates(ours, folder)
        latency = latency_under_load(ours)
        write_batch(folder / "batch", 100_000)
        one_core, two_cores = batch(folder / "batch", "0", ROUNDS), batch(folder / "batch", "0,1", ROUNDS)
        write_batch(folder / "batch", 1_000_000)
        million = batch(folder / "batch", "0,1", 1)

    core, line, points = rust["core"], two_cores[1] / 1e5, rust["sweep_points 1000"]
    row("Measure", "Ohmline", "Compared with", "Ratio")
    row("Geometry to Z and C", f"{core * 1e6:.1f} µs", f"OpenDSS {recompute * 1e6:.0f} µs", recompute / core)
    row("Batch, CPU a line", f"{line * 1e6:.1f} µs", f"OpenDSS {from_text * 1e6:.0f} µs", from_text / line)
    row("Batch on two cores", f"{two_cores[0]:.2f} s", f"one core {one_core[0]:.2f} s", one_core[0] / two_cores[0])
    row("POST /impedance", f"{impedance:,.0f} /s", f"/health {health:,.0f} /s", impedance / health)
    row("Sweep of 1,000 points", f"{points * 1e3:.1f} ms", f"OpenDSS {sweep * 1e3:.0f} ms", sweep / points)
    print(f"\nIdle {idle:.1f} MB; a million lines {million[2]:.1f} MB")
    print(f"99th percentile under load {latency * 1e3:.1f} ms\n")
    row("Ten times the", "From", "To", "Time grows by")
    for group, small in SCALED.items():
        before, after = rust[f"{group} {small}"], rust[f"{group} {10 * small}"]
        row(group, f"{small:,}: {before * 1e3:.3g} ms", f"{10 * small:,}: {after * 1e3:.3g} ms", after / before)
    row("batch_lines", f"100,000: {two_cores[0]:.2f} s", f"1,000,000: {million[0]:.1f} s", million[0] / two_cores[0])


if __name__ == "__main__":
    main()
