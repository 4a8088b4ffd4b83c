"""The library as a guest in somebody else's process."""

import multiprocessing
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from graphs import TRIANGLES, random_edges

import modcsa

EDGES = random_edges(150, 400)
linux = pytest.mark.skipif(sys.platform != "linux", reason="Needs Linux.")


def test_only_numpy_is_imported(script):
    assert script("""
        import sys, modcsa
        modcsa.find([("a", "b")])
        print(sorted({"scipy", "pandas", "networkx", "igraph", "anndata", "typing_extensions"} & set(sys.modules)))
    """) == "[]"


def test_a_callback_runs_on_the_callers_thread_and_can_stop():
    seen = []

    def callback(progress):
        seen.append((threading.get_ident(), progress))
        return progress.trials >= 5

    result = modcsa.find(EDGES, time_limit="10m", callback=callback)
    assert result.stop_reason == "cancelled" and result.score == pytest.approx(seen[-1][1].score, abs=0.02)
    assert {thread for thread, _ in seen} == {threading.get_ident()}


def test_a_failing_callback_ends_the_search():
    with pytest.raises(ZeroDivisionError):
        modcsa.find(EDGES, time_limit="10m", callback=lambda _: 1 / 0)
    for thread in threading.enumerate():
        if thread.name == "modcsa":
            thread.join(60)
            assert not thread.is_alive()


def test_progress_is_one_line_that_is_wiped(capsys):
    modcsa.find(TRIANGLES)
    assert capsys.readouterr() == ("", "")
    modcsa.find(TRIANGLES, progress=True)
    output, errors = capsys.readouterr()
    assert output == "" and errors.startswith("\rmodcsa: ") and errors.endswith(" \r") and "\n" not in errors


def test_ctrl_c_raises_and_keeps_the_best_so_far():
    sent = []

    def press(progress):
        if progress.trials and not sent:
            sent.append(progress.score)
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt, match="last_interrupted") as caught:
        modcsa.find(EDGES, time_limit="10m", callback=press)
    result = modcsa.last_interrupted()
    assert result is caught.value.result and result.stop_reason == "cancelled"
    assert modcsa.score(EDGES, result) == result.score >= sent[0] - 1e-9


def test_threads_search_side_by_side():
    def search(seed):
        return modcsa.find(EDGES, seed=seed, max_trials=8).membership

    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(search, range(12))) == list(map(search, range(12)))


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_children_search_after_and_during_a_search_in_the_parent(script, method):
    assert script("""
        import multiprocessing, sys, threading
        from concurrent.futures import ProcessPoolExecutor
        import modcsa

        # Large enough for the runtime's thread pool and its collector.
        PAIRS = [(node, node + 1) for node in range(0, 240_000, 2)]
        RING = [(node, (node + 1) % 90) for node in range(90)]

        def search(depth):
            if depth:
                with ProcessPoolExecutor(1, multiprocessing.get_context(sys.argv[1])) as pool:
                    assert modcsa.find(RING, max_trials=5).membership == pool.submit(search, depth - 1).result(100)[0].membership
            return modcsa.find(RING, max_trials=5), modcsa.find(PAIRS, time_limit=0.01).n_communities

        if __name__ == "__main__":
            expected, done, started = search(0), threading.Event(), threading.Event()
            busy = threading.Thread(target=lambda: modcsa.find(RING, time_limit=170, workers=1, callback=lambda _: started.set() or done.is_set()))
            busy.start()
            started.wait()
            with ProcessPoolExecutor(2, multiprocessing.get_context(sys.argv[1])) as pool:
                results = list(pool.map(search, [0, 1], timeout=150))
            done.set()
            print([(ring.membership, pairs) == (expected[0].membership, expected[1]) for ring, pairs in results])
    """, method) == "[True, True]"


@linux
def test_first_calls_from_several_threads_do_not_abort(script):
    assert script("""
        import os, threading, modcsa

        statuses = set()
        for _ in range(150):
            if (child := os.fork()) == 0:
                threads = [threading.Thread(target=lambda: modcsa.find([(n, n * 7 % 60) for n in range(200)], max_trials=2)) for _ in range(4)]
                [thread.start() for thread in threads]
                [thread.join() for thread in threads]
                os._exit(0)
            statuses.add(os.waitpid(child, 0)[1])
        print(statuses)
    """) == "{0}"


def test_the_interpreter_can_end_during_a_search(script):
    assert script("""
        import threading, modcsa
        started = threading.Event()
        threading.Thread(target=lambda: modcsa.find([(n, n * 7 % 500) for n in range(500)], time_limit=900, callback=lambda _: started.set()), daemon=True).start()
        print(started.wait())
    """) == "True"


@linux
def test_a_thousand_calls_leak_neither_memory_nor_threads_nor_files(script):
    growth = script("""
        import os, numpy, scipy.sparse, modcsa

        def held():
            megabytes = int(open("/proc/self/statm").read().split()[1]) * os.sysconf("SC_PAGE_SIZE") >> 20
            return megabytes, len(os.listdir("/proc/self/task")), len(os.listdir("/proc/self/fd"))

        # Each reply has 60 kB of labels and stability, so that losing them would show.
        matrix = scipy.sparse.coo_array(([1, 1], ([0, 1], [1, 0])), shape=(5000, 5000)).tocsr()
        samples = []
        for call in range(1100):
            modcsa.find(matrix, max_trials=1, stability=True, workers=1)
            samples.append(held())
        print(*(numpy.min(samples[-100:], axis=0) - numpy.max(samples[:100], axis=0)))
    """)
    megabytes, threads, files = map(int, growth.split())
    assert megabytes < 25 and threads <= 2 and files <= 0


@linux
@pytest.mark.parametrize(("megabytes", "expected"), [(200, "MemoryError MemoryError"), (1500, "MemoryError 0.5")])
def test_too_little_memory_raises(script, megabytes, expected):
    assert script("""
        import os, resource, sys, scipy.sparse, modcsa
        huge = scipy.sparse.coo_array(([1, 1], ([0, 1], [1, 0])), shape=(8_000_000, 8_000_000))
        limit = int(open("/proc/self/statm").read().split()[0]) * os.sysconf("SC_PAGE_SIZE") + (int(sys.argv[1]) << 20)
        resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
        for graph in (huge, [(1, 2), (3, 4)]):
            try:
                print(modcsa.find(graph, workers=1).score, end=" ")
            except MemoryError:
                print("MemoryError", end=" ")
    """, megabytes) == expected


@linux
def test_memory_that_runs_out_while_names_are_read_raises(script):
    assert script("""
        import os, resource, modcsa
        with open("pairs.txt", "w") as file:
            file.writelines(f"{node} {node + 1}\\n" for node in range(0, 8_000_000, 2))
        limit = int(open("/proc/self/statm").read().split()[0]) * os.sysconf("SC_PAGE_SIZE") + (1000 << 20)
        resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
        try:
            modcsa.read("pairs.txt")
        except MemoryError:
            print(modcsa.find([(1, 2), (3, 4)]).score)
    """) == "0.5"
