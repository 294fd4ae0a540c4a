"""Measures Ohmline beside OpenDSS and linerate in one run, and prints the tables of docs/performance.md.

It needs cargo, wrk, GNU time and `pip install dss-python linerate`. All load goes to loopback, and is bounded.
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

import chain
import heavy
import opendss
import weather
from service import ROOT, TARGET, Server, fetch, server

BINARY = TARGET / "dist" / "ohmline"
LINE = json.loads((ROOT / "benches" / "line.json").read_text())
BENCH = ["cargo", "bench", "--locked", "--profile", "dist", "--quiet", "--bench", "calculations"]
ROUNDS = 9
EARTHS = ("carson", "wise", "layers")
TABLE_ROWS = 100_000
BATCH_LINES = 100_000
MATRICES = ["impedance", "capacitance"]
SEQUENCE_VALUES = ["circuits.z1", "circuits.z0", "circuits.c1", "circuits.c0"]
YEAR = weather.Hours(8760)
SCALED = {"impedance_wires": 8, "sweep_points": 100, "field_points": 10_000, "earthing_sections": 50}


def rust_benchmarks(*names: str) -> dict[str, float]:
    """Median seconds by name, such as `core` or `sweep_points 1000`."""
    command = [*BENCH, "--", *names]
    output = subprocess.run(command, cwd=ROOT, check=True, capture_output=True, text=True).stdout
    factors = {"ns": 1e-9, "µs": 1e-6, "ms": 1e-3, "s": 1.0}
    medians, group = {}, ""
    for name, rest in re.findall(r"[├╰]─ (\w+)(.*)", output):
        is_case = name.isdigit() or name in EARTHS
        group = group if is_case else name
        if times := re.findall(r"([\d.]+) (ns|µs|ms|s) ", rest):
            medians[f"{group} {name}" if is_case else name] = float(times[2][0]) * factors[times[2][1]]
    return medians


def write_batch(path: Path, lines: int, fields: list[str]) -> None:
    template = json.dumps({"id": 0, "route": "/line", "fields": fields, "request": LINE}, separators=(",", ":"))
    with path.open("w") as file:
        for index in range(lines):
            file.write(template.replace('"height":24.5', f'"height":{24.5 + index * 1e-6:.6f}', 1) + "\n")


def write_table(path: Path) -> None:
    """One circuit of the benchmark's line, with both ground wires."""
    places = LINE["circuits"][0]["phases"] + LINE["ground_wires"]
    header = "".join(f",{wire}_x,{wire}_height" for wire in ("a", "b", "c", "g1", "g2"))
    with path.open("w") as file:
        file.write(f"name,frequency,length [km],conductor,g1_conductor,g2_conductor{header}\n")
        for index in range(TABLE_ROWS):
            cells = "".join(f",{place['x']},{place['height'] + index * 1e-5:.5f}" for place in places)
            file.write(f"type{index},50,40,434-AL1/56-ST1A,122-AL1/20-ST1A,122-AL1/20-ST1A{cells}\n")


def timed(action: Callable[[], object], count: int = 5) -> float:
    return opendss.seconds_each(lambda _: action(), count)


def batch(path: Path, cores: str, command_name: str = "batch") -> tuple[float, float, float]:
    """Wall seconds, CPU seconds and peak MB."""
    command = ["/usr/bin/time", "-f", "%e %U %S %M", "taskset", "-c", cores, str(BINARY), command_name, str(path)]
    report = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True).stderr
    wall, user, system, kilobytes = map(float, report.split())
    return wall, user + system, kilobytes / 1024


def requests_per_second(url: str, script: Path | None) -> float:
    command = ["wrk", "-t1", "-c32", "-d3s", *(["-s", str(script)] if script else []), url]
    output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    if "Non-2xx" in output:
        raise AssertionError(output)
    return float(output.split("Requests/sec:")[1].split()[0])


def write_wrk_script(path: Path) -> None:
    path.write_text(
        f"local text = [[{json.dumps(LINE, separators=(',', ':'))}]]\nlocal all, turn = {{}}, 0\n"
        "init = function() for i = 1, 1000 do\n"
        "  all[i] = wrk.format('POST', nil, nil, (text:gsub('24%.5', tostring(24.5 + i / 1000), 1))) end end\n"
        "request = function() turn = turn % 1000 + 1; return all[turn] end\n"
    )


