#include "cli/parameters/replanning_parameters.hpp"

#include <fmt/format.h>

#include "instances/files.hpp"
#include "instances/tables/values.hpp"

namespace irops::cli {
namespace {

/// Far below the penalty of a broken pin, so that no change is ever dearer than that.
constexpr double kMostChangeCost = 100'000;

}  // namespace

std::vector<Parameter> ReplanningParameters::parameters() {
  return {path("--start PLAN", "Begin from this plan, and list what changes", start_),
          {"--now TIME", "Freeze what has left by then, such as 2008-01-18T17:00Z",
           [this](const std::string& value) { now_ = value; }},
          path("--pins FILE", "Flights that must fly, each with any of departure, tail and crew", pins_),
          number("--change-cost DOLLARS", "For each change to the start, or to the schedule", change_cost_, 0,
                 kMostChangeCost)};
}

Replanning ReplanningParameters::read(const Network& network, const ReadOptions& options) const {
  Replanning replanning{.change_cost = change_cost_};
  if (now_) {
    replanning.now = parse_instant(*now_);
    if (!replanning.now) {
      throw UsageError(fmt::format("--now \"{}\" is not a time with a zone; write it as 2008-01-18T17:00Z", *now_));
    }
  }
  if (!start_.empty()) {
    replanning.start = read_matching_plan(start_, network, options);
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
  Plan plan = read_plan(folder, network, options);
  if (!plan.mismatches.empty()) {
    throw InputError(folder, 0, "is not a plan of this network: " + plan.mismatches.front(),
                     "correct it; irops check lists all such faults");
  }
  return plan;
}

}  // namespace irops::cli
