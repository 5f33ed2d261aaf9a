#include "instances/folders/crew_columns.hpp"

#include "instances/limits.hpp"

namespace irops {
namespace {

std::optional<Minutes> optional_minutes(TableReader& row, std::string_view column, int least) {
  return row.missing(column) ? std::nullopt : std::optional(Minutes{row.integer(column, least, kMaxMinutes)});
}

}  // namespace

Position read_position(TableReader& row) {
  Position position;
  if (!row.missing("crew_cost_per_minute")) {
    position.crew_cost_per_minute = row.number("crew_cost_per_minute", 0, kMaxCost);
  }
  position.briefing_minutes = optional_minutes(row, "briefing_minutes", 0);
  if (!row.missing("max_duty_legs")) {
    position.max_duty_legs = row.integer("max_duty_legs", 1, kMaxCrewLegs);
  }
  position.max_block_minutes = optional_minutes(row, "max_block_minutes", 1);
  position.min_rest_minutes = optional_minutes(row, "min_rest_minutes", kShortestRest.count());
  if (!row.blank("part117")) {
    position.part117 = row.yes_no("part117");
  }
  return position;
}

RecentWork read_recent_work(TableReader& row, const AirportClocks& clocks, AirportId airport) {
  const auto minutes = [&](std::string_view column) { return optional_minutes(row, column, 0).value_or(Minutes{0}); };
  RecentWork recent{minutes("duty_minutes_7_days"), minutes("duty_minutes_28_days"), minutes("block_minutes_28_days"),
                    minutes("block_minutes_365_days")};
  if (!row.missing("long_rest_ended")) {
    recent.long_rest_ended = clocks.read(row, "long_rest_ended", airport);
  }
  return recent;
}

}  // namespace irops
