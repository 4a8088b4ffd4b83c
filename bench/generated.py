"""Generated graphs of about three million edges, each of a shape that strains a search in another way. They are written once."""

import importlib
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Pairs = NDArray[np.int64]


def streets(seed: int) -> Pairs:
    """A square grid with a third of its streets removed: very sparse, and numbered row by row."""
    crossings = np.arange(1500 * 1500).reshape(1500, 1500)
    across = np.column_stack([crossings[:, :-1].ravel(), crossings[:, 1:].ravel()])
    down = np.column_stack([crossings[:-1].ravel(), crossings[1:].ravel()])
    pairs = np.concatenate([across, down])
    kept: Pairs = pairs[np.random.default_rng(seed).random(len(pairs)) >= 1 / 3]
    return kept


def networkit_generators(seed: int) -> Any:
    networkit = importlib.import_module("networkit")
    networkit.setNumberOfThreads(1)
    networkit.setSeed(seed, False)
    return networkit.generators


def pairs_of(generator: Any) -> Pairs:
    return np.array(list(generator.generate().iterEdges()), dtype=np.int64)


def lfr(seed: int) -> Pairs:
    """Planted communities of 20 to 1,000 nodes, with 40% of each node's edges outside."""
    generator = networkit_generators(seed).LFRGenerator(300_000)
    generator.generatePowerlawDegreeSequence(20, 200, -2)
    generator.generatePowerlawCommunitySizeSequence(20, 1000, -1)
    generator.setMu(0.4)
    return pairs_of(generator)


def hyperbolic(seed: int) -> Pairs:
    """Large hubs, and strong communities around them."""
    return pairs_of(networkit_generators(seed).HyperbolicGenerator(500_000, 12, 2.3))


def rmat(seed: int) -> Pairs:
    """Large hubs, and next to no communities."""
    return pairs_of(networkit_generators(seed).RmatGenerator(18, 12, 0.57, 0.19, 0.19, 0.05))


GENERATORS: dict[str, Callable[[int], Pairs]] = {"streets": streets, "lfr": lfr, "hyperbolic": hyperbolic, "rmat": rmat}


def path_of(name: str, data: Path, out: Path) -> Path:
    """The file of a generated graph, of knnN with N points, or of one of the data folder's networks."""
    is_neighbour_graph = name.startswith("knn")
    if name not in GENERATORS and not is_neighbour_graph:
        return data / "networks" / f"{name}.edges"
    path, draft = out / f"{name}.edges", out / f"{name}.tmp"
    if path.exists():
        return path
    out.mkdir(parents=True, exist_ok=True)
    if is_neighbour_graph:
        subprocess.run([sys.executable, data / "knn.py", name.removeprefix("knn"), draft], check=True)
    else:
        pairs = np.unique(np.sort(GENERATORS[name](1), axis=1), axis=0)
        pairs = pairs[pairs[:, 0] != pairs[:, 1]]
        draft.write_bytes(b"%d %d\n" * len(pairs) % tuple(pairs.ravel().tolist()))
    return draft.replace(path)
