"""The keywords of each function, for type checkers, help and completion."""

from __future__ import annotations

import datetime
import functools
import inspect
from collections.abc import Callable, Hashable, Sequence
from typing import Any, Literal, ParamSpec, TypedDict, TypeVar

from numpy.typing import NDArray

from ._catalogue import CourseOptions, FileOptions, ObjectiveOptions, ResolutionOptions, SingleSearchOptions
from ._settings import check_keywords

_Parameters = ParamSpec("_Parameters")
_Value = TypeVar("_Value")


class GraphOptions(FileOptions, total=False):
    """How to read a graph."""

    weight: Hashable | Sequence[float] | NDArray[Any] | None
    """The edge attribute or column of weights, "weight" by default. None ignores weights. For igraph it may be the values."""
    directed: bool | None
    """Whether edges have a direction. By default a graph or matrix says, and plain edges have none."""
    signed: bool
    """Allow negative weights, which count against a community that holds them."""
    bipartite: bool | None
    """Treat the network as two-mode, with Barber's modularity."""
    source_column: Hashable | None
    target_column: Hashable | None
    layer_column: Hashable | None
    """A table's column of layers or times."""
    window: float | str | datetime.timedelta | None
    """Cut `layer_column` into ordered layers of this length."""
    nodes: object
    """A table of nodes, or its path: it adds those without edges, and attributes for pictures and saved files."""
    node_sizes: object
    """How many nodes each counts as under cpm: a node attribute or a column of `nodes`, a list in the input's order, or a dict."""


class ReadOptions(GraphOptions, total=False):
    """The keywords of `read`."""

    ordered: bool | None
    """Keep a list or dict of layers in its own order."""


class StartOptions(TypedDict, total=False):
    initial: object
    """A partition, or a list of them, to put into the bank. Nodes that one lacks start alone, and nodes that the graph
    lacks are left out with a warning. In a layered network, a node's label holds for all its states."""
    fixed: object
    """A partition of some nodes, which keep their grouping, together or apart."""
    workers: int | None
    """Threads, one per core by default. The answer does not depend on it."""


class PreviousOptions(TypedDict, total=False):
    previous: object
    """An earlier result or any partition, whose nodes may have come and gone. Communities keep its numbers and text labels.
    With `server`, it may be a `Job` that has ended, or its id."""


class ScoreOptions(ResolutionOptions, ObjectiveOptions, GraphOptions, total=False):
    """The keywords of `score`."""

    nested: bool | None
    """Read all of a tree's levels, and with map score them all."""


class SweepOptions(ObjectiveOptions, GraphOptions, StartOptions, CourseOptions, total=False):
    """The keywords of `sweep`."""


class Options(ResolutionOptions, SingleSearchOptions, PreviousOptions, SweepOptions, total=False):
    """The keywords of `find` and `submit`. `modcsa.describe_options()` explains the search's."""


class ClusterOptions(ObjectiveOptions, SingleSearchOptions, StartOptions, PreviousOptions, CourseOptions, total=False):
    """The keywords that `tl.cluster` passes on to `find`."""


class HierarchyOptions(TypedDict, total=False):
    """The keywords that `graphrag.hierarchical_clusters` passes on to `find`."""

    effort: Literal["quick", "normal", "thorough"] | None
    time_limit: float | str | datetime.timedelta | None
    max_trials: int | None
    max_size: int | None
    inertia: float | None
    workers: int | None
    progress: bool | None


def takes(options: type) -> Callable[[Callable[_Parameters, _Value]], Callable[_Parameters, _Value]]:
    """Refuses keywords that `options` lacks, and lists those that it has in the signature, where Jupyter looks for completions."""

    def decorate(function: Callable[_Parameters, _Value]) -> Callable[_Parameters, _Value]:
        signature = inspect.signature(function)
        named = {name: parameter for name, parameter in signature.parameters.items() if parameter.kind is not parameter.VAR_KEYWORD}
        for name in options.__annotations__:
            named.setdefault(name, inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default="weight" if name == "weight" else None))

        @functools.wraps(function)
        def checked(*arguments: _Parameters.args, **keywords: _Parameters.kwargs) -> _Value:
            check_keywords(function.__name__, keywords, named)
            return function(*arguments, **keywords)

        checked.__dict__["__signature__"] = signature.replace(parameters=list(named.values()))
        return checked

    return decorate
