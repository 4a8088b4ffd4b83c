"""Tests that need the command, a peer or a public network skip visibly without it, except in CI."""

import importlib
import json
import os
import signal
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
DATA = Path(os.environ.get("MODCSA_DATA") or ROOT.parent / "shared")

# A shell's background job ignores Ctrl-C, which some tests press.
signal.signal(signal.SIGINT, signal.default_int_handler)


def lack(reason):
    (pytest.fail if os.environ.get("MODCSA_REQUIRE_ALL") == "1" else pytest.skip)(reason)


def need(path, what):
    if not path.exists():
        lack(f"Needs {what}: there is no {path}.")
    return path


@pytest.fixture(scope="session")
def peer():
    """Imports another program's package."""

    def load(name):
        try:
            return importlib.import_module(name)
        except ModuleNotFoundError:
            lack(f"Needs the package {name}.")

    return load


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def executable():
    built = ROOT / "src/Host/bin/Debug/net10.0" / ("modcsa.exe" if sys.platform == "win32" else "modcsa")
    return str(need(Path(os.environ.get("MODCSA_COMMAND", built)).absolute(), "the command (`dotnet build`, or MODCSA_COMMAND)"))


@pytest.fixture(scope="session")
def command(executable):
    def run(*arguments):
        done = subprocess.run([executable, *map(str, arguments), "--json"], capture_output=True, text=True, timeout=120)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    return run


@pytest.fixture
def script(tmp_path):
    """Runs code in an interpreter of its own, so that a crash or a hang fails one test."""

    def run(code, *arguments):
        (tmp_path / "script.py").write_text(textwrap.dedent(code), encoding="utf-8")
        done = subprocess.run([sys.executable, "script.py", *map(str, arguments)], cwd=tmp_path, capture_output=True, text=True, timeout=180)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout.strip()

    return run
