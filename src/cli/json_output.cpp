#include "cli/json_output.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "cli/wording.hpp"

namespace irops::cli {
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

std::string summary_json(Problem problem, const SolveOptions& options, const SolveResult& result, double seconds) {
  Json object;
  object["problem"] = problem_name(problem);
  object["method"] = result.method;
  object["status"] = status_wording(result.status).name;
  add_costs(object, result.verdict);
  object["lower_bound"] = result.lower_bound ? Json(to_hundredths(*result.lower_bound)) : Json();
  object["bound_on"] = result.lower_bound ? Json(result.bound_on) : Json();
  object["gap"] = result.gap ? Json(*result.gap) : Json();
  object["seconds"] = to_hundredths(seconds);
  object["seed"] = options.seed;
  object["threads"] = options.threads;
  object["version"] = IROPS_VERSION;
  return json_text(object);
}

}  // namespace irops::cli
