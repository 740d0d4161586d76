import json
import os
import random
from collections.abc import Callable
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import pytest
from distributed import Client, LocalCluster

import minsum
from minsum._command import call, program


def max_cut(folder: Path, vertices: int) -> Path:
    """Write the instance of a graph that has each edge with the chance 1/2."""
    draw = random.Random(vertices)
    edges = [f"{u + 1} {v + 1}\n" for v in range(vertices) for u in range(v) if draw.random() < 0.5]
    (folder / "edges").write_text("".join(edges))
    call(["reduce", "max-cut", "edges", "--instance=instance.json"], str(folder))
    return folder / "instance.json"


def assert_optimal(instance: Path, result: minsum.Proved) -> None:
    verified = json.loads(call(["verify", str(instance), result["certificate"], "--json"]).output)
    assert (verified["verdict"], verified["status"], result["status"]) == ("verified", "optimal", "optimal")
    assert verified["cost"] == result["cost"] == result["lower_bound"]


def test_a_dask_cluster_proves_an_optimum_though_a_worker_is_killed(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    instance, killer, killed = max_cut(tmp_path, 110), tmp_path / "killer", tmp_path / "killed"
    # The first part that is begun kills the worker that holds it.
    killer.write_text(f"""#!/bin/sh
if [ "$1" = solve ] && mkdir '{killed}' 2>/dev/null; then echo $PPID >'{killed}/pid'; kill -9 $PPID; exit; fi
exec '{program()}' "$@"
""")
    killer.chmod(0o755)
    monkeypatch.setenv("MINSUM_PROGRAM", str(killer))
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        workers = client.run(os.getpid).values()
        result = minsum.prove(instance, executor=client, parts=4)
    assert int((killed / "pid").read_text()) in workers
    assert result["certificate"] == f"{instance}.proof"
    assert_optimal(instance, result)


def test_a_part_that_runs_long_is_split_again(tmp_path: Path) -> None:
    instance = max_cut(tmp_path, 100)
    with ProcessPoolExecutor(2, mp_context=get_context("spawn")) as pool:
        result = minsum.prove(instance, pool, parts=1, part_seconds=0.02, folder=tmp_path / "parts")
    assert_optimal(instance, result)
    assert (tmp_path / "parts" / "part-1-1.proof").exists()


class Meddling(ThreadPoolExecutor):
    """Shows each part to a function first, which may change it or fail."""

    def __init__(self, meddle: Callable[[bytes], bytes]) -> None:
        super().__init__(1)
        self.meddle = meddle

    def submit(self, work: Callable[..., object], /, *args: object, **_: object) -> Future[object]:
        name, part, *rest = args
        return super().submit(lambda: work(name, self.meddle(part), *rest))


def test_a_lost_task_is_tried_again_but_not_for_ever(tmp_path: Path) -> None:
    instance, faults = max_cut(tmp_path, 100), [OSError("the worker is gone")] * 2

    def lose(part: bytes) -> bytes:
        if faults:
            raise faults.pop()
        return part

    assert_optimal(instance, minsum.prove(instance, Meddling(lose), parts=2))
    faults += [OSError("the worker is gone")] * 100
    with pytest.raises(minsum.MinSumError, match="the worker is gone"):
        minsum.prove(instance, Meddling(lose), parts=2)


def test_a_worker_that_proves_another_part_is_caught(tmp_path: Path) -> None:
    instance, seen = max_cut(tmp_path, 100), list[bytes]()

    def repeat(part: bytes) -> bytes:
        seen.append(part)
        return seen[0]

    with pytest.raises(minsum.MinSumError, match="not the proof of this part"), pytest.warns(match="is kept"):
        minsum.prove(instance, Meddling(repeat), parts=2, folder=tmp_path / "parts")
    assert not Path(f"{instance}.proof").exists()


def test_later_parts_get_a_better_clustering(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    instance, seen = max_cut(tmp_path, 100), list[list[int]]()

    def poor_split(arguments: list[str], folder: str | None = None) -> object:
        done = call(arguments, folder)
        if arguments[0] != "split":
            return done
        return type(done)(json.dumps({**json.loads(done.output), "cost": 10**6, "labels": [0] * 100}), [], "")

    def watch(part: bytes) -> bytes:
        seen.append(json.loads(part)["labels"])
        return part

    monkeypatch.setattr("minsum._prove.call", poor_split)
    assert_optimal(instance, minsum.prove(instance, Meddling(watch), parts=4))
    assert (set(seen[0]), set(seen[-1])) == ({0}, {0, 1})


def test_a_time_limit_leaves_a_bound(tmp_path: Path) -> None:
    result = minsum.prove(max_cut(tmp_path, 170), parts=2, time_limit=2, certificate=tmp_path / "bound.json")
    assert result["status"] == "bounded"
    assert result["lower_bound"] < result["cost"]


def test_a_later_call_goes_on_from_the_folder(tmp_path: Path) -> None:
    instance, kept, seen = max_cut(tmp_path, 100), tmp_path / "parts", list[bytes]()

    def watch(part: bytes) -> bytes:
        seen.append(part)
        return part

    minsum.prove(instance, parts=3, folder=kept)
    (kept / "part-2.proof").unlink()
    assert_optimal(instance, minsum.prove(instance, Meddling(watch), folder=kept))
    assert len(seen) == 1
    with pytest.raises(minsum.MinSumError, match="another problem"), pytest.warns(match="is kept"):
        minsum.prove(instance, flags=["-k", "3", "--time-limit", "1"], folder=kept)


def test_a_table_takes_its_flags(tmp_path: Path) -> None:
    (tmp_path / "t.csv").write_text("x\n0\n1\n10\n12\n50\n")
    result = minsum.prove(tmp_path / "t.csv", flags=["-k", "2", "--penalty", "5"])
    assert (result["status"], result["cost"], result["labels"]) == ("optimal", 8, [0, 0, 1, 1, -1])
    with pytest.raises(minsum.MinSumError, match="cannot read"):
        minsum.prove(tmp_path / "absent.csv")
