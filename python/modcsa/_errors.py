"""The package's exceptions and warnings."""

from __future__ import annotations

import functools
import inspect
import re
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any

_NUMBER = r"-?[\d.]+(e-?\d+)?"
_KEYWORDS = {
    "weight_column": "weight",
    "unweighted": "weight=None",
    "directed": "directed=True",
    "undirected": "directed=False",
    "signed": "signed=True",
    "bipartite": "bipartite=True",
    "shared": "shared=True",
}


class InputError(ValueError):
    """A graph, partition or option that cannot be used. The message names the cause."""


class ServiceError(RuntimeError):
    """The service could not be reached, refused the token, or failed the job."""

    status: int | None = None
    """The HTTP status, if the service answered."""


class InputWarning(UserWarning):
    """The input was read in a way that its author may not expect."""


def warn(message: str) -> None:
    """Warns at the user's line, however deep in the package the cause was found."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__name__", "").partition(".")[0] == "modcsa":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)


def ignore(message: str) -> None:
    """Takes the place of `warn`."""


def quote(value: object) -> str:
    """A user's value, short enough for a message."""
    text = repr(value.item() if type(value).__module__ == "numpy" and getattr(value, "ndim", 1) == 0 and hasattr(value, "item") else value)
    return text if len(text) <= 80 else text[:77] + "..."


@functools.lru_cache
def snake_case(name: str) -> str:
    """From the kebab case of the options, or the camel case of JSON."""
    return re.sub(r"(?<=.)(?=[A-Z])|-", "_", name).lower()


def spelled(parts: Sequence[Mapping[str, Any]], label_of: Callable[[str], object] = str) -> str:
    """A message of the engine or the service, with the options that it mentions as a Python user would write them."""
    return "".join(_as_keyword(part["option"], part.get("value"), label_of) if part.get("option") else part["text"] for part in parts)


def keyword_of(option: str) -> str:
    return _KEYWORDS.get(snake_case(option), snake_case(option)).partition("=")[0]


def _as_keyword(option: str, value: str | None, label_of: Callable[[str], object]) -> str:
    keyword = _KEYWORDS.get(snake_case(option), snake_case(option))
    if value is None or "=" in keyword:
        return keyword
    if snake_case(option).endswith("_column"):
        return f"{keyword}={quote(label_of(value))}"
    truth = {"true": "True", "yes": "True", "false": "False", "no": "False"}
    return f"{keyword}={truth.get(value, value if re.fullmatch(_NUMBER, value) else repr(value))}"
