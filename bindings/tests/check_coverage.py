"""Fails if a function of keel.h is missing from a language's generated layer, or from the layer that users call.

It reads the header without SWIG, so it also catches a declaration that the generator overlooks.
"""

import re
import sys
from pathlib import Path

BINDINGS = Path(__file__).resolve().parent.parent

# Neither R nor Julia may be called from a thread of Keel's, and neither has a sparse solver that gives an inertia.
COMPILED_ONLY = {"keel_problem_set_thread_safe", "keel_solver_set_linear_solver"}

# For each language: its generated file, all its sources, and the functions that users reach in another way.
LANGUAGES = {
    "Fortran": ("fortran/src/keel_c.f90", "fortran/src/*.f90", set()),
    # R's finalizers free the handles, and its numbers are all real.
    "R": ("r/R/keel_wrap.R", "r/R/*.R", {"keel_problem_free", "keel_solver_free", "keel_solver_set_option_integer"}),
    "Julia": ("julia/src/LibKeel.jl", "julia/src/*.jl", set()),
}


def mentioned(text):
    code = re.sub(r"^\s*[!#].*", "", text, flags=re.MULTILINE)
    return set(re.findall(r"\b(?:c_)?(keel_\w+)", code))


header = (BINDINGS.parent / "include/keel/keel.h").read_text()
functions = set(re.findall(r"^KEEL_API [^(]*?(keel_\w+)\(", header, re.MULTILINE))
assert len(functions) == header.count("\nKEEL_API ") > 0

faults = []
for language, (generated, sources, exempt) in LANGUAGES.items():
    written = "".join(path.read_text() for path in BINDINGS.glob(sources) if path != BINDINGS / generated)
    wanted = functions if language == "Fortran" else functions - COMPILED_ONLY
    for name in sorted(wanted - mentioned((BINDINGS / generated).read_text())):
        faults.append(f"{generated} lacks {name}")
    for name in sorted(wanted - mentioned(written) - exempt):
        faults.append(f"the {language} binding never calls {name}")
    for name in sorted((functions - wanted) & mentioned(written)):
        faults.append(f"the {language} binding must not call {name}")
sys.exit("\n".join(faults) or None)
