"""Finds the communities in a network by conformational space annealing (Lee, Gross and Lee 2012).

>>> import modcsa, networkx
>>> result = modcsa.find(networkx.karate_club_graph(), weight=None)
>>> round(result.score, 4), len(result.communities)
(0.4198, 4)

For scanpy, `modcsa.tl.cluster(adata)` takes the place of `sc.tl.leiden(adata)`.
"""

import importlib
from typing import TYPE_CHECKING

from . import graphrag, tl
from ._chance import Robustness, Significance
from ._changes import Changes, CommunityChange
from ._each import find_each, summarize
from ._errors import InputError, InputWarning, ServiceError
from ._graph import Graph, read
from ._interrupts import Interrupted, last_interrupted
from ._keywords import GraphOptions, Options
from ._outputs import Figure
from ._progress import BatchProgress, Progress
from ._proofs import prove, verify
from ._remote.job import Job, submit
from ._results import Alternative, Comparison, Failure, Partition, Plateau, Proof, Result, Scored, Sweep
from ._roles import Roles
from ._scores import compare, score
from ._search import find, sweep
from ._settings import describe_options

__all__ = [
    "Alternative",
    "BatchProgress",
    "Changes",
    "CommunityChange",
    "Comparison",
    "Failure",
    "Figure",
    "Graph",
    "GraphOptions",
    "InputError",
    "InputWarning",
    "Interrupted",
    "Job",
    "Options",
    "Partition",
    "Plateau",
    "Progress",
    "Proof",
    "Result",
    "Robustness",
    "Roles",
    "Scored",
    "ServiceError",
    "Significance",
    "Sweep",
    "compare",
    "describe_options",
    "find",
    "find_each",
    "graphrag",
    "last_interrupted",
    "prove",
    "read",
    "score",
    "submit",
    "summarize",
    "sweep",
    "tl",
    "verify",
]

for _name in __all__:
    if isinstance(globals()[_name], type):
        # Tracebacks and pickles then use the public name, which stays when files move.
        globals()[_name].__module__ = __name__

if TYPE_CHECKING:
    __version__: str
else:

    def __getattr__(name: str) -> object:
        if name == "sklearn":
            # It needs scikit-learn, so it is loaded only when it is asked for.
            return importlib.import_module(".sklearn", __name__)
        if name != "__version__":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from importlib.metadata import version

        return version(__name__)
