"""Small models in AMPL's .nl format, as text or binary, written from the format's description."""

import struct
from dataclasses import dataclass, field

PLUS, TIMES, POWER, NEGATE, SQRT, LOG = "o0", "o2", "o5", "o16", "o39", "o43"
# Who uses a defined variable, in the order in which they must be numbered.
USERS = BOTH, ROWS, OBJECTIVES, FIRST_ROW, OBJECTIVE = range(5)


def square(*expression):
    return [POWER, *expression, "n2"]


@dataclass
class Row:
    """A nonlinear part in prefix form, linear coefficients for all its variables, and a bound line."""

    expression: list
    linear: dict
    bound: tuple


@dataclass
class Model:
    """Bound lines are (0, lower, upper), (1, upper), (2, lower), (3,) or (4, value).

    A defined variable is (users, expression), and is numbered after the variables. A suffix is (name, kind, values),
    where the kind is 0 to 3 for variables, rows, objectives or the problem, plus 4 for real values.
    Linear rows come last.
    """

    bounds: list
    objective: list
    gradient: dict
    start: dict = field(default_factory=dict)
    rows: list = field(default_factory=list)
    duals: dict = field(default_factory=dict)
    maximize: bool = False
    integers: int = 0
    defined: list = field(default_factory=list)
    suffixes: list = field(default_factory=list)
    linear_objective: bool = False
    linear_rows: int = 0

    def header(self, letter):
        n, m = len(self.bounds), len(self.rows)
        complements = sum(row.bound[0] == 5 for row in self.rows)
        nonlinear = f"{m - self.linear_rows} {int(not self.linear_objective)}"
        defined = " ".join(str(sum(users == kind for users, _ in self.defined)) for kind in USERS)
        return (
            f"{letter}3 1 1 0\n {n} {m} 1 0 0\n {nonlinear} 0 {complements} 0 0\n 0 0\n {n} {n} {n}\n"
            f" 0 0 {int(letter == 'b')} 1\n 0 0 {self.integers} 0 0\n"
            f" {sum(len(row.linear) for row in self.rows)} {len(self.gradient)}\n 0 0\n {defined}\n"
        )

    def lines(self):
        """Each line as a key letter, or none, and its integers, floats and names."""

        def token(t):
            return ("", t) if isinstance(t, int) else (t[0], float(t[1:]) if t[0] == "n" else int(t[1:]))

        def expression(tokens):
            return [token(t) for t in tokens]

        def definitions(kinds, user):
            for k, (users, tokens) in enumerate(self.defined, len(self.bounds)):
                if users in kinds:
                    yield from [("V", k, 0, user), *expression(tokens)]

        def pairs(values):
            return [("", index, float(value)) for index, value in sorted(values.items())]

        def bound(line):
            return (str(line[0]), *(line[1:] if line[0] == 5 else map(float, line[1:])))

        lines = []
        for name, kind, values in self.suffixes:
            lines += [
                ("S", kind, len(values), name),
                *(pairs(values) if kind & 4 else [("", *v) for v in values.items()]),
            ]
        lines += [*definitions((BOTH, ROWS, OBJECTIVES), 0), *definitions((FIRST_ROW,), 1)]
        for i, row in enumerate(self.rows):
            lines += [("C", i), *expression(row.expression)]
        lines += definitions((OBJECTIVE,), len(self.rows) + 1)
        lines += [("O", 0, int(self.maximize)), *expression(self.objective)]
        lines += [("d", len(self.duals)), *pairs(self.duals)] if self.duals else []
        lines += [("x", len(self.start)), *pairs(self.start)]
        lines += [("r",), *(bound(row.bound) for row in self.rows)] if self.rows else []
        lines += [("b",), *map(bound, self.bounds), ("k", len(self.bounds) - 1)]
        lines += [("", sum(k <= j for row in self.rows for k in row.linear)) for j in range(len(self.bounds) - 1)]
        for i, row in enumerate(self.rows):
            lines += [("J", i, len(row.linear)), *pairs(row.linear)] if row.linear else []
        return lines + ([("G", 0, len(self.gradient)), *pairs(self.gradient)] if self.gradient else [])

    def text(self):
        def line(key, *numbers):
            return key + (" " if key.isdigit() and numbers else "") + " ".join(map(str, numbers)) + "\n"

        return (self.header("g") + "".join(line(*parts) for parts in self.lines())).encode()

    def binary(self):
        def packed(value):
            if isinstance(value, str):
                return packed(len(value)) + value.encode()
            return struct.pack("<i" if isinstance(value, int) else "<d", value)

        def line(key, *numbers):
            return key.encode() + b"".join(map(packed, numbers))

        return self.header("b").encode() + b"".join(line(*parts) for parts in self.lines())
