"""Writes modcsa/_catalogue.py from the options of the installed library. Run it after changing an option in Domain; a test compares the two."""

from __future__ import annotations

import textwrap
from pathlib import Path

from modcsa._settings import Option, catalogue, reading_catalogue

PATH = Path(__file__).parent / "modcsa" / "_catalogue.py"

HEADER = '''"""The search's options as typed keywords. python/write_catalogue.py writes this file."""

from __future__ import annotations

import datetime
from typing import Literal, TypedDict
'''
TYPES = {"Whole": "int", "Real": "float", "Switch": "bool", "Duration": "float | str | datetime.timedelta", "Text": "str | int"}

# The options for reading that GraphOptions declares itself, in Python's own terms.
OWN_KEYWORDS = {"directed", "undirected", "unweighted", "signed", "bipartite", "node_sizes",
                "source_column", "target_column", "weight_column", "layer_column", "window"}

# Which functions take an option. Any other steers the course of a search.
GROUPS = {
    "ResolutionOptions": ("resolution",),
    "ObjectiveOptions": ("objective", "coupling", "ordered"),
    "SingleSearchOptions": ("inertia", "target", "stability", "roles", "alternatives", "significance", "robustness", "prove"),
}


def source() -> str:
    options = catalogue()
    grouped = {keyword for keywords in GROUPS.values() for keyword in keywords}
    text = HEADER
    for group, keywords in {**GROUPS, "CourseOptions": tuple(keyword for keyword in options if keyword not in grouped)}.items():
        text += f"\n\nclass {group}(TypedDict, total=False):\n" + "".join(declare(keyword, options[keyword]) for keyword in keywords if keyword in options)
    reading = {keyword: option for keyword, option in reading_catalogue().items() if keyword not in OWN_KEYWORDS}
    return text + "\n\nclass FileOptions(TypedDict, total=False):\n" + "".join(declare(keyword, option) for keyword, option in reading.items())


def declare(keyword: str, option: Option) -> str:
    choices = "Literal[" + ", ".join(f'"{choice}"' for choice in option.choices) + "]"
    kind = "bool" if option.choices == ("yes", "no") else choices if option.choices else TYPES[option.kind]
    description = textwrap.fill(f'"""{option.description}"""', 150, initial_indent="    ", subsequent_indent="    ")
    return f"    {keyword}: {kind} | None\n{description}\n"


if __name__ == "__main__":
    PATH.write_text(source(), encoding="utf-8")
