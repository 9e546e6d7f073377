#!/usr/bin/env python3
"""Writes the table in docs/options.md from the library's own list of options."""

import argparse
import re
import subprocess
import sys
from pathlib import Path

PAGE = Path(__file__).resolve().parent.parent / "docs" / "options.md"
HEADING = "| name | type | values | default | meaning |\n|---|---|---|---|---|\n"


def row(name: str, kind: str, values: str, default: str, meaning: str) -> str:
    """Moves the help's sentence on a paper's mode into the column of defaults."""
    if paper := re.search(r" (?:With \w+=paper|In the paper mode .*,) the default is (\S+)\.$", meaning):
        default, meaning = f"{default} (paper: {paper[1]})", meaning[: paper.start()]
    return f"| `{name}` | {kind} | {values} | {default} | {meaning} |\n"


def table(keel: str) -> str:
    listing = subprocess.run([keel, "-="], check=True, capture_output=True, text=True).stdout
    options = re.findall(r"^(\S+) \((\w+): (.*); default (\S+)\)\n +(.*)$", listing, re.MULTILINE)
    return HEADING + "".join(row(*option) for option in options)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("keel", help="the executable")
    parser.add_argument("--check", action="store_true", help="only fail if the page is out of date")
    arguments = parser.parse_args()
    page = PAGE.read_text()
    current = page[: page.index(HEADING)] + table(arguments.keel)
    if not arguments.check:
        PAGE.write_text(current)
    elif page != current:
        sys.exit(f"{PAGE} is out of date: run scripts/options_page.py {arguments.keel}")


if __name__ == "__main__":
    main()
