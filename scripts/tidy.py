#!/usr/bin/env python3
"""Runs clang-tidy on the C and C++ files of a build, with warnings as errors.

Nearly all of clang-tidy's time goes into the headers of Eigen and the standard library. So files are checked in batches
that are each one translation unit: the files of a batch have the same flags and define no name twice.
"""

import argparse
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# The name that a line at the left margin declares, unless that is a member of a class.
DECLARATION = re.compile(
    r"^(?!namespace|template)(?:TEST\((\w+)|\w[^=({\n]*?[ &*](\w+)(?: final)?(?: [={:]|[({;]))", re.M
)


@dataclass
class Batch:
    flags: list[str]
    sources: list[Path] = field(default_factory=list)
    names: set[str] = field(default_factory=set)


def flags_of(command: str) -> list[str]:
    """The flags that affect parsing. Those of GCC's warnings and precompiled headers would only confuse clang."""
    words = shlex.split(re.sub(r"-isystem\s+", "-isystem", command))
    return [word for word in words if re.match(r"-(I|D|isystem|std=)", word) and not word.endswith(".p")]


def batches_of(flags: dict[Path, list[str]]) -> list[Batch]:
    batches: list[Batch] = []
    for source in sorted(flags):
        text = source.read_text()
        names = {test or other for test, other in DECLARATION.findall(text)}
        if "asl_library.hpp" in text or "using namespace" in text or source.suffix == ".c":
            batches.append(Batch([*flags[source], "-DALONE"], [source]))  # These would change how others parse.
            continue
        batch = next((b for b in batches if b.flags == flags[source] and not b.names & names), None)
        if batch is None:
            batches.append(batch := Batch(flags[source]))
        batch.sources.append(source)
        batch.names |= names
    return batches


def check(build: Path, number: int, batch: Batch) -> bool:
    unit = build / f"tidy-{number}{batch.sources[0].suffix}"
    unit.write_text("".join(f'#include "{os.path.relpath(source, build)}"  // NOLINT\n' for source in batch.sources))
    command = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", unit.name, "--", *batch.flags]
    result = subprocess.run(command, cwd=build, capture_output=True, text=True, check=False)
    print(result.stdout, end="", flush=True)
    return result.returncode == 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a build folder directly under the project's")
    parser.add_argument("only", nargs="?", default="", help="a regular expression for the files to check")
    arguments = parser.parse_args()
    build = arguments.build.resolve()
    tracked = subprocess.run(["git", "ls-files", "*.c", "*.cpp"], cwd=ROOT, capture_output=True, text=True, check=True)
    wanted = {ROOT / name for name in tracked.stdout.splitlines() if re.search(arguments.only, name)}
    entries = json.loads((build / "compile_commands.json").read_text())
    flags = {(build / entry["file"]).resolve(): flags_of(entry["command"]) for entry in entries}
    batches = batches_of({source: flags[source] for source in wanted & flags.keys()})
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        passed = list(pool.map(lambda numbered: check(build, *numbered), enumerate(batches)))
    print(f"clang-tidy: {sum(len(batch.sources) for batch in batches)} files in {len(batches)} batches")
    sys.exit(0 if all(passed) else 1)


if __name__ == "__main__":
    main()
