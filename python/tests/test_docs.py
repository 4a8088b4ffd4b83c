"""The manual's examples run as written. A line `print(...)  # text` must print that text."""

import doctest
import importlib
import pkgutil
import re

import matplotlib
import pytest

import modcsa

matplotlib.use("agg")


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/batch.md", "docs/changes.md", "docs/nested.md", "docs/tutorial-scanpy.md"])
def test_a_pages_examples_print_what_it_says(root, page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    code = "".join(re.findall(r"^```python\n(.*?)^```", (root / page).read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL))
    exec(compile(code, page, "exec"), {})
    promised = re.findall(r"^print\(.*\)  # (.*)$", code, re.MULTILINE)
    printed = capsys.readouterr().out.splitlines()
    assert promised and [line for line in promised if line not in printed] == [], printed


def test_the_docstrings_examples():
    modules = [modcsa, *(importlib.import_module(module.name) for module in pkgutil.walk_packages(modcsa.__path__, "modcsa.") if "modcsa_native" not in module.name)]
    outcomes = [doctest.testmod(module) for module in modules]
    assert sum(outcome.failed for outcome in outcomes) == 0 < sum(outcome.attempted for outcome in outcomes)
