"""Regenerates the results in docs/paper.md and its figure: `modcsa study` on the paper's 13 networks, beside its Tables II and III.

A run stops when it has the best score that we know, to six decimals. The paper's methods take days on its three largest networks,
so they run there only with --full. Finished runs are kept in --out, so an interrupted or enlarged plan
makes only the runs that are missing.
"""

import argparse
import json
import platform
import re
import statistics
import subprocess
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import growth
import harness
import proofs
from published import PUBLISHED, Published

Row = dict[str, Any]

PAGE, FIGURE = harness.ROOT / "docs" / "paper.md", harness.ROOT / "docs" / "paper-figure2.svg"
START, END = "<!-- bench/paper.py writes from here -->", "<!-- to here -->"
MOST_CYCLES = 8

# The paper prints five decimals.
ROUNDING = 5e-6


class Plan(NamedTuple):
    """How many runs of each method, and how many of those that miss go on to more cycles."""

    paper: int = 50
    sa: int = 50
    extended: int = 50


PLANS = {
    "jazz": Plan(sa=5),
    "usair97": Plan(sa=2),
    "netscience_main": Plan(sa=2),
    "celegans_metabolic": Plan(sa=1),
    "s838": Plan(sa=1),
    "email": Plan(sa=1, extended=0),
    "erdos02": Plan(0, 0, 0),
    "pgp": Plan(0, 0, 0),
    "condmat2003_main": Plan(0, 0, 0),
}


@dataclass(frozen=True)
class Studied:
    network: harness.Network
    paper: Row
    sa: Row | None
    extended: list[Row]

    @property
    def published(self) -> Published:
        return PUBLISHED[self.network.name]

    def optimal(self, runs: Iterable[Row]) -> list[Row]:
        return [run for run in runs if run["score"] >= self.network.best_known - harness.ROUNDING]

    @property
    def at_published(self) -> int:
        return sum(run["score"] >= self.published.csa.best - ROUNDING for run in self.paper["seeds"])


def measure(network: harness.Network, plan: Plan, options: argparse.Namespace) -> Studied:
    def study(*arguments: object) -> list[Row]:
        # One worker makes the process's processor time that of the run.
        line = [*harness.command(options.study_with or options.modcsa), "study", network.path, "--json", "--workers", 1,
                "--checkpoint", options.out / f"paper-{network.name}.jsonl", "--target", network.best_known - harness.ROUNDING,
                *arguments]
        result = json.loads(subprocess.run(list(map(str, line)), stdout=subprocess.PIPE, check=True).stdout)
        if not result["complete"]:
            raise SystemExit("Interrupted. The same command carries on.")
        return list(result["rows"])

    methods, runs = ("paper,sa", f"{plan.paper},{plan.sa}") if plan.sa else ("paper", f"{plan.paper}")
    paper, *sa = study("--method", methods, "--runs", runs)
    missed = [run["seed"] for run in paper["seeds"] if run["stopReason"] == "converged"][:plan.extended]
    extended = [study("--method", "paper", "--runs", 1, "--seed", seed, "--cycles", MOST_CYCLES)[0]["seeds"][0] for seed in missed]
    return Studied(network, paper, sa[0] if sa else None, extended)


def beside(ours: object, theirs: object) -> str:
    return f"{'–' if ours is None else ours} *{'–' if theirs is None else theirs}*"


def seconds(row: Row) -> float:
    """The median, because a study's first run also pays for compiling the program."""
    return float(statistics.median(run["cpuSecondsToBest"] for run in row["seeds"]))


def table_ii(results: Sequence[Studied]) -> str:
    def annealing(each: Studied) -> list[object]:
        if each.sa is None or (theirs := each.published.sa) is None:
            return ["–"] * 4
        ratio = each.paper["evaluationsToBest"] / each.sa["evaluationsToBest"]
        return [each.sa["runs"], beside(f"{each.sa['best']:.5f}", f"{theirs.best:.5f}"),
                beside(f"{seconds(each.sa):.3g}", f"{theirs.seconds:g}"), beside(f"{ratio:.3f}", f"{each.published.max_ratio:.3f}")]

    header = ["Network", "CSA runs at Q_max", "CSA (s)", "SA runs", "SA's Q_max", "SA (s)", "Evaluations, CSA over SA"]
    return "### Table II\n\n" + harness.table(header, [
        [each.network.name,
         beside(f"{each.at_published}/{each.paper['runs']}", each.published.csa_reached and f"{each.published.csa_reached}/50"),
         beside(f"{seconds(each.paper):.3g}", f"{each.published.csa.seconds:g}"), *annealing(each)] for each in results])


def table_iii(networks: Sequence[harness.Network], options: argparse.Namespace) -> str:
    note = (f"The default search is one `modcsa run` of release {release(options.modcsa)} with no options, "
            "which was tuned on some of these networks.\nA proven optimum has a certificate that `modcsa verify` accepts.")
    rows = []
    for network in networks:
        theirs, ours = PUBLISHED[network.name], harness.measure(options.modcsa, network.path)["score"]
        rows.append([network.name, f"*{theirs.csa.best:.5f}*", f"*{theirs.q_opt or '–'}*", f"{ours:.6f}", proofs.proven(options, network.name)])
    header = ["Network", "*CSA's Q_max*", "*Exact optimum*", "Default search", "Proven optimum"]
    return f"### Table III\n\n{note}\n\n{harness.table(header, rows)}"


