import re

from program import ROOT, ProgramTest


class Usage(ProgramTest):
    def commands(self):
        listing = self.irops("--help").stdout.split("\n\n")[2]
        return [line.strip().split("  ")[0] for line in listing.splitlines()]

    def test_version(self):
        self.assertRegex(self.irops("--version").stdout, r"^irops \d+\.\d+\.\d+\n$")

    def test_every_command_has_help_with_an_example(self):
        self.assertIn("generate", self.commands())
        for command in self.commands():
            with self.subTest(command):
                self.assertIn(f"Example:\n  irops {command} ", self.irops(f"{command} --help").stdout)

    def test_the_manual_names_every_command_and_option(self):
        manual = "".join(page.read_text() for page in (ROOT / "docs").glob("*.md"))
        for command in self.commands():
            options = re.findall(r"^  (--[\w-]+)", self.irops(f"{command} --help").stdout, re.MULTILINE)
            self.assertEqual([word for word in [f"irops {command}", *options] if word not in manual], [])

    def test_a_slip_is_named_with_its_remedy(self):
        for words, message in [
            ("", "a command is required"),
            ("genrate", '"genrate" is not a command; did you mean generate?'),
            ("generate --flihgts 20 --out day", "--flihgts is not an option of generate; did you mean --flights?"),
            ("generate --flights 20", "--out is required"),
            ("generate --flights 19 --out day", '--flights "19" is not a whole number from 20 to 50000'),
            ("generate --flights 1e3 --out day", '"1e3" is not a whole number'),
            ("generate --flights 20 --seed -1 --out day", '--seed "-1" is not a whole number'),
            ("generate --flights 20 --flights 30 --out day", "--flights"),
            ("generate --flights 20 --out day --shape star", '"star" is unknown; choose from point-to-point, hub'),
            ("generate --flights 20 --out day extra", "extra"),
            (["generate", "--flights", "20", "--out", ""], "--out is empty"),
            ("check crew network", "DISRUPTION is required"),
        ]:
            with self.subTest(words):
                self.assert_refused(words, message, "--help")

    def test_an_option_is_not_taken_for_the_value_of_another(self):
        self.assert_refused("generate --flights 20 --out --days=1", "--out has no value before --days=1")
        self.assert_refused("generate --flights 20 --out= day", "--out= has no value")
        self.irops("generate --flights 20 --out=--day")
        self.assert_refused("solve crew ./--day/network ./--day/crew/sample --out --quiet", "--out has no value")
