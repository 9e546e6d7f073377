"""Times Keel and Ipopt through the same callbacks, on one thread and at the same tolerance, and compares them."""

import argparse
import re
import sys
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

import speed_rows
from speed_profiles import draw_profiles
from speed_report import print_report, print_speedups
from speed_rows import IPOPT, KEEL, Table, keel_on
from speed_runs import Bench, Problem
from speed_setup import ROOT, build_programs, install_ipopt

BUILT_IN = ("control-10000", "control-100000", "control-1000000", "pde2d-200", "pde3d-22")


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench/speed/run", description=__doc__)
    add = parser.add_argument
    add("folder", nargs="?", type=Path, help="of .nl files; without it, the built-in problems")
    add("--out", type=Path, help="the folder for rows and plots (build/speed/ and the folder's name, or builtin)")
    add("--only", type=re.compile, default="", metavar="REGEX", help="only the problems whose names match")
    add("--solver", choices=[KEEL, IPOPT], help="run this one alone, and keep the other's stored rows")
    add("--jobs", type=positive, default=1, help="runs at a time (1)")
    add("--threads", type=positive, default=1, help="also run Keel with this many threads, and give its gain (1)")
    add("--seconds", type=positive, help="the limit on a process's CPU time (20, or 600 for the built-in problems)")
    add("--clock", choices=["cpu", "wall"], default="wall", help="the times to report (wall); both are stored")
    add("--report", action="store_true", help="run nothing, and report the stored rows")
    add("--no-process", action="store_true", help="skip the extra runs that give whole-process times")
    add("--build", type=Path, help="use the programs in this build folder as they are, and build nothing")
    arguments = parser.parse_args()
    arguments.out = arguments.out or ROOT / "build/speed" / (arguments.folder or Path("builtin")).resolve().name
    return arguments


def planned_runs(arguments: argparse.Namespace) -> list[tuple[str, Problem]]:
    """The solvers take turns, so that a change in the machine's load falls on both."""
    if arguments.folder:
        problems = [Problem(file.stem, file) for file in sorted(arguments.folder.glob("*.nl"))]
    else:
        problems = [Problem(name) for name in BUILT_IN]
    runs = []
    for problem in (problem for problem in problems if arguments.only.search(problem.name)):
        runs += [(solver, problem) for solver in (KEEL, IPOPT) if arguments.solver in (None, solver)]
        if arguments.threads > 1 and arguments.solver != IPOPT:
            runs.append((keel_on(arguments.threads), problem))
    return runs


def run_all(arguments: argparse.Namespace) -> None:
    runs = planned_runs(arguments)
    if not runs:
        sys.exit("There is no problem to run.")
    bench = Bench(
        build=arguments.build.resolve() if arguments.build else build_programs(),
        ipopt_library=None if arguments.solver == KEEL else install_ipopt(),
        seconds=arguments.seconds or (20 if arguments.folder else 600),
        time_processes=not arguments.no_process,
        threads=arguments.threads,
    )
    arguments.out.mkdir(parents=True, exist_ok=True)
    pool = ThreadPoolExecutor(arguments.jobs)
    try:
        solvers = {pool.submit(bench.measure, solver, problem): solver for solver, problem in runs}
        for done in as_completed(solvers):
            solver, row = solvers[done], done.result()
            speed_rows.store(arguments.out, solver, row)
            seconds = row.get(f"solver_{arguments.clock}", "")
            print(f"{row['name']:24} {solver:16} {row['status']:16} {seconds}", file=sys.stderr)
    finally:
        pool.shutdown(cancel_futures=True)


def main() -> None:
    arguments = parse_arguments()
    if not arguments.report:
        run_all(arguments)

    def stored(solver: str) -> Table:
        table = speed_rows.load(arguments.out, solver)
        return {name: row for name, row in table.items() if arguments.only.search(name)}

    keel, ipopt = stored(KEEL), stored(IPOPT)
    if not keel and not ipopt:
        sys.exit(f"{arguments.out} has no rows to report.")
    print_report(keel, ipopt, arguments.clock, built_in=not arguments.folder)
    print_speedups(keel, stored(keel_on(arguments.threads)), arguments.threads)
    if arguments.folder and keel.keys() & ipopt.keys():
        plot = arguments.out / "profiles.svg"
        plot.write_text(draw_profiles({"Keel": keel, "Ipopt": ipopt}, arguments.clock))
        print(f"\nPerformance profiles: {plot}")


if __name__ == "__main__":
    main()
