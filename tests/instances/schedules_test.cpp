#include "instances/checker.hpp"
#include "instances/time_zone.hpp"
#include "small_airline.hpp"

namespace irops::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class ScheduleTest : public testing::Test {
 public:
  using Lines = std::vector<std::string>;

  ScheduleTest() {
    options.on_warning = [this](const std::string& warning) { warnings += warning + "\n"; };
  }

  /// Name, departure, block time and tail.
  Lines timetable(const std::string& flights) {
    network = network_from({{"flights.csv", flights}}, options);
    Lines lines;
    for (const Flight& flight : network.flights) {
      lines.push_back(flight.name + " " + format_time(flight.departure) + " " + std::to_string(flight.block().count()) +
                      " " + network.aircraft[flight.tail].name);
    }
    return lines;
  }

  Disruption day(const Files& files) const {
    const ScratchFolder folder;
    write_files(folder.path(), files);
    return read_disruption(folder.path(), network, options);
  }

  Network network = network_from(small_airline());
  ReadOptions options;
  std::string warnings;
};

TEST_F(ScheduleTest, AScheduleAloneIsALegalNetworkAndSaysWhatIsAssumed) {
  EXPECT_EQ(timetable("Date,Flt No.,From,To,STD,STA,A/C Reg,Type\n"
                      "20MAY10,AF 10,ORY,LHR,2000,2005,F-A,320\n"
                      "20MAY10,AF 11,LHR,ORY,20:30,22:40,F-A,320\n"
                      "20MAY10,AF 12,ORY,QQQ,11:00 PM,20,TBA,AT7\n"
                      "21MAY10,AF 13,QQQ,ORY,630,0750,,AT7\n"),
            (Lines{"AF10 2010-05-20T18:00Z 65 F-A", "AF11 2010-05-20T19:30Z 70 F-A",
                   "AF12 2010-05-20T21:00Z 80 madeup-T001", "AF13 2010-05-21T04:30Z 80 madeup-T001"}));
  const Verdict verdict = check_plan(Problem::integrated, network, no_disruption(network), as_scheduled(network));
  EXPECT_TRUE(verdict.legal() && verdict.cost == 0);
  EXPECT_THAT(warnings, AllOf(HasSubstr("LHR in Europe/London"), HasSubstr("guess: QQQ in Europe/Paris"),
                              HasSubstr("25 minutes"), HasSubstr("66 for AT7"), Not(HasSubstr("unknown"))));
  EXPECT_EQ(day({{"delays.csv", "Flt No,minutes\nAF 11,7\n"}}).flights[FlightId(1)].delay.count(), 7);
}

TEST_F(ScheduleTest, ANumberOnSeveralLegsOrDaysNamesNoneOfThem) {
  EXPECT_EQ(timetable("Flt,Dep,Arr,STD (UTC),STA (UTC),Reg\n1,ORY,NCE,2010-05-20 08:00,09:00,A\n"
                      "1,NCE,FCO,2010-05-20 10:00,11:00,A\n2,FCO,ORY,2010-05-20 12:00,14:00,A\n"
                      "2,FCO,ORY,2010-05-21 12:00,14:00,B\n"),
            (Lines{"1-ORY 2010-05-20T08:00Z 60 A", "1-NCE 2010-05-20T10:00Z 60 A", "2-20100520 2010-05-20T12:00Z 120 A",
                   "2-20100521 2010-05-21T12:00Z 120 B"}));
  EXPECT_THAT(refusal([&] { timetable("Flt,From,To,STD,STA\n1,ORY,NCE,8:00,9:00\n1,ORY,NCE,8:00,9:00\n"); }),
              HasSubstr("flights.csv:3: flight \"1\" is already on line 2"));
}

TEST_F(ScheduleTest, PlusOneIsTheDayAfterTheDeparture) {
  const std::string start = "flight,origin,destination,tail,departure,arrival\nF1,LAX,JFK,T1,2019-06-03 22:00,";
  for (const char* arrival : {"2019-06-04 06:30+1", "2019-06-03 06:30+1", "06:30+1", "0630 (+1)", "10:30Z+1", "6:30",
                              "2019-06-04 11:30+01", "2019-06-04 11:30 UTC+1"}) {
    EXPECT_EQ(timetable(start + arrival), Lines{"F1 2019-06-04T05:00Z 330 T1"}) << arrival;
  }
  EXPECT_THAT(refusal([&] { timetable(start + "2019-06-05 06:30+1"); }), HasSubstr("is not +1 day from 2019-06-03"));
  EXPECT_THAT(refusal([&] { timetable(start + "00:30"); }), HasSubstr("over 20 hours"));
  // In Paris in winter, it is an offset unless the flight would then land before it leaves.
  EXPECT_EQ(timetable("flight,origin,destination,tail,departure,arrival\n"
                      "F1,ORY,NCE,T1,2019-01-03 08:00+1,2019-01-03 09:00+1\n"
                      "F2,JFK,CDG,T2,2019-01-03 18:00,2019-01-03 07:00+1\n"),
            (Lines{"F1 2019-01-03T07:00Z 60 T1", "F2 2019-01-03T23:00Z 420 T2"}));
}

