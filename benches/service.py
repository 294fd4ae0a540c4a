"""Starts an Ohmline server on a free loopback port, and talks to it."""

import json
import os
import socket
import subprocess
import time
import urllib.error
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"))
BINARY = Path(os.environ.get("OHMLINE_BINARY", TARGET / "release" / "ohmline"))
OPENER = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def fetch(url: str, body: bytes | None = None) -> tuple[int, bytes]:
    """The status and the body of a GET, or of a POST when there is a body."""
    try:
        with OPENER.open(url, body, timeout=120) as reply:
            return reply.status, reply.read()
    except urllib.error.HTTPError as refusal:
        return refusal.code, refusal.read()


def status_of(url: str, body: bytes) -> int:
    """As `fetch`, for an answer that is too large to keep."""
    try:
        with OPENER.open(url, body, timeout=300) as reply:
            while reply.read(1 << 16):
                pass
            return int(reply.status)
    except urllib.error.HTTPError as refusal:
        return refusal.code


def wait_for(url: str) -> None:
    for _ in range(200):
        try:
            if fetch(url)[0] == 200:
                return
        except OSError:
            pass
        time.sleep(0.05)
    raise TimeoutError(f"{url} does not answer")


@dataclass
class Server:
    url: str
    process: subprocess.Popen[bytes]

    def send(self, route: str, document: Any) -> bytes:
        status, body = fetch(
            self.url + route, document if isinstance(document, bytes) else json.dumps(document).encode()
        )
        if status != 200:
            raise ValueError(f"{route} answered {status}: {body[:500]!r}")
        return body

    def post(self, route: str, document: Any) -> Any:
        return json.loads(self.send(route, document))

    def memory_mb(self, field: str = "VmRSS") -> float:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.split(f"{field}:")[1].split()[0]) / 1024


@contextmanager
def server(*flags: str, binary: Path = BINARY) -> Iterator[Server]:
    address = f"127.0.0.1:{free_port()}"
    process = subprocess.Popen([binary, "--listen", address, *flags], stderr=subprocess.DEVNULL)
    try:
        wait_for(f"http://{address}/health")
        yield Server(f"http://{address}", process)
    finally:
        process.kill()
        process.wait()


def example(name: str) -> Any:
    return json.loads((ROOT / "examples" / f"{name}.json").read_text())
