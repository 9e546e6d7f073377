"""Models where some function or derivative is undefined. The one argument names the program nl_probe."""

import itertools
import math
import sys
import unittest

from nl_text import (
    BOTH,
    FIRST_ROW,
    LOG,
    NEGATE,
    OBJECTIVE,
    OBJECTIVES,
    PLUS,
    POWER,
    ROWS,
    SQRT,
    TIMES,
    Model,
    Row,
    square,
)
from running import run_on, solution

NAN = math.nan
FREE = (3,)
FUNCTIONS = ("objective", "gradient", "rows", "jacobian", "hessian")
# Each expression in x, with its value and two derivatives at some points. The three fail at 0 in different orders.
EXPRESSIONS = (
    ([LOG, "v0"], {4: (math.log(4), 1 / 4, -1 / 16), 0: (NAN, NAN, NAN), -1: (NAN, NAN, NAN)}),
    ([SQRT, "v0"], {4: (2, 1 / 4, -1 / 32), 0: (0, NAN, NAN), -1: (NAN, NAN, NAN)}),
    ([POWER, "v0", "n1.5"], {4: (8, 3, 3 / 8), 0: (0, 0, NAN), -1: (NAN, NAN, NAN)}),
)
Y = 3


def model_with(expression, users, named):
    """The objective is x + y, and the rows are x + y, x y and x - y. Each user adds y times the expression."""
    term = [TIMES, "v1", *(["v2"] if named else expression)]
    in_objective, in_row = users in (BOTH, OBJECTIVES, OBJECTIVE), users in (BOTH, ROWS, FIRST_ROW)
    rows = [
        Row(term if in_row else ["n0"], {0: 1, 1: 1}, FREE),
        Row([TIMES, "v0", "v1"], {0: 0, 1: 0}, FREE),
        Row(["n0"], {0: 1, 1: -1}, FREE),
    ]
    model = Model([FREE, FREE], term if in_objective else ["n0"], {0: 1, 1: 1}, rows=rows, linear_rows=1)
    model.linear_objective = not in_objective
    model.defined = [(users, expression)] if named else []
    return model, in_objective, in_row


def expected_at(x, derivatives, in_objective, in_row):
    value, slope, curvature = derivatives
    plain = (x + Y, 1, 1)
    with_term = (x + Y + Y * value, 1 + Y * slope, NAN if math.isnan(slope) else 1 + value)
    objective, row = with_term if in_objective else plain, with_term if in_row else plain
    count = in_objective + in_row
    return {
        "objective": objective[:1],
        "gradient": objective[1:],
        "rows": (row[0], x * Y, x - Y),
        "jacobian": (row[1], Y, 1, row[2], x, -1),
        "hessian": (count * Y * curvature, 1 + count * slope),
    }


