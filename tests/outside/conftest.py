import os
from pathlib import Path

import pytest

from service import ROOT, server


@pytest.fixture(scope="session")
def ohmline():
    with server() as running:
        yield running


@pytest.fixture(scope="session")
def reference():
    """The folder with other people's scripts and conductor tables, which may not be committed here."""
    folder = Path(os.environ.get("OHMLINE_REFERENCE", ROOT.parent / "shared"))
    if not folder.is_dir():
        pytest.skip("OHMLINE_REFERENCE names no folder")
    return folder
