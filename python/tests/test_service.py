"""Against a real `modcsa serve` on loopback."""

import http.server
import os
import pickle
import re
import signal
import socket
import subprocess
import threading

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from graphs import TRIANGLES, random_edges, weighted, write

import modcsa

TOKEN = "a-token-for-the-tests"
EDGES = weighted(random_edges(60, 200))
NAMES = ["#1", "a,b", 'say "hi"', "NA", "007", "7", "1e3", "=1+1", "'=x", "é名", "source", "%", "a;b", "null", "a b", "1.0", "1"]


class Service:
    def __init__(self, executable, folder, token=TOKEN):
        self.token = token
        self.line, self.address = [executable, "serve", "--data", str(folder), "--workers", "1"], "127.0.0.1:0"
        self.start()

    def start(self):
        self.process = subprocess.Popen([*self.line, "--http", self.address], stderr=subprocess.PIPE, text=True, env={**os.environ, "MODCSA_TOKEN": self.token})
        self.address = next(found[1] for line in self.process.stderr if (found := re.search(r"http://(127\.0\.0\.1:\d+)", line)))
        self.access = {"server": f"http://{self.address}", "token": TOKEN}
        threading.Thread(target=self.process.stderr.read, daemon=True).start()

    def stop(self):
        self.process.terminate()
        self.process.wait(60)


@pytest.fixture(scope="module")
def service(executable, tmp_path_factory):
    running = Service(executable, tmp_path_factory.mktemp("jobs"))
    yield running
    running.stop()


def with_isolated(edges, *nodes):
    graph = nx.MultiDiGraph([(u, v, {"weight": w}) for u, v, w in edges])
    graph.add_nodes_from(nodes)
    return graph


