"""Requests made up from the OpenAPI file get no 5xx, and no answer that the file does not describe."""

import os
import subprocess
import sys
from pathlib import Path

from service import ROOT, server

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
OPTIONS = f"--checks {CHECKS} --phases examples,fuzzing --max-examples 50 --seed 1 --suppress-health-check all"
HOOKS = {"SCHEMATHESIS_HOOKS": "ndjson_hook", "PYTHONPATH": str(Path(__file__).parent)}


def test_schemathesis(tmp_path):
    command = [Path(sys.executable).parent / "schemathesis", "run", ROOT / "openapi" / "openapi.json", *OPTIONS.split()]
    with server("--max-work-seconds", "1") as ohmline:
        outcome = subprocess.run([*command, "--url", ohmline.url], cwd=tmp_path, env=os.environ | HOOKS, timeout=1500)
    assert outcome.returncode == 0
