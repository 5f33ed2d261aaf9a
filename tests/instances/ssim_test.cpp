#include "instances/checker.hpp"
#include "instances/ssim/import.hpp"
#include "small_airline.hpp"

namespace irops::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class SsimTest : public testing::Test {
 public:
  using Lines = std::vector<std::string>;

  SsimTest() {
    options.files = {scratch / "summer.ssim"};
    options.from = Date{std::chrono::year{2005} / 6 / 6};
    options.to = Date{std::chrono::year{2005} / 6 / 20};
    options.reading.on_warning = [this](const std::string& warning) { warnings += warning + "\n"; };
  }

  /// A record with more fields, each at its column.
  static std::string record(std::string text, const std::map<std::size_t, std::string>& more = {}) {
    text.resize(200, ' ');
    for (const auto& [column, field] : more) {
      text.replace(column - 1, field.size(), field);
    }
    return text;
  }

  Lines legs(const Lines& records, const std::string& line_end = "\n") {
    std::string text;
    for (const std::string& each : records) {
      text += record(each) + line_end;
    }
    write_text(options.files[0], text);
    return legs();
  }

  /// Every network that is imported must be legal and free.
  Lines legs() {
    network = ssim::import_network(options).network;
    const Verdict verdict = check_plan(Problem::integrated, network, no_disruption(network), as_scheduled(network));
    EXPECT_TRUE(verdict.legal() && verdict.cost == 0);
    Lines lines;
    for (const Flight& flight : network.flights) {
      lines.push_back(flight.name + " " + format_time(flight.departure) + " " + std::to_string(flight.block().count()));
    }
    return lines;
  }

  const std::string local = "2LZZ          01JUN0530JUN05";
  const std::string out = "3 ZZ    10101J06JUN0506JUN051       ORY08000800+0200  NCE09200920+0200  320";
  ScratchFolder scratch;
  ssim::ImportOptions options;
  Network network;
  std::string warnings;
};

TEST_F(SsimTest, DatesAndWeekdaysAreInTheModeOfTheirCarrierRecord) {
  const Lines expected{"ZZ7A-DXB-20050606 2005-06-05T21:30Z 420", "ZZ7A-DXB-20050620 2005-06-19T21:30Z 420"};
  EXPECT_EQ(legs({local, "3AZZ    70101J06JUN0500XXX001      2DXB01200130+0400  CDG06300640+0200  772", "5"}),
            expected);
  EXPECT_EQ(legs({"2UZZ", "3AZZ    70101J05JUN0530JUN05      72DXB21202130+0400  CDG04300440+0200  772", "5"}, ""),
            expected);
  EXPECT_EQ(network.airports[AirportId(0)].time_zone, "Europe/Paris");
  EXPECT_EQ(warnings, "");
}

TEST_F(SsimTest, RepeatsAndCodeSharesAreLeftOutWithAWarning) {
  EXPECT_EQ(legs({local, out, out, record(out, {{9, "2"}, {149, "L"}}), record(out, {{9, "3"}}),
                  record("4 ZZ    30101J", {{29, "AB050ORYNCEYY   1"}}), record(out, {{9, "4"}, {73, "BUS"}})}),
            Lines{"ZZ1-ORY-20050606 2005-06-06T06:00Z 80"});
  EXPECT_THAT(warnings, AllOf(HasSubstr("ssim:3: 1 dated leg"), HasSubstr("ssim:4: 2 dated legs"), HasSubstr("buses"),
                              HasSubstr("no trailer")));
}

TEST_F(SsimTest, RotationsFollowOnwardFlightsAndCargoHasNoPassengers) {
  legs({local, record(out, {{138, "ZZ    4"}, {173, "J10Y100VV320X9"}}), record(out, {{9, "2"}, {14, "F"}}),
        record(out, {{9, "3"}, {37, "NCE10001000+0200  ORY11201120"}}),
        record(out, {{9, "4"}, {37, "NCE12001200+0200  ORY13201320"}})});
  EXPECT_EQ(network.flights[FlightId(3)].tail, network.flights[FlightId(0)].tail);
  EXPECT_EQ(network.aircraft.size(), 2);
  EXPECT_EQ(network.itineraries.size(), 3);
  EXPECT_EQ(network.itineraries[ItineraryId(0)].passengers, 88);
}

TEST_F(SsimTest, WhatCannotBeReadIsRefusedWithItsLine) {
  EXPECT_THAT(refusal([&] {
                legs({local, record(out, {{44, "2560"}})});
              }),
              HasSubstr("ssim:2: the departure in columns 44 to 47 is \"2560\""));
  EXPECT_THAT(refusal([&] { legs({"SCR"}); }), HasSubstr("chapter 7"));
  EXPECT_THAT(refusal([&] { legs({out}); }), HasSubstr("--times"));
  options.mode = ssim::TimeMode::utc;
  EXPECT_EQ(legs({out}), Lines{"ZZ1-ORY-20050606 2005-06-06T08:00Z 80"});
  options.from = options.to;
  EXPECT_THAT(refusal([&] { legs(); }), HasSubstr("run from 2005-06-06 to 2005-06-06"));
}

TEST_F(SsimTest, TheLocalAndUtcSamplesExpandToTheSameLegs) {
  const std::optional<std::filesystem::path> shared = shared_folder();
  if (!shared) {
    GTEST_SKIP() << "the reference data at ../shared is absent";
  }
  options.from = Date{std::chrono::year{2005} / 1 / 1};
  options.to = Date{std::chrono::year{2005} / 12 / 31};
  options.files = {shared.value_or("") / "data/ssim/avionworx-local.ssim"};
  const Lines from_local = legs();
  options.files = {shared.value_or("") / "data/ssim/avionworx-utc.ssim"};
  EXPECT_EQ(from_local.size(), 3070);
  EXPECT_EQ(legs(), from_local);
}

}  // namespace
}  // namespace irops::test
