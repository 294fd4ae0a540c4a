"""Requests made up from the OpenAPI file get no 5xx, and no answer that the file does not describe."""

import subprocess
import sys
from pathlib import Path

from service import ROOT, server

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"


def test_schemathesis(tmp_path):
    with server("--max-work-seconds", "1") as ohmline:
        command = [Path(sys.executable).parent / "schemathesis", "run", ROOT / "openapi" / "openapi.json"]
        options = ["--url", ohmline.url, "--checks", CHECKS, "--phases", "examples,fuzzing", "--max-examples", "25"]
        outcome = subprocess.run(
            [*command, *options, "--seed", "1", "--suppress-health-check", "all"], cwd=tmp_path, timeout=1500
        )
    assert outcome.returncode == 0
