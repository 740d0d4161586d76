"""Proves an optimum on many machines, by the commands split, solve and join."""

import json
import os
import shutil
import tempfile
import time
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


class DaskClient(Protocol):
    """What `prove` needs of a `distributed.Client`."""

    def get_executor(self, *, pure: bool) -> Executor: ...

    def nthreads(self) -> dict[str, int]: ...


class Proved(TypedDict):
    """The keys that `minsum join --json` prints, and the path of the certificate."""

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
            path.write_bytes(_with_labels(part, found["labels"]))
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
        allowed = max(min(seconds, left), 0.001)
        future = self.executor.submit(_work, name, _with_labels(part, self.best.labels), allowed, seconds < left)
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
    and their proofs are kept only if `folder` names a place for them, or if an error ends the run.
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
    split = ["split", instance, *flags, f"--parts={parts or min(_PARTS_PER_WORKER * workers, 10_000)}", "--json"]
    limit = [f"--time-limit={time_limit:.3f}s"] if time_limit else []
    try:
        top = json.loads(call([*split, f"--out={place}", *limit]).output, parse_float=Decimal)
        first = _Work(Decimal(top["cost"]), top["labels"], {}, [Path(part).name for part in top["parts"]])
        with ExitStack() as stack:
            pool = executor or stack.enter_context(ThreadPoolExecutor(workers))
            _Run(pool, place, first, part_seconds, deadline).finish(workers)
        result = json.loads(call(["join", str(place), f"--certificate={written}", "--json"]).output)
    except MinSumError as fault:
        if any(place.glob("*.proof")):
            raise MinSumError(f"{fault}\nthe parts that are proved are kept in {place}") from fault
        _remove(place, folder is None)
        raise
    _remove(place, folder is None)
    return cast(Proved, {**result, "certificate": written})


def _remove(place: Path, temporary: bool) -> None:
    if temporary:
        shutil.rmtree(place)
