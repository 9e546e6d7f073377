"""Prints the comparison of stored rows, as Markdown."""

import math
import textwrap
from collections import Counter
from collections.abc import Iterable
from statistics import geometric_mean, median

import speed_figures as figures
from speed_rows import Row, Table, succeeded

EXTREMES_SHOWN = 5
SAME_OBJECTIVE = 1e-4


def print_table(heading: list[str], lines: Iterable[list[str]]) -> None:
    print()
    for cells in (heading, ["---"] * len(heading), *lines):
        print(f"| {' | '.join(cells)} |")


def print_list(title: str, items: list[str]) -> None:
    print()
    print(textwrap.fill(f"{title} ({len(items)}): {', '.join(items) or 'none'}", 120, break_on_hyphens=False))


def ratios(figure: figures.Figure, above: Table, below: Table) -> dict[str, float]:
    """Over the problems that both solve, from the lowest up."""
    found = {}
    for name in above.keys() & below.keys():
        if succeeded(above[name]) and succeeded(below[name]):
            top, bottom = figure(above[name]), figure(below[name])
            if top and bottom:
                found[name] = top / bottom
    return dict(sorted(found.items(), key=lambda item: (item[1], item[0])))


def labelled(values: dict[str, float]) -> list[str]:
    return [f"{name} {value:.3g}" for name, value in values.items()]


def print_verdicts(table: Table) -> None:
    if table:
        versions = " and ".join(sorted({row["version"] for row in table.values()} - {""})) or "No finished run"
        statuses = Counter(row["status"] for row in table.values()).most_common()
        print(f"- {versions}. Of {len(table)} problems: {', '.join(f'{n} {status}' for status, n in statuses)}.")


def print_ratios(keel: Table, ipopt: Table, clock: str) -> None:
    speedups = {
        f"solver time ({clock})": figures.measured(f"solver_{clock}"),
        f"whole-process time ({clock})": figures.measured(f"process_{clock}"),
    }
    costs = {
        "iterations": figures.ITERATIONS,
        "function evaluations": figures.FUNCTION_EVALUATIONS,
        "first-derivative evaluations": figures.DERIVATIVE_EVALUATIONS,
        "Hessian evaluations": figures.HESSIAN_EVALUATIONS,
        "peak memory": figures.PEAK_MEMORY,
    }
    lines = []

    def add_line(title: str, values: dict[str, float], worst_first: list[str]) -> None:
        if values:
            averages = [f"{average(values.values()):.3g}" for average in (geometric_mean, median)]
            lines.append([title, str(len(values)), *averages, ", ".join(worst_first[:EXTREMES_SHOWN])])

    for title, figure in speedups.items():
        values = ratios(figure, ipopt, keel)
        add_line(f"{title}, Ipopt / Keel", values, labelled(values))
    for title, figure in costs.items():
        values = ratios(figure, keel, ipopt)
        add_line(f"{title}, Keel / Ipopt", values, labelled(values)[::-1])
    print_table(["where both solve", "problems", "geometric mean", "median", "worst for Keel"], lines)


def callback_share(rows: list[Row]) -> str:
    shares = [float(row["callback_wall"]) / float(row["solver_wall"]) for row in rows]
    return f"{geometric_mean(share for share in shares if share > 0):.1%} (median {median(shares):.1%})"


def same_objective(first: Row, second: Row) -> bool:
    values = float(first["objective"]), float(second["objective"])
    return math.isclose(*values, rel_tol=SAME_OBJECTIVE, abs_tol=SAME_OBJECTIVE)


def print_comparison(keel: Table, ipopt: Table, clock: str) -> None:
    speedups = ratios(figures.measured(f"solver_{clock}"), ipopt, keel)
    if speedups:
        print_ratios(keel, ipopt, clock)
        shares = [callback_share([table[name] for name in speedups]) for table in (keel, ipopt)]
        print(f"\nShare of solver time in the callbacks, geometric mean: Keel {shares[0]}, Ipopt {shares[1]}.")
        differing = sum(not same_objective(keel[name], ipopt[name]) for name in speedups)
        print(f"On {differing} of these problems the objectives differ by more than {SAME_OBJECTIVE:g}.")
        slower = {name: speedup for name, speedup in speedups.items() if speedup < 1}
        print_list("Keel is slower, with Ipopt's time over Keel's", labelled(slower))
    shared = sorted(keel.keys() & ipopt.keys())
    if shared:
        print_list("Only Ipopt solves", [name for name in shared if succeeded(ipopt[name]) > succeeded(keel[name])])
        print_list("Only Keel solves", [name for name in shared if succeeded(keel[name]) > succeeded(ipopt[name])])


def iteration_seconds(row: Row, clock: str) -> float:
    return float(row[f"solver_{clock}"]) / max(1, int(row["iterations"]))


def print_each_run(tables: dict[str, Table], clock: str) -> None:
    lines = []
    for name in sorted({name for table in tables.values() for name in table}):
        for solver, row in ((solver, table[name]) for solver, table in tables.items() if name in table):
            costs = ["", "", ""]
            if row["iterations"]:
                times = float(row[f"solver_{clock}"]), iteration_seconds(row, clock)
                costs = [*(f"{seconds:.3g}" for seconds in times), f"{float(row['peak_mib']):.0f}"]
            lines.append([name, row["variables"], solver, row["status"], row["iterations"], *costs])
    heading = ["problem", "variables", "solver", "status", "iterations", f"seconds ({clock})", "an iteration"]
    print_table([*heading, "peak MiB"], lines)
    print()


def print_growth(solver: str, table: Table, clock: str) -> None:
    small, large = table.get("control-100000"), table.get("control-1000000")
    if small and large and succeeded(small) and succeeded(large):
        time = iteration_seconds(large, clock) / iteration_seconds(small, clock)
        memory = float(large["peak_mib"]) / float(small["peak_mib"])
        growth = f"time an iteration grows {time:.1f}-fold and memory {memory:.1f}-fold"
        print(f"- {solver}, from 100,000 to 1,000,000 variables: {growth}, to {float(large['peak_mib']):.0f} MiB.")


def print_report(keel: Table, ipopt: Table, clock: str, *, built_in: bool) -> None:
    print_verdicts(keel)
    print_verdicts(ipopt)
    print_comparison(keel, ipopt, clock)
    if built_in:
        print_each_run({"Keel": keel, "Ipopt": ipopt}, clock)
        print_growth("Keel", keel, clock)
        print_growth("Ipopt", ipopt, clock)


def print_speedups(keel: Table, threaded: Table, threads: int) -> None:
    """By the wall clock, since more threads take more CPU time."""
    own_time = ratios(lambda row: float(row["solver_wall"]) - float(row["callback_wall"]), keel, threaded)
    for name, speedup in ratios(figures.measured("solver_wall"), keel, threaded).items():
        gain = f"{speedup:.2f} times as fast as on one, and {own_time[name]:.2f} outside the callbacks"
        print(f"- Keel on {name} with {threads} threads: {gain}.")