def one_round(ours: Server, folder: Path) -> dict[str, tuple[float, float]]:
    """Microseconds of Ohmline and of its yardstick. A shared machine's speed drifts, so each pair runs back to back."""
    core = rust_benchmarks("core")["core"], opendss.recompute(LINE)
    sweep = rust_benchmarks("sweep_points::1000")["sweep_points 1000"], opendss.sweep(LINE)
    matrices = batch(folder / "matrices", "0")[1] / BATCH_LINES, opendss.from_text(LINE)
    one_core, cpu, _ = batch(folder / "batch", "0")
    from_text = opendss.from_text(LINE)
    two_cores, _, _ = batch(folder / "batch", "0,1")
    impedance = requests_per_second(f"{ours.url}/impedance", folder / "post.lua")
    earths = rust_benchmarks("sweep_earth")
    one_circuit = {**LINE, "circuits": LINE["circuits"][:1]}
    table = batch(folder / "table", "0", "table")[1] / TABLE_ROWS, opendss.from_text(one_circuit)
    scan, single = (json.dumps(chain.document(500, at)).encode() for at in ("every_tower", "75 km"))
    scanning = timed(lambda: ours.send("/earth-fault", scan)) / chain.FAULTS_AT_A_TOWER
    year = json.dumps(YEAR.document("cigre_601")).encode()
    seconds = {
        "Geometry to reduced Z and C; OpenDSS's recomputation": core,
        "CPU from JSON to Z and C; OpenDSS from text to matrices": matrices,
        "CPU from JSON to sequence values; OpenDSS from text to matrices": (cpu / BATCH_LINES, from_text),
        "A batch line on two cores; on one": (two_cores / BATCH_LINES, one_core / BATCH_LINES),
        "Between /impedance answers; /health": (1 / impedance, 1 / requests_per_second(f"{ours.url}/health", None)),
        "A sweep of 1,000 points; OpenDSS": sweep,
        "That sweep under Wise; under Carson": (earths["sweep_earth wise"], earths["sweep_earth carson"]),
        "That sweep over two layers; under Carson": (earths["sweep_earth layers"], earths["sweep_earth carson"]),
        "CPU for a table's row; OpenDSS from text to matrices": table,
        "500 faults of a scan; one fault": (scanning, timed(lambda: ours.send("/earth-fault", single))),
        "Those 500 faults; moving the fault in OpenDSS": (scanning, chain.scan_seconds(ours, 500)),
        "8,760 ratings and temperatures; linerate": (
            timed(lambda: ours.send("/rating", year)),
            timed(lambda: YEAR.by_linerate("cigre_601", 1.0, 0.1), 2),
        ),
    }
    return {name: (own * 1e6, other * 1e6) for name, (own, other) in seconds.items()}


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
    print("|", " | ".join(cell if isinstance(cell, str) else f"{float(f'{cell:.3g}'):,g}" for cell in cells), "|")


def main() -> None:
    # It builds the command too.
    subprocess.run([*BENCH, "--no-run"], cwd=ROOT, check=True)
    with tempfile.TemporaryDirectory() as name, server(binary=BINARY) as ours:
        folder, idle = Path(name), ours.memory_mb()
        if abs(opendss.mutual_resistance(LINE) / ours.post("/impedance", LINE)["impedance"]["re"][0][1] - 1) > 1e-4:
            raise AssertionError("OpenDSS is not computing the same line by FullCarson")
        write_wrk_script(folder / "post.lua")
        write_batch(folder / "batch", BATCH_LINES, SEQUENCE_VALUES)
        write_batch(folder / "matrices", BATCH_LINES, MATRICES)
        write_table(folder / "table")
        rounds = [one_round(ours, folder) for _ in range(ROUNDS)]
        latency, short = latency_under_load(ours), batch(folder / "batch", "0,1")
        write_batch(folder / "batch", 10 * BATCH_LINES, SEQUENCE_VALUES)
        million, table = batch(folder / "batch", "0,1"), batch(folder / "table", "0", "table")
    with server(binary=BINARY) as fresh:
        slowest_probe = max(heavy.send_twice(fresh, name)[1] for name in heavy.REQUESTS)
        peak = fresh.memory_mb("VmHWM")

    row("Measure; yardstick", "Ohmline, µs", "Yardstick, µs", "Speed ratio", "Lowest", "Highest")
    for measure in rounds[0]:
        own, other = zip(*(each[measure] for each in rounds), strict=True)
        ratios = [slow / fast for fast, slow in zip(own, other, strict=True)]
        row(measure, *map(statistics.median, (own, other, ratios)), min(ratios), max(ratios))
    print(f"\nIdle {idle:.1f} MB; a million lines {million[2]:.1f} MB; {TABLE_ROWS:,} rows {table[2]:.1f} MB")
    print(f"The heavy requests: {peak:.0f} MB at most, and the slowest /health {slowest_probe * 1e3:.0f} ms")
    print(f"99th percentile under load {latency * 1e3:.1f} ms\n")
    row("Ten times the", "From", "ms", "To", "ms", "Time grows by")
    rust = rust_benchmarks()
    times = [(name, count, rust[f"{name} {count}"], rust[f"{name} {10 * count}"]) for name, count in SCALED.items()]
    for name, count, before, after in [*times, ("batch_lines", BATCH_LINES, short[0], million[0])]:
        row(name, f"{count:,}", before * 1e3, f"{10 * count:,}", after * 1e3, after / before)


if __name__ == "__main__":
    main()
