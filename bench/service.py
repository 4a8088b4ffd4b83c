"""The service under load, on loopback: many small jobs from many clients, with one SIGKILL in the middle.

It checks that no job is lost or doubled, times status requests while every core is searching, and follows the server's memory
over further rounds of jobs. Then one owner's job runs beside another's hundred. It needs Linux, for /proc.
"""

import http.client
import json
import os
import re
import secrets
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import harness

PATIENCE_SECONDS = 900
TRIALS = 200
BOUNDARY = "modcsa-bench"


def wait_until(condition: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"Gave up waiting for {what}.")
        time.sleep(0.1)


def multipart(graph: Path, options: dict[str, object], operation: str = "run") -> tuple[bytes, dict[str, str]]:
    """The body and headers of a submission."""
    part = f"--{BOUNDARY}\r\nContent-Disposition: form-data; name="
    fields = f'{part}"operation"\r\n\r\n{operation}\r\n{part}"options"\r\n\r\n{json.dumps(options)}\r\n'
    body = f'{fields}{part}"graph"; filename="{graph.name}"\r\n\r\n'.encode() + graph.read_bytes() + f"\r\n--{BOUNDARY}--\r\n".encode()
    return body, {"Content-Type": f"multipart/form-data; boundary={BOUNDARY}"}


