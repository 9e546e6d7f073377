"""Runs a program on a model. KEEL names the executable."""

import os
import subprocess
import tempfile
from pathlib import Path


def run_on(contents, *arguments, program=None, feed=None):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "m.nl"
        path.write_bytes(contents)
        command = [program or os.environ["KEEL"], path, *arguments]
        return subprocess.run(
            command, input=feed, capture_output=True, text=True, errors="replace", timeout=60, check=False
        )


def solution(result):
    """The variables' values in the printed answer."""
    return [float(line.split()[1]) for line in result.stdout.splitlines() if line.startswith("_svar[")]
