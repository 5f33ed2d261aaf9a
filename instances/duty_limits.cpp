#include "instances/duty_limits.hpp"

#include <algorithm>
#include <array>

#include "instances/time_zone.hpp"

namespace irops {
namespace {

struct DutyPeriodRow {
  int before_hour;
  std::array<double, DutyLimit::kLegColumns> hours;
};

/// 14 CFR Part 117, Table B: the flight duty period of an acclimated two-pilot crew.
constexpr std::array<DutyPeriodRow, 10> kTableB{{
    {4, {9, 9, 9, 9, 9, 9, 9}},
    {5, {10, 10, 10, 10, 9, 9, 9}},
    {6, {12, 12, 12, 12, 11.5, 11, 10.5}},
    {7, {13, 13, 12, 12, 11.5, 11, 10.5}},
    {12, {14, 14, 13, 13, 12.5, 12, 11.5}},
    {13, {13, 13, 13, 13, 12.5, 12, 11.5}},
    {17, {12, 12, 12, 12, 11.5, 11, 10.5}},
    {22, {12, 12, 11, 11, 10, 9, 9}},
    {23, {11, 11, 10, 10, 9, 9, 9}},
    {24, {10, 10, 10, 9, 9, 9, 9}},
}};

}  // namespace

Minutes part117_duty_period(Minutes time_of_day, std::size_t legs) {
  const auto* row = std::find_if(kTableB.begin(), kTableB.end() - 1, [&](const DutyPeriodRow& candidate) {
    return time_of_day < std::chrono::hours{candidate.before_hour};
  });
  const double hours = row->hours[std::clamp<std::size_t>(legs, 1, DutyLimit::kLegColumns) - 1];
  return Minutes{static_cast<int>(hours * kMinutesPerHour)};
}

Minutes part117_flight_time(Minutes time_of_day) {
  using namespace std::chrono_literals;
  return time_of_day >= 5h && time_of_day < 20h ? 9h : 8h;  // Table A
}

DutyLimit duty_limit(const Network& network, const Rules& rules, const Crew& crew, Time report, std::size_t legs,
                     bool first) {
  DutyLimit limit{std::min(crew.due_by, report + crew.max_duty)};
  if (!rules.part117) {
    return limit;
  }
  const Minutes local = time_of_day(TimeZone(network.airports[crew.start_airport].time_zone).to_local(report));
  const Minutes period = part117_duty_period(local, legs);
  limit.latest_scheduled_arrival = report + period;
  if (crew.kind == CrewKind::reserve && first) {
    limit.latest_report = crew.available_from + kPart117LongestAvailability;
    limit.latest_scheduled_arrival = std::min({report + period, crew.available_from + period + kPart117ReserveAllowance,
                                               crew.available_from + kPart117LongestReserveDay});
  }
  limit.latest_arrival =
      std::min(limit.latest_arrival, limit.latest_scheduled_arrival + rules.part117_extension_minutes);
  limit.flight_time = part117_flight_time(local);
  return limit;
}

}  // namespace irops
