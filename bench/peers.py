"""modcsa beside igraph's Leiden, leidenalg and VieClus, one after another. Run it on an idle machine.

race   one worker's time to the score that restarted Leiden has after 20 s and VieClus after 60 s; also draws peers.svg
short  one worker's score in the time that igraph takes for two Leiden iterations, and to converge
long   the score after --time-limit 60s with two workers, against the best known

VieClus runs when the variable VIECLUS names its binary. A peer that is not run is represented by its figure in BEST.tsv.
"""

import argparse
import math
import os
from dataclasses import dataclass
from statistics import geometric_mean, median

import curves
import harness
import rivals
from harness import ROUNDING, Cache, Network, spread, table, verdict


@dataclass(frozen=True)
class Peer:
    name: str
    title: str
    seconds: float
    column: str | None  # of BEST.tsv
    goal: tuple[float, float] | None  # the speed-up on each network, and as a geometric mean


PEERS = [Peer("igraph", "igraph's Leiden, restarted", 20, "leiden_20s", (15, 100)),
         Peer("leidenalg", "leidenalg, restarted", 20, None, None),
         Peer("vieclus", "VieClus", 60, "vieclus_60s", (20, 120))]


def seeds_of(options: argparse.Namespace, peer: str) -> int:
    return int(getattr(options, f"{peer}_seeds") or options.seeds)


def race_one(options: argparse.Namespace, cache: Cache, peer: Peer, network: Network, panel: curves.Panel) -> tuple[list[object], float]:
    """A row of the table, and the speed-up."""
    if peer.name in options.peers:
        attempts = rivals.attempts(peer.name, options.out, network.path, seeds_of(options, peer.name), peer.seconds)
        scores = [attempt["score"] for attempt in attempts]
        target, shown = median(scores) - 1e-10, spread(scores, ".6f")
        found_at = spread([attempt["curve"][-1][0] for attempt in attempts])
        panel.series[peer.title] = [[*attempt["curve"], (max(peer.seconds, attempt["curve"][-1][0]), attempt["score"])]
                                    for attempt in attempts]
    else:
        published: float = getattr(network, str(peer.column))
        target, shown, found_at = published - ROUNDING, f"{published:.6f}", "unknown"
        panel.series[f"{peer.title} (BEST.tsv)"] = [[(peer.seconds, published)]]

    runs = harness.measure_seeds(options.modcsa, cache, network.path, options.seeds,
                                 "--workers", 1, "--target", f"{target:.12f}", "--time-limit", f"{peer.seconds:g}s")
    times = [run["seconds_to_best"] if run["score"] >= target - 1e-12 else math.inf for run in runs]
    ours = panel.series["ModCsa"]
    if not ours or target > min(curve[-1][1] for curve in ours):
        ours[:] = [run["curve"] for run in runs if run["curve"]]
    speedup = peer.seconds / median(times)
    return [network.name, shown, found_at, spread(times).replace("inf", "never"), spread([run["wall_seconds"] for run in runs]),
            f"{speedup:.0f}×", verdict(speedup >= peer.goal[0]) if peer.goal else "none"], speedup


def race(options: argparse.Namespace, cache: Cache) -> str:
    networks = [network for network in harness.networks(options.data, options.networks) if network.leiden_20s]
    panels = [curves.Panel(network.name, network.best_known, {"ModCsa": []}) for network in networks]
    parts = []
    for peer in PEERS:
        if not networks or (peer.name not in options.peers and not peer.column):
            continue
        results = [race_one(options, cache, peer, network, panel) for network, panel in zip(networks, panels)]
        speedups = [speedup for _, speedup in results]
        mean = geometric_mean(speedups) if all(speedups) else 0
        source = (f"The peer ran on this machine (seeds: {seeds_of(options, peer.name)})."
                  if peer.name in options.peers else "The peer was not run here: its score is the one recorded in BEST.tsv.")
        goal = f" The goal is {peer.goal[0]}× on each network and {peer.goal[1]}× as a geometric mean." if peer.goal else ""
        header = ["Network", "Peer's score", "Peer reported it at (s)", "Our search (s)", "Our whole process (s)", "Speed-up", "Goal"]
        last = ["Geometric mean", "", "", "", "", f"{mean:.0f}×", verdict(mean >= peer.goal[1]) if peer.goal else "none"]
        parts.append(f"### Time to the score after {peer.seconds:g} s of {peer.title}\n\n"
                     f"One worker; the median of {options.seeds} seeds, with the range. {source} "
                     f"The speed-up is {peer.seconds:g} s over our median.{goal}\n\n{table(header, [*(row for row, _ in results), last])}")
    (options.out / "peers.svg").write_text(curves.draw(panels), encoding="utf-8")
    return "\n".join(parts)


