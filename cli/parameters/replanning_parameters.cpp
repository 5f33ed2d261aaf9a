#include "cli/parameters/replanning_parameters.hpp"

#include <fmt/format.h>

#include "instances/files.hpp"
#include "instances/folders/ids_named.hpp"
#include "instances/limits.hpp"
#include "instances/tables/values.hpp"
#include "report/summary.hpp"

namespace irops::cli {
namespace {

constexpr int kMostChanges = 10'000'000;

Plan matching(Plan plan, const std::filesystem::path& folder) {
  if (!plan.mismatches.empty()) {
    throw InputError(folder, 0, "is not a plan of this network: " + plan.mismatches.front(),
                     "correct it; irops check lists all such faults");
  }
  return plan;
}

}  // namespace

std::optional<Time> parse_now(const std::optional<std::string>& text) {
  const std::optional<Time> now = text ? parse_instant(*text) : std::nullopt;
  if (text && !now) {
    throw UsageError(fmt::format("--now \"{}\" is not a time with a zone; write it as 2008-01-18T17:00Z", *text));
  }
  return now;
}

std::vector<Parameter> ReplanningParameters::parameters() {
  return {path("--start PLAN", "Begin from this plan, and list what changes", start_),
          {"--now TIME", "Freeze what has left by then, such as 2008-01-18T17:00Z",
           [this](const std::string& value) { now_ = value; }},
          path("--pins FILE", "Flights to cancel, or to fly with any of departure, tail and crew", pins_),
          number("--change-cost DOLLARS", "One price for every kind of change; 0 minimises cost alone", change_cost_, 0,
                 kMaxCost),
          number("--max-changes N", "The most cancellations, holds, tails and duties to change", max_changes_, 0,
                 kMostChanges),
          words("--keep-aircraft LIST", "Tails that keep their flights, and take no others", kept_aircraft_),
          words("--keep-crews LIST", "Crews that keep their duties", kept_crews_)};
}

Replanning ReplanningParameters::read(const Network& network, const ReadOptions& options) const {
  Replanning replanning{
      .change_cost = change_cost_.value_or(0),
      .cost_alone = change_cost_ == 0,
      .max_changes = max_changes_,
      .kept_aircraft = blaming_usage([&] { return ids_named(network.aircraft, kept_aircraft_, "--keep-aircraft"); }),
      .kept_crews = blaming_usage([&] { return ids_named(network.crews, kept_crews_, "--keep-crews"); })};
  replanning.now = parse_now(now_);
  if (!start_.empty()) {
    replanning.start = matching(read_start(start_, network, options), start_);
    replanning.start_inputs = inputs_in_summary(read_summary(start_));
  }
  if (!pins_.empty()) {
    replanning.pins = read_pins(pins_, network, options);
  }
  return replanning;
}

InputError ReplanningParameters::as_input_error(const Network& network, const PinConflict& conflict) const {
  std::string lines;
  for (const auto& [pin, reason] : conflict.faults()) {
    lines += fmt::format("\n  line {}: {}: {}", pin.line, describe(network, pin), reason);
  }
  return {pins_, 0, "has pins that do not hold",
          "loosen or remove these, or allow more time where the search found no plan:" + lines};
}

Plan read_matching_plan(const std::filesystem::path& folder, const Network& network, const ReadOptions& options) {
  return matching(read_plan(folder, network, options), folder);
}

}  // namespace irops::cli
