"""`irops import bts` and `irops validate` as a user runs them: packed files, exit statuses and real data."""

import bz2
import gzip
import lzma
import os
import struct
import subprocess
import tempfile
import unittest
import zipfile
from pathlib import Path

DATA = Path(__file__).resolve().parents[3] / "shared/data/bts"
MONTHLY = (
    b'"FlightDate","Reporting_Airline","Tail_Number","Flight_Number_Reporting_Airline","Origin","OriginCityName",'
    b'"Dest","CRSDepTime","DepDelay","CRSArrTime","ArrDelay","Cancelled","Diverted","CRSElapsedTime",\r\n'
    b'2024-01-18,"XX","N1","1","JFK","New York, NY","ORD","0705",1.00,"0835",9.00,0.00,0.00,150.00,\r\n'
    b'2024-01-18,"XX","N1","2","ORD","Chicago, IL","JFK","0930",0.00,"1240",-4.00,0.00,0.00,130.00,\r\n'
)


def irops(*arguments):
    return subprocess.run([os.environ["IROPS"], *arguments], capture_output=True, text=True, check=False)


class ImportCommandTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.network = self.folder / "network"

    def file(self, name, content):
        (self.folder / name).write_bytes(content)
        return self.folder / name

    def zipped(self):
        with zipfile.ZipFile(self.folder / "month.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("readme.html", "<p>Terms</p>")
            archive.writestr("__MACOSX/._month.csv", b"\0\5")
            archive.writestr("On_Time_(1987_present)_2024_1.csv", MONTHLY)
        return (self.folder / "month.zip").read_bytes()

    def import_day(self, file, *options, carrier="XX", date="2024-01-18"):
        return irops("import", "bts", file, "--carrier", carrier, "--date", date, "--out", self.network, *options)

    def assert_refused(self, run, message):
        self.assertEqual(run.returncode, 2, run.stderr)
        self.assertIn(message, run.stderr)
        self.assertFalse((self.network / "flights.csv").exists())

    def test_every_packing_gives_the_same_network(self):
        for content in (MONTHLY, self.zipped(), gzip.compress(MONTHLY), bz2.compress(MONTHLY), lzma.compress(MONTHLY)):
            run = self.import_day(self.file("download", content))
            self.assertEqual(run.returncode, 0, run.stderr)
            flights = (self.network / "flights.csv").read_text()
            self.assertIn("XX2-ORD,ORD,JFK,2024-01-18T15:30Z,2024-01-18T17:40Z,N1", flights)

    def test_a_range_of_dates_has_pairings(self):
        month = self.file("month.csv", MONTHLY + b"".join(MONTHLY.replace(b"01-18", b"01-19").splitlines(True)[1:]))
        words = ("import", "bts", month, "--carrier", "XX", "--out", self.network, "--from", "2024-01-18")
        self.assert_refused(irops(*words), "both --from and --to")
        self.assert_refused(irops(*words, "--to", "2024-01-20"), "no flight of the carrier on 2024-01-20")
        self.assertEqual(irops(*words, "--to", "2024-01-19").returncode, 0)
        self.assertEqual(irops("validate", self.network).stdout, "No problems found.\n")
        self.assertIn("XX2-ORD-0118 XX1-JFK-0119", (self.network / "crews.csv").read_text())

    def test_a_download_that_was_cut_short_is_refused(self):
        for content in (self.zipped(), gzip.compress(MONTHLY), bz2.compress(MONTHLY), lzma.compress(MONTHLY)):
            self.assert_refused(self.import_day(self.file("download", content[:-40])), "cannot be unpacked")

    def test_a_wrong_gzip_checksum_is_refused(self):
        whole = gzip.compress(MONTHLY, compresslevel=0)
        self.assert_refused(self.import_day(self.file("a.gz", whole.replace(b"0930", b"0940"))), "checksum is wrong")
        halves = gzip.compress(MONTHLY[:200]) + gzip.compress(MONTHLY[200:])
        self.assertEqual(self.import_day(self.file("a.gz", halves)).returncode, 0)

    def test_members_may_have_any_name(self):
        with zipfile.ZipFile(self.folder / "month.zip", "w") as archive:
            archive.writestr("Flüge.csv", MONTHLY)
            archive.writestr("__MACOSX/._Flüge.csv", b"\0\5")
            archive.writestr("Übersicht.pdf", b"\0")
        run = self.import_day(self.folder / "month.zip")
        self.assertEqual(run.returncode, 0, run.stderr)

    def test_a_method_that_cannot_be_unpacked_is_named(self):
        content = bytearray(self.zipped())
        struct.pack_into("<H", content, content.rindex(b"PK\1\2") + 10, 9)
        struct.pack_into("<H", content, content.rindex(b"PK\3\4") + 8, 9)
        self.assert_refused(self.import_day(self.file("month.zip", content)), "Deflate64")

    def test_an_archive_that_unpacks_to_too_much_is_refused(self):
        content = bytearray(self.zipped())
        size_in_directory = content.rindex(b"PK\1\2") + 24
        struct.pack_into("<I", content, size_in_directory, 2**31)
        struct.pack_into("<I", content, content.rindex(b"PK\3\4") + 22, 2**31)
        self.assert_refused(self.import_day(self.file("bomb.zip", content)), "unpacks to more than 512 MB")

    def test_an_input_table_is_not_replaced(self):
        self.network.mkdir()
        table = self.file("network/airports.csv", b"airport,time_zone\nSEA,America/Los_Angeles\n")
        self.assert_refused(self.import_day(self.file("month.csv", MONTHLY), "--airports", table), "is an input")

    def test_a_history_validates_and_a_broken_one_does_not(self):
        month = self.file("month.csv", MONTHLY)
        self.import_day(month)
        irops("import", "bts", month, "--carrier", "XX", "--network", self.network, "--out", self.folder)
        days = [self.folder / problem / "2024-01-18" for problem in ("crew", "integrated")]
        self.assertEqual(irops("validate", self.network, *days).stdout, "No problems found.\n")
        self.file("crew/2024-01-18/cancellations.csv", b"flight\nXX8\nXX9\n")
        run = irops("validate", self.network, *days)
        self.assertEqual(run.returncode, 2)
        self.assertIn("2 errors and 0 warnings", run.stdout)

    @unittest.skipUnless(DATA.is_dir(), "the reference data at ../shared is absent")
    def test_a_real_day_has_the_flights_and_zones_of_the_reference(self):
        run = self.import_day(DATA / "southwest-2008-01.csv.xz", carrier="WN", date="2008-01-18")
        self.assertEqual(run.returncode, 0, run.stderr)
        self.assertEqual(irops("validate", self.network).stdout, "No problems found.\n")

        def timetable(network):
            return {tuple(line.split(",")[:5]) for line in (network / "flights.csv").read_text().splitlines()}

        self.assertLessEqual(timetable(DATA.parents[1] / "cases/southwest/network"), timetable(self.network))