def short(options: argparse.Namespace, cache: Cache) -> str:
    rows = []
    for network in harness.networks(options.data, options.networks):
        if network.nodes > 10_000:
            theirs = rivals.single_runs(options.out, network.path, seeds_of(options, "igraph"))
            # A time limit only cuts the search short, so one run gives the score at both times.
            limit = median(run[-1][0] for run in theirs)
            runs = harness.measure_seeds(options.modcsa, cache, network.path, options.seeds,
                                         "--workers", 1, "--time-limit", f"{limit:.3f}s")
            for budget, index in (("2 iterations", 1), ("convergence", -1)):
                times, scores = [run[index][0] for run in theirs], [run[index][1] for run in theirs]
                ours = [harness.score_at(run["curve"], median(times)) for run in runs]
                rows.append([network.name, budget, spread(times), spread(scores, ".6f"), spread(ours, ".6f").replace("-inf", "none yet"),
                             verdict(median(ours) >= median(scores))])
    return (f"### Short budgets\n\nOne worker, given igraph's median time; the median of {options.seeds} seeds, with the range.\n\n"
            + table(["Network", "igraph's Leiden", "Time (s)", "Its score", "Our score by then", "Goal"], rows))


def long(options: argparse.Namespace, cache: Cache) -> str:
    rows = []
    for network in harness.networks(options.data, options.networks):
        if network.vieclus_60s:
            target = network.best_known - ROUNDING
            early = ["--target", f"{target:.7f}"] if options.stop_at_best else []
            runs = harness.measure_seeds(options.modcsa, cache, network.path, options.seeds, "--workers", 2, "--time-limit", "60s", *early)
            scores = [run["score"] for run in runs]
            times = [min((seconds for seconds, score in run["curve"] if score >= target), default=math.inf) for run in runs]
            record = f"seed {scores.index(max(scores)) + 1}: {max(scores):.6f}" if max(scores) > network.best_known + ROUNDING else ""
            rows.append([network.name, f"{network.best_known:.6f}", spread(scores, ".6f"), spread(times).replace("inf", "never"),
                         record, verdict(median(scores) >= target)])
    stopped = " Each run was stopped once it reached the best known." if options.stop_at_best else ""
    return (f"### One minute on two cores\n\nThe median of {options.seeds} seeds, with the range.{stopped}\n\n"
            + table(["Network", "Best known", "Our score", "Reached it at (s)", "Above it", "Goal"], rows))


def main() -> None:
    sections = {"race": race, "short": short, "long": long}
    available = [peer.name for peer in PEERS if peer.name != "vieclus" or os.environ.get("VIECLUS")]
    parser = harness.sectioned(__doc__, sections)
    parser.add_argument("--networks", nargs="+", metavar="NAME", help="default: all")
    parser.add_argument("--seeds", type=int, default=5, help="default: 5")
    for peer in PEERS:
        parser.add_argument(f"--{peer.name}-seeds", type=int, metavar="SEEDS", help="default: as many as --seeds")
    parser.add_argument("--peers", nargs="*", choices=available, default=available, help="the peers to run in the race (default: all)")
    parser.add_argument("--stop-at-best", action="store_true", help="end each run of the long section at the best known score")
    harness.run_sections("peers", sections, parser.parse_args())


if __name__ == "__main__":
    main()
