import itertools
import signal

import pytest
from graphs import TRIANGLES, random_edges, weighted, write

import modcsa


@pytest.mark.parametrize("options", [{}, {"directed": True, "resolution": 1.5}, {"signed": True}, {"objective": "cpm", "resolution": 0.4}])
def test_a_poor_partitions_bound_is_the_best_of_all_partitions(options):
    edges = weighted(random_edges(5, 12), low=-1 if "signed" in options else 0.5)
    partitions = [labels for labels in itertools.product(range(5), repeat=5) if all(label <= max(labels[:at], default=-1) + 1 for at, label in enumerate(labels))]
    best = max(modcsa.score(edges, labels, **options) for labels in partitions)
    poor = min(partitions, key=lambda labels: modcsa.score(edges, labels, **options))
    proof = modcsa.prove(edges, poor, 60, **options)
    assert not proof.optimal and modcsa.compare(proof, poor).vi == 0
    assert best - 1e-12 <= proof.upper_bound == pytest.approx(best, abs=1e-4)
    assert proof.gap == pytest.approx(proof.upper_bound - modcsa.score(edges, poor, **options))
    result = modcsa.find(edges, prove=60, **options)
    assert result.optimal and result.score == pytest.approx(best)


def test_certificates_pass_between_python_and_the_command(command, tmp_path):
    edges = [(f"n{source}", f"n{target}") for source, target in random_edges(14, 25)]
    file, result = write(tmp_path / "graph.tsv", edges), modcsa.find(edges, prove=60)
    (tmp_path / "ours.proof").write_bytes(result.certificate)
    assert command("verify", file, tmp_path / "ours.proof")["optimal"]
    command("run", file, "--prove", "60s", "--certificate", tmp_path / "theirs.proof")
    proof = modcsa.verify(edges[::-1], tmp_path / "theirs.proof")
    assert proof.optimal and modcsa.compare(proof, result).vi == 0


def test_what_proves_nothing_is_refused():
    certificate = modcsa.find(TRIANGLES, prove=60).certificate
    for graph, given in ((TRIANGLES[1:], certificate), (TRIANGLES, certificate[:-9]), (TRIANGLES, b"")):
        with pytest.raises(modcsa.InputError, match="certificate"):
            modcsa.verify(graph, given)
    with pytest.raises(TypeError, match="given prove"):
        modcsa.verify(TRIANGLES, modcsa.find(TRIANGLES).certificate)
    with pytest.raises(modcsa.InputError, match="map"):
        modcsa.find(TRIANGLES, objective="map", prove=1)


def test_ctrl_c_keeps_the_bound_so_far():
    edges, presses = random_edges(150, 600), iter([signal.SIGINT])
    with pytest.raises(modcsa.Interrupted) as caught:
        modcsa.find(edges, max_trials=5, prove="1h", callback=lambda progress: progress.upper_bound and [signal.raise_signal(press) for press in presses])
    result = caught.value.result
    assert result.optimal is False and modcsa.verify(edges, result.certificate).upper_bound == pytest.approx(result.upper_bound)


def test_verify_names_the_resolution_that_was_proven():
    proof = modcsa.verify(TRIANGLES, modcsa.find(TRIANGLES, resolution=0.1, prove=60).certificate)
    assert proof.resolution == 0.1 and "at resolution 0.1, 1 community" in repr(proof)
