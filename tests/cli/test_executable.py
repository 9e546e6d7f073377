"""The keel executable, run as AMPL and as a person would run it. KEEL names the executable."""

import os
import pty
import signal
import struct
import subprocess
import unittest
from dataclasses import replace
from pathlib import Path

from nl_text import LOG, NEGATE, PLUS, TIMES, Model, Row, square
from running import InFolder

KEEL = os.environ["KEEL"]
ROOT = Path(__file__).resolve().parents[2]

# Minimize 3x + 4y on the disc x^2 + y^2 <= r: the value is -5 sqrt(r), whose rate at r = 1 is -2.5.
DISC = Model(
    bounds=[(3,), (3,)],
    objective=["n0"],
    gradient={0: 3, 1: 4},
    rows=[Row([PLUS, *square("v0"), *square("v1")], {0: 0, 1: 0}, (1, 1))],
)
# Minimize x - log(x). The first Newton step from 10 leaves the logarithm's domain.
LOGARITHM = Model(bounds=[(3,)], objective=[NEGATE, LOG, "v0"], gradient={0: 1}, start={0: 10})


class Executable(InFolder):
    def test_duals_are_rates_of_change_when_minimizing_and_maximizing(self):
        for method in ("auto", "interior", "lcl"):
            for sign in (-1, 1):
                numbers, code = self.ampl(replace(DISC, maximize=sign > 0), f"method={method}")
                self.assertEqual(code, 0)
                self.assert_near(numbers, [2.5 * sign, 0.6 * sign, 0.8 * sign])

    def test_result_numbers(self):
        impossible = replace(DISC, rows=[replace(DISC.rows[0], bound=(1, -1))])
        self.assertEqual(self.ampl(impossible)[1], 200)
        self.assertEqual(self.ampl(replace(DISC, rows=[]))[1], 300)
        self.assertEqual(self.ampl(DISC, "max_iterations=1")[1], 400)
        self.assertEqual(self.ampl(replace(LOGARITHM, start={0: -1}))[1], 501)

    def test_prints_the_log_and_the_answer_by_name(self):
        (self.folder / "m.col").write_text("east\r\nnorth%s\r\n")
        (self.folder / "m.row").write_text("disc\ncost\n")
        result = self.keel("m.nl", model=DISC)
        self.assertEqual(result.returncode, 0)
        self.assertRegex(
            result.stdout, r"(?s)iter +objective.*\nnorth%s +-0\.(8|7999).*\ndisc +(1|0\.9999)\S* +-2\.(5|4999)"
        )
        self.assertFalse((self.folder / "m.sol").exists())
        self.assertEqual(self.keel("m.nl", "max_iterations=1").returncode, 1)

    def test_options_from_the_environment_a_file_and_arguments(self):
        (self.folder / "my options").write_text("max_iterations 1\n")
        self.assertEqual(self.ampl(DISC, options="verbosity 0 max_iterations = 1")[1], 400)
        self.assertEqual(self.ampl(DISC, options="options_file='my options'")[1], 400)
        self.assertEqual(self.ampl(DISC, "max_iterations=99", options="max_iterations=1")[1], 0)
        self.assert_refused(self.keel("m", "tolerence=1"), 'did you mean "tolerance"')
        self.assert_refused(self.keel("m", "tolerance"), "no value")
        self.assert_refused(self.keel("m", "--fast"), "--fast")

    def test_initial_duals_start_the_solve_warm(self):
        at_solution = replace(DISC, start={0: -0.6, 1: -0.8})
        self.assertEqual(self.ampl(replace(at_solution, duals={0: -2.5}), "max_iterations=1")[1], 0)
        self.assertEqual(self.ampl(at_solution, "max_iterations=1")[1], 400)

    def test_binary_and_crlf_files(self):
        self.assertEqual(self.keel("m", "-AMPL", model=DISC.binary()).returncode, 0)
        self.assertIn(b"binary", (self.folder / "m.sol").read_bytes())
        self.assertIn(struct.pack("<i", 16), (self.folder / "m.sol").read_bytes())
        for contents in (DISC.binary(), DISC.text().replace(b"\n", b"\r\n")):
            self.assertRegex(self.keel("m.nl", model=contents).stdout, r"Objective: +-(5\n|5\.0000|4\.9999)")

    def test_steps_back_from_an_evaluation_error(self):
        numbers, code = self.ampl(LOGARITHM)
        self.assertEqual(code, 0)
        self.assert_near(numbers, [1])

    def test_an_error_in_second_derivatives_does_not_end_the_process(self):
        numbers, code = self.ampl(Model(bounds=[(3,)], objective=["o5", "v0", "n1.5"], gradient={0: -1.5}))
        self.assertEqual(code, 0)
        self.assert_near(numbers, [1])

    def test_an_infinite_hessian_in_a_row_at_the_start(self):
        # On x + y^1.5 = 10 the point (2, 4) is nearest to itself.
        row = Row(["o5", "v1", "n1.5"], {0: 1, 1: 0}, (4, 10))
        distance = [PLUS, *square("o1", "v0", "n2"), *square("o1", "v1", "n4")]
        numbers, code = self.ampl(Model(bounds=[(3,), (3,)], objective=distance, gradient={0: 0, 1: 0}, rows=[row]))
        self.assertEqual(code, 0)
        self.assert_near(numbers, [0, 2, 4])

    def test_integer_variables_and_missing_files_are_refused(self):
        self.assert_refused(self.keel("m", "-AMPL", model=replace(DISC, integers=1)), "integer")
        self.assert_refused(self.keel("absent.nl"), "cannot open absent.nl")
        self.assert_refused(self.keel(), "no model")

    def test_every_truncation_is_refused_or_if_it_leaves_a_model_warned_of(self):
        text, binary = DISC.text(), DISC.binary()
        last_number = text.rindex(b" ") + 1
        for whole, end in ((text, last_number + 1), (binary, len(binary))):
            for length in range(0, end, 3):
                with self.subTest(kind=whole[:1], length=length):
                    self.assert_refused(self.keel("m.nl", model=whole[:length]), "damaged")
        for length in range(last_number + 1, len(text)):
            self.assertIn("may have been cut short", self.keel("m.nl", model=text[:length]).stderr)

    def test_values_in_quotes_and_truth_values(self):
        for method in ('method="lcl"', "method='lcl'"):
            self.assertIn("lcl step", self.keel("m", method, model=DISC).stdout)
        for value, is_on in (("True", True), ("true", True), ("False", False), ('"yes"', True)):
            self.assertEqual("Derivative check" in self.keel("m", f"check_derivatives={value}").stdout, is_on)
        self.assert_refused(self.keel("m", "method=True"), 'not "True"')

    def test_wantsol_and_s(self):
        def parts(*arguments):
            (self.folder / "m.sol").unlink(missing_ok=True)
            printed = self.keel(*arguments, "verbosity=0", model=DISC).stdout
            return [(self.folder / "m.sol").exists(), "_svar[2]" in printed, "_scon[1]" in printed, "solved" in printed]

        for bits in range(16):
            self.assertEqual(parts("m", f"wantsol={bits}"), [bits & 1 > 0, bits & 2 > 0, bits & 4 > 0, bits & 8 == 0])
        self.assertEqual(parts("m", "-AMPL", "wantsol=6"), [True, False, False, False])
        self.assertEqual(parts("-s", "-e", "m"), [True, False, False, True])
        self.assert_near(self.solution(3)[0], [-2.5, -0.6, -0.8])
        self.assertEqual(self.keel("-s", "m", "max_iterations=1").returncode, 0)
        self.assert_refused(self.keel("m", "wantsol=16"), "from 0 to 15")

    def test_crossed_bounds_are_infeasible(self):
        crossed_row = replace(DISC, rows=[replace(DISC.rows[0], bound=(0, 2, 1))])
        for model, name in ((replace(DISC, bounds=[(3,), (0, 2, 1)]), "_svar[2]"), (crossed_row, "_scon[1]")):
            self.assertEqual(self.ampl(model)[1], 200)
            result = self.keel("m")
            self.assertEqual(result.returncode, 1)
            self.assertIn(f"infeasible: the bounds of {name} cross: 2 is above 1", result.stdout)

    def test_a_model_without_variables(self):
        constant = Model(bounds=[], objective=["n3"], gradient={}, linear_objective=True)
        for contents in (constant.text(), constant.text().split(b"x0\n")[0], constant.binary().split(b"k")[0]):
            self.assertRegex(self.keel("m", model=contents).stdout, r"solved.*\nObjective: +3\n")
        for bound, code in (((1, 5), 0), ((1, 3), 200)):
            self.assertEqual(self.ampl(replace(constant, rows=[Row(["n4"], {}, bound)])), ([0], code))

    def test_a_terminal_gets_the_start_of_a_long_answer(self):
        def on_terminal(*arguments):
            reader, writer = pty.openpty()
            subprocess.run([KEEL, "m", "verbosity=0", *arguments], cwd=self.folder, stdout=writer, check=True)
            os.close(writer)
            printed = b""
            with open(reader, "rb", buffering=0) as terminal:
                while b"solved" not in printed:
                    printed += terminal.read(1000)
            return printed.decode()

        model = Model(bounds=[(0, 1, 2)] * 25, objective=["n0"], gradient=dict.fromkeys(range(25), 1))
        self.assertEqual(self.keel("m", model=model).stdout.count("_svar"), 25)
        self.assertRegex(on_terminal(), r"_svar\[20\].*\n\.\.\. and 5 more; --all")
        self.assertEqual(on_terminal("--all").count("_svar"), 25)

    def test_a_failed_write_is_reported(self):
        (self.folder / "m.sol").symlink_to("/dev/full")
        self.assert_refused(self.keel("m", "-AMPL", model=DISC), "cannot write m.sol")

    def test_ctrl_c_writes_the_best_point(self):
        # A valley this steep and curved takes far more iterations than a pipe holds lines, so the solve waits for us.
        valley = [PLUS, TIMES, "n1e14", *square("o1", "v1", *square("v0")), *square("o1", "v0", "n1")]
        model = Model(bounds=[(3,), (3,)], objective=valley, gradient={0: 0, 1: 0}, start={0: -10, 1: 100})
        (self.folder / "m.nl").write_bytes(model.text())
        command = [KEEL, "m", "-AMPL", "method=interior", "max_iterations=1e9"]
        with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE) as process:
            for _ in range(20):
                process.stdout.readline()
            process.send_signal(signal.SIGINT)
            process.communicate()
        (x, y), code = self.solution(2)
        self.assertEqual((process.returncode, code), (0, 402))
        self.assertLess(1e14 * (y - x * x) ** 2 + (x - 1) ** 2, 121)

    def test_version_and_help(self):
        self.assertRegex(self.keel("-v").stdout, r"^Keel \d+\.\d+\.\d+")
        self.assertIn("max_iterations (integer", self.keel("-=").stdout)
        self.assertIn(self.keel("-=").stdout, self.keel("--help").stdout)

    def test_the_reference_page_is_current(self):
        script = ROOT / "scripts" / "options_page.py"
        self.assertEqual(subprocess.run([script, "--check", KEEL], check=False).returncode, 0)


if __name__ == "__main__":
    unittest.main()
