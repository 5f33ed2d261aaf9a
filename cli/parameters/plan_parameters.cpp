#include "cli/parameters/plan_parameters.hpp"

#include <fmt/format.h>

#include "cli/parameters/read_parameters.hpp"
#include "cli/parameters/replanning_parameters.hpp"
#include "instances/files.hpp"
#include "report/plan_folder.hpp"
#include "report/reasons_json.hpp"

namespace irops::cli {

std::vector<Parameter> PlanInput::parameters(const std::vector<Parameter>& own) {
  return with_read_options(joined({{choice("PROBLEM", "Whose rules apply", problem,
                                           {{"crew", Problem::crew}, {"integrated", Problem::integrated}}),
                                    path("NETWORK", "The network folder", network_folder),
                                    path("DISRUPTION", "The disruption folder", disruption_folder),
                                    path("PLAN", "The plan folder", plan_folder)},
                                   own}),
                           read_options);
}

void PlanInput::read() {
  network = read_network(network_folder, read_options);
  disruption = read_disruption(disruption_folder, network, read_options);
  if (problem == Problem::crew) {
    require_flyable_rotations(network_folder, disruption_folder, network, disruption, read_options);
  }
  plan = read_matching_plan(plan_folder, network, read_options);
  verdict = check_plan(problem, network, disruption, plan);
  RecalledReasons recalled = recall_reasons(problem, network, disruption, plan, verdict, read_decisions(plan_folder));
  reasons = std::move(recalled.reasons);
  if (recalled.stale) {
    read_options.on_warning(
        fmt::format("{} is not of this plan and disruption, so the plan is explained afresh, against the schedule",
                    (plan_folder / "decisions.json").string()));
  }
}

}  // namespace irops::cli
