"""Turns keywords into the search's settings. Their names, ranges and conflicts are defined in Domain alone."""

from __future__ import annotations

import datetime
import difflib
import functools
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from numbers import Integral, Real

import numpy as np

from . import _native
from ._errors import InputError, quote, snake_case

# What other libraries call ours.
_ELSEWHERE = {"weights": "weight", "random_state": "seed", "resolution_parameter": "resolution", "gamma": "resolution", "n_jobs": "workers",
              "threads": "workers", "initial_membership": "initial", "n_iterations": "max_trials", "max_comm_size": "max_size", "timeout": "time_limit",
              "vertex_weights": "node_sizes", "node_weights": "node_sizes", "objective_function": "objective"}
_EXPECTED = {"Whole": "a whole number", "Real": "a number", "Switch": "True or False", "Duration": "seconds, a timedelta or text such as '10m'"}


@dataclass(frozen=True)
class Option:
    name: str
    kind: str
    description: str
    choices: tuple[str, ...]
    is_parameter: bool

    def text(self, keyword: str, value: object) -> str:
        is_switch = isinstance(value, (bool, np.bool_))
        is_number = isinstance(value, Real) and not is_switch and not isinstance(value, np.timedelta64)
        if isinstance(value, str) and not value.isprintable():
            raise InputError(f"{keyword} cannot be {quote(value)}.")
        if self.kind == "Switch" and is_switch:
            return "true" if value else "false"
        if self.kind == "Choice" and isinstance(value, str):
            return value.replace("_", "-")
        if self.kind == "Duration" and isinstance(value, (str, datetime.timedelta)):
            return value if isinstance(value, str) else repr(value.total_seconds())
        if self.kind in ("Whole", "Real", "Duration") and is_number and isinstance(value, Real):
            if isinstance(value, Integral):
                return str(int(value))
            return str(int(float(value))) if self.kind == "Whole" and float(value).is_integer() else repr(float(value))
        raise TypeError(f"{keyword} must be {_EXPECTED.get(self.kind) or ' or '.join(map(repr, self.choices))}, not {quote(value)}.")


@functools.cache
def catalogue() -> dict[str, Option]:
    """Every option of a search, by its keyword."""
    options = _native.call("options", {})["options"]
    return {snake_case(o["name"]): Option(o["name"], o["kind"], o["description"], tuple(o["choices"]), o["isParameter"]) for o in options}


def reading_catalogue() -> dict[str, Option]:
    """Every option that says how to read an input, by its keyword."""
    return {snake_case(o["name"]): Option(o["name"], "Text", o["description"], tuple(o["choices"]), False) for o in _native.call("options", {})["reading"]}


def check_keywords(function: str, given: Collection[str], known: Collection[str]) -> None:
    for keyword in given:
        if keyword not in known:
            meant = [_ELSEWHERE[keyword]] if _ELSEWHERE.get(keyword) in known else difflib.get_close_matches(keyword, known, 1, 0.75)
            raise TypeError(f"{function}() got an unexpected keyword argument {keyword!r}." + (f" Did you mean {meant[0]!r}?" if meant else ""))


def texts_of(options: Mapping[str, object]) -> dict[str, str]:
    """The catalogue's options among these. None leaves one at its default."""
    known = catalogue()
    texts = {known[keyword].name: known[keyword].text(keyword, value) for keyword, value in options.items() if keyword in known and value is not None}
    return {name: text for name, text in texts.items() if (name, text) != ("alternatives", "0")}


def worker_count(workers: object) -> int | None:
    if workers is None:
        return None
    if not isinstance(workers, Integral) or isinstance(workers, bool):
        raise TypeError(f"workers must be a whole number or None, not {quote(workers)}.")
    if not 1 <= int(workers) <= 4096:
        raise InputError(f"workers must be from 1 to 4096, or None for every core, not {workers}.")
    return int(workers)


def describe_options() -> dict[str, str]:
    """What each option of the search does, by its keyword. The methods' parameters are among them.

    >>> import modcsa
    >>> modcsa.describe_options()["seed"]
    'The random seed. The same seed gives the same answer.'
    """
    return {keyword: option.description for keyword, option in catalogue().items()}
