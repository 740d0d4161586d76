"""Runs the minsum program."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

_REJECTED, _UNDECIDED = 1, 3


class MinSumError(ValueError):
    """The program refused its input or failed. The text is its own message."""


def program() -> str:
    """Return the path of the program: MINSUM_PROGRAM, or the one in this package, or the one on PATH."""
    chosen = os.environ.get("MINSUM_PROGRAM")
    path = chosen or shutil.which("minsum", path=str(Path(__file__).parent / "bin")) or shutil.which("minsum")
    if path is None:
        raise MinSumError("the minsum program is neither in this package nor on PATH; set MINSUM_PROGRAM to it")
    return os.path.abspath(path)


@dataclass(frozen=True)
class Finished:
    """What the program printed, its notes, and the text of the file "written" if it made one."""

    output: str
    notes: list[str]
    written: str | bytes


def call(arguments: Sequence[str], folder: str | None = None) -> Finished:
    """Run the program in a folder, or in the current one."""
    pipe, command = subprocess.PIPE, [program(), *arguments]
    with subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=pipe, stderr=pipe) as child:
        try:
            output, remarks = child.communicate()
        except BaseException:
            # In a notebook, Ctrl-C reaches this process alone.
            child.kill()
            child.wait()
            raise
    lines = [line for line in remarks.decode(errors="replace").splitlines() if not line.startswith("progress: ")]
    # With these codes, a result that is printed has the verdict.
    if child.returncode != 0 and not (child.returncode in (_REJECTED, _UNDECIDED) and output):
        message = "\n".join(line for line in lines if not line.startswith("note: ")).removeprefix("minsum: ")
        raise MinSumError(message or f"the program ended with exit code {child.returncode}")
    return Finished(output.decode(), [line.removeprefix("note: ") for line in lines], "")


def run(arguments: Sequence[str], files: Mapping[str, bytes]) -> Finished:
    """Run the program in a new folder that holds the files."""
    with tempfile.TemporaryDirectory(prefix="minsum-") as folder:
        for name, content in files.items():
            Path(folder, name).write_bytes(content)
        done, written = call(arguments, folder), Path(folder, "written")
        return replace(done, written=_read(written)) if written.exists() else done


def _read(path: Path) -> str | bytes:
    """Return the text of a file, or its bytes if it is a certificate with a long proof."""
    content = path.read_bytes()
    return content if content.startswith(b'{"version": 4,') else content.decode()
