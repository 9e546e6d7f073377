"""check_quotes.py PAGE...: fails unless each C and Fortran block of the pages is a quotation from an example."""

import re
import sys
from pathlib import Path


def unindented(code: str) -> str:
    return re.sub(r"^ +", "", code, flags=re.MULTILINE)


folder = Path(__file__).parent
examples = [unindented(path.read_text(encoding="utf-8")) for path in [*folder.rglob("*.c"), *folder.glob("*/*.f90")]]
for page in sys.argv[1:]:
    blocks = re.findall(r"^```(?:c|fortran)\n(.*?)^```$", Path(page).read_text(encoding="utf-8"), re.M | re.S)
    if not blocks:
        sys.exit(f"{page} has no code")
    for block in blocks:
        if not any(unindented(block) in example for example in examples):
            sys.exit(f"No example has this code of {page}:\n{block}")
