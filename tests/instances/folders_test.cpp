#include <sys/resource.h>

#include <csignal>

#include "instances/checker.hpp"
#include "instances/folders/validation.hpp"
#include "instances/generator/generator.hpp"
#include "small_airline.hpp"

namespace irops::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

class FoldersTest : public testing::Test {
 public:
  FoldersTest() { write_files(scratch / "network", small_airline()); }

  [[nodiscard]] Files on_disk() const {
    Files files;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(scratch.path())) {
      files[entry.path().lexically_relative(scratch.path())] = entry.is_directory() ? "" : read_text(entry.path());
    }
    return files;
  }

  [[nodiscard]] std::string crew_day_refusal(const Files& files) const {
    const ScratchFolder day;
    write_files(day.path(), files);
    return refusal([&] {
      require_flyable_rotations(scratch / "network", day.path(), network, read_disruption(day.path(), network));
    });
  }

  [[nodiscard]] std::vector<std::string> findings(const Files& network_files, const Files& day_files = {}) const {
    write_files(scratch / "network", network_files);
    write_files(scratch / "day", day_files);
    std::vector<std::string> found;
    ReadOptions options;
    options.on_warning = [&](const std::string& warning) { found.push_back("warning " + warning); };
    validate(scratch / "network", {scratch / "day"}, options,
             [&](const InputError& error) { found.emplace_back(error.what()); });
    return found;
  }

  ScratchFolder scratch;
  Network network = network_from(small_airline());
  Plan plan = as_scheduled(network);
};

TEST_F(FoldersTest, WhatIsWrittenReadsBack) {
  Network generated = generate_network({.flights = 200, .seed = 1});
  generated.rules.part117 = true;
  generated.rules.broken_duty_share = 0.1;
  generated.rules.turn_minutes = Minutes{17};
  write_network(scratch / "a/b", generated);
  const Network again = read_network(scratch / "a/b");
  EXPECT_TRUE(again.airports == generated.airports && again.flights == generated.flights &&
              again.itineraries == generated.itineraries && again.rules == generated.rules);
  write_network(scratch / "c", again);
  EXPECT_TRUE(read_network(scratch / "c") == again);
  for (const Problem problem : {Problem::crew, Problem::integrated}) {
    const Disruption disruption = sample_disruption(problem, generated, 1);
    write_disruption(scratch / "day", generated, disruption);
    EXPECT_TRUE(read_disruption(scratch / "day", generated) == disruption);
  }
  plan.flights[FlightId(3)] = {};
  plan.flights[FlightId(0)].crew = CrewId();
  plan.moves = {{ItineraryId(3), 30, {}}, {ItineraryId(0), 1, {FlightId(0), FlightId(2)}}};
  write_plan(scratch / "plan", network, plan, "{}");
  EXPECT_TRUE(read_plan(scratch / "plan", network) == plan);
}

TEST_F(FoldersTest, NamesThatLookLikeFormulasStayText) {
  network.flights[FlightId(0)].name = "=SUM(1,2)";
  network.flights[FlightId(1)].name = "'-2";
  network.aircraft[AircraftId(0)].name = "@a \"b\";c";
  network.crews[CrewId(0)].name = "+1";
  write_network(scratch / "out", network);
  EXPECT_THAT(read_text(scratch / "out/crews.csv"), AllOf(HasSubstr("\n'+1,"), HasSubstr("\"'=SUM(1,2) ''-2\"")));
  EXPECT_TRUE(read_network(scratch / "out") == network);
  write_plan(scratch / "plan", network, plan, "{}");
  EXPECT_TRUE(read_plan(scratch / "plan", network) == plan);
}

TEST_F(FoldersTest, ATimeWithNoZoneIsLocalToItsAirport) {
  EXPECT_TRUE(network_from(edited(small_airline(), "flights.csv", "2026-01-15T13:00Z,2026-01-15T14:00Z",
                                  "2026-01-15 08:00,2026-01-15 08:00")) == network);
  EXPECT_EQ(crew_day_refusal({{"aircraft_outages.csv", "tail,from,to\nT2,2026-01-15 08:00,2026-01-15 09:00"}}),
            "(accepted)");
  EXPECT_THAT(crew_day_refusal({{"aircraft_outages.csv", "tail,from,to\nT1,2026-01-15 08:00,2026-01-15 09:00"}}),
              HasSubstr("has no zone"));
}

TEST_F(FoldersTest, WithoutItinerariesFlightsAreFourFifthsFull) {
  Files files = edited(small_airline(), "aircraft.csv", "big,100", "big,137");
  files.erase("itineraries.csv");
  EXPECT_TRUE(network_from(files).itineraries[ItineraryId(1)] == (Itinerary{"F2", 109, {FlightId(1)}}));
}