CASES = {
    "awkward names": (with_isolated([(NAMES[u % 17], NAMES[v % 17], w) for u, v, w in EDGES], "alone"), {"fixed": {"#1": 0, "'=x": 0}}),
    "objects": (with_isolated(EDGES, "1", (1, 2), " "), {"initial": [{1: 0, "1": 0}, {2: 1}], "resolution": 2}),
    "repeats": (random_edges(20, 150), {"objective": "map"}),
    "analysis": (EDGES, {"stability": True, "roles": True, "alternatives": 2, "bank_size": 6}),
    "edges": ([edge for edge in random_edges(20, 50) if edge[0] != edge[1]], {"objective": "partition-density"}),
    "no edges": (np.zeros((3, 3)), {}),
    "sizes": (EDGES, {"max_size": 9}),
    "node sizes": (EDGES, {"objective": "cpm", "resolution": 0.1, "node_sizes": {node: node % 4 / 2 for node in range(60)}, "nested": True, "max_size": 9}),
    "nested": (EDGES, {"nested": True, "leaf_size": 4}),
    "nested map": (list(nx.connected_caveman_graph(40, 4).edges), {"nested": True, "objective": "map"}),
    "nested two-mode": (np.random.default_rng(1).random((30, 20)) < 0.08, {"bipartite": True, "nested": True, "leaf_size": 4}),
    "signed": (weighted(random_edges(40, 150), low=-1), {"signed": True}),
    "two-mode": (np.random.default_rng(1).random((30, 20)) < 0.08, {"bipartite": True, "stability": True, "roles": True, "fixed": {(1, 0): 0, (1, 1): 0}}),
    "layers": (
        pd.DataFrame(EDGES, columns=["u", "v", "weight"]).assign(day=pd.Categorical(["Mon", "Tue", "Wed", "Thu"] * 50, ["Mon", "Tue", "Wed", "Thu"], True)),
        {"layer_column": "day", "ordered": True, "directed": False, "coupling": 0.5, "stability": True, "fixed": {1: 0, 2: 0}},
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_the_service_gives_the_local_answer(service, case):
    graph, options = CASES[case]
    local, remote = (modcsa.find(graph, seed=3, max_trials=12, **options, **where) for where in ({}, service.access))
    assert (remote.score, remote.nodes, remote.stop_reason, remote.objective) == (local.score, local.nodes, local.stop_reason, local.objective)
    assert remote.to_pandas().equals(local.to_pandas())
    assert remote.paths == local.paths


@pytest.mark.parametrize("extension", ["csv", "graphml", "tree", "ftree"])
def test_a_services_files_hold_the_whole_tree(service, tmp_path, extension):
    remote = modcsa.find(EDGES, nested=True, leaf_size=4, effort="quick", **service.access)
    remote.save(tmp_path / f"levels.{extension}")
    assert remote.depth > 1
    assert modcsa.score(EDGES, tmp_path / f"levels.{extension}", nested=True, details=True).paths == remote.paths


# A graph without edges has no score to test, and a multilevel code takes neither test.
@pytest.mark.parametrize("case", [case for case in CASES if case not in ("no edges", "nested map")])
def test_the_service_gives_the_local_tests(service, case):
    graph, options = CASES[case]
    repeats = None if options.get("objective") == "partition-density" else 3
    local, remote = (modcsa.find(graph, max_trials=2, significance=3, robustness=repeats, **options, **where) for where in ({}, service.access))
    assert remote.significance.null_scores.tolist() == local.significance.null_scores.tolist()
    assert remote.to_pandas().equals(local.to_pandas())


def test_a_batchs_proofs_verify_here(service):
    graphs = [TRIANGLES, [(1, 2), (2, 3), (3, 4)]]
    for graph, result in zip(graphs, modcsa.find_each(graphs, prove=60, **service.access), strict=True):
        assert result.optimal and modcsa.verify(graph, result.certificate).upper_bound == pytest.approx(result.upper_bound)


def test_a_services_proof_verifies_here(service):
    result = modcsa.find(TRIANGLES, prove=60, **service.access)
    assert result.optimal and modcsa.verify(TRIANGLES, result.certificate).upper_bound == pytest.approx(result.upper_bound)


def test_the_token_that_a_service_made_is_found_and_goes_to_no_other_server(executable, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    monkeypatch.delenv("MODCSA_TOKEN", raising=False)
    own = Service(executable, tmp_path / "data", token="")
    try:
        job = modcsa.Job("0" * 16, f"http://{own.address}".replace("127.0.0.1", "localhost"))
        with pytest.raises(modcsa.ServiceError, match="no job"):  # Only a client that is let in learns that.
            job.status()
    finally:
        own.process.kill()
        own.process.wait(60)
    assert len(list((tmp_path / "state/modcsa").iterdir())) == 1

    heard = []

    class Successor(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            heard.append(self.headers["Authorization"])
            self.send_response(200 if "identity" in self.path else 401)
            self.end_headers()

    with http.server.HTTPServer(("127.0.0.1", int(own.address.split(":")[1])), Successor) as successor:
        threading.Thread(target=successor.serve_forever, daemon=True).start()
        with pytest.raises(modcsa.ServiceError, match="needs a valid token"):
            job.status()
        successor.shutdown()
    assert set(heard) == {None}


def test_a_notebook_can_leave_and_come_back(service, monkeypatch):
    job = modcsa.submit(EDGES, max_trials=10, **service.access)
    monkeypatch.setenv("MODCSA_SERVER", job.server)
    monkeypatch.setenv("MODCSA_TOKEN", TOKEN)
    expected = modcsa.find(EDGES, max_trials=10).membership
    assert modcsa.Job(job.id).result().membership == {str(node): label for node, label in expected.items()}
    assert modcsa.Job(job.id, graph=EDGES).result().membership == pickle.loads(pickle.dumps(job)).result().membership == expected
    assert TOKEN.encode() not in pickle.dumps(job) and TOKEN not in repr(job)
    assert (job.status(), job.progress().trials) == ("completed", 10)
    assert job.extend(max_trials=30).result().membership == modcsa.find(EDGES, max_trials=30).membership
    with pytest.raises(modcsa.InputError, match="not the job's graph"):
        modcsa.Job(job.id, graph=TRIANGLES).result()
    job.delete()
    with pytest.raises(modcsa.ServiceError) as caught:
        job.status()
    assert caught.value.status == 404


def test_waiting_outlasts_a_timeout_and_a_restart(service):
    job = modcsa.submit(EDGES, time_limit="1h", **service.access)
    with pytest.raises(TimeoutError, match=job.id):
        job.result(timeout=0)
    restart = threading.Thread(target=service.start)

    def restart_once(progress):
        if restart.ident is not None:
            return True
        assert job.best().stop_reason is None
        service.stop()
        restart.start()
        return False

    assert job.result(callback=restart_once).stop_reason == "cancelled"
    restart.join()


def test_ctrl_c_in_find_stops_the_job(service):
    with pytest.raises(modcsa.Interrupted) as caught:
        modcsa.find(EDGES, time_limit="1h", callback=lambda _: signal.raise_signal(signal.SIGINT), **service.access)
    assert modcsa.Job(caught.value.result.job, **service.access).status() == "cancelled"


def test_refusals_are_in_pythons_terms(service):
    with pytest.raises(modcsa.ServiceError, match="Pass token"):
        modcsa.find(TRIANGLES, server=service.access["server"], token="wrong")
    with pytest.raises(modcsa.InputError, match="max_size"):
        modcsa.find(TRIANGLES, max_size=2, communities=2, **service.access)
    with pytest.raises(modcsa.InputError, match="not a job's id"):
        modcsa.Job("../cluster", **service.access)
    with pytest.raises(modcsa.InputError, match="workers"):
        modcsa.find(TRIANGLES, workers=2, **service.access)
    with pytest.raises(modcsa.InputError, match="server must be an address"):
        modcsa.find(TRIANGLES, server=service.address)
    with socket.socket() as closed, pytest.raises(modcsa.ServiceError, match="cannot be reached"):
        closed.bind(("127.0.0.1", 0))
        modcsa.find(TRIANGLES, server=f"http://127.0.0.1:{closed.getsockname()[1]}")


def test_a_jobs_files_are_its_results_and_never_replace_its_input(service, tmp_path):
    file = write(tmp_path / "graph.tsv", random_edges(200, 700), ["source", "target"])
    before, job = file.read_bytes(), modcsa.submit(file, max_trials=1, **service.access)
    first = job.result()
    first.save(tmp_path / "first.csv")
    for attempt in (lambda: first.save(file), lambda: first.figure(tmp_path / "f.png")):
        with pytest.raises(modcsa.InputError):
            attempt()
    assert job.extend(max_trials=40).result().score > first.score
    with pytest.raises(modcsa.InputError, match="better partition since"):
        first.save(tmp_path / "first.csv")
    assert modcsa.score(file, tmp_path / "first.csv") == first.score and file.read_bytes() == before


@pytest.mark.parametrize("options", [{}, {"objective": "cpm"}])
def test_a_sweep_on_a_service_is_the_local_one(service, options, tmp_path):
    graph, resolutions = with_isolated(EDGES, "alone"), [2, 0.05, 1 / 3]

    local = modcsa.sweep(graph, resolutions, max_trials=30, **options)
    remote = modcsa.sweep(graph, resolutions, max_trials=30, **options, **service.access)

    assert remote.complete and remote.to_pandas().equals(local.to_pandas())
    assert [plateau.membership for plateau in remote] == [plateau.membership for plateau in local]
    assert remote.figure().svg == local.figure().svg


def test_find_each_on_a_service_is_the_local_one(service, tmp_path):
    graphs = {'a "day"': with_isolated(EDGES, (1, 2)), "unreadable": [(1, 2, -1)], "too small": [(1, 2)], None: TRIANGLES}
    options = {"max_trials": 30, "min_size": 3, "stability": True}

    with pytest.warns(modcsa.InputWarning, match="unreadable.*too small"):
        local = modcsa.find_each(graphs, **options)
    with pytest.warns(modcsa.InputWarning, match="unreadable.*too small"):
        remote = modcsa.find_each(graphs, **options, **service.access)

    assert modcsa.summarize(remote).equals(modcsa.summarize(local))
    for name in ('a "day"', None):
        assert remote[name].to_pandas().equals(local[name].to_pandas())
    local[None].save(tmp_path / "local.graphml")
    remote[None].save(tmp_path / "remote.graphml")
    assert (tmp_path / "remote.graphml").read_bytes() == (tmp_path / "local.graphml").read_bytes()
    with pytest.raises(modcsa.InputError, match="is a batch"):
        modcsa.Job(remote[None].job, **service.access).result()


def test_an_iterator_goes_to_a_service_as_one_job_after_another(service, monkeypatch):
    monkeypatch.setattr("modcsa._remote.batch._LAZY_GRAPHS_PER_JOB", 2)

    results = list(modcsa.find_each(([(2 * pair, 2 * pair + 1) for pair in range(count)] for count in range(1, 6)), max_trials=5, **service.access))

    assert [result.n_communities for result in results] == [1, 2, 3, 4, 5]
    assert len({result.job for result in results}) == 3


def test_a_callback_stops_a_sweep_and_a_batch_on_a_service(service):
    assert not modcsa.sweep(TRIANGLES, [1, 2], time_limit="1h", callback=lambda progress: True, **service.access).complete
    assert modcsa.find_each([TRIANGLES] * 2, time_limit="1h", callback=lambda progress: True, **service.access) == [None, None]
    with pytest.raises(modcsa.InputError, match="effort"):
        modcsa.find_each([TRIANGLES], effort="some", **service.access)


def test_a_previous_result_reaches_the_service(service):
    options = {"nested": True, "leaf_size": 4, "max_trials": 5}
    first = modcsa.find(EDGES[:-20], **options)
    first.community_labels[1] = "=1+1"
    here, there = (modcsa.find(EDGES[20:], previous=first, **options, **access) for access in ({}, service.access))
    assert (there.paths, there.changes, there.community_labels) == (here.paths, here.changes, {1: "=1+1"})


def test_a_job_or_its_id_is_a_previous_partition(service):
    options = {"nested": True, "leaf_size": 4, "max_trials": 10}
    grid = nx.grid_2d_graph(6, 6)
    job = modcsa.submit(grid, previous={node: "west" if node[0] < 3 else 7 for node in grid}, **options, **service.access)
    first = job.result()
    grid.remove_node((0, 0))
    expected = modcsa.find(grid, previous=first, **options)
    for previous in (job, job.id):
        later = modcsa.find(grid, previous=previous, **options, **service.access)
        assert later.to_pandas().equals(expected.to_pandas()) and later.changes.departed == 1
        assert later.changes.next_number == expected.changes.next_number

    running = modcsa.submit(grid, time_limit="1h", **service.access)
    try:
        with pytest.raises(modcsa.InputError, match="is still"):
            modcsa.submit(grid, previous=running.id, **service.access)
    finally:
        running.delete()
    with pytest.raises(modcsa.ServiceError, match=running.id):
        modcsa.submit(grid, previous=running.id, **service.access)
