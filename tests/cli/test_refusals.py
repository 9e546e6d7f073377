"""What a .nl file can state beyond a smooth program is either honoured or refused, and never dropped."""

import unittest
from dataclasses import replace

from nl_text import OBJECTIVE, PLUS, POWER, TIMES, Model, Row, square
from running import run_on, solution

DISTANCE = square("o1", "v0", "n3")
# Minimize (x - 3)^2 with x^2 <= 4 and x <= 1.5.
ROWS = [Row(square("v0"), {0: 0}, (1, 4)), Row(["n0"], {0: 1}, (1, 1.5))]
PLAIN = Model([(3,)], DISTANCE, {0: 0}, {0: 1}, ROWS, linear_rows=1)
POSITIVE = ["o29", "v0", "n0"]
IF, AND = "o35", "o21"


def altered(*changes):
    text = PLAIN.text()
    for old, new in changes:
        assert text.count(old) == 1, old
        text = text.replace(old, new)
    return text


def with_term(*term):
    """Minimize (x - 3)^2 plus the term, from 2.9."""
    return Model([(3,)], [PLUS, *DISTANCE, *term], {0: 0}, {0: 2.9})


class Refusals(unittest.TestCase):
    def each_result(self, model):
        return map(run_on, (model.text(), model.binary()) if isinstance(model, Model) else (model,))

    def assert_refused(self, model, mention):
        for result in self.each_result(model):
            self.assertEqual(result.returncode, 2, model)
            self.assertIn(mention, result.stderr)

    def assert_solved(self, model, x):
        for result in self.each_result(model):
            self.assertEqual(result.returncode, 0, (model, result.stderr))
            self.assertAlmostEqual(solution(result)[0], x, delta=1e-6, msg=model)

    def test_special_ordered_sets(self):
        for number, weight in (("sosno", "ref"), ("sos", "sosref")):
            for kind, value in ((0, 1), (0, -1), (4, 2)):
                suffixes = [(number, kind, {0: value}), (weight, 4, {0: 1.5})]
                self.assert_refused(replace(PLAIN, suffixes=suffixes), f"special ordered sets (the suffix {number})")

    def test_hints_and_empty_sets_are_no_reason_to_refuse(self):
        hints = [("priority", 0, {0: 5}), ("sstatus", 1, {1: 3}), ("weight", 6, {0: 2}), ("stage", 3, {0: 1})]
        self.assert_solved(replace(PLAIN, suffixes=[*hints, ("sosno", 0, {0: 0}), ("ref", 4, {0: 1})]), 1.5)

    def test_each_kind_of_integer_variable(self):
        for kind in range(5):
            counts = " ".join(str(int(k == kind)) for k in range(5))
            self.assert_refused(altered((b" 1\n 0 0 0 0 0\n", f" 1\n {counts}\n".encode())), "1 integer variable,")

    def test_logical_constraints(self):
        constraint = (b"O0 0\n", b"L0\no28\nv0\nn7\nO0 0\n")
        self.assert_refused(altered(constraint, (b" 1 2 1 0 0\n", b" 1 2 1 0 0 1\n")), "logical constraints")
        self.assert_refused(altered(constraint), "damaged")

    def test_a_complementarity_row_that_the_header_does_not_count(self):
        self.assert_refused(altered((b"1 1.5\n", b"5 1 1\n")), "complementarity rows")

    def test_random_variables_and_absent_imported_functions(self):
        self.assert_refused(altered((b"C0\n", b"R1 0\nn1\nC0\n")), "damaged")
        self.assert_refused(
            altered((b" 0 0 0 1\n", b" 0 1 0 1\n"), (b"C0\n", b"F0 1 -1 random\nC0\n")), "imported function"
        )

    def test_rounding_operators(self):
        for code, name in enumerate(("div", "precision", "round", "trunc"), 55):
            self.assert_refused(with_term(f"o{code}", "v0", "n2"), f"operator {name}")

    def test_logic_as_a_number(self):
        terms = [[f"o{code}", "v0", "n2"] for code in (20, 21, 22, 23, 24, 28, 29, 30, 62, 63, 66, 67, 68, 69, 73)]
        terms += [[f"o{code}", 3, *POSITIVE * 3] for code in (59, 70, 71)]
        terms += [[f"o{code}", 3, "v0", "n1", "n2"] for code in (60, 61, 74, 75)]
        terms += [[f"o{code}", *POSITIVE, "v0", "n2"] for code in (65, 72)]
        around = (
            ["o41"],
            [TIMES, "v0"],
            [POWER, "n2"],
            ["o12", 2, "n0"],
            ["o54", 3, "v0", "v0"],
            [IF, *POSITIVE, "v0"],
        )
        for term in terms + [[*outer, *POSITIVE] for outer in around]:
            self.assert_refused(with_term(*term), "as a number")
        self.assert_refused(replace(PLAIN, rows=[Row(POSITIVE, {0: 0}, (1, 4)), ROWS[1]]), "as a number")
        self.assert_refused(replace(with_term("v1"), defined=[(OBJECTIVE, POSITIVE)]), "as a number")

    def test_conditions_and_piecewise_linear_terms_are_honoured(self):
        # Near the start each term is x, which moves the minimum to 2.5.
        self.assert_solved(with_term(IF, AND, *POSITIVE, *POSITIVE, "v0", "n0"), 2.5)
        self.assert_solved(with_term(IF, "o28", "o59", 2, *POSITIVE, *POSITIVE, "n2", "v0", "n0"), 2.5)
        self.assert_solved(with_term("o64", 2, "n-1", "n0", "n1", "v0"), 2.5)

    def test_network_rows_are_rows(self):
        self.assert_solved(altered((b"\n 0 0\n 1 1 1\n", b"\n 1 1\n 1 1 1\n")), 1.5)

    def test_the_first_of_several_objectives_is_used(self):
        self.assert_solved(altered((b" 1 2 1 0 0\n", b" 1 2 2 0 0\n"), (b"x1\n", b"O1 1\nn7\nx1\n")), 1.5)


if __name__ == "__main__":
    unittest.main()