TEST_F(FoldersTest, BadNetworksAreRefusedWithPlaceValueAndRemedy) {
  const std::vector<std::array<std::string, 4>> cases{
      {"flights.csv", "F2,BBB", "F2,BBX",
       "flights.csv:3: origin \"BBX\" is not in airports.csv; did you mean \"BBB\"?"},
      {"flights.csv", "F2,", "F1,", "flights.csv:3: flight \"F1\" is already on line 2"},
      {"flights.csv", "F2,", "F 2,", "holds a blank"},
      {"flights.csv", "T14:00Z", "T13:00Z", "flights.csv:2: arrival \"2026-01-15T13:00Z\" is not after"},
      {"flights.csv", "destination", "destinaton", "if \"destinaton\" is meant for it"},
      {"aircraft.csv", "prop,tiny", "prop,big", "aircraft.csv:4: type \"big\" is in the family \"jet\""},
      {"aircraft.csv", ",100,", ",-1,", "seats \"-1\" is out of range"},
      {"crews.csv", "reserve", "standby", "write line or reserve"},
      {"itineraries.csv", "F1 F3", "F1 F4", "itineraries.csv:3: F1 lands at BBB, but F4 leaves from CCC"},
      {"itineraries.csv", "70,F2", "70,", "itineraries.csv:4: flights is blank"}};
  for (const auto& one : cases) {
    EXPECT_THAT(refusal([&] { network_from(edited(small_airline(), one[0], one[1], one[2])); }), HasSubstr(one[3]));
  }
}

TEST_F(FoldersTest, BadRulesAreRefused) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"\nturn_minute = 20", "rules.toml:2: \"turn_minute\" is not a rule; did you mean turn_minutes?"},
      {"[rules]\nturn_minutes = 20", "under no [section]"},
      {"turn_minutes = 20.5", "cannot be 20.5; give a whole number"},
      {"turn_minutes = true", "cannot be true"},
      {"crew_change_cost = -1", "cannot be -1"},
      {"crew_change_cost = nan", "cannot be nan"},
      {"part117_extension_minutes = 121", "from 0 to 120"},
      {"reserve_pay_factor = 1,25", "rules.toml:1: is not TOML"}};
  for (const auto& one : cases) {
    write_text(scratch / "network/rules.toml", one.first);
    EXPECT_THAT(refusal([&] { return read_network(scratch / "network"); }), HasSubstr(one.second));
  }
}

TEST_F(FoldersTest, AMisspeltFileIsReportedWithTheRightName) {
  for (const char* name : {"cancelations.csv", "Cancellations.CSV", "cancellations.csv.txt", "cancellations (1).csv",
                           "cancellations.xlsx", "cancel.csv"}) {
    EXPECT_THAT(crew_day_refusal({{name, "flight\n"}}), HasSubstr("did you mean cancellations.csv?")) << name;
  }
  EXPECT_EQ(crew_day_refusal({{"notes.txt", ""}, {"delays.csv.bak", ""}, {"delays.png", ""}}), "(accepted)");
}

TEST_F(FoldersTest, OtherTablesAreIgnoredWithAWarning) {
  EXPECT_THAT(findings({{"routes.csv", ""}}, {{"rules.toml", ""}, {"aircraft.csv", ""}}),
              ElementsAre(HasSubstr("routes.csv: is no file of a network folder, and is ignored"),
                          HasSubstr("aircraft.csv: is no file of a disruption folder, and is ignored"),
                          HasSubstr("rules.toml: is no file of a disruption folder, and is ignored")));
}

TEST_F(FoldersTest, WhatAFailedExportLeavesIsNotSilent) {
  EXPECT_THAT(findings({}, {{"delays.csv", "flight,minutes\nF1,\n"}, {"cancellations.csv", ""}}),
              ElementsAre(HasSubstr("delays.csv:2: minutes is blank"), HasSubstr("cancellations.csv: is empty")));
}

TEST_F(FoldersTest, RotationsThatCannotBeFlownAreBadInput) {
  EXPECT_THAT(crew_day_refusal({{"cancellations.csv", "flight\n\nF3\n"}}),
              AllOf(HasSubstr("cancellations.csv:3: without F3, the rotation of T2 has a gap"),
                    HasSubstr("irops solve aircraft")));
  EXPECT_THAT(crew_day_refusal({{"rotations.csv", "tail,flights\nT1,F1 F4\n"}}),
              HasSubstr("rotations.csv:2: the rotation of T1 has a gap"));
  EXPECT_THAT(crew_day_refusal({{"rotations.csv", "tail,flights\nT1,F1\n"}}), HasSubstr("leaves out F2"));
  EXPECT_THAT(crew_day_refusal({{"rotations.csv", "tail,flights\nT1,F1 F2\nT2,F2\n"}}),
              HasSubstr("rotations.csv:3: the rotation of T2 holds F2, which T1 flies"));
  EXPECT_THAT(crew_day_refusal({{"rotations.csv", "tail,flights\nT1,F1 F2\n"}, {"cancellations.csv", "flight\nF2\n"}}),
              HasSubstr("F2, which is cancelled"));
  EXPECT_EQ(crew_day_refusal({{"rotations.csv", "tail,flights\nT3,F4\n"}}), "(accepted)");
}

