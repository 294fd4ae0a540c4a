"""Each way to install gives a binary that serves and calculates away from the sources."""

import json
import os
import shlex
import shutil
import subprocess
import tarfile

from service import ROOT, TARGET, fetch, server

# One folder for all three builds. The two installs test what is packed, so they share one quick, unoptimised build.
BUILD = TARGET / "packaging"
ENVIRONMENT = {**os.environ, "CARGO_TARGET_DIR": str(BUILD), "CARGO_PROFILE_DEV_OPT_LEVEL": "0"}


def run(*command, cwd):
    return subprocess.run(command, cwd=cwd, env=ENVIRONMENT, check=True, stdout=subprocess.PIPE).stdout


def check(binary):
    with server(binary=binary) as ohmline:
        line = fetch(f"{ohmline.url}/examples/induced-voltage-220kv")[1]
        served = ohmline.post("/induced-voltage", line)
        assert len(served["victims"]) == 3
        for page in ["/", "/web/main.js", "/docs/swagger-ui-bundle.js", "/conductors/Drake"]:
            assert fetch(ohmline.url + page)[0] == 200
        run(binary, "health", "--listen", ohmline.url.removeprefix("http://"), cwd=binary.parent)
    (binary.parent / "line.json").write_bytes(line)
    assert json.loads(run(binary, "induced-voltage", "line.json", cwd=binary.parent)) == served


def test_install_from_git(tmp_path):
    run("cargo", "install", "--debug", "--locked", "--git", ROOT.as_uri(), "--root", tmp_path, cwd=tmp_path)
    check(tmp_path / "bin" / "ohmline")


def test_install_from_the_package(tmp_path):
    run("cargo", "package", "--locked", "--no-verify", "--allow-dirty", cwd=ROOT)
    with tarfile.open(max((BUILD / "package").glob("ohmline-*.crate"), key=os.path.getmtime)) as package:
        package.extractall(tmp_path / "source", filter="data")
    (source,) = (tmp_path / "source").iterdir()
    run("cargo", "install", "--debug", "--locked", "--path", source, "--root", tmp_path, cwd=tmp_path)
    shutil.rmtree(source)
    check(tmp_path / "bin" / "ohmline")


def test_the_dockerfile_builds_from_what_it_copies(tmp_path):
    source, image = tmp_path / "source", tmp_path / "image"
    for folder in (source, image):
        folder.mkdir()
    sent = (ROOT / ".dockerignore").read_text().split()
    for line in (ROOT / "Dockerfile").read_text().split("FROM scratch")[0].splitlines():
        match shlex.split(line, comments=True):
            case ["COPY", *names, target]:
                for name in names:
                    assert f"!{name}" in sent
                    (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, source / target)
            case ["RUN", *command]:
                run(*command, cwd=source)
    shutil.copy(BUILD / "dist" / "ohmline", image)
    shutil.rmtree(source)
    if os.geteuid() == 0:
        # Alone in an empty root, as in the image.
        assert b"Drake" in run("chroot", "--userspec=65532:65532", image, "/ohmline", "conductors", "Drake", cwd=image)
    check(image / "ohmline")
