import hashlib

from program import ProgramTest


class Generate(ProgramTest):
    def test_writes_a_network_and_two_storms(self):
        self.assertIn("57 flights", self.irops("generate --flights 57 --seed 3 --out new/day").stdout)
        files = self.files("new/day")
        self.assertEqual(len(files["network/flights.csv"].splitlines()), 1 + 57)
        for name in ("network/crews.csv", "crew/sample/rotations.csv", "integrated/sample/capacities.csv"):
            self.assertGreater(len(files[name].splitlines()), 1)

    def test_a_seed_gives_the_same_files_on_every_platform(self):
        # These change only with the generator or the file formats, and figures measured on generated days with them.
        for shape, digest in [("point-to-point", "378e50e07a731787"), ("hub", "da3953448fca8bd9")]:
            self.irops(f"generate --flights 300 --seed 7 --shape {shape} --out {shape}")
            tables = b"".join(text for name, text in self.files(shape).items() if name.endswith(".csv"))
            self.assertEqual(hashlib.sha256(tables).hexdigest()[:16], digest)

    def test_another_seed_replaces_the_day_and_keeps_other_files(self):
        self.irops("generate --flights 20 --seed 1 --out day")
        self.write("day/network/notes.txt", "mine")
        before = self.files("day/network")
        self.irops("generate --flights 20 --seed 2 --out day")
        after = self.files("day/network")
        self.assertNotEqual(after["flights.csv"], before["flights.csv"])
        self.assertEqual(after["notes.txt"], b"mine")

    def test_writes_nothing_unless_it_can_write_all(self):
        self.write("day/integrated", "a file in the way")
        self.assert_refused("generate --flights 20 --out day", "day/integrated")
