import json
import re

from program import ProgramTest

# One aircraft flies out and back. The first flight lands an hour late, and the second waits for it.
FILES = {
    "network/airports.csv": "airport,time_zone\nAAA,UTC\nBBB,UTC\n",
    "network/flights.csv": """flight,origin,destination,departure,arrival,tail
F1,AAA,BBB,2026-01-16T08:00Z,2026-01-16T09:00Z,T1
F2,BBB,AAA,2026-01-16T10:00Z,2026-01-16T11:00Z,T1
""",
    "network/aircraft.csv": """\
tail,family,type,seats,hourly_cost,start_airport,available_from,end_airport,due_by,maintenance
T1,737,737-700,100,2000,AAA,2026-01-16T05:00Z,AAA,2026-01-17T04:00Z,no
""",
    "network/crews.csv": """crew,family,kind,start_airport,available_from,end_airport,due_by,max_duty_minutes,flights
C1,737,line,AAA,2026-01-16T07:00Z,AAA,2026-01-16T20:00Z,720,F1 F2
""",
    "network/itineraries.csv": "itinerary,passengers,flights\nP1,60,F1\nP2,90,F2\n",
    "storm/delays.csv": "flight,minutes\nF1,60\n",
    "plan/flights.csv": """flight,status,departure,arrival,tail,crew
F1,operated,2026-01-16T08:00Z,2026-01-16T10:00Z,T1,C1
F2,operated,2026-01-16T10:30Z,2026-01-16T11:30Z,T1,C1
""",
    "plan/duties.csv": "crew,flights\nC1,F1 F2\n",
}
PASSENGER_DELAY = 60 * 20 + 90 * 10
CREW_DELAY = 30 * 12


class Check(ProgramTest):
    def setUp(self):
        super().setUp()
        for name, text in FILES.items():
            self.write(name, text)

    def table(self, problem):
        output = self.irops(f"check {problem} network storm plan").stdout
        self.assertIn("The plan is legal.", output)
        return dict(re.findall(r"^ *(\S.*?)  +([-\d,]+)$", output, re.MULTILINE))

    def test_prices_a_legal_plan(self):
        self.assertEqual(
            json.loads(self.irops("check crew network storm plan --json").stdout),
            {
                "legal": True,
                "cost": PASSENGER_DELAY + CREW_DELAY,
                "parts": {"passenger_delay": PASSENGER_DELAY, "crew_delay": CREW_DELAY},
                "violation_count": 0,
                "violations": [],
            },
        )

    def test_tells_of_delays_in_an_airlines_terms(self):
        expected = {"cancelled": "0", "delayed 15 minutes or more": "2", "changed": "0", "Cost ($)": "2,460"}
        self.assertLessEqual(expected.items(), self.table("crew").items())

    def test_tells_of_a_cancellation_in_an_airlines_terms(self):
        self.replace("plan/flights.csv", "F2,operated,2026-01-16T10:30Z,2026-01-16T11:30Z,T1,C1", "F2,cancelled,,,,")
        self.replace("plan/duties.csv", "F1 F2", "F1")
        self.write("plan/passengers.csv", "itinerary,passengers,flights\nP2,90,\n")
        expected = {"cancelled": "1", "changed": "1", "rebooked": "0", "stranded": "90", "Passengers": "150"}
        self.assertLessEqual(expected.items(), self.table("integrated").items())

    def test_an_illegal_plan_gets_status_1_and_the_broken_rule(self):
        self.replace("plan/flights.csv", "10:30Z,2026-01-16T11:30Z", "10:10Z,2026-01-16T11:10Z")
        self.assertIn("aircraft_turn: ", self.irops("check crew network storm plan", status=1).stdout)
        verdict = json.loads(self.irops("check integrated network storm plan --json", status=1).stdout)
        self.assertFalse(verdict["legal"])
        self.assertIn("aircraft_turn", [violation["rule"] for violation in verdict["violations"]])

    def test_bad_input_is_placed(self):
        self.replace("storm/delays.csv", "60", "soon")
        self.assert_refused("check crew network storm plan", "delays.csv:2:", '"soon"')
        error = json.loads(self.irops("check crew network storm plan --json", status=2).stdout)["error"]
        self.assertEqual((error["file"], error["line"]), ("storm/delays.csv", 2))

    def test_a_missing_folder_is_bad_input(self):
        self.assert_refused("check crew network strom plan", "strom")
        self.assert_refused("check crew network storm nowhere", "nowhere")
