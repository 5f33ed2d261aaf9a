"""Uses the report in headless Chromium."""

import csv
import html
import json
import re
import shutil
import subprocess
import unittest

from program import ProgramTest

CHROMIUM = shutil.which("chromium") or shutil.which("google-chrome")
MARKUP = '<b>&"</script><i>'
WATCH_ERRORS = "<script>const errors = []; addEventListener('error', (event) => errors.push(event.message))</script>"
HELPERS = """
const text = (id) => document.getElementById(id).textContent;
const all = (selector) => [...document.querySelectorAll(selector)];
function set(id, value) {
  const control = document.getElementById(id);
  control[typeof value === "boolean" ? "checked" : "value"] = value;
  control.dispatchEvent(new Event("input"));
}
"""


@unittest.skipUnless(CHROMIUM, "Chromium is not installed")
class Page(ProgramTest):
    def setUp(self):
        super().setUp()
        self.irops("generate --flights 300 --seed 1 --out day")

    def use(self, problem, steps, options=""):
        """Solves, opens the report, and returns what the JavaScript `steps` return."""
        day = f"{problem} day/network day/{problem}/sample"
        self.summary = json.loads(self.irops(f"solve {day} --out plan --work-limit 0.2 --json {options}").stdout)
        self.irops(f"report {day} plan --out report.html")
        page = (self.folder / "report.html").read_text().replace("<body>", "<body>" + WATCH_ERRORS, 1)
        script = f"{{ {HELPERS} document.body.textContent = JSON.stringify([(() => {{ {steps} }})(), errors]); }}"
        self.write("used.html", page.replace("</body>", f"<script>{script}</script></body>"))
        flags = ["--headless", "--no-sandbox", "--window-size=1400,900", f"--user-data-dir={self.folder}/profile"]
        flags += ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
        command = [CHROMIUM, *flags, "--dump-dom", (self.folder / "used.html").as_uri()]
        dom = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        found, errors = json.loads(html.unescape(re.search(r"<body>(.*)</body>", dom, re.DOTALL)[1]))
        self.assertEqual(errors, [])
        return found

    def test_the_controls_work_and_every_flight_is_explained(self):
        steps = """
            const found = { verdict: text("verdict"), changed: text("row-count"), charts: all("svg").length };
            all("#rows .very-late")[0].click();
            found.late = text("flight");
            set("clock", "utc");
            found.utc = text("flight");
            set("changed", false);
            found.all = text("row-count");
            set("airport", all("#airport option").at(-1).value);
            found.atAirport = text("row-count");
            const width = all("#rows")[0].clientWidth;
            set("zoom", 2);
            found.zoom = all("#rows")[0].clientWidth / width;
            set("view", "crews");
            found.crews = text("row-count");
            found.everyFlight = flights.map((flight, index) => (selectFlight(index), text("flight"))).join(" ");
            found.page = document.querySelector("main").innerText;
            return found;"""
        for problem in ("crew", "integrated"):
            with self.subTest(problem):
                found = self.use(problem, steps)
                rows = {name: int(found[name].split()[0]) for name in ("changed", "all", "atAirport")}
                self.assertIn(f"keeps every rule, and costs ${int(self.summary['cost'] + 0.5):,}:", found["verdict"])
                self.assertEqual(found["charts"], 3)
                self.assertRegex(found["late"], r"Scheduled \d\d:\d\d(\+1)? to .*Why it lands \d+ h")
                self.assertRegex(found["utc"], r"Scheduled \d\d:\d\dZ")
                self.assertTrue(0 < rows["atAirport"] < rows["all"] and 0 < rows["changed"] <= rows["all"], rows)
                self.assertGreater(found["zoom"], 3)
                self.assertNotEqual(found["crews"], found["atAirport"])
                self.assertIn("waits for aircraft", found["everyFlight"])
                self.assertIn("cannot make" if problem == "crew" else "are rebooked on", found["everyFlight"])
                self.assertNotRegex(found["everyFlight"] + found["page"], r"undefined|NaN|false|\[object")

    def test_opens_with_the_events_and_the_decisions_and_shows_the_present(self):
        steps = """
            const found = { happened: text("happened"), axis: text("axis"), plans: text("alternatives") };
            found.numbers = all("#decisions tbody tr").map((row) => Number(row.cells[0].textContent));
            all("#decisions .link")[0].click();
            found.ofFirst = all("#actions tbody tr").map((row) => Number(row.cells[5].textContent));
            return found;"""
        rows = csv.DictReader((self.folder / "day/network/flights.csv").read_text().splitlines())
        now = sorted(row["departure"] for row in rows)[20]
        found = self.use("integrated", steps, f"--now {now} --alternatives 4")
        self.assertRegex(found["happened"], r"[A-Z]{3} is shut from \d\d:\d\d to \d\d:\d\d\..*It is now")
        self.assertRegex(found["axis"], r"is shut.*Now, \d\d:\d\d")
        self.assertIn("Cost in dollars", found["plans"])
        self.assertEqual(found["numbers"], sorted(found["numbers"]))
        self.assertEqual(set(found["ofFirst"]), {found["numbers"][0]})

    def test_names_are_text(self):
        first = next(csv.DictReader((self.folder / "day/network/flights.csv").read_text().splitlines()))
        for file in self.folder.glob("day/**/*.csv"):
            rows = list(csv.reader(file.read_text().splitlines()))
            names = re.compile(rf"\b({first['flight']}|{first['tail']}|{first['origin']})\b")
            with file.open("w", newline="") as out:
                csv.writer(out).writerows([names.sub(rf"\1{MARKUP}", cell) for cell in row] for row in rows)
        steps = """
            set("search", '<B>&"');
            selectFlight(0);
            return [all("b, main i:not(.bar)").length, text("rows"), text("flight"), text("airport")];"""
        elements, *texts = self.use("integrated", steps)
        self.assertEqual(elements, 0)
        for text, name in zip(texts, (first["tail"], first["flight"], first["origin"]), strict=True):
            self.assertIn(name + MARKUP, text)
