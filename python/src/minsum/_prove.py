"""Proves an optimum on many machines, by the commands split, solve and join."""

import filecmp
import json
import os
import shutil
import tempfile
import time
import warnings
from collections import Counter, deque
from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Protocol, TypedDict, cast

from ._command import MinSumError, call

# A part that fails so often is not just unlucky in its workers.
_MOST_TRIES = 4
# A part that runs long loses its time so far, so it is cut into enough pieces to make that rare.
_PIECES = 8
_PARTS_PER_WORKER = 8
_MOST_PARTS = 4096
_DROPPED = -2


class DaskClient(Protocol):
    """What `prove` needs of a `distributed.Client`."""

    def get_executor(self, *, pure: bool) -> Executor: ...

    def nthreads(self) -> dict[str, int]: ...


class Proved(TypedDict, total=False):
    """The keys that `minsum join --json` prints, and the path of the certificate."""

    n: int
    k: int
    penalty: float
    status: str
    cost: float
    lower_bound: float
    labels: list[int]
    proved: int
    missing: list[str]
    unfinished: list[str]
    certificate: str


@dataclass(frozen=True)
class _Work:
    """What became of a part: the best clustering, its files, and the parts that are still to prove."""

    cost: Decimal
    labels: list[int]
    files: dict[str, bytes]
    parts: list[str]


def _work(name: str, part: bytes, seconds: float, may_split: bool) -> _Work:
    """Prove a part on one thread, or else cut it up. This runs on a worker, which needs no shared folder."""
    with tempfile.TemporaryDirectory(prefix="minsum-") as folder:
        path, effort = Path(folder, name), ["--threads=1", "--json", f"--time-limit={seconds:.3f}s"]
        path.write_bytes(part)
        solve = ["solve", name, f"--certificate={path.stem}.proof", *effort]
        found = json.loads(call(solve, folder).output, parse_float=Decimal)
        if may_split and found.get("stop_reason") == "time-limit":
            split = ["split", name, f"--parts={_PIECES}", "--out=.", *effort]
            found = json.loads(call(split, folder).output, parse_float=Decimal)
        files = {file.name: file.read_bytes() for file in Path(folder).iterdir() if file != path}
    return _Work(Decimal(found["cost"]), found["labels"], files, found.get("parts", []))


def _with_labels(part: bytes, labels: list[int]) -> bytes:
    return json.dumps({**json.loads(part), "labels": labels}).encode()


class _Run:
    """The parts of one folder, on their way through an executor."""

    def __init__(self, executor: Executor, folder: Path, top: _Work, seconds: float, deadline: float) -> None:
        self.executor, self.folder, self.best, self.deadline = executor, folder, top, deadline
        self.waiting = deque((name, seconds) for name in top.parts)
        self.running: dict[Future[_Work], tuple[str, float]] = {}
        self.failures: Counter[str] = Counter()

    def finish(self, workers: int) -> None:
        """Hand out few parts at a time, so that the later ones get the best cost so far."""
        try:
            while self.running or (self.waiting and time.monotonic() < self.deadline):
                while self.waiting and len(self.running) <= workers and time.monotonic() < self.deadline:
                    self.submit(*self.waiting.popleft())
                for future in wait(self.running, return_when=FIRST_COMPLETED).done:
                    self.receive(future)
        finally:
            for future in self.running:
                future.cancel()

    def submit(self, name: str, seconds: float) -> None:
        part, left = (self.folder / name).read_bytes(), self.deadline - time.monotonic()
        allowed = seconds if 2 * seconds < left else max(left, 0.001)  # a split may take as long again
        future = self.executor.submit(_work, name, _with_labels(part, self.best.labels), allowed, 2 * seconds < left)
        self.running[future] = name, seconds

    def receive(self, future: Future[_Work]) -> None:
        name, seconds = self.running.pop(future)
        try:
            work = future.result()
        except Exception as fault:
            self.failures[name] += 1
            if self.failures[name] == _MOST_TRIES or isinstance(fault, BrokenExecutor):
                raise MinSumError(f"{name} could not be proved: {fault}") from fault
            self.waiting.append((name, seconds))
            return
        for file, content in work.files.items():
            (self.folder / Path(file).name).write_bytes(content)
        if work.cost < self.best.cost:
            self.best = work
        # A split that ran out of time shows that the steps are too slow for this much of it.
        longer = seconds if len(work.parts) == _PIECES else 2 * seconds
        self.waiting.extend((Path(part).name, longer) for part in work.parts)


