"""Makes the generated layer of each binding from keel.i."""

import argparse
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import fortran_layer
import julia_layer
import parse_tree

BINDINGS = Path(__file__).resolve().parent.parent
NOTICE = "Generated from keel.i by bindings/generate. Do not edit."


def swig(*options: str) -> None:
    subprocess.run(["swig", "-Werror", "-I../include", *options, "keel.i"], cwd=BINDINGS, check=True)


def typed_layers(scratch: Path) -> dict[str, str]:
    # -xmlout writes the tree of -xml, but also takes -doxygen, which keeps the comments. The Python is thrown away.
    swig("-python", "-doxygen", "-xmlout", str(scratch / "keel.xml"), "-o", str(scratch / "unused.c"))
    interface = parse_tree.read(scratch / "keel.xml")
    return {
        "fortran/src/keel_constants.f90": fortran_layer.constants(interface, NOTICE),
        "fortran/src/keel_c.f90": fortran_layer.procedures(interface, NOTICE),
        "julia/src/LibKeel.jl": julia_layer.module(interface, NOTICE),
    }


def r_layer(scratch: Path) -> dict[str, str]:
    swig("-r", "-o", str(scratch / "keel_wrap.c"))
    r_code = (scratch / "keel.R").read_text().replace(f"{scratch}/", "")
    # SWIG records the path of its own executable, which differs from one checkout to the next.
    r_code = re.sub(r"^(##\s+)/.*/swig ", r"\1swig ", r_code, flags=re.MULTILINE)
    # R CMD check wants each call to name its package, and two in SWIG's own runtime do not.
    r_code = re.sub(r'(\.Call\("R_SWIG_[^()]*)\)', r"\1, PACKAGE='keel')", r_code)
    return {
        "r/src/keel_wrap.c": f"/* {NOTICE} */\n/* clang-format off */\n" + (scratch / "keel_wrap.c").read_text(),
        "r/R/keel_wrap.R": f"# {NOTICE}\n{r_code}",
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if a file is stale")
    check = parser.parse_args().check
    with tempfile.TemporaryDirectory() as scratch:
        files = typed_layers(Path(scratch)) | r_layer(Path(scratch))
    paths = {BINDINGS / name: text for name, text in files.items()}
    stale = [path for path, text in paths.items() if not path.exists() or path.read_text() != text]
    if check and stale:
        sys.exit(f"stale: {', '.join(map(str, stale))}. Run bindings/generate.")
    for path in stale:
        path.write_text(paths[path])


if __name__ == "__main__":
    main()