class Service:
    """One data folder, and the server process that has it at the moment."""

    def __init__(self, modcsa: str, folder: Path) -> None:
        self.line = [*harness.command(modcsa), "serve", "--data", str(folder / "data"), "--http", "127.0.0.1:0"]
        self.log = folder / "log"
        self.token = secrets.token_hex(24)
        self.up = threading.Event()
        self.start()

    def start(self) -> None:
        environment = {**os.environ, "MODCSA_TOKEN": self.token}
        with open(self.log, "w") as log:
            self.process = subprocess.Popen(self.line, stdin=subprocess.DEVNULL, stderr=log, env=environment)
        wait_until(lambda: "Serving" in self.log.read_text() or self.process.poll() is not None, "the server")
        found = re.search(r"Serving http://127.0.0.1:(\d+)", self.log.read_text())
        if not found:
            raise RuntimeError(self.log.read_text())
        self.port = int(found[1])
        self.up.set()

    def kill(self) -> None:
        self.up.clear()
        self.process.kill()
        self.process.wait()

    def call(self, method: str, path: str, body: bytes | None = None, headers: dict[str, str] | None = None) -> Any:
        if not self.up.wait(PATIENCE_SECONDS):
            raise RuntimeError("The server did not come back.")
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        try:
            connection.request(method, f"/api/v1/{path}", body, {"Authorization": f"Bearer {self.token}", **(headers or {})})
            response = connection.getresponse()
            text = response.read()
        finally:
            connection.close()
        if response.status >= 300:
            raise RuntimeError(f"{method} {path}: {response.status} {text.decode()}")
        return json.loads(text)

    def submit(self, graph: Path, options: dict[str, object], key: str, token: str | None = None) -> tuple[str, int]:
        """Returns the job's id and the number of retries. A request that the kill cut off is sent again with the same key."""
        body, headers = multipart(graph, options)
        headers["Idempotency-Key"] = key
        headers["Authorization"] = f"Bearer {token or self.token}"
        for retries in range(3):
            try:
                return self.call("POST", "jobs", body, headers)["id"], retries
            except (ConnectionError, http.client.HTTPException):
                continue
        raise RuntimeError(f"The server keeps dropping {key}.")

    def jobs(self) -> list[dict[str, Any]]:
        page = self.call("GET", "jobs?limit=500")
        jobs: list[dict[str, Any]] = page["jobs"]
        while page["next"]:
            page = self.call("GET", f"jobs?limit=500&before={page['next']}")
            jobs += page["jobs"]
        return jobs

    def drain(self) -> None:
        wait_until(lambda: not (cluster := self.call("GET", "cluster"))["queued"] + cluster["running"], "the queue to empty")

    def resident_megabytes(self) -> float:
        return int(Path(f"/proc/{self.process.pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6

    def cpu_seconds(self) -> float:
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def flood(service: Service, graph: Path, seeds: range, clients: int, kill_at: int | None = None) -> tuple[dict[int, str], int]:
    """Submits one job for each seed and waits for them all. Returns each seed's job, and the number of retried requests."""
    def submit(seed: int) -> tuple[str, int]:
        if seed == kill_at:
            service.kill()
            service.start()
        return service.submit(graph, {"seed": seed, "maxTrials": TRIALS}, f"seed-{seed}")

    with ThreadPoolExecutor(clients) as pool:
        answers = list(pool.map(submit, seeds))
    service.drain()
    return {seed: job for seed, (job, _) in zip(seeds, answers)}, sum(retries for _, retries in answers)


def survival(service: Service, modcsa: str, graph: Path, count: int, clients: int) -> list[list[str]]:
    start = time.perf_counter()
    accepted, retries = flood(service, graph, range(count), clients, kill_at=count // 2)
    seconds = time.perf_counter() - start
    jobs = service.jobs()
    lost = len(set(accepted.values()) - {job["id"] for job in jobs if job["status"] == "completed"})
    doubled = len(jobs) - len({job["options"]["seed"] for job in jobs})
    sample = range(max(0, count // 2 - 2 * clients), count // 2, 2)
    equal = sum(service.call("GET", f"jobs/{accepted[seed]}/result")["membership"]
                == harness.run(modcsa, graph, "--seed", seed, "--max-trials", TRIALS).result["membership"] for seed in sample)
    return [
        [f"{count} jobs from {clients} clients, one SIGKILL",
         f"{lost} lost, {doubled} doubled; {retries} requests retried; {seconds:.0f} s", harness.verdict(lost == doubled == 0)],
        ["Jobs accepted just before the kill that equal `modcsa run`", f"{equal} of {len(sample)}", harness.verdict(equal == len(sample))],
    ]


def responsiveness(service: Service, large: Path, small: Path, clients: int, seconds: float) -> list[list[str]]:
    job, _ = service.submit(large, {"timeLimit": f"{PATIENCE_SECONDS}s"}, "large")
    wait_until(lambda: service.call("GET", f"jobs/{job}")["progress"], "the large job to start")
    start, cpu = time.perf_counter(), service.cpu_seconds()

    def poll(client: int) -> list[float]:
        delays = []
        time.sleep(0.1 * client / clients)
        while (sent := time.perf_counter()) < start + seconds:
            service.call("GET", f"jobs/{job}")
            delays.append(1000 * (time.perf_counter() - sent))
            time.sleep(0.1)
        return delays

    with ThreadPoolExecutor(clients) as pool:
        delays = sorted(delay for some in pool.map(poll, range(clients)) for delay in some)
    cores = (service.cpu_seconds() - cpu) / (time.perf_counter() - start)
    available = len(os.sched_getaffinity(0))
    p99 = delays[int(0.99 * len(delays))]

    start = time.perf_counter()
    beside, _ = service.submit(small, {"maxTrials": TRIALS}, "beside")
    wait_until(lambda: service.call("GET", f"jobs/{beside}")["status"] == "completed", "the small job")
    wait = time.perf_counter() - start
    service.call("POST", f"jobs/{job}/cancel")
    return [
        [f"Status p99 under 100 ms, with {large.stem} using {cores:.1f} of {available} cores",
         f"{p99:.1f} ms (median {delays[len(delays) // 2]:.1f} ms, {len(delays)} requests)",
         harness.verdict(p99 < 100 and cores > 0.8 * available)],
        [f"{small.stem} ({TRIALS} trials) beside it, from upload to completion", f"{wait:.1f} s", ""],
    ]


def memory(service: Service, graph: Path, count: int, clients: int, rounds: int) -> list[list[str]]:
    sizes = []
    for index in range(1, rounds + 1):
        flood(service, graph, range(index * count, (index + 1) * count), clients)
        sizes.append(service.resident_megabytes())
    return [[f"Resident memory after each further {count} jobs, the last within 10% of the first",
             f"{', '.join(f'{size:.0f}' for size in sizes)} MB", harness.verdict(sizes[-1] <= 1.1 * sizes[0])]]


def fairness(service: Service, graph: Path, seconds: float) -> list[list[str]]:
    token = service.call("POST", "tokens", b'{"name": "other"}', {"Content-Type": "application/json"})["token"]

    def trials(key: str) -> tuple[int, float]:
        start = time.perf_counter()
        job, _ = service.submit(graph, {"timeLimit": f"{seconds}s"}, key, token)
        wait_until(lambda: service.call("GET", f"jobs/{job}")["status"] == "completed", "the other owner's job")
        return service.call("GET", f"jobs/{job}")["progress"]["trials"], time.perf_counter() - start - seconds

    alone, _ = trials("alone")
    for seed in range(100):
        service.submit(graph, {"seed": seed, "timeLimit": f"{PATIENCE_SECONDS}s"}, f"crowd-{seed}")
    crowded, delay = trials("crowded")
    return [[f"One owner's {graph.stem} beside another's 100 jobs gets at least a third of its trials alone",
             f"{crowded / alone:.0%}, after waiting {delay:.1f} s", harness.verdict(3 * crowded >= alone)]]


def main() -> int:
    parser = harness.parser(__doc__)
    parser.add_argument("--jobs", type=int, default=500)
    parser.add_argument("--clients", type=int, default=20)
    parser.add_argument("--rounds", type=int, default=4, help="further rounds of jobs, for the memory figure")
    parser.add_argument("--seconds", type=float, default=20, help="how long to time status requests")
    parser.add_argument("--large", default="condmat2005", help="the network that keeps the cores busy")
    parser.add_argument("--shared", default="email", help="the network that two owners search at once")
    arguments = parser.parse_args()
    small = harness.ROOT / "examples" / "lesmis.edges"
    large = harness.networks(arguments.data, [arguments.large])[0].path

    with tempfile.TemporaryDirectory(prefix="modcsa-bench-") as folder:
        service = Service(arguments.modcsa, Path(folder))
        try:
            rows = survival(service, arguments.modcsa, small, arguments.jobs, arguments.clients)
            rows += memory(service, small, arguments.jobs, arguments.clients, arguments.rounds)
            rows += responsiveness(service, large, small, arguments.clients, arguments.seconds)
            rows += fairness(service, harness.networks(arguments.data, [arguments.shared])[0].path, arguments.seconds)
        finally:
            service.kill()
    print(harness.table(["What", "Measured", "Target"], rows))
    return int(any(row[-1] == harness.verdict(False) for row in rows))


if __name__ == "__main__":
    sys.exit(main())
