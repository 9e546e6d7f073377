"""Measures one solver on one problem, in processes of their own."""

import os
import resource
import shutil
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from speed_rows import IPOPT, KEEL, Row, succeeded
from speed_setup import LINEAR_SOLVER

# Anything short is repeated until it has taken this much CPU time, or has been done this often.
REPEAT_SECONDS = 0.1
MOST_SOLVES = 25
MOST_PROCESSES = 3


@dataclass(frozen=True)
class Problem:
    name: str
    file: Path | None = None  # None for a built-in problem.


@dataclass(frozen=True)
class Finished:
    """A process that has ended."""

    exit_code: int
    wall: float
    cpu: float
    output: str


@dataclass(frozen=True)
class Launcher:
    """Starts processes in a scratch folder, and so away from any options file."""

    folder: Path
    environment: dict[str, str]
    cpu_limit: int  # On CPU time, so that a busy machine does not shorten it.

    def run(self, command: list[str], *, keep_output: bool = False) -> Finished:
        began = time.perf_counter()
        output = subprocess.PIPE if keep_output else subprocess.DEVNULL
        with subprocess.Popen(command, cwd=self.folder, env=self.environment, stdout=output, text=True) as process:
            resource.prlimit(process.pid, resource.RLIMIT_CPU, (self.cpu_limit, self.cpu_limit))
            text = process.stdout.read() if process.stdout else ""
            _, status, usage = os.wait4(process.pid, 0)
            wall = time.perf_counter() - began
            process.returncode = os.waitstatus_to_exitcode(status)
        return Finished(process.returncode, wall, usage.ru_utime + usage.ru_stime, text)

    def run_while_short(self, command: list[str]) -> list[Finished]:
        runs = [self.run(command)]
        while len(runs) < MOST_PROCESSES and sum(run.cpu for run in runs) < REPEAT_SECONDS:
            runs.append(self.run(command))
        return runs

    def row_of(self, driver: Finished) -> Row:
        if driver.exit_code == 0:
            return dict(line.split("\t", 1) for line in driver.output.splitlines() if "\t" in line)
        # The kernel checks the limit against a coarser count than the one that it reports.
        timed_out = driver.exit_code < 0 and driver.cpu > 0.9 * self.cpu_limit
        return {"status": "time limit" if timed_out else f"exit {driver.exit_code}"}


def process_times(runs: list[Finished]) -> Row:
    if any(run.exit_code != 0 for run in runs):
        return {}
    return {
        "process_wall": f"{statistics.median_low(run.wall for run in runs):.6g}",
        "process_cpu": f"{statistics.median_low(run.cpu for run in runs):.6g}",
    }


@dataclass(frozen=True)
class Bench:
    build: Path
    ipopt_library: Path | None
    seconds: int
    time_processes: bool
    threads: int  # Of Keel's runs beside those on one thread. BLAS always has one.

    def environment(self, threads: int) -> dict[str, str]:
        options = f"threads={threads}" if threads > 1 else ""
        variables = os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "keel_options": options}
        return variables | ({"IPOPT_LIBRARY": str(self.ipopt_library)} if self.ipopt_library else {})

    def measure(self, solver: str, problem: Problem) -> Row:
        threads = 1 if solver in (KEEL, IPOPT) else self.threads
        with tempfile.TemporaryDirectory() as scratch:
            launcher = Launcher(Path(scratch), self.environment(threads), threads * self.seconds)
            target = str(shutil.copyfile(problem.file, Path(scratch, "model.nl"))) if problem.file else problem.name
            solve_once = [str(self.build / f"bench/speed/speed_{IPOPT if solver == IPOPT else KEEL}"), target, "--sol"]
            solve_once += [f"threads={threads}"] if threads > 1 else []
            repetition = ["--repeat", str(REPEAT_SECONDS), "--solves", str(MOST_SOLVES)]
            driver = launcher.run(solve_once + repetition, keep_output=True)
            row = launcher.row_of(driver) | {"name": problem.name}
            if solver == IPOPT and "version" in row:
                row["version"] = row["version"].replace(" on ", f" with {LINEAR_SOLVER} on ")
            if not (succeeded(row) and problem.file and self.time_processes):
                return row
            if solver != IPOPT:
                return row | process_times(launcher.run_while_short([str(self.build / "keel"), target, "-AMPL"]))
            # A driver that solved once has been that whole process already.
            return row | process_times([driver] if row["solves"] == "1" else launcher.run_while_short(solve_once))
