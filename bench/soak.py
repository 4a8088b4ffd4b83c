"""Survive the night: random faults in a TLS cluster on loopback, then the answer against an undisturbed local run's.

A coordinator and two workers of one thread each run one search. Worker 1 is paused and cut off but never killed, and the
coordinator is killed only in the first third, so that both live long enough to show whether their memory grows.
It stops by itself, and exits with 1 if the cluster stalled or the answers differ. Linux only.
"""

import random
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import harness
from nodes import Node, Relay, at, free_port

COORDINATOR, STEADY, MORTAL = "coordinator", "worker 1", "worker 2"
LONGEST_RECOVERY = 180
COLUMNS = 10


class Soak:
    def __init__(self, modcsa: str, graph: Path, folder: Path, delay: float, seed: int) -> None:
        self.modcsa, self.graph, self.folder = modcsa, graph, folder
        self.random = random.Random(seed)
        self.started = time.monotonic()
        self.ports = {name: free_port() for name in (COORDINATOR, STEADY, MORTAL)}
        self.links = {name: Relay(port, delay) for name, port in self.ports.items()}
        self.nodes: dict[str, Node] = {}
        self.samples: list[tuple[float, dict[str, float]]] = []
        self.recoveries: list[float] = []
        subprocess.run([*harness.command(modcsa), "certs", folder / "certs"], check=True, capture_output=True)

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.started

    def start(self, name: str, max_trials: int = 10**12) -> None:
        role: list[object] = (
            ["run", self.graph, "--workers", 0, "--max-trials", max_trials, "--json", "-o", self.folder / "cluster.tsv",
             "--checkpoint", self.folder / "checkpoint", "--checkpoint-every", "5s"]
            if name == COORDINATOR else ["worker", "--join", at(self.links[COORDINATOR].port), "--workers", 1])
        self.nodes[name] = Node(self.modcsa, self.log(name), *role, "--listen", at(self.ports[name]),
                                "--advertise", at(self.links[name].port), "--certs", self.folder / "certs")

    def log(self, name: str) -> Path:
        return self.folder / f"{name.replace(' ', '-')}.log"

    def wait(self, seconds: float) -> None:
        time.sleep(seconds)
        living = {name: node for name, node in self.nodes.items() if node.process.poll() is None}
        self.samples.append((self.elapsed, {name: node.megabytes() for name, node in living.items()}))

    def restart(self, name: str, how: signal.Signals) -> None:
        self.nodes[name].send(how)
        self.nodes[name].process.wait(LONGEST_RECOVERY)
        self.wait(self.random.uniform(0, 4))
        self.start(name)

    def pause(self, name: str) -> None:
        self.nodes[name].send(signal.SIGSTOP)
        self.wait(self.random.uniform(1, 20))
        self.nodes[name].send(signal.SIGCONT)

    def cut(self) -> None:
        for link in self.links.values():
            link.whole.clear()
        self.wait(self.random.uniform(1, 20))
        for link in self.links.values():
            link.whole.set()

    def faults(self, early: bool) -> dict[str, Callable[[], None]]:
        always: dict[str, Callable[[], None]] = {
            "worker killed": lambda: self.restart(MORTAL, signal.SIGKILL),
            "worker stopped with SIGTERM": lambda: self.restart(MORTAL, signal.SIGTERM),
            "worker paused for 1–20 s": lambda: self.pause(self.random.choice([STEADY, MORTAL])),
            "coordinator paused for 1–20 s": lambda: self.pause(COORDINATOR),
            "all links cut for 1–20 s": self.cut,
        }
        return {**always, "coordinator killed": lambda: self.restart(COORDINATOR, signal.SIGKILL)} if early else always

    def is_whole(self) -> bool:
        """Whether the running coordinator's latest word on each worker is that it joined."""
        lines = self.log(COORDINATOR).read_text().rpartition("Listening for workers")[2].splitlines()
        news = [[line for line in lines if f"orker {at(self.links[name].port)}" in line] for name in (STEADY, MORTAL)]
        return all(said and " joined " in said[-1] for said in news)

    def recover(self) -> None:
        since = self.elapsed
        self.wait(1)
        while not self.is_whole():
            if self.elapsed - since > LONGEST_RECOVERY or any(node.process.poll() is not None for node in self.nodes.values()):
                sys.exit("The cluster did not recover:\n" + "\n".join(self.log(name).read_text()[-1500:] for name in self.nodes))
            self.wait(1)
        self.recoveries.append(self.elapsed - since)

    def run(self, seconds: float) -> Counter[str]:
        for name in self.ports:
            self.start(name)
        self.recover()
        survived: Counter[str] = Counter()
        while self.elapsed < seconds:
            self.wait(self.random.uniform(2, 12))
            faults = self.faults(early=self.elapsed < seconds / 3)
            kind = self.random.choices(list(faults), [3 if name == "coordinator killed" else 1 for name in faults])[0]
            print(f"[{self.elapsed:.0f} s] {kind}", file=sys.stderr, flush=True)
            faults[kind]()
            self.recover()
            survived[kind] += 1
        return survived

    def memory(self) -> str:
        step = self.samples[-1][0] / COLUMNS

        def cell(name: str, column: int) -> str:
            values = [sample[name] for when, sample in self.samples if name in sample and column * step < when <= (column + 1) * step]
            return f"{statistics.median(values):.0f}" if values else ""

        return harness.table(["Resident MB up to minute", *(f"{(column + 1) * step / 60:.0f}" for column in range(COLUMNS))],
                             [[name, *(cell(name, column) for column in range(COLUMNS))] for name in self.ports])

    def matches_local_run(self) -> tuple[int, bool]:
        """Lets the cluster reach a --max-trials just ahead of where it stands, and repeats the search alone."""
        self.nodes[COORDINATOR].send(signal.SIGTERM)
        trials: int = self.nodes[COORDINATOR].result()["trials"] + 200
        self.start(COORDINATOR, trials)
        cluster = self.nodes[COORDINATOR].result()
        local = harness.run(self.modcsa, self.graph, "--max-trials", trials, "-o", self.folder / "local.tsv", timeout=3600).result

        # The count of evaluations differs if any trial did, even one that left the best partition alone.
        return trials, (all(cluster[key] == local[key] for key in ("trials", "evaluations", "score"))
                        and (self.folder / "cluster.tsv").read_bytes() == (self.folder / "local.tsv").read_bytes())


