"""Lets `pip install ./python` build the wheel from a clone, with Go."""

import platform
import shutil
import subprocess
from pathlib import Path

_ARCHITECTURES = {"x86_64": "amd64", "aarch64": "arm64"}


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None) -> str:
    clone = Path(__file__).resolve().parent.parent
    go = shutil.which("go")
    if go is None or not (clone / "go.mod").exists():
        raise RuntimeError("building minsum needs Go on PATH and a whole clone; a wheel from `make dist` needs neither")
    machine = platform.machine().lower()
    target = f"{platform.system().lower()}/{_ARCHITECTURES.get(machine, machine)}"
    command = [go, "run", "./tools/dist", "-only-wheels", "-out", str(Path(wheel_directory).resolve()), target]
    return Path(subprocess.run(command, cwd=clone, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()).name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise RuntimeError("minsum has no source package: install it from a clone, or from a wheel")
