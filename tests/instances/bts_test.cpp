#include "instances/bts/import.hpp"
#include "instances/checker.hpp"
#include "small_airline.hpp"

namespace irops::test {
namespace {

using testing::HasSubstr;

class BtsTest : public testing::Test {
 public:
  using Lines = std::vector<std::string>;

  BtsTest() {
    options.files = {scratch / "on-time.csv"};
    options.carrier = "XX";
  }

  /// Rows of: date, number, tail, origin, destination, STD, STA, elapsed, delays out and in, cancelled, diverted.
  void download(const Lines& rows) const {
    std::string text =
        "OP_UNIQUE_CARRIER,FL_DATE,OP_CARRIER_FL_NUM,TAIL_NUM,ORIGIN,DEST,CRS_DEP_TIME,CRS_ARR_TIME,"
        "CRS_ELAPSED_TIME,DEP_DELAY,ARR_DELAY,CANCELLED,DIVERTED,\n";
    for (const std::string& row : rows) {
      text += options.carrier + "," + row + ",\n";
    }
    write_text(options.files[0], text);
  }

  /// Every network that is imported must be legal and free.
  [[nodiscard]] Network network_of(int year, int month, int day) const {
    Network network = bts::import_network(options, Date{std::chrono::year{year} / month / day}).network;
    for (const Problem problem : {Problem::crew, Problem::integrated}) {
      const Verdict verdict = check_plan(problem, network, no_disruption(network), as_scheduled(network));
      EXPECT_TRUE(verdict.legal() && verdict.cost == 0);
    }
    return network;
  }

  static Lines timetable(const Network& network) {
    Lines lines;
    for (const Flight& flight : network.flights) {
      lines.push_back(flight.name + " " + format_time(flight.departure) + " " + std::to_string(flight.block().count()));
    }
    return lines;
  }

  static Lines tails(const Network& network) {
    Lines names;
    for (const Flight& flight : network.flights) {
      names.push_back(network.aircraft[flight.tail].name);
    }
    return names;
  }

  static Lines outcomes(const bts::HistoryDay& day) {
    Lines found;
    for (const FlightDisruption& flight : day.crew.flights) {
      found.push_back(flight.cancelled ? "cancelled" : std::to_string(flight.delay.count()));
    }
    return found;
  }

