"""The stored results: a TSV file a solver, and in it a row a problem."""

import csv
from pathlib import Path

Row = dict[str, str]
Table = dict[str, Row]  # By the problem's name.

KEEL = "keel"
IPOPT = "ipopt"

# Times are in seconds. A figure that was not measured is empty.
COLUMNS = (
    *("name", "variables", "rows", "status", "objective", "iterations"),
    *("objective_calls", "constraint_calls", "gradient_calls", "jacobian_calls", "hessian_calls"),
    *("solves", "solver_wall", "solver_cpu", "callback_wall", "process_wall", "process_cpu", "peak_mib", "version"),
)


def keel_on(threads: int) -> str:
    """The name of Keel's rows with so many threads."""
    return f"{KEEL}-{threads}-threads"


def succeeded(row: Row) -> bool:
    """By the solver's own verdict."""
    return row["status"] in ("solved", "acceptable")


def load(folder: Path, solver: str) -> Table:
    path = folder / f"{solver}.tsv"
    if not path.exists():
        return {}
    with path.open(newline="") as file:
        return {row["name"]: row for row in csv.DictReader(file, delimiter="\t")}


def store(folder: Path, solver: str, row: Row) -> None:
    """Adds or replaces one row. The file is whole at all times, so a run may be stopped, or reported while it lasts."""
    table = load(folder, solver) | {row["name"]: row}
    draft = folder / f"{solver}.draft"
    with draft.open("w", newline="") as file:
        writer = csv.DictWriter(file, COLUMNS, delimiter="\t", lineterminator="\n")
        writer.writeheader()
        writer.writerows(table[name] for name in sorted(table))
    draft.replace(folder / f"{solver}.tsv")