TEST_F(FoldersTest, APlanThatLeavesOutAFlightIsIllegalAndNotUnreadable) {
  write_files(scratch / "plan",
              {{"flights.csv",
                "flight,status,departure,arrival,tail,crew\nF1,cancelled\nF2,lost\nF3,cancelled\nF9,cancelled\n"}});
  const Plan partial = read_plan(scratch / "plan", network);
  EXPECT_THAT(partial.mismatches,
              ElementsAre(HasSubstr("lost"), HasSubstr("no flight \"F9\""), HasSubstr("does not list F4")));
  EXPECT_FALSE(check_plan(Problem::integrated, network, no_disruption(network), partial).legal());
}

TEST_F(FoldersTest, WritingNeverHarmsWhatIsNotItsOwn) {
  write_files(scratch / "day", {{"delays.csv", "flight,minutes\n"}});
  write_files(scratch / "mine", {{"flights.csv", "my,holidays\n"}});
  write_files(scratch / "other", {{"summary.json", "{}"}});
  const Files before = on_disk();
  for (const char* out : {"network", "day", "mine", "other", "network/flights.csv", "network/flights.csv/plan"}) {
    EXPECT_NE(refusal([&] { write_plan(scratch / out, network, plan, "{}"); }), "(accepted)") << out;
  }
  EXPECT_THROW(write_disruption(scratch / "network", network, no_disruption(network)), InputError);
  EXPECT_THROW(require_writable("", FolderKind::plan), InputError);
  require_writable(scratch / "new/plan", FolderKind::plan);
  EXPECT_EQ(on_disk(), before);
}

TEST_F(FoldersTest, RewritingReplacesOwnFilesAndKeepsTheUsers) {
  const Files mine{{"delays.csv", "Flight;Minutes;Why\nF1;5;fog\n"},
                   {"cancellations.csv", "flight,why\nF4,ice\n"},
                   {"notes.txt", "hello"}};
  write_files(scratch / "day", mine);
  Disruption disruption = read_disruption(scratch / "day", network);
  disruption.flights[FlightId(2)].cancelled = true;
  write_disruption(scratch / "day", network, disruption);
  EXPECT_EQ(read_text(scratch / "day/delays.csv"), mine.at("delays.csv"));
  EXPECT_EQ(read_text(scratch / "day/cancellations.csv"), "flight\nF3\nF4\n");
  write_disruption(scratch / "day", network, no_disruption(network));
  std::filesystem::remove_all(scratch / "network");
  EXPECT_EQ(on_disk(), (Files{{"day", ""},
                              {"day/delays.csv.bak", mine.at("delays.csv")},
                              {"day/cancellations.csv.bak", mine.at("cancellations.csv")},
                              {"day/notes.txt", "hello"}}));
}

TEST_F(FoldersTest, AWriteThatFailsHalfwayChangesNothing) {
  write_plan(scratch / "plan", network, plan, "{}");
  const Files before = on_disk();
  plan.flights[FlightId(0)] = {};
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit small{4096, usual.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  const std::string over_old = refusal([&] { write_plan(scratch / "plan", network, plan, std::string(5000, ' ')); });
  const std::string into_new = refusal([&] { write_plan(scratch / "a/b", network, plan, std::string(5000, ' ')); });
  setrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, handler);
  EXPECT_THAT(over_old, HasSubstr("cannot be written"));
  EXPECT_THAT(into_new, HasSubstr("cannot be written"));
  EXPECT_EQ(on_disk(), before);
}

TEST_F(FoldersTest, ValidationListsEachFaultOnce) {
  EXPECT_THAT(findings(small_airline()), ElementsAre());
  Files files = edited(small_airline(), "flights.csv", "2026-01-15T15:00Z", "noon");
  files = edited(files, "flights.csv", "T14:30Z", "T14:20Z");
  files = edited(files, "aircraft.csv", "30,600,CCC", "many,600,XXX");
  files = edited(files, "itineraries.csv", "P4,30", "P4,51");
  EXPECT_THAT(
      findings(files, {{"delays.csv", "flight,minutes\nF7,1\nF1,1\nF1,2\n"}, {"crew_absence.csv", ""}}),
      ElementsAre(HasSubstr("aircraft.csv:4: seats"), HasSubstr("aircraft.csv:4: start_airport"),
                  HasSubstr("flights.csv:4: departure \"noon\""), HasSubstr("flights.csv:3: T1 cannot turn"),
                  HasSubstr("crews.csv:2: C1 cannot connect"), AllOf(HasSubstr("warning"), HasSubstr("51 passengers")),
                  HasSubstr("crew_absences.csv?"), HasSubstr("delays.csv:2"), HasSubstr("delays.csv:4")));
}

TEST_F(FoldersTest, AnIllegalScheduleCanBeReadButNotValidated) {
  const Files files = edited(small_airline(), "flights.csv", "18:00Z,T2", "18:00Z,T1");
  EXPECT_EQ(network_from(files).flights.size(), 4);
  EXPECT_THAT(findings(files),
              testing::Contains(HasSubstr("flights.csv:5: T1 cannot turn: F2 lands at AAA, but F4 leaves from CCC")));
}

}  // namespace
}  // namespace irops::test
