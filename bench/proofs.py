"""Upper bounds on modularity. `modcsa verify` checks every certificate, and igraph rescores every partition.

optima  prove the partition optimal: eleven networks, with at most 10 minutes for each
gaps    the gap that is left after 60 s, as a share of the score
paper   the column of proven optima for Table III in docs/paper.md, from the same runs
"""

import argparse
import functools
import tempfile
from pathlib import Path
from typing import TypedDict

import harness
from harness import Cache, table
from published import PUBLISHED

OPTIMA = ["karate", "dolphins", "lesmis", "polbooks", "football", "netscience_main", "jazz", "usair97", "s838", "celegans_metabolic", "power"]
GAPS = ["cora", "email", "adjnoun", "polblogs", "erdos02", "pgp", "condmat2003_main"]


class Proof(TypedDict):
    score: float
    bound: float
    gap: float
    optimal: bool
    seconds: float
    branches: int
    certificate_bytes: int
    verify_seconds: float
    peak_bytes: int


def measure(modcsa: str, path: Path, seconds: float) -> Proof:
    with tempfile.TemporaryDirectory() as folder:
        certificate = Path(folder, "network.proof")
        done = harness.run(modcsa, path, "--prove", f"{seconds}s", "--certificate", certificate)
        result, checked = done.result, harness.run(modcsa, path, certificate, subcommand="verify").result
        harness.checked_score(harness.load(path), result)
        if any(checked[key] != result[key] for key in ("gap", "optimal", "membership")):
            raise ValueError(f"The certificate for {path.name} does not prove what the run said.")
        return Proof(score=result["score"], bound=result["upperBound"], gap=result["gap"], optimal=result["optimal"],
                     seconds=result["proof"]["seconds"], branches=result["proof"]["branches"], certificate_bytes=certificate.stat().st_size,
                     verify_seconds=checked["proof"]["seconds"], peak_bytes=done.peak_bytes)


def proof_of(options: argparse.Namespace, cache: Cache, name: str) -> Proof:
    seconds = 600 if name in OPTIMA else options.seconds
    return cache.get(f"{name} {seconds}", functools.partial(measure, options.modcsa, options.data / "networks" / f"{name}.edges", seconds))


def chosen(options: argparse.Namespace, name: str) -> bool:
    return not options.networks or name in options.networks


def cost(proof: Proof) -> list[object]:
    return [f"{proof['seconds']:.2f}", proof["branches"], f"{proof['certificate_bytes'] / 1000:,.0f}", f"{proof['verify_seconds']:.2f}",
            f"{proof['peak_bytes'] / 1e6:.0f}"]


COST = ["Proof (s)", "Branches", "Certificate (kB)", "Verifying (s)", "Memory (MB)"]


def state(proof: Proof) -> str:
    return "exactly" if proof["gap"] == 0 else "to 10⁻⁶" if proof["optimal"] else f"{100 * proof['gap'] / proof['score']:.2f}% open"


def optima(options: argparse.Namespace, cache: Cache) -> str:
    rows = [[name, f"{proof['score']:.6f}", state(proof), *cost(proof)]
            for name in OPTIMA if chosen(options, name) for proof in [proof_of(options, cache, name)]]
    return "### Proven optima\n\nOne run each.\n\n" + table(["Network", "Modularity", "Proven", *COST], rows)


def gaps(options: argparse.Namespace, cache: Cache) -> str:
    rows = [[name, f"{proof['score']:.6f}", f"{proof['bound']:.6f}", f"{share:.2f}%", *cost(proof)]
            for name in GAPS if chosen(options, name)
            for proof in [proof_of(options, cache, name)] for share in [100 * proof["gap"] / proof["score"]]]
    header = ["Network", "Modularity", "Bound", "Gap", *COST]
    return f"### Gaps after {options.seconds} s\n\nOne run each.\n\n" + table(header, rows)


def proven(options: argparse.Namespace, name: str) -> str:
    """A cell of Table III in docs/paper.md."""
    proof = proof_of(options, Cache(options.out / "proofs-optima.json"), name) if name in OPTIMA else None
    return f"{proof['score']:.6f}" if proof and proof["gap"] == 0 else "–"


def paper(options: argparse.Namespace, _: Cache) -> str:
    rows = [[name, f"*{theirs.q_opt or '–'}*", proven(options, name)] for name, theirs in PUBLISHED.items() if chosen(options, name)]
    return "### For Table III\n\n" + table(["Network", "*Q_opt*", "Proven optimum"], rows)


def main() -> None:
    sections = {"optima": optima, "gaps": gaps, "paper": paper}
    parser = harness.sectioned(__doc__, sections)
    parser.add_argument("--networks", nargs="+", metavar="NAME", help="default: all")
    parser.add_argument("--seconds", type=int, default=60, help="for the gaps (default: 60)")
    harness.run_sections("proofs", sections, parser.parse_args())


if __name__ == "__main__":
    main()
