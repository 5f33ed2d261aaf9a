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

/// A small amount keeps more digits, as costs may be in thousands or millions.
double to_cents(double amount) {
  constexpr double kSmallAmount = 100;
  return std::abs(amount) < kSmallAmount ? std::round(amount * 1e8) / 1e8 + 0.0 : to_hundredths(amount);
}

void add_costs(Json& object, const Verdict& verdict) {
  object["cost"] = to_cents(verdict.cost);
  if (verdict.schedule_objective) {
    object["schedule_objective"] = to_cents(*verdict.schedule_objective);
  }
  object["parts"] = Json::object();
  for (const auto& [part, cost] : verdict.parts) {
    object["parts"][part] = to_cents(cost);
  }
}

void add_past_violations(Json& object, const Verdict& verdict) {
  for (const Violation& violation : verdict.past_violations) {
    object["past_violations"].push_back({{"rule", violation.rule}, {"message", violation.message}});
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
  constexpr std::array kNames{"optimal",    "gap_reached", "finished",   "time_limit",
                              "work_limit", "interrupted", "node_limit", "cutoff"};
  return kNames.at(static_cast<std::size_t>(status));
}

std::string problem_name(Problem problem) {
  return problem == Problem::crew ? "crew" : "integrated";
}

std::string restriction_name(const Replanning& replanning) {
  std::string name = replanning.now ? "freeze" : "";
  const auto add = [&](bool holds, const char* words) {
    name += holds ? (name.empty() ? "" : " and ") + std::string(words) : "";
  };
  add(!replanning.pins.empty(), "pins");
  add(!replanning.kept_aircraft.empty() || !replanning.kept_crews.empty(), "kept aircraft or crews");
  return name;
}

std::string inputs_in_summary(const std::string& summary) {
  const Json object = Json::parse(summary, nullptr, false);
  return object.is_object() && object.contains("inputs") && object["inputs"].is_string()
             ? object["inputs"].get<std::string>()
             : "";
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
  add_past_violations(object, verdict);
  return json_text(object);
}

std::string summary_json(Problem problem, const SolveOptions& options, const SolveResult& result, double seconds,
                         std::int64_t nodes) {
  Json object;
  object["problem"] = problem_name(problem);
  object["method"] = result.method;
  object["status"] = status_name(result.status);
  add_costs(object, result.verdict);
  object["lower_bound"] = result.lower_bound ? Json(to_cents(*result.lower_bound)) : Json();
  object["bound_on"] = result.lower_bound ? Json(result.bound_on) : Json();
  object["gap"] = result.gap ? Json(*result.gap) : Json();
  Replanning replanning = options.replanning;
  replanning.now = result.plan.now ? result.plan.now : replanning.now;
  if (replanning.restricts()) {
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
  add_past_violations(object, result.verdict);
  object["waiting_cost"] = to_cents(result.waiting_cost);
  object["changes"] = result.changes;
  object["steps"] = Json::array();
  int rejected = 0;
  for (const StepReport& step : result.steps) {
    object["steps"].push_back({{"name", step.name},
                               {"runs", step.runs},
                               {"seconds", std::round(step.seconds * 1000) / 1000},
                               {"work", std::round(step.work * 1000) / 1000},
                               {"gain", to_cents(step.gain)},
                               {"rejected", step.rejected}});
    rejected += step.rejected;
  }
  object["rejected"] = rejected;
  object["inputs"] = result.inputs;
  object["nodes"] = nodes;
  object["branched"] = result.branched;
  object["main_tree"] = Json();
  if (const std::optional<branching::TreeStatistics>& tree = result.main_tree) {
    object["main_tree"] = {{"nodes", tree->nodes},
                           {"lp_iterations", tree->lp_iterations},
                           {"pricing_rounds", tree->pricing_rounds},
                           {"root_bound", tree->root_bound ? Json(to_cents(*tree->root_bound)) : Json()}};
  }
  object["seconds"] = to_hundredths(seconds);
  object["seed"] = options.seed;
  object["threads"] = options.threads;
  object["version"] = version();
  object["progress"] = Json::array();
  for (const Progress& point : result.progress) {
    object["progress"].push_back({to_hundredths(point.seconds), to_cents(point.cost),
                                  point.lower_bound ? Json(to_cents(*point.lower_bound)) : Json()});
  }
  return json_text(object);
}

}  // namespace irops
