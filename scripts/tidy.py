#!/usr/bin/env python3
"""Runs clang-tidy on the C and C++ files of a build, with warnings as errors."""

import argparse
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def flags_of(command: str) -> list[str]:
    """The flags that affect parsing. Those of GCC's warnings and precompiled headers would only confuse clang."""
    words = shlex.split(re.sub(r"-isystem\s+", "-isystem", command))
    return [word for word in words if re.match(r"-(I|D|isystem|std=)", word)]


def check(build: Path, source: Path, flags: list[str]) -> bool:
    command = ["clang-tidy", "--quiet", str(source), "--", *flags]
    result = subprocess.run(command, cwd=build, capture_output=True, text=True, check=False)
    print(result.stdout, end="", flush=True)
    return result.returncode == 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("only", nargs="?", default="", help="a regular expression for the files to check")
    arguments = parser.parse_args()
    build = arguments.build.resolve()
    tracked = subprocess.run(["git", "ls-files", "*.c", "*.cpp"], cwd=ROOT, capture_output=True, text=True, check=True)
    wanted = {ROOT / name for name in tracked.stdout.splitlines() if re.search(arguments.only, name)}
    entries = json.loads((build / "compile_commands.json").read_text())
    flags = {(build / entry["file"]).resolve(): flags_of(entry["command"]) for entry in entries}
    sources = sorted(wanted & flags.keys())
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        passed = list(pool.map(lambda source: check(build, source, flags[source]), sources))
    print(f"clang-tidy: {sum(passed)} of {len(passed)} files are clean")
    sys.exit(0 if all(passed) else 1)


if __name__ == "__main__":
    main()