def prove(
    instance_path: str | os.PathLike[str],
    executor: Executor | DaskClient | None = None,
    *,
    certificate: str | os.PathLike[str] | None = None,
    flags: Sequence[str] = (),
    parts: int | None = None,
    workers: int | None = None,
    part_seconds: float = 120,
    time_limit: float | None = None,
    folder: str | os.PathLike[str] | None = None,
) -> Proved:
    """Prove the optimum of a file on a Dask client or any executor, or else on this machine's cores.

    The certificate goes beside the file, with ".proof" added, unless a path is given. `flags` state the
    problem, as for `minsum solve`. A part that takes over `part_seconds` is split again. `workers` is how
    many tasks the executor runs at once, and there are eight `parts` for each, unless these are given.

    The status is "optimal", or "bounded" if `time_limit` came first or a part cannot be closed. The parts
    and their proofs are kept only if `folder` names a place for them, or if an error ends the run. A later
    call with that folder goes on from them.
    """
    if part_seconds <= 0 or (time_limit is not None and time_limit <= 0):
        raise ValueError("part_seconds and time_limit must be above 0")
    deadline, instance = time.monotonic() + (time_limit or float("inf")), os.path.abspath(instance_path)
    written = os.path.abspath(certificate or instance + ".proof")
    if not os.path.isdir(os.path.dirname(written)) or os.path.realpath(written) == os.path.realpath(instance):
        raise MinSumError(f"cannot write {written}: its folder is missing, or it is the instance")
    if executor is not None and hasattr(executor, "get_executor"):
        client = cast(DaskClient, executor)
        executor, workers = client.get_executor(pure=False), workers or sum(client.nthreads().values())
    workers = workers or getattr(executor, "_max_workers", None) or os.cpu_count() or 1
    place = Path(folder or tempfile.mkdtemp(prefix="minsum-")).absolute()
    flags = [*flags, *([f"--time-limit={time_limit:.3f}s"] if time_limit else [])]
    try:
        first = _begin(instance, flags, parts or min(_PARTS_PER_WORKER * workers, _MOST_PARTS), place)
        with ExitStack() as stack:
            if executor is None:
                executor = ThreadPoolExecutor(workers)
                stack.callback(executor.shutdown, wait=False)
            _Run(executor, place, first, part_seconds, deadline).finish(workers)
        result = json.loads(call(["join", str(place), f"--certificate={written}", "--json"]).output)
    except BaseException:
        if any(place.glob("*.proof")):
            warnings.warn(f"the work so far is kept: go on with folder={str(place)!r}", stacklevel=2)
        elif folder is None:
            shutil.rmtree(place)
        raise
    if folder is None:
        shutil.rmtree(place)
    return cast(Proved, {**result, "certificate": written})


def _begin(instance: str, flags: Sequence[str], parts: int, place: Path) -> _Work:
    """Split the problem into the folder, or else find what an earlier run of the same problem has left to do."""
    split = ["split", instance, *flags, "--json"]
    if not (place / "split.tree").exists():
        top = json.loads(call([*split, f"--parts={parts}", f"--out={place}"]).output, parse_float=Decimal)
        return _Work(Decimal(top["cost"]), top["labels"], {}, [Path(part).name for part in top["parts"]])
    with tempfile.TemporaryDirectory(prefix="minsum-") as trial:
        call([*split, "--parts=1", f"--out={trial}"])
        if not filecmp.cmp(Path(trial, "split.instance"), place / "split.instance", shallow=False):
            raise MinSumError(f"{place} belongs to another problem")
    joint = json.loads(call(["join", str(place), "--json"]).output, parse_float=Decimal)
    labels = [label for label in joint["labels"] if label != _DROPPED]
    return _Work(
        Decimal(joint["cost"]), labels, {}, [f"{name}.json" for name in joint["missing"] + joint["unfinished"]]
    )
