#include <fmt/format.h>

#include "cli/commands/command.hpp"
#include "cli/output/plan_table.hpp"
#include "cli/parameters/read_parameters.hpp"
#include "instances/checker.hpp"
#include "instances/files.hpp"
#include "report/plan_document.hpp"
#include "report/summary.hpp"

namespace irops::cli {
namespace {

class CheckCommand : public Command {
 public:
  Usage usage() override {
    return {
        "check", "Recompute a plan's legality and cost, with no solver code",
        "irops check integrated day/network day/integrated/sample day/plan",
        with_read_options(
            {choice("PROBLEM", "Whose rules apply", problem_,
                    {{"crew", Problem::crew}, {"integrated", Problem::integrated}}),
             path("NETWORK", "The network folder", network_), path("DISRUPTION", "The disruption folder", disruption_),
             path("PLAN", "The plan folder", plan_), flag("--json", "Print one JSON object", json_),
             flag("--with-plan", "As --json, with the plan and its actions added", with_plan_),
             path("--start PLAN", "With --with-plan: list the actions from this plan, not from the schedule", start_)},
            read_options_)};
  }

  ExitStatus run() override {
    if (!start_.empty() && !with_plan_) {
      throw UsageError("--start needs --with-plan");
    }
    const Network network = read_network(network_, read_options_);
    const Disruption disruption = read_disruption(disruption_, network, read_options_);
    if (problem_ == Problem::crew) {
      require_flyable_rotations(network_, disruption_, network, disruption, read_options_);
    }
    const Plan plan = read_plan(plan_, network, read_options_);
    const Verdict verdict = check_plan(problem_, network, disruption, plan);
    if (with_plan_ && plan.mismatches.empty()) {
      fmt::print("{}",
                 plan_document(verdict_json(verdict), network, plan, list_actions(network, read_start(network), plan)));
    } else if (json_ || with_plan_) {
      fmt::print("{}", verdict_json(verdict));
    } else if (verdict.legal()) {
      fmt::print("{}\nThe plan is legal.\n", plan_table(problem_, network, disruption, plan, verdict));
    } else {
      fmt::print("{}\nThe plan is not legal.\n", violation_list(verdict));
    }
    return verdict.legal() ? ExitStatus::done : ExitStatus::illegal_plan;
  }

 private:
  [[nodiscard]] Plan read_start(const Network& network) const {
    Plan start = start_.empty() ? schedule_as_plan(network) : read_plan(start_, network, read_options_);
    if (!start.mismatches.empty()) {
      throw InputError(start_, 0, start.mismatches.front(), "give a plan of this network");
    }
    return start;
  }

  Problem problem_ = Problem::crew;
  std::filesystem::path network_;
  std::filesystem::path disruption_;
  std::filesystem::path plan_;
  std::filesystem::path start_;
  bool json_ = false;
  bool with_plan_ = false;
  ReadOptions read_options_;
};

}  // namespace

void add_check_commands(Commands& commands) {
  commands.push_back(std::make_unique<CheckCommand>());
}

}  // namespace irops::cli
