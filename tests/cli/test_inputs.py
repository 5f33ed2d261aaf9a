"""Workbooks, lone schedules, time zone databases, folders that cannot be read, and JSON for another program."""

import json
import os
import shutil
import struct
import subprocess
import zipfile
from unittest import mock

from program import IROPS, ProgramTest

SCHEDULE = "Date,Flt No,From,To,STD,STA,Reg\n2026-07-01,1,JFK,ORD,08:00,09:30,A\n2026-07-01,2,ORD,JFK,10:30,13:30,A\n"
DATE, CLOCK = 1, 2  # Styles.


def cell(value):
    if isinstance(value, tuple):
        return f'<c s="{value[1]}"><v>{value[0]}</v></c>'
    if isinstance(value, str):
        return value if value.startswith("<c") else f'<c t="inlineStr"><is><t>{value}</t></is></c>'
    return f"<c><v>{value}</v></c>"


class InputsTest(ProgramTest):
    def workbook(self, name, sheets):
        """Rows are on every second line, so that messages show whether they keep their numbers."""
        kinds = {"sharedStrings": "sharedStrings", "styles": "styles"} | dict.fromkeys(sheets, "worksheet")
        links = "".join(f'<Relationship Id="{n}" Type="x/{kind}" Target="{n}.xml"/>' for n, kind in kinds.items())
        names = "".join(f'<sheet name="{n}" r:id="{n}"/>' for n in sheets)
        with zipfile.ZipFile(self.folder / name, "w") as book:
            book.writestr("xl/workbook.xml", f"<workbook><sheets>{names}</sheets></workbook>")
            book.writestr("xl/_rels/workbook.xml.rels", f"<Relationships>{links}</Relationships>")
            book.writestr(
                "xl/sharedStrings.xml", "<sst><si><r><t>JF</t></r><r><t>K</t></r><rPh><t>x</t></rPh></si></sst>"
            )
            book.writestr(
                "xl/styles.xml",
                '<s><numFmt numFmtId="164" formatCode="[$-409]d\\-mmm"/>'
                '<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="20"/></cellXfs></s>',
            )
            for sheet, rows in sheets.items():
                xml = "".join(f'<row r="{2 * n + 1}">{"".join(map(cell, row))}</row>' for n, row in enumerate(rows))
                book.writestr(f"xl/{sheet}.xml", f"<worksheet><sheetData>{xml}</sheetData></worksheet>")

    def day_workbook(self, minutes):
        jfk = '<c t="s"><v>0</v></c>'
        flights = [
            SCHEDULE.split("\n")[0].split(","),
            [(46204, DATE), 1, jfk, "ORD", (0.333333333333333, CLOCK), (9.5 / 24, CLOCK), "A"],
            [(46204, DATE), 2, "ORD", jfk, 1030, "13:30", "A"],
        ]
        rules = [["key", "value"], ["turn_minutes", 40]]
        self.workbook("day.xlsx", {"Flights": flights, "Rules": rules, "Delays": [["flight", "minutes"], [1, minutes]]})

    def test_a_workbook_stands_for_both_folders(self):
        self.day_workbook(50)
        run = self.irops("solve crew day.xlsx day.xlsx --out plan --time-limit 0 --with-plan")
        self.assertNotIn("ignored", run.stderr)
        flights = json.loads(run.stdout)["flights"]
        self.assertEqual([each["departure"] for each in flights], ["2026-07-01T12:00Z", "2026-07-01T16:00Z"])

    def test_a_fault_in_a_workbook_has_its_sheet_and_row(self):
        self.day_workbook("<c><f>1+1</f></c>")
        self.assertIn("day.xlsx(Delays):3: minutes is a formula", self.irops("validate day.xlsx day.xlsx", 2).stdout)
        self.workbook("other.xlsx", {"Sheet1": [["flight", "minutes"]]})
        self.assert_refused("solve crew day.xlsx other.xlsx --out plan", "has no sheet of a disruption")

    def test_a_slim_zone_file_is_followed_under_its_old_name(self):
        # No clock changes but one in 2007, and then the rule.
        def block(time_format):
            counts = struct.pack(">6I", 0, 0, 0, 1, 2, 8)
            types = struct.pack(">iBBiBB", -18000, 0, 0, -14400, 1, 4)
            return b"TZif2" + bytes(15) + counts + struct.pack(time_format, 1173596400) + b"\1" + types + b"EST\0EDT\0"

        self.write("zones/tzdata.zi", "L Slim Old/Name\n")
        (self.folder / "zones/Slim").write_bytes(block(">i") + block(">q") + b"\nEST5EDT,M3.2.0,M11.1.0\n")
        shutil.copytree("/usr/share/zoneinfo/Etc", self.folder / "zones/Etc")
        self.write("schedule.csv", SCHEDULE.replace("2026-07-01,1", "2026-01-01,1"))
        with mock.patch.dict(os.environ, TZDIR=str(self.folder / "zones")):
            self.irops("import schedule schedule.csv --time-zone Old/Name --out network")
        flights = (self.folder / "network/flights.csv").read_text()
        self.assertIn("2026-01-01T13:00Z", flights)
        self.assertIn("2026-07-01T14:30Z", flights)

    def test_a_folder_that_cannot_be_entered_is_no_calm_day(self):
        self.write("schedule.csv", SCHEDULE)
        self.write("storm/delays.csv", "flight,minutes\n1,50\n")
        self.folder.chmod(0o755)
        (self.folder / "storm").chmod(0o444)
        self.addCleanup((self.folder / "storm").chmod, 0o755)
        nobody = 65534 if os.geteuid() == 0 else None  # Root may enter any folder.
        words = [shutil.copy(IROPS, self.folder), "validate", "schedule.csv", "storm"]
        run = subprocess.run(words, cwd=self.folder, capture_output=True, text=True, user=nobody)
        self.assertEqual(run.returncode, 2, run.stderr)
        self.assertIn("Permission denied", run.stdout)

    def test_findings_and_errors_come_as_json(self):
        self.write("schedule.csv", SCHEDULE)
        self.write("storm/delays.csv", "flight,minutes\n1,soon\n")
        found = json.loads(self.irops("validate schedule.csv storm --json", status=2).stdout)
        self.assertFalse(found["valid"])
        self.assertEqual([(each["file"], each["line"]) for each in found["errors"]], [("storm/delays.csv", 2)])
        self.assertIn("airports.csv", found["warnings"][0]["fault"])
        run = self.irops("solve crew schedule.csv storm --out plan --json", status=2)
        self.assertEqual(json.loads(run.stdout), {"error": {"kind": "input", **found["errors"][0]}})
        run = self.irops("solve crew schedule.csv storm --out --json", status=2)
        self.assertEqual(json.loads(run.stdout)["error"]["kind"], "usage")
        self.assert_refused("solve crew schedule.csv storm --out --quiet", "--out has no value")

    def test_a_plan_and_its_actions_are_one_document(self):
        self.write("schedule.csv", SCHEDULE)
        self.write("storm/delays.csv", "flight,minutes\n1,50\n")
        solved = json.loads(self.irops("solve crew schedule.csv storm --out plan --time-limit 0 --with-plan").stdout)
        retime = {"action": "retime", "subject": "2", "from": "2026-07-01T15:30Z", "to": "2026-07-01T15:50Z"}
        actions = [{"due": "2026-07-01T15:30Z", **retime}]
        reason = {"decision": 1, "forced": True, "cause": "1 is 50 min late"}
        self.assertEqual(solved["actions"], [actions[0] | reason])
        self.assertLessEqual(json.loads((self.folder / "plan/summary.json").read_text()).keys(), solved.keys())
        check = "check crew schedule.csv storm plan --json --with-plan"
        checked = json.loads(self.irops(check).stdout)
        self.assertEqual((checked["flights"], checked["actions"]), (solved["flights"], actions))
        self.assertEqual(json.loads(self.irops(f"{check} --start plan").stdout)["actions"], [])
        overlap = json.loads(self.irops("explain overlap schedule.csv plan plan --json").stdout)["overlap"]
        self.assertIn({"decisions": "Tails", "first": 2, "second": 2, "both": 2}, overlap)
