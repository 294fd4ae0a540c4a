"""Requests inside the limits on counts that ask for very much memory or time."""

import json
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from service import Server, example, fetch, status_of


def line(circuits: int, name: str = "L{}", **rest: Any) -> dict[str, Any]:
    def circuit(index: int) -> dict[str, Any]:
        phases = [{"phase": phase, "x": 5 * index, "height": 15 + 4 * level} for level, phase in enumerate("abc")]
        return {"name": name.format(index), "voltage": "110 kV", "current": 500, "conductor": "Drake", "phases": phases}

    return {"frequency": 50, "length": "40 km", **rest, "circuits": [circuit(index) for index in range(circuits)]}


def geometries(wire: str, count: int) -> str:
    first = (
        f"New WireData.{wire} diam=0.02 rac=0.0001 runits=m radunits=m\nNew LineGeometry.g nconds=3 nphases=3 units=m\n"
    )
    places = "".join(f"~ cond={index + 1} wire={wire} x={index} h=10\n" for index in range(3))
    return first + places + "".join(f"New LineGeometry.{index} like=g\n" for index in range(count))


def long_likes() -> str:
    return f"New Line.a geometry={'g' * 100_000}\n" + "".join(f"New Line.{index} like=a\n" for index in range(25_000))


def unknown_conductors() -> dict[str, Any]:
    wires = [{"phase": "a", "x": index, "height": 9, "conductor": f"{index:04}{'q' * 56}"} for index in range(300)]
    return {
        "frequency": 50,
        "conductors": {f"{index:04}{'k' * 56}": {} for index in range(470)},
        "circuits": [{"phases": wires}],
    }


def unknown_earthings() -> dict[str, Any]:
    document = line(
        9, "{}" + "n" * 99, earthing=[{"conductors": ["q" * 60] * 512, "at": "1 km", "resistance": 1}] * 250
    )
    for circuit in document["circuits"][1:]:
        circuit["state"] = "floating"
    return document


def every_fault() -> dict[str, Any]:
    """The envelope of all faults on three fed circuits, beside a dead one and a pipe."""
    source = {"three_phase_current": "30 kA", "earth_fault_current": "25 kA"}
    document = line(
        4,
        length="600 km",
        ground_wires=[{"x": 7, "height": 30, "conductor": "Hawk"}],
        towers={"span": 400, "footing_resistance": 10},
        stations={end: {"resistance": 0.5, "source": source} for end in ("start", "end")},
        fault={"phase": "L0.a", "at": "every_tower", "clearing_time": 0.1},
        pipelines=example("earth-fault-pipeline")["pipelines"],
    )
    document["circuits"][3]["state"] = "floating"
    return document


def long_branch() -> dict[str, Any]:
    part = {"length": "1 km", "line": {"circuits": line(12)["circuits"]}}
    return {"frequency": 50, "points": 20_000, "parts": [part] * 150}


def long_weather(count: int) -> dict[str, Any]:
    steps = range(count)
    weather = {"air_temperature": [step % 30 for step in steps], "wind_speed": 1, "irradiance": 0, "interval": "10 min"}
    return line(2, weather=weather, thermal={"max_temperature": 80})


def weather_file() -> str:
    return "air_temperature,wind_speed\n" + "".join(f"{step % 30},{step % 7}\n" for step in range(200_000))


PROFILE = {"height": 1, "from": 0, "to": 2499, "step": 0.01}
REQUESTS: dict[str, tuple[str, Callable[[], object]]] = {
    "like": ("/import/opendss", long_likes),
    "long-wire-name": ("/import/opendss", lambda: geometries("w" * 20_000, 5000)),
    "many-geometries": ("/import/opendss", lambda: geometries("w", 160_000)),
    "repeated-like": ("/import/opendss", lambda: f"New Line.a\nNew Line.{'n' * 1_000_000}{' like=a' * 140_000}\n"),
    "unknown-conductors": ("/impedance", unknown_conductors),
    "unknown-earthings": ("/earthing-study", unknown_earthings),
    "large-batch": ("/batch", lambda: (json.dumps({"route": "/capacitance", "request": line(170)}) + "\n") * 24),
    "sections": ("/line", lambda: line(53, sections=[{"length": "20 m"}] * 2000)),
    "csv": ("/export/csv", lambda: line(161, "{:03}" + "x" * 97)),
    "fields": ("/fields", lambda: line(40, earth={"resistivity": 1}, profile=PROFILE)),
    "every-fault": ("/earth-fault", every_fault),
    "branch": ("/branch", long_branch),
    "summary": ("/summary/capacitance", lambda: line(80)),
    "series": ("/series/rating?format=xlsx", lambda: long_weather(100_000)),
    "report": ("/report", lambda: long_weather(25_000)),
    "long-report": ("/report", lambda: long_weather(200_000)),
    "weather-file": ("/import/weather", weather_file),
}


def send_twice(ours: Server, name: str) -> tuple[list[int], float]:
    """The statuses that two clients get at once, and the seconds of the slowest /health meanwhile."""
    route, make = REQUESTS[name]
    made = make()
    body = (made if isinstance(made, str) else json.dumps(made, separators=(",", ":"))).encode()
    slowest = 0.0
    with ThreadPoolExecutor(2) as pool:
        clients = [pool.submit(status_of, ours.url + route, body) for _ in range(2)]
        while not all(client.done() for client in clients):
            start = time.perf_counter()
            fetch(f"{ours.url}/health")
            slowest = max(slowest, time.perf_counter() - start)
            time.sleep(0.01)
    return [client.result() for client in clients], slowest
