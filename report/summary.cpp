#include "report/summary.hpp"

#include <array>
#include <cmath>
#include <nlohmann/json.hpp>

#include "instances/time_zone.hpp"

namespace irops {
namespace {

using Json = nlohmann::ordered_json;

double to_hundredths(double value) {
  return std::round(value * 100) / 100 + 0.0;  // Adding zero turns -0 into 0.
}

void add_costs(Json& object, const Verdict& verdict) {
  object["cost"] = to_hundredths(verdict.cost);
  if (verdict.schedule_objective) {
    object["schedule_objective"] = to_hundredths(*verdict.schedule_objective);
  }
  object["parts"] = Json::object();
  for (const auto& [part, cost] : verdict.parts) {
    object["parts"][part] = to_hundredths(cost);
  }
}

std::string json_text(const Json& object) {
  return object.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace

std::string version() {
  return IROPS_VERSION;
}

std::string status_name(SolveStatus status) {
  constexpr std::array kNames{"optimal", "gap_reached", "finished", "time_limit", "work_limit", "interrupted"};
  return kNames.at(static_cast<std::size_t>(status));
}

std::string problem_name(Problem problem) {
  return problem == Problem::crew ? "crew" : "integrated";
}

std::string restriction_name(const Replanning& replanning) {
  if (replanning.pins.empty()) {
    return "freeze";
  }
  return replanning.now ? "freeze and pins" : "pins";
}

std::string verdict_json(const Verdict& verdict) {
  Json object;
  object["legal"] = verdict.legal();
  add_costs(object, verdict);
  object["violation_count"] = verdict.violations.size();
  object["violations"] = Json::array();
  for (const Violation& violation : verdict.violations) {
    object["violations"].push_back({{"rule", violation.rule}, {"message", violation.message}});
  }
  return json_text(object);
}

std::string summary_json(Problem problem, const SolveOptions& options, const SolveResult& result, double seconds,
                         std::int64_t nodes) {
  Json object;
  object["problem"] = problem_name(problem);
  object["method"] = result.method;
  object["status"] = status_name(result.status);
  add_costs(object, result.verdict);
  object["lower_bound"] = result.lower_bound ? Json(to_hundredths(*result.lower_bound)) : Json();
  object["bound_on"] = result.lower_bound ? Json(result.bound_on) : Json();
  object["gap"] = result.gap ? Json(*result.gap) : Json();
  if (const Replanning& replanning = options.replanning; replanning.restricts()) {
    object["bound_given"] = restriction_name(replanning);
    object["now"] = replanning.now ? Json(format_time(*replanning.now)) : Json();
  }
  if (result.lower_bound && result.bound_given_fixed) {
    object["bound_given"] = "fixed decisions";
  }
  if (options.guidance.model || result.fixed.size() > 0) {
    object["fixed"] = result.fixed.size();
    object["fixed_and_held"] = result.fixed_and_held;
  }
  object["nodes"] = nodes;
  object["seconds"] = to_hundredths(seconds);
  object["seed"] = options.seed;
  object["threads"] = options.threads;
  object["version"] = version();
  object["progress"] = Json::array();
  for (const Progress& point : result.progress) {
    object["progress"].push_back({to_hundredths(point.seconds), to_hundredths(point.cost),
                                  point.lower_bound ? Json(to_hundredths(*point.lower_bound)) : Json()});
  }
  return json_text(object);
}

}  // namespace irops
