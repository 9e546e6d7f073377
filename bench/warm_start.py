#!/usr/bin/env python3
"""Measures warm starts on evenly spaced models of a folder of text .nl files.

Each model is solved, solved again from its answer, and then solved both cold and warm with every bound of its rows and
variables times 1.01. Models without rows, or whose bounds that leaves unchanged, or that a cold solve misses, are
passed over.
"""

import argparse
import re
import statistics
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Answer:
    iterations: int
    duals: list[str]
    values: list[str]


def sizes(model: str) -> tuple[int, int]:
    n, m = model.splitlines()[1].split()[:2]
    return int(n), int(m)


def solve(keel: str, model: str) -> Answer | None:
    n, m = sizes(model)
    with tempfile.TemporaryDirectory() as folder:
        stub = Path(folder) / "m"
        stub.with_suffix(".nl").write_text(model)
        command = [keel, str(stub), "-AMPL", "verbosity=1", "max_seconds=2"]
        log = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        *numbers, last = stub.with_suffix(".sol").read_text().split("\nsuffix ")[0].splitlines()[-n - m - 1 :]
    if int(last.split()[-1]) != 0:
        return None
    return Answer(int(re.findall(r"Iterations: +(\d+)", log)[0]), numbers[:m], numbers[m:])


def started_from(model: str, answer: Answer) -> str:
    def segment(key: str, numbers: list[str]) -> str:
        return f"{key}{len(numbers)}\n" + "".join(f"{k} {number}\n" for k, number in enumerate(numbers))

    without_start = re.sub(r"^[xd]\d+.*\n(\d+ \S+\n)*", "", model, flags=re.M)
    return without_start.replace("\nr\n", "\n" + segment("d", answer.duals) + segment("x", answer.values) + "r\n", 1)


def with_changed_bounds(model: str) -> str:
    def changed(segment: re.Match[str]) -> str:
        return re.sub(
            r" (\S+)", lambda bound: f" {1.01 * float(bound[1])}" if float(bound[1]) else bound[0], segment[0]
        )

    return re.sub(r"^[rb]\n(\d.*\n)+", changed, model, flags=re.M)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("keel")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--count", type=int, default=40, help="how many models to try")
    arguments = parser.parse_args()
    models = {path.stem: path.read_text() for path in sorted(arguments.folder.glob("*.nl"))}
    names = [name for name, model in models.items() if sizes(model)[1] > 0 and with_changed_bounds(model) != model]
    repeats, ratios = [], []
    print("model, and iterations: from its answer; after the change, cold and warm")
    for name in names[:: max(1, len(names) // arguments.count)]:
        changed = with_changed_bounds(models[name])
        first, cold = solve(arguments.keel, models[name]), solve(arguments.keel, changed)
        if first is None or cold is None or cold.iterations == 0:
            continue
        again, warm = (solve(arguments.keel, started_from(model, first)) for model in (models[name], changed))
        repeats.append(again.iterations if again else float("inf"))
        ratios.append(warm.iterations / cold.iterations if warm else float("inf"))
        print(f"{name:14} {repeats[-1]:4} {cold.iterations:4} {warm.iterations if warm else 'unsolved':>4}")
    print(f"{len(ratios)} models: {sum(count <= 2 for count in repeats)} end within 2 iterations of their own answer;")
    print(f"after the change, warm over cold iterations has the median {statistics.median(ratios):.2f}")


if __name__ == "__main__":
    main()
