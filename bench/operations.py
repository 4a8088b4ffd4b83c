"""Times each operation around the search through the command, Python and the service, on a small and a large network.

The command's time is a whole process, so each row includes starting and reading, and a row that writes includes the quick search.
Python and the service hold the graph and the result, so theirs is the operation's own, except that a job includes its upload.
Python's first Parquet file includes importing pandas. GEXF and the report spend most of their time on the layout.
It needs the installed modcsa package, and Linux.
"""

import functools
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Callable
from pathlib import Path
from resource import RUSAGE_CHILDREN, getrusage

import harness
import numpy as np
from service import Service, multipart

import modcsa

FORMATS = ["tsv", "csv", "json", "clu", "parquet", "graphml", "gml", "gexf"]
READ, SEARCH, SCORE, COMPARE, SWEEP = "Reading", "Quick search", "`score`", "`compare`", "`sweep`, ten quick steps"
FIGURE, REPORT = "Figure", "Report"
ROWS = [READ, SEARCH, *(f"`.{name}`" for name in FORMATS), FIGURE, REPORT, SCORE, COMPARE, SWEEP]
LOWEST, HIGHEST, STEPS = 0.1, 10, 10

# By row. A front end leaves out what it does not offer.
Operations = dict[str, Callable[[], object]]


def by_command(tool: str, graph: Path, folder: Path) -> Operations:
    def run(*arguments: object) -> None:
        subprocess.run([*harness.command(tool), *map(str, arguments), "--quiet"], stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, check=True)

    search = functools.partial(run, "run", graph, "--effort", "quick")
    first, second = folder / "first.tsv", folder / "second.tsv"
    search("--output", first)
    search("--output", second, "--seed", 2)
    return {
        READ: functools.partial(run, "inspect", graph),
        SEARCH: search,
        **{f"`.{name}`": functools.partial(search, "--output", folder / f"out.{name}") for name in FORMATS},
        FIGURE: functools.partial(search, "--figure", folder / "out.svg"),
        REPORT: functools.partial(search, "--report", folder / "out.html"),
        SCORE: functools.partial(run, "score", graph, first),
        COMPARE: functools.partial(run, "compare", first, second),
        SWEEP: functools.partial(run, "sweep", graph, "--effort", "quick", "--resolution", f"{LOWEST}:{HIGHEST}:{STEPS}"),
    }


def by_python(path: Path, folder: Path) -> Operations:
    graph = modcsa.read(path)
    first, second = (modcsa.find(graph, effort="quick", seed=seed, progress=False) for seed in (1, 2))
    return {
        READ: functools.partial(modcsa.read, path),
        SEARCH: functools.partial(modcsa.find, graph, effort="quick", progress=False),
        **{f"`.{name}`": functools.partial(first.save, folder / f"out.{name}") for name in FORMATS},
        FIGURE: functools.partial(first.figure, folder / "out.svg"),
        REPORT: functools.partial(first.report, folder / "out.html"),
        SCORE: functools.partial(modcsa.score, graph, first),
        COMPARE: functools.partial(modcsa.compare, first, second),
        SWEEP: functools.partial(modcsa.sweep, graph, np.geomspace(LOWEST, HIGHEST, STEPS), effort="quick", progress=False),
    }


def by_service(service: Service, graph: Path) -> Operations:
    def download(path: str) -> None:
        request = urllib.request.Request(f"http://127.0.0.1:{service.port}/api/v1/{path}", headers={"Authorization": f"Bearer {service.token}"})
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=300) as response:
            while response.read(1 << 20):
                pass

    def complete(operation: str = "run", **options: object) -> str:
        job: str = service.call("POST", "jobs", *multipart(graph, {"effort": "quick", **options}, operation))["id"]
        # The stream of events ends with the job.
        download(f"jobs/{job}/events")
        if (status := service.call("GET", f"jobs/{job}")["status"]) != "completed":
            raise RuntimeError(f"The job on {graph.name} is {status}.")
        return job

    job = complete()
    return {
        READ: functools.partial(service.call, "POST", "inspections", *multipart(graph, {})),
        SEARCH: complete,
        **{f"`.{name}`": functools.partial(download, f"jobs/{job}/result?format={name}") for name in FORMATS},
        FIGURE: functools.partial(download, f"jobs/{job}/figure"),
        REPORT: functools.partial(download, f"jobs/{job}/report"),
        SWEEP: functools.partial(complete, "sweep", resolution=f"{LOWEST}:{HIGHEST}:{STEPS}"),
    }


def processor_seconds(service: Service) -> float:
    """What this process, the commands that have ended and the service have used."""
    commands = getrusage(RUSAGE_CHILDREN)
    return time.process_time() + commands.ru_utime + commands.ru_stime + service.cpu_seconds()


def median_seconds(operation: Callable[[], object], clock: Callable[[], float], repeats: int) -> str:
    times = []
    for _ in range(repeats):
        start = clock()
        operation()
        times.append(clock() - start)
    return f"{statistics.median(times):.3f}"


def main() -> None:
    parser = harness.parser(__doc__)
    parser.add_argument("--networks", nargs="+", default=["email", "com_dblp"], help="default: %(default)s")
    parser.add_argument("--repeats", type=int, default=3, help="each cell is the median of this many (default: %(default)s)")
    parser.add_argument("--processor", action="store_true", help="give processor time, which other work disturbs less than it does the clock")
    options = parser.parse_args()
    columns: dict[str, dict[str, str]] = {}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        service = Service(options.modcsa, folder)
        clock = functools.partial(processor_seconds, service) if options.processor else time.perf_counter
        try:
            for network in options.networks:
                graph = options.data / "networks" / f"{network}.edges"
                front_ends = {"command": by_command(options.modcsa, graph, folder), "Python": by_python(graph, folder), "service": by_service(service, graph)}
                for front_end, operations in front_ends.items():
                    print(f"{network}: {front_end}", file=sys.stderr, flush=True)
                    columns[f"{network}, {front_end}"] = {row: median_seconds(operation, clock, options.repeats) for row, operation in operations.items()}
        finally:
            service.kill()
    rows = [[row, *(column.get(row, "–") for column in columns.values())] for row in ROWS]
    print(harness.table(["Processor seconds" if options.processor else "Seconds", *columns], rows))


if __name__ == "__main__":
    main()