  ScratchFolder scratch;
  bts::ImportOptions options;
};

TEST_F(BtsTest, MidnightEndsTheDayAndArrivalsRollOver) {
  download({"2024-01-18,1,N1,LAX,JFK,2400,0800,300.00", "2024-01-18,2,N2,ATL,ORD,2300,2400,120.00",
            "2024-01-18,3,N3,ATL,BHM,0705,0655,50.00", "2024-01-18,4,N4,HNL,GUM,1400,1800,480.00"});
  EXPECT_EQ(timetable(network_of(2024, 1, 18)),
            (Lines{"XX3-ATL 2024-01-18T12:05Z 50", "XX4-HNL 2024-01-19T00:00Z 480", "XX2-ATL 2024-01-19T04:00Z 120",
                   "XX1-LAX 2024-01-19T08:00Z 300"}));
}

TEST_F(BtsTest, ClocksChangeExceptInArizonaAndHawaii) {
  download({"2024-03-09,1,N1,PHX,QQQ,2330,0630,240", "2024-03-10,1,N1,HNL,LAX,0030,0830,300",
            "2024-11-03,1,N1,LAX,PHX,0130,0330,60", "2024-11-03,2,N2,LAX,PHX,0130,0230,60"});
  EXPECT_EQ(timetable(network_of(2024, 3, 9)), Lines{"XX1-PHX 2024-03-10T06:30Z 240"});
  EXPECT_EQ(network_of(2024, 3, 9).airports[AirportId(1)].time_zone, "America/New_York");
  EXPECT_EQ(timetable(network_of(2024, 3, 10)), Lines{"XX1-HNL 2024-03-10T10:30Z 300"});
  EXPECT_EQ(timetable(network_of(2024, 11, 3)),
            (Lines{"XX2-LAX 2024-11-03T08:30Z 60", "XX1-LAX 2024-11-03T09:30Z 60"}));
}

TEST_F(BtsTest, ZonesFollowTheMajorityOfFlightsUnlessATableIsGiven) {
  download({"2024-01-18,1,N1,DEN,QQQ,0800,1000,120", "2024-01-18,2,N2,DEN,QQQ,0900,1100,120",
            "2024-01-18,3,N3,DEN,QQQ,1000,1200,60", "2024-07-18,1,N1,DEN,QQQ,0800,0900,120"});
  EXPECT_EQ(network_of(2024, 1, 18).airports[AirportId(1)].time_zone, "America/Phoenix");
  options.airports = scratch / "zones.csv";
  write_text(options.airports, "airport,time_zone\nQQQ,America/Chicago\n");
  EXPECT_EQ(timetable(network_of(2024, 1, 18))[0], "XX1-DEN 2024-01-18T15:00Z 60");
}

TEST_F(BtsTest, UnknownAirportsKeepTheirOffsetsWithAWarning) {
  std::string warnings;
  options.reading.on_warning = [&](const std::string& warning) { warnings += warning; };
  download({"2024-01-18,1,N1,AAA,BBB,0800,1200,120", "2024-01-18,2,N1,BBB,AAA,1300,1300,120"});
  const Network network = network_of(2024, 1, 18);
  EXPECT_EQ(tails(network), (Lines{"N1", "N1"}));
  EXPECT_EQ(network.flights[FlightId(1)].block().count(), 120);
  EXPECT_THAT(warnings, HasSubstr("--airports"));
}

TEST_F(BtsTest, RepeatedNumbersGetNamesAndRepeatedRowsAreDropped) {
  options.carrier = "PA(1)";
  download({"1/18/1991 12:00:00 AM,7,N1,JFK,BOS,800,900,60", "1/18/1991 12:00:00 AM,7,N1,BOS,JFK,1000,1100,60",
            "1/18/1991 12:00:00 AM,7,N1,JFK,BOS,1200,1300,60", "1/18/1991 12:00:00 AM,7,N1,JFK,BOS,800,900,60"});
  options.carrier = "pa (1)";
  EXPECT_EQ(timetable(network_of(1991, 1, 18)),
            (Lines{"PA7-JFK 1991-01-18T13:00Z 60", "PA7-BOS 1991-01-18T15:00Z 60", "PA7-JFK-2 1991-01-18T17:00Z 60"}));
}

TEST_F(BtsTest, ChainsAreRepairedWithFewAircraft) {
  download({"2024-01-18,1,N1,JFK,BOS,0800,0900,60", "2024-01-18,2,,BOS,JFK,1000,1100,60",
            "2024-01-18,3,UNKNOW,JFK,BOS,1200,1300,60", "2024-01-18,4,N1,BOS,JFK,1400,1500,60",
            "2024-01-18,5,N1,ATL,MIA,1430,1630,120", "2024-01-18,6,000000,MIA,ATL,1800,2000,120"});
  EXPECT_EQ(tails(network_of(2024, 1, 18)), (Lines{"N1", "N1", "N1", "N1", "madeup-T001", "madeup-T001"}));
}

TEST_F(BtsTest, ADivertedFlightWithANonsensicalArrivalGetsItsRoutesBlockTime) {
  download({"2024-01-18,1,N1,JFK,BOS,0800,0900,60,0,0,0,0", "2024-01-18,2,N2,JFK,BOS,1000,2400,NA,5,NA,0,1"});
  EXPECT_EQ(timetable(network_of(2024, 1, 18))[1], "XX2-JFK 2024-01-18T15:00Z 60");
}

TEST_F(BtsTest, TypesComeFromTheAircraftTableAndPeopleFromTheSeed) {
  download({"2024-01-18,1,N1,JFK,BOS,0800,0900,60", "2024-01-18,2,2,JFK,BOS,0900,1000,60",
            "2024-01-18,3,N3,JFK,BOS,1000,1100,60"});
  options.aircraft = scratch / "planes.csv";
  write_text(options.aircraft,
             "tailnum,type,model\nN1,Corporation,737-5H4\nN2,Corporation,A319-111\nN3,Individual,172M\nN4\n");
  const Network network = network_of(2024, 1, 18);
  EXPECT_EQ(Lines(network.types.begin(), network.types.end()), (Lines{"737-500", "A319"}));
  EXPECT_EQ(network.aircraft[AircraftId(2)].seats, 122);
  EXPECT_EQ(network.crews[CrewId(0)].name, "madeup-L0001");
  EXPECT_TRUE(network_of(2024, 1, 18) == network);
  options.seed = 1;
  EXPECT_FALSE(network_of(2024, 1, 18) == network);
}

TEST_F(BtsTest, BadRowsMatterOnlyIfTheyAreWanted) {
  download({"2024-01-18,1,N1,JFK,BOS,0800,0900,60", "2024-01-19,1,N1,JFK,BOS,2460,0900,60"});
  EXPECT_EQ(network_of(2024, 1, 18).flights.size(), 1);
  EXPECT_THAT(refusal([&] { return network_of(2024, 1, 19); }),
              HasSubstr("on-time.csv:3: CRSDepTime \"2460\" is not a time"));
  EXPECT_THAT(refusal([&] { return network_of(2024, 1, 20); }), HasSubstr("run from 2024-01-18 to 2024-01-19"));
  options.carrier = "YY";
  EXPECT_THAT(refusal([&] { return network_of(2024, 1, 18); }), HasSubstr("choose from \"XX\""));
}

TEST_F(BtsTest, TheLayoutsThatPeopleShareAreRead) {
  for (const char* text :
       {"YEAR,MONTH,DAY,AIRLINE,FLIGHT_NUMBER,ORIGIN_AIRPORT,DESTINATION_AIRPORT,SCHEDULED_DEPARTURE,SCHEDULED_TIME,"
        "SCHEDULED_ARRIVAL\n2015,2,3,XX,1,JFK,BNA,0900,150,1030\n2015,10,3,XX,1,12478,10693,0900,150,1030\n",
        "year,month,day,sched_dep_time,sched_arr_time,carrier,flight,origin,dest\n2015,2,3,900,1030,XX,1,JFK,BNA\n",
        "Month,FlightDate,Marketing_Airline_Network,Flight_Number_Marketing_Airline,Origin,Dest,CRSDepTime,CRSArrTime\n"
        "2,2/3/2015 0:00,XX,1,JFK,BNA,900,1030\n"}) {
    write_text(options.files[0], text);
    EXPECT_EQ(timetable(network_of(2015, 2, 3)), Lines{"XX1-JFK 2015-02-03T14:00Z 150"}) << text;
  }
  options.airports = scratch / "airports.csv";
  write_text(options.airports, "faa,tz,tzone\nBNA,-7,America/Denver\nJFK,-5,NA\n");
  EXPECT_EQ(timetable(network_of(2015, 2, 3)), Lines{"XX1-JFK 2015-02-03T14:00Z 210"});
}

TEST_F(BtsTest, ARefusalListsEveryMissingColumn) {
  write_text(options.files[0], "FL_DATE,ORIGIN,DEST,CRS_DEP_TIME\n2024-01-18,ATL,ORD,0900\n");
  EXPECT_THAT(refusal([&] { return network_of(2024, 1, 18); }),
              HasSubstr("has no columns Reporting_Airline, CRSArrTime (or CRSElapsedTime);"));
}

TEST_F(BtsTest, PlaceholderAndContradictoryTimesAreRebuiltAndReported) {
  std::string warnings;
  options.reading.on_warning = [&](const std::string& warning) { warnings += warning; };
  write_text(options.files[0],
             "FlightDate,Carrier,FlightNum,Origin,Dest,CRSDepTime,CRSArrTime,CRSElapsedTime,DepTime,DepDelay,ArrTime,"
             "ArrDelay\n1996-02-07,XX,1,DFW,PHX,0,0,150,805,5,935,5\n1996-02-07,XX,2,DFW,PHX,0,1030,150,NA,NA,NA,NA\n"
             "1996-02-07,XX,3,DFW,PHX,1017,1130,150,1010,10,1140,10\n1996-02-07,XX,4,DFW,PHX,1100,0,150,NA,NA,NA,NA\n"
             "1996-02-07,XX,5,DFW,PHX,0,0,150,NA,NA,NA,NA\n1996-02-07,XX,6,DFW,PHX,2230,0,150,2230,0,2400,0\n");
  EXPECT_EQ(timetable(network_of(1996, 2, 7)),
            (Lines{"XX1-DFW 1996-02-07T14:00Z 150", "XX2-DFW 1996-02-07T15:00Z 150", "XX3-DFW 1996-02-07T16:00Z 150",
                   "XX4-DFW 1996-02-07T17:00Z 150", "XX6-DFW 1996-02-08T04:30Z 150"}));
  for (const char* place : {".csv:2: for this flight,", ".csv:3: for this flight and 1 more", ".csv:4:", ".csv:6:"}) {
    EXPECT_THAT(warnings, HasSubstr(place));
  }
}

TEST_F(BtsTest, AnAirportIsACode) {
  download({"2024-01-18,1,N1,<b>JFK,BOS,0800,0900,60"});
  EXPECT_THAT(refusal([&] { return network_of(2024, 1, 18); }), HasSubstr("is not an airport"));
}

TEST_F(BtsTest, AHistorySeparatesIndependentDelaysAndCancelsWholeRoundTrips) {
  download({"2024-01-18,1,N1,JFK,BOS,0800,0900,60,45,45,0.00,0.00",
            "2024-01-18,2,N1,BOS,JFK,1000,1100,60,20,55,0.00,0.00",
            "2024-01-18,3,N1,JFK,BOS,2000,2100,60,-3,-10,0.00,0.00",
            // In summer, with the first flight renumbered and retimed.
            "2024-07-18,9,,JFK,BOS,0815,0915,60,,,1.00,0.00", "2024-07-18,2,N5,BOS,JFK,1000,1100,60,0,0,0.00,0.00",
            "2024-07-18,3,N5,JFK,BOS,2000,2100,60,12,,0.00,1.00"});
  const std::vector<bts::HistoryDay> history = bts::import_history(options, network_of(2024, 1, 18));
  ASSERT_EQ(history.size(), 2);
  EXPECT_EQ(outcomes(history[0]), (Lines{"45", "40", "-10"}));  // The example of thesis Figure 2-1.
  EXPECT_EQ(outcomes(history[1]), (Lines{"cancelled", "cancelled", "12"}));
  EXPECT_EQ(history[1].really_cancelled, 1);
}

TEST_F(BtsTest, DelaysComeFromClockTimesAcrossMidnight) {
  write_text(options.files[0],
             "Year,Month,DayofMonth,UniqueCarrier,FlightNum,TailNum,Origin,Dest,CRSDepTime,CRSArrTime,DepTime,ArrTime\n"
             "2008,1,18,XX,1,N1,JFK,BOS,2230,2330,15,120\n2008,1,18,XX,2,N2,JFK,BOS,2305,5,2300,2400\n");
  EXPECT_EQ(outcomes(bts::import_history(options, network_of(2008, 1, 18))[0]), (Lines{"110", "-5"}));
}

TEST_F(BtsTest, CapacitiesAreWhatWasFlownOrAShareOfTheTable) {
  download({"2024-01-18,1,N1,JFK,BOS,0800,0900,60,0,0,0,0", "2024-01-18,2,N2,JFK,BOS,0830,0930,60,0,0,0,0",
            "2024-07-18,1,N1,JFK,BOS,0800,0900,60,10,10,0,0", "2024-07-18,2,N2,JFK,BOS,0830,0930,60,120,120,0,0"});
  const Network network = network_of(2024, 1, 18);
  const auto departures = [&](std::size_t day, int hours_after_first) {
    const Time from = network.flights[FlightId(0)].departure + Minutes{60 * hours_after_first};
    const std::vector<Capacity> all = bts::import_history(options, network).at(day).integrated.capacities;
    const auto found =
        std::ranges::find_if(all, [&](const Capacity& one) { return one.airport == AirportId(1) && one.from == from; });
    return found == all.end() ? std::nullopt : found->departures;
  };
  EXPECT_EQ(departures(0, 0), 4);
  EXPECT_EQ(departures(1, 0), 1);
  options.capacities = scratch / "aspm.csv";
  write_text(options.capacities,
             "Facility,Date,Local Hour,Scheduled Departures,Scheduled Arrivals,ADR,AAR\n"
             " JFK,01/18/2024,8,40,40,20,40\n JFK,01/18/2024,9,10,40,35,40\nTotal,,,50,80,55,80\n");
  EXPECT_EQ(departures(0, 0), 1);
  EXPECT_EQ(departures(0, 1), 1);
  EXPECT_EQ(departures(0, 2), 4);
  write_text(options.capacities,
             "LOCID,YYYYMM,DAYNUM,HR_LOCAL,OAG_DEP,OAG_ARR,DEP_DEMAND,ARR_DEMAND,DEP_RATE,ARR_RATE\n"
             " JFK,202401,18,8,10,10,60,60,30,30\n");
  EXPECT_EQ(departures(0, 0), 6);
  EXPECT_THAT(refusal([&] {
                write_text(options.capacities, "LOCID,YYYYMM,HR_LOCAL,DEP_RATE\n");
                departures(0, 0);
              }),
              HasSubstr("aar (or ARR_RATE), date (or YYYYMM and DAYNUM)"));
}

}  // namespace
}  // namespace irops::test