def main() -> int:
    parser = harness.parser(__doc__)
    parser.add_argument("--minutes", type=float, default=20)
    parser.add_argument("--network", default="s838")
    parser.add_argument("--delay", type=float, default=0.02, help="seconds that each link delays each way; more uses less CPU")
    parser.add_argument("--seed", type=int, default=1, help="of the faults")
    parser.add_argument("--logs", type=Path, help="a new folder in which to keep the nodes' logs")
    arguments = parser.parse_args()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    with tempfile.TemporaryDirectory() as scratch:
        folder: Path = arguments.logs or Path(scratch)
        folder.mkdir(exist_ok=arguments.logs is None)
        graph = harness.networks(arguments.data, [arguments.network])[0].path
        soak = Soak(arguments.modcsa, graph, folder, arguments.delay, arguments.seed)
        try:
            survived = soak.run(arguments.minutes * 60)
            trials, matched = soak.matches_local_run()
        finally:
            for node in soak.nodes.values():
                node.kill()
    print(harness.table(["Fault", "Survived"], [*survived.most_common(), ("all", survived.total())]))
    print(soak.memory())
    print(f"Seconds from the end of a fault until both workers were back: {harness.spread(soak.recoveries, '.0f')}.")
    print(f"After {trials:,} trials on {arguments.network}, the result {'matched' if matched else '**differed from**'} a local run's.")
    return 0 if matched else 1


if __name__ == "__main__":
    sys.exit(main())
