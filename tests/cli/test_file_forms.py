"""Model, name and options files as editors and other systems save them."""

import unittest
from dataclasses import replace

from nl_text import PLUS, Model, square
from running import InFolder, solution

# The nearest point to (1.25, -2) with y >= 0.5. Its last number matters: 3 x moves the minimum to x = -0.25.
MODEL = Model([(2, 0.5), (3,)], [PLUS, *square("o1", "v0", "n-2"), *square("o1", "v1", "n1.25")], {0: 0, 1: 3})
NAMES = ["température", "𝜌[1, 'a b']"]


def forms_of(text):
    for end in ("\n", "\r\n", "\r", "\r\r\n"):
        lines = text.replace("\n", end)
        for whole in (lines, lines.removesuffix(end), f"{lines}{end}  {end}", f"{lines}\x1a"):
            yield whole.encode()
    for encoding in ("utf-8", "utf-16-le", "utf-16-be"):
        yield f"\ufeff{text}".encode(encoding)
        yield text.replace("\n", "\r\n").encode(encoding)


class FileForms(InFolder):
    def test_models(self):
        for contents in (*forms_of(MODEL.text().decode()), b"\n" + MODEL.text()):
            with self.subTest(contents=contents):
                self.assert_near(solution(self.keel("m.nl", model=contents)), [0.5, -0.25])

    def test_a_mended_model_keeps_its_names_and_its_solution_file(self):
        (self.folder / "m.col").write_text("height\n")
        self.assertIn("\nheight ", self.keel("m.nl", "wantsol=3", model=b"\xef\xbb\xbf" + MODEL.text()).stdout)
        self.assert_near(self.solution(2)[0], [0.5, -0.25])

    def test_a_mended_model_keeps_the_line_of_its_damage(self):
        damaged = MODEL.text().replace(b"n1.25", b"n1,25")
        line = damaged.splitlines().index(b"n1,25") + 1
        for contents in (damaged, damaged.decode().encode("utf-16")):
            self.assert_refused(
                self.keel("m.nl", model=contents), f"m.nl is damaged: line {line} has a malformed number: n1,25"
            )

    def test_blanks_after_a_name_do_not_hide_a_suffix(self):
        ordered = replace(MODEL, suffixes=[("sosno", 0, {0: 1})]).text().replace(b"\n", b" \n")
        self.assert_refused(self.keel("m.nl", model=ordered), "special ordered sets")

    def test_an_extension_in_capitals(self):
        (self.folder / "M.NL").write_bytes(MODEL.text())
        self.assert_near(solution(self.keel("M.NL")), [0.5, -0.25])

    def test_names(self):
        for contents in forms_of("".join(f"{name}\n" for name in NAMES)):
            with self.subTest(contents=contents):
                (self.folder / "m.col").write_bytes(contents)
                table = self.keel("m.nl", "verbosity=0", "wantsol=10", model=MODEL).stdout.split("\n")[2:-1]
                self.assertEqual([line.rsplit(maxsplit=2)[0] for line in table], NAMES)

    def test_options(self):
        for contents in forms_of("# Don't iterate.\nverbosity\xa0= '1' ! or 2\n\n\tMAX_ITERATIONS 0d0\n"):
            with self.subTest(contents=contents):
                (self.folder / "m.opt").write_bytes(contents)
                self.assertEqual(self.ampl(MODEL, "options_file=m.opt")[1], 400)
                self.assertRegex(self.result.stdout, r"^Keel.*\nStatus")


if __name__ == "__main__":
    unittest.main()
