"""Seeded damage to .nl files. KEEL names the executable; MUTANTS may ask for more files than the usual few hundred."""

import os
import random
import re
import struct
import unittest

from nl_text import LOG, NEGATE, PLUS, TIMES, Model, Row, square
from running import run_on

MUTANTS = int(os.environ.get("MUTANTS", "100"))
EXTREMES = [-1, 0, 1, 2, 3, 7, 100, 65536, 10**8, 2**31 - 1, -(2**31)]

PROGRAM = Model(
    bounds=[(0, 0.5, 9), (2, -4), (3,)],
    objective=[PLUS, NEGATE, LOG, "v0", TIMES, "v1", "v2"],
    gradient={0: 1, 1: 0, 2: 0},
    start={0: 2, 2: 1},
    rows=[Row([PLUS, *square("v1"), *square("v2")], {1: 0, 2: 0}, (1, 2)), Row(["n0"], {0: 1, 1: 1}, (4, 2))],
    duals={0: -0.5},
)
COMPLEMENTARITY = Model(
    bounds=[(2, 0), (3,)],
    objective=["n0"],
    gradient={},
    rows=[Row(square("v1"), {0: 1, 1: 0}, (5, 1, 1)), Row(["n0"], {0: 1, 1: 1}, (4, 2))],
)


def damaged(whole, draw):
    """With one byte, number or line changed, dropped or repeated."""
    at = draw.randrange(len(whole))
    lines = whole.splitlines(keepends=True)
    line = draw.randrange(len(lines))
    number = draw.choice(list(re.finditer(rb"\d+", whole)))
    extreme = draw.choice(EXTREMES)
    renumbered = whole[: number.start()] + str(extreme).encode() + whole[number.end() :]
    return draw.choice(
        [
            whole[:at] + bytes([draw.randrange(256)]) + whole[at + 1 :],
            whole[:at] + whole[at + 1 :],
            whole[:at] + struct.pack("<i", extreme) + whole[at + 4 :],
            b"".join(lines[:line] + lines[line + 1 :]),
            b"".join(lines[: line + 1] + lines[line:]),
            renumbered,
            renumbered,
        ]
    )


class DamagedModels(unittest.TestCase):
    def keel(self, contents):
        return run_on(contents, "max_iterations=30", "verbosity=0")

    def test_damage_that_the_ampl_library_would_exit_hang_or_overrun_on(self):
        for right, wrong, mention in (
            (b" 3 2 1 0 0", b" J 2 1 0 0", "cannot read it"),
            (b" 3 2 1 0 0", b" 3 100000000 1 0 0", "counts in its header"),
            (b" 2 1 0 0 0 0", b" 2 -1 0 0 0 0", "counts in its header"),
            (b"0 0\nC0", b"2147483647 0\nC0", "counts in its header"),
            (b"G0 3\n0 ", b"G0 3\n1677721601 ", "bad line"),
            (b"J1 2\n0 ", b"J1 2\n3 ", "bad line"),
            (b"0 0.5 9.0\n", b"0 0.5 9,5\n", "bad line 38"),
            (b"2 1.0\nr", b"2 1.0D3\nr", "bad line 33"),
            (b"o43\n", b"p43\n", "bad line 24"),
            (b" 4 3\n", b" 4 -3\n", "on line 8"),
        ):
            with self.subTest(wrong=wrong):
                result = self.keel(PROGRAM.text().replace(right, wrong))
                self.assertEqual(result.returncode, 2)
                self.assertIn(mention, result.stderr)

    def test_damage_is_refused_or_leaves_a_model(self):
        draw = random.Random(1)
        for whole in (PROGRAM.text(), PROGRAM.binary(), COMPLEMENTARITY.text()):
            self.assertEqual(self.keel(whole).returncode, 0)
            refused = 0
            for contents in (damaged(whole, draw) for _ in range(MUTANTS)):
                with self.subTest(contents=contents):
                    result = self.keel(contents)
                    if result.returncode == 2:
                        refused += 1
                        self.assertRegex(result.stderr, r"keel: .*(\.nl|model)")
                        self.assertTrue(
                            "damaged" not in result.stderr or re.search(r"line \d", result.stderr), result.stderr
                        )
                    else:
                        self.assertIn(result.returncode, (0, 1), result.stderr)
                        self.assertRegex(result.stdout, r"\nKeel [\d.]+: (?!internal error|out of memory).*\n$")
            self.assertGreater(refused, MUTANTS // 4)


if __name__ == "__main__":
    unittest.main()
