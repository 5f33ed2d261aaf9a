#include "recovery/methods/detailed.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <stdexcept>

#include "instances/features.hpp"
#include "recovery/steps/crew_steps.hpp"
#include "recovery/steps/detailed_steps.hpp"

namespace irops {
namespace {

// Temperatures, as shares of what a usual flight costs to operate.
constexpr double kHot = 0.3;
constexpr double kWarm = 0.03;
constexpr double kCold = 0.005;

}  // namespace

Step detailed_steps(const Method& method, const Context& context) {
  const SharedSetting setting = std::make_shared<const routing::Setting>(context.day);
  std::vector<ClaimingStep> steps{{bound_in_detail(setting), kInstant}};
  const auto cool_again = [&](double repair_share, double weight) {
    steps.push_back({from_incumbent(), kInstant});
    steps.push_back({reroute(setting, {kCold, kCold / 10, repair_share}), {.weight = weight}});
  };
  if (!context.day.crews_modelled()) {
    steps.push_back({reroute(setting, {kHot, kCold}), {.weight = 24}});
    cool_again(1, 1);
    return in_order(std::move(steps));
  }
  // Annealing does not choose duties, so branch-and-price first finds a timetable that crews can fly.
  const Replanning& replanning = context.options.replanning;
  if (!replanning.start && !replanning.now) {
    steps.push_back({solve_outline(setting, method.steps), {.weight = 5}});
  }
  steps.push_back({reroute(setting, {kWarm, kCold, context.weights.duty}), {.weight = 2.5}});
  steps.push_back({choose_duties_in_detail(setting), {.weight = 1.5}});
  cool_again(1, 0.5);
  steps.push_back({choose_duties_in_detail(setting), {.weight = 0.5}});
  return in_order(std::move(steps));
}

void require_honoured_details(const Method& method, const Network& network, const SolveOptions& options) {
  const std::vector<std::string_view> used = details_used(method.problem, network);
  const auto refuse = [&](const std::string& what, std::string_view remedy) {
    throw std::invalid_argument(
        fmt::format("{} cannot honour the network's {}; {}", what, fmt::join(used, ", "), remedy));
  };
  if (used.empty()) {
    return;
  }
  if (!method.honours_details) {
    refuse(method.problem == Problem::crew ? "the crew problem" : fmt::format("the method {}", method.name),
           "use irops solve integrated with its default method");
  }
  const Guidance& guidance = options.guidance;
  for (const auto& [option, given] :
       {std::pair("--robust", options.robust), std::pair("--max-changes", options.replanning.max_changes.has_value()),
        std::pair("a search with predictions", guidance.model || guidance.predictions)}) {
    if (given) {
      refuse(option, "solve without it");
    }
  }
}

}  // namespace irops