TEST_F(ScheduleTest, AClockArrivalMayCrossTheDateLine) {
  EXPECT_EQ(timetable("flight,date,from,to,std,sta,reg\nF1,2019-06-03,AKL,HNL,10:00,21:00,A\n"
                      "F2,2019-06-03,LAX,SYD,22:30,06:30,B\n"),
            (Lines{"F1 2019-06-02T22:00Z 540 A", "F2 2019-06-04T05:30Z 900 B"}));
}

TEST_F(ScheduleTest, NamesThatDifferOnlyInSpellingAreNotSilent) {
  timetable(
      "flight,date,from,to,std,sta,reg\nF1,2019-06-03,ORY,NCE,10:00,11:00,F-A\nF2,2019-06-03,nce,ORY,12:00,13:00,FA\n");
  EXPECT_THAT(warnings, AllOf(HasSubstr("\"NCE\" and \"nce\""), HasSubstr("\"F-A\" and \"FA\"")));
}

TEST_F(ScheduleTest, OneZoneMayBeGivenForAllAirports) {
  options.time_zone = "UTC";
  EXPECT_EQ(timetable("flight,date,from,to,std,sta,reg\nF1,2019-06-03,ORY,JFK,10:00,18:00,A\n"),
            Lines{"F1 2019-06-03T10:00Z 480 A"});
}

TEST_F(ScheduleTest, ANegativeDelayCannotOutweighTheBlockTime) {
  EXPECT_THAT(refusal([&] {
                day({{"delays.csv", "flight,minutes\nF1,-60\nF2,-61\nF3,-90\n"}});
              }),
              HasSubstr("delays.csv:4: minutes \"-90\" gains more than the 60 minutes"));
  EXPECT_THAT(warnings, AllOf(HasSubstr("delays.csv:3: minutes \"-61\""), Not(HasSubstr("delays.csv:2"))));
}

TEST_F(ScheduleTest, ADateFarFromTheRestIsNamed) {
  network_from(edited(small_airline(), "aircraft.csv", "BBB,2026-01-15T22", "BBB,2062-01-15T22"), options);
  day({{"aircraft_outages.csv", "tail,from,to\nT1,2026-01-15T10:00Z,2027-01-15T12:00Z\n"},
       {"delays.csv", "flight,minutes,earliest_departure\nF1,0,2006-01-15T13:00Z\n"}});
  EXPECT_THAT(warnings, AllOf(HasSubstr("aircraft.csv:3: due_by 2062-01-15T22:00Z is far"),
                              HasSubstr("aircraft_outages.csv:2: to 2027"), HasSubstr("delays.csv:2: earliest")));
}

TEST_F(ScheduleTest, WhatIsPassedOverIsNamed) {
  Files files = small_airline();
  files["delays.csv"] = "flight,minutes\n";
  network_from(files, options);
  day({{"delays.csv", "flight,minutes,earlest_departure,why,\nF1,5,,fog,x\n"}});
  EXPECT_THAT(warnings, AllOf(HasSubstr("delays.csv: is no file of a network folder"),
                              HasSubstr("\"earlest_departure\", \"why\" are unknown"),
                              HasSubstr("meant for earliest_departure"), HasSubstr("column 5 has no heading")));
}

TEST_F(ScheduleTest, TablesFromPandasOrRAndThoseWithNoHeaderAreRecognised) {
  const Disruption expected = day({{"delays.csv", "flight,minutes\nF2,30\nF4,-5\n"}});
  for (const char* text :
       {"F2,30\nF4,-5\n", "F2;30\r\nF4;-5", ",flight,minutes\n0,F2,30\n1,F4,-5\n",
        "\"\",\"flight\",\"minutes\",\"earliest_departure\"\n\"1\",\"F2\",30,NA\n\"2\",\"F4\",-5,NA\n",
        "\"flight\" \"minutes\"\n\"2\" \"F2\" 30\n\"7\" \"F4\" -5\n", "flight\tminutes\n1\tF2\t30\n2\tF4\t-5\n"}) {
    EXPECT_TRUE(day({{"delays.csv", text}}) == expected) << text;
  }
  EXPECT_TRUE(day({{"cancellations.csv", "F1\nF2\n"}}).flights[FlightId(0)].cancelled);
  EXPECT_THAT(warnings, AllOf(HasSubstr("cancellations.csv:1: has no header"), Not(HasSubstr("no heading"))));
  EXPECT_THAT(refusal([&] {
                day({{"delays.csv", "flite,mins\nF1,5\n"}});
              }),
              HasSubstr("has no columns \"flight\", \"minutes\""));
}

TEST_F(ScheduleTest, ALongTableIsRefusedBeforeItsRowsAreRead) {
  std::string text = "flight,origin,destination,departure,arrival,tail\n";
  for (int row = 0; row <= 200'000; ++row) {
    // The bad row would stop a reader that came to the limit only by reading on.
    text += "F" + std::to_string(row) + (row < 50'000 ? ",AAA,BBB,2026-01-15T13:00Z,2026-01-15T14:00Z,T1\n" : ",bad\n");
  }
  Files files = small_airline();
  files["flights.csv"] = text;
  EXPECT_THAT(refusal([&] { network_from(files); }), HasSubstr("flights.csv:200002: has more than the limit"));
}

}  // namespace
}  // namespace irops::test
