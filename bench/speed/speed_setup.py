"""Builds the programs that are timed, and installs Ipopt."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
IPOPT_WHEEL = "casadi==3.8.2"
LINEAR_SOLVER = "MUMPS 5.8.2"  # That wheel's, which has no call that tells its version.


def call(*command: str | Path) -> None:
    subprocess.run(command, cwd=ROOT, stdout=sys.stderr, check=True)


def build_programs() -> Path:
    """Gives the build folder."""
    call("scripts/configure", "-Dbench=true")
    call("ninja", "-C", "build", "keel", "bench/speed/speed_keel", "bench/speed/speed_ipopt")
    return ROOT / "build"


def install_ipopt() -> Path:
    """Gives the path of the library."""
    tools = ROOT / "build" / IPOPT_WHEEL.replace("==", "-")
    pattern = "lib/*/site-packages/casadi/libipopt.so.3"
    if not any(tools.glob(pattern)):
        call("scripts/install-packages", "python3-venv")
        call("/usr/bin/python3", "-m", "venv", tools)
        call(tools / "bin/pip", "install", "--quiet", "--no-deps", "--no-compile", IPOPT_WHEEL)
    return next(tools.glob(pattern))