def cycles(results: Sequence[Studied]) -> str:
    rows = []
    for each in results:
        runs, early, late = each.paper["runs"], len(each.optimal(each.paper["seeds"])), len(each.optimal(each.extended))
        if early < runs:
            rows.append([each.network.name, f"{early}/{runs}", f"{early + late}/{runs}" if each.extended else "not run"])
    return ("### Cycles needed\n\nThese are the CSA runs that reach the best known score, on the networks where some miss it.\n\n"
            + harness.table(["Network", "Within 2 cycles", f"Within {MOST_CYCLES}"], rows))


def figure(results: Sequence[Studied], networks: Sequence[harness.Network]) -> list[growth.Series]:
    return [
        growth.Series("SA, published", "#0072b2", False,
                      [(network.nodes, sa.seconds) for network in networks if (sa := PUBLISHED[network.name].sa)]),
        growth.Series("CSA, published", "#d55e00", False, [(network.nodes, PUBLISHED[network.name].csa.seconds) for network in networks]),
        growth.Series("--method sa", "#0072b2", True, [(each.network.nodes, seconds(each.sa)) for each in results if each.sa]),
        growth.Series("--method paper", "#d55e00", True, [(each.network.nodes, seconds(each.paper)) for each in results]),
    ]


def findings(results: Sequence[Studied]) -> str:
    """Each of the paper's claims, with the networks where our runs bear it out and where they do not."""
    annealed = [(each, each.sa, each.published.sa) for each in results if each.sa and each.published.sa]
    claims = {
        "CSA reaches its published Q_max": {each.network.name: each.paper["best"] >= each.published.csa.best - ROUNDING for each in results},
        "CSA does so as often as published": {
            each.network.name: each.at_published * 50 >= (each.published.csa_reached or 0) * each.paper["runs"] for each in results},
        "CSA finds the published number of communities": {
            each.network.name: each.paper["communities"] == each.published.communities for each in results},
        "SA reaches its published Q_max": {each.network.name: sa["best"] >= theirs.best - ROUNDING for each, sa, theirs in annealed},
        "SA misses the optimum above 300 nodes": {
            each.network.name: not each.optimal(sa["seeds"]) for each, sa, _ in annealed if each.network.nodes > 300},
        "CSA's Q_max is at least SA's": {each.network.name: each.paper["best"] >= sa["best"] - 1e-12 for each, sa, _ in annealed},
        "CSA needs fewer evaluations than SA": {
            each.network.name: each.paper["evaluationsToBest"] < sa["evaluationsToBest"] for each, sa, _ in annealed},
    }
    return "### The paper's claims\n\n" + harness.table(["Claim", "Holds on", "Fails on"], [
        [claim, f"{sum(held.values())} of {len(held)}", ", ".join(name for name in held if not held[name])] for claim, held in claims.items()])


def processor() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return model[1] if model else platform.machine()


def release(tool: str) -> str:
    return subprocess.run([*harness.command(tool), "--version"], stdout=subprocess.PIPE, text=True, check=True).stdout.strip().split("+")[0]


def write_page(results: Sequence[Studied], networks: Sequence[harness.Network], options: argparse.Namespace) -> None:
    series = figure(results, networks)
    sa_theirs, csa_theirs, sa_ours, csa_ours = (f"{each.fit()[0]:.1f}" for each in series)
    caption = (f"### Figure 2\n\n![Time to the best partition against network size]({FIGURE.name})\n\n"
               f"Our times grow with the number of nodes to the power {csa_ours} for CSA and {sa_ours} for SA. "
               f"The paper's exponents are {csa_theirs} and {sa_theirs}.\n"
               + ("" if float(sa_ours) > float(csa_ours) else "Unlike the paper's, our SA's time grows no faster than our CSA's.\n"))
    head, rest = PAGE.read_text(encoding="utf-8").split(START)
    measured = f"Both methods were measured with release {release(options.study_with or options.modcsa)}, on {processor()}.\n"
    sections = [measured, findings(results), table_ii(results), table_iii(networks, options), cycles(results), caption]
    PAGE.write_text("\n".join([head + START + "\n", *sections, END + rest.split(END)[1]]), encoding="utf-8")
    FIGURE.write_text(growth.draw(series), encoding="utf-8")


def main() -> None:
    parser = harness.parser(__doc__)
    parser.add_argument("--out", type=Path, default=harness.ROOT / "artifacts" / "bench", help="the folder for finished runs")
    parser.add_argument("--study-with", metavar="TOOL", help="another release, for the runs of the paper's two methods (default: --modcsa)")
    parser.add_argument("--only", nargs="+", choices=list(PUBLISHED), metavar="NETWORK", help="make these networks' runs, and no page")
    parser.add_argument("--full", nargs="*", choices=list(PUBLISHED), metavar="NETWORK",
                        help="50 runs of the paper's method on these networks, or on all 13, which takes days")
    options = parser.parse_args()
    options.out.mkdir(parents=True, exist_ok=True)
    results = []
    networks = harness.networks(options.data, options.only or list(PUBLISHED))
    for network in networks:
        plan = PLANS.get(network.name, Plan())
        if options.full is not None and network.name in (options.full or PUBLISHED):
            plan = Plan(sa=plan.sa, extended=50 if plan.paper else 0)
        if plan.paper:
            results.append(measure(network, plan, options))
    if not options.only:
        write_page(results, networks, options)


if __name__ == "__main__":
    main()