class Evaluation(unittest.TestCase):
    def probe(self, model, calls):
        result = run_on(model.text(), program=PROBE, feed="".join(f"{name} {x} {Y}\n" for name, x in calls))
        self.assertEqual(result.returncode, 0, result.stderr)
        return [[float(word) for word in line.split()] for line in result.stdout.splitlines()]

    def assert_answer(self, answer, name, expected, where):
        defined, *values = answer
        self.assertEqual(defined, not any(map(math.isnan, expected)), where)
        if defined or name in ("rows", "jacobian"):
            for value, right in zip(values, expected, strict=False):
                self.assertTrue(math.isnan(value) if math.isnan(right) else abs(value - right) < 1e-12, (where, values))

    def test_every_order_of_calls_gives_what_is_defined_and_nothing_else(self):
        for (expression, points), users, named in itertools.product(EXPRESSIONS, range(5), (True, False)):
            with self.subTest(expression=expression, users=users, named=named):
                model, *used_by = model_with(expression, users, named)
                # Every three calls in a row, each time after a defined point has left its values behind.
                calls = []
                for x, names in itertools.product(points, itertools.product(FUNCTIONS, repeat=3)):
                    calls += [("hessian", 4), *((name, x) for name in names), (names[0], 4)]
                for k, ((name, x), answer) in enumerate(zip(calls, self.probe(model, calls), strict=True)):
                    self.assert_answer(
                        answer, name, expected_at(x, points[x], *used_by)[name], calls[k - k % 5 : k + 1]
                    )

    def test_an_undefined_variable_fails_its_users_however_they_use_it(self):
        larger = ["o12", 2, "n0", "v2"]
        guarded = ["o35", "o29", "v0", "n0", "v2", "n7"]  # If x > 0 then log x else 7.
        rows = [Row(expression, {0: 0}, FREE) for expression in (larger, ["v3"], guarded)]
        model = Model([FREE, FREE], ["n0"], {}, rows=rows, defined=[(ROWS, [LOG, "v0"]), (ROWS, square("v2"))])
        outside, inside = self.probe(model, [("rows", -1), ("rows", math.e**2)])
        self.assert_answer(outside, "rows", (NAN, NAN, 7), "outside")
        self.assert_answer(inside, "rows", (2, 4, 2), "inside")

    def test_a_named_logarithm_is_minimized_inside_its_domain(self):
        # (x + 1)^2 - log x is least where 2 x (x + 1) = 1. Newton's step from 10 leaves the domain.
        objective = [PLUS, PLUS, *square(PLUS, "v0", "n1"), NEGATE, "v2", *square(PLUS, "v1", "n-1")]
        for users, option in itertools.product(
            (BOTH, OBJECTIVE), ("method=auto", "method=lcl", "hessian=quasi-newton")
        ):
            with self.subTest(users=users, option=option):
                row = Row(["v2"], {0: 0}, (1, 9)) if users == BOTH else Row(square("v1"), {1: 0}, (1, 4))
                model = Model(
                    [FREE, FREE], objective, {0: 0, 1: 0}, {0: 10, 1: 1}, [row], defined=[(users, [LOG, "v0"])]
                )
                result = run_on(model.text(), option)
                self.assertEqual(result.returncode, 0)
                self.assertAlmostEqual(solution(result)[0], (math.sqrt(3) - 1) / 2, delta=1e-6)

    def test_the_message_names_the_undefined_row(self):
        rows = [Row(square("v1"), {1: 0}, (1, 4)), Row(["v2"], {0: 0}, (2, 0))]
        model = Model([FREE, FREE], ["n0"], {0: 1}, {0: -5}, rows, defined=[(ROWS, [LOG, "v0"])])
        self.assertRegex(run_on(model.text()).stdout.splitlines()[-1], r"undefined.*_scon\[2\]")

    def test_the_message_names_the_row_whose_gradient_is_undefined(self) -> None:
        # The root of x - |x| is defined at x = 1, and all around it, but has no derivative there.
        rows = [Row(square("v1"), {1: 0}, (1, 4)), Row([SQRT, "o1", "v0", "o15", "v0"], {0: 0}, (1, 1))]
        message = run_on(Model([FREE, FREE], ["n0"], {0: 1}, {0: 1}, rows).text()).stdout.splitlines()[-1]
        self.assertRegex(message, r"undefined.*Jacobian.*_scon\[2\]")

    def test_the_diagnosis_names_the_row_that_was_undefined_on_the_way(self) -> None:
        # Newton's step for log x = 0 leads from 10 to 10 - 10 log 10 < 0.
        rows = [Row(square("v1"), {1: 0}, (4, 4)), Row([LOG, "v0"], {0: 0}, (4, 0))]
        result = run_on(Model([FREE, FREE], square("v1"), {1: 0}, {0: 10, 1: 2}, rows).text())
        self.assertAlmostEqual(solution(result)[0], 1, delta=1e-6)
        self.assertRegex(result.stdout, r"The last undefined evaluation: .*constraints.*_scon\[2\]")


class HugeHessian(unittest.TestCase):
    def test_it_is_given_by_its_products(self):
        # (sum x - n)^4 + sum (x - 1)^2 has a full Hessian, and its minimum at x = 1.
        n = 3000
        total = ["o54", n + 1, *(f"v{j}" for j in range(n)), f"n{-n}"]
        squares = [token for j in range(n) for token in square(PLUS, f"v{j}", "n-1")]
        objective = ["o54", n + 1, POWER, *total, "n4", *squares]
        model = Model([FREE] * n, objective, dict.fromkeys(range(n), 0), {j: j % 4 for j in range(n)})
        result = run_on(model.text())
        self.assertRegex(result.stdout, r"Status: +solved")
        self.assertRegex(result.stdout, r" 0 Hessian, [1-9]\d* Hessian product")
        self.assertLess(max(abs(x - 1) for x in solution(result)), 1e-6)


if __name__ == "__main__":
    PROBE = sys.argv.pop(1)
    unittest.main()
