import json

from program import ProgramTest


def tariff(*costs):
    return " ".join(f"{cabin} {haul} {cost}" for cabin, cost in zip("FBE", costs, strict=True) for haul in "DCI")


# The first flight is two hours late before the window opens, and the last is cancelled.
INSTANCE = {
    "config": f"07/01/06 09:00 08/01/06 04:00\n{tariff(2, 1, 0.1)}\n"
    f"{tariff(900, 600, 300)}\n{tariff(2700, 1800, 900)}\n"
    "B E D 150\n20000 5000 1000\n1.0 1.0 1.0",
    "airports": "AAA 2 2 00:00 00:00\nBBB 2 2 00:00 01:00 2 2 06:00 00:00",
    "dist": "AAA BBB 70 D",
    "aircraft": "J#1 J Jet 0/4/50 300 1000.0 30 30 AAA NULL",
    "flights": "1 AAA BBB 08:00 09:10 0\n2 BBB AAA 10:00 11:10 0\n3 AAA BBB 23:00 00:10+1 0",
    "rotations": "1 07/01/06 J#1\n2 07/01/06 J#1\n3 07/01/06 J#1",
    "itineraries": "1 A 100.0 10 1 07/01/06 E\n2 R 287.5 4 2 07/01/06 B\n3 A 50.0 40 3 07/01/06 E",
    "position": "BBB J 0/4/50 1 #",
    "alt_flights": "1 07/01/06 125\n3 07/01/06 -1",
    "alt_aircraft": "",
    "alt_airports": "BBB 07/01/06 11:00 07/01/06 12:00 0 2",
}


class Roadef(ProgramTest):
    def setUp(self):
        super().setUp()
        for name, text in INSTANCE.items():
            self.write(f"tiny/{name}.csv", f"{text} \n#\n")

    def test_an_instance_is_solved_and_written_as_the_challenge_asks(self):
        self.irops("import roadef tiny --out day")
        run = self.irops(
            "solve integrated day/network day/disruption --out plan --work-limit 0.2 --change-cost 0 --json"
        )
        # Flight 1 owes a meal, flight 2 waits for noon, and a new flight takes the place of flight 3 at its cost.
        self.assertAlmostEqual(json.loads(run.stdout)["cost"], 10 * (12.5 + 15) + 4 * 120)
        self.irops("export roadef day/network day/disruption plan --out solution")
        self.assertEqual(
            (self.folder / "solution/sol_rotations.csv").read_text().splitlines(),
            [
                "1 AAA BBB 10:05 11:15 0 07/01/06 J#1",
                "2 BBB AAA 12:00 13:10 0 07/01/06 J#1",
                "4 AAA BBB 23:00 00:10+1 0 07/01/06 J#1",
                "3 AAA BBB 23:00 00:10+1 0 07/01/06 cancelled",
                "#",
            ],
        )
        self.assertEqual(
            (self.folder / "solution/sol_itineraries.csv").read_text(),
            "1 A 100.0 10 1 07/01/06 E\n2 R 287.5 4 2 07/01/06 B\n3 A 50.0 40 4 07/01/06 E\n#\n",
        )
        self.replace("plan/passengers.csv", "A3,40,EXTRA1", "A3,40,")
        self.irops("export roadef day/network day/disruption plan --out solution")
        self.assertRegex((self.folder / "solution/sol_itineraries.csv").read_text(), "^3 A 50.0 40 cancelled\n")
        self.replace("plan/passengers.csv", "A3,40,", "A3,39,")
        self.irops("export roadef day/network day/disruption plan --out other", status=1)
        self.assertFalse((self.folder / "other").exists())

    def test_a_bad_line_is_named_with_its_remedy(self):
        for name, old, new, message in [
            ("flights", "08:00", "8h00", 'flights.csv:1: "8h00" is not a time'),
            ("rotations", "2 07/01/06 J#1", "2 07/01/06 J#2", 'rotations.csv:2: aircraft "J#2" is not in aircraft.csv'),
            ("itineraries", "2 07/01/06 B", "2 08/01/06 B", "itineraries.csv:2: flight 2 is not in rotations.csv"),
            ("dist", "70 D", "70", "dist.csv:1: the line ends before its flight type"),
            ("alt_flights", "06 -1", "06 20", "alt_flights.csv:2: 3-20060107 is delayed, but is planned within"),
        ]:
            with self.subTest(name):
                self.replace(f"tiny/{name}.csv", old, new)
                self.assert_refused("import roadef tiny --out day", message)
                self.write(f"tiny/{name}.csv", INSTANCE[name])

    def test_another_network_is_not_exported(self):
        self.irops("generate --flights 20 --out day")
        self.irops("solve integrated day/network day/integrated/sample --out plan --work-limit 0")
        self.assert_refused("export roadef day/network day/integrated/sample plan --out solution", "import roadef")
