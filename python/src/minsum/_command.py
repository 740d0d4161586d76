"""Runs the minsum program."""

import os
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

_UNDECIDED = 3


class MinSumError(ValueError):
    """The program refused its input or failed. The text is its own message."""


def program() -> str:
    """Return the path of the program: MINSUM_PROGRAM, or the one in this package, or the one on PATH."""
    chosen = os.environ.get("MINSUM_PROGRAM")
    path = chosen or shutil.which("minsum", path=str(Path(__file__).parent / "bin")) or shutil.which("minsum")
    if path is None:
        raise MinSumError("the minsum program is neither in this package nor on PATH; set MINSUM_PROGRAM to it")
    return os.path.abspath(path)


def run(arguments: Sequence[str], folder: str) -> tuple[str, list[str]]:
    """Run the program in a folder, and return its output and its notes."""
    pipe = subprocess.PIPE
    command = [program(), *arguments]
    with subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=pipe, stderr=pipe) as child:
        try:
            output, remarks = child.communicate()
        except BaseException:
            # In a notebook, Ctrl-C reaches this process alone.
            child.kill()
            child.wait()
            raise
    lines = remarks.decode(errors="replace").splitlines()
    # An undecided run still has a checked result, whose warnings say what is open.
    if child.returncode != 0 and not (child.returncode == _UNDECIDED and output):
        message = "\n".join(line for line in lines if not line.startswith("note: ")).removeprefix("minsum: ")
        raise MinSumError(message or f"the program ended with exit code {child.returncode}")
    return output.decode(), [line.removeprefix("note: ") for line in lines]
