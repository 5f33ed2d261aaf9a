#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <optional>

#include "cli/commands/command.hpp"
#include "cli/output/plan_table.hpp"
#include "cli/parameters/read_parameters.hpp"
#include "cli/parameters/replanning_parameters.hpp"
#include "instances/checker.hpp"
#include "instances/files.hpp"
#include "instances/time_zone.hpp"
#include "report/plan_document.hpp"
#include "report/summary.hpp"

namespace irops::cli {
namespace {

class CheckCommand : public Command {
 public:
  Usage usage() override {
    return {"check", "Recompute a plan's legality and cost, with no solver code",
            "irops check integrated day/network day/integrated/sample day/plan",
            with_read_options({choice("PROBLEM", "Whose rules apply", problem_,
                                      {{"crew", Problem::crew}, {"integrated", Problem::integrated}}),
                               path("NETWORK", "The network folder", network_),
                               path("DISRUPTION", "The disruption folder", disruption_),
                               path("PLAN", "The plan folder", plan_),
                               flag("--json", "Print one JSON object", json_),
                               flag("--with-plan", "As --json, with the plan and its actions added", with_plan_),
                               path("--start PLAN",
                                    "The plan in force, for --with-plan and --now, if it is not the schedule", start_),
                               {"--now TIME", "Also check that crews who are told then have their notice",
                                [this](const std::string& value) { now_ = value; }}},
                              read_options_)};
  }

  ExitStatus run() override {
    if (!start_.empty() && !with_plan_ && !now_) {
      throw UsageError("--start needs --with-plan or --now");
    }
    const std::optional<Time> now = parse_now(now_);
    const Network network = read_network(network_, read_options_);
    const Disruption disruption = read_disruption(disruption_, network, read_options_);
    if (problem_ == Problem::crew) {
      require_flyable_rotations(network_, disruption_, network, disruption, read_options_);
    }
    const Plan plan = read_plan(plan_, network, read_options_);
    Verdict verdict = check_plan(problem_, network, disruption, plan);
    const bool needs_start = (now || with_plan_) && plan.mismatches.empty();
    const Plan start = needs_start ? plan_in_force(network) : Plan{};
    if (now && needs_start) {
      std::ranges::move(check_notice(network, start, *now, plan), std::back_inserter(verdict.violations));
    }
    const std::string past = past_violation_list(verdict, verdict.past_violations.size());
    if (with_plan_ && plan.mismatches.empty()) {
      fmt::print("{}", plan_document(verdict_json(verdict), network, plan, list_actions(network, start, plan)));
    } else if (json_ || with_plan_) {
      fmt::print("{}", verdict_json(verdict));
    } else if (verdict.legal()) {
      fmt::print("{}\n{}The plan is legal{}.\n", plan_table(problem_, network, disruption, plan, verdict), past,
                 plan.now ? ", given what it has leave by " + format_time(*plan.now) : "");
    } else {
      fmt::print("{}\n{}The plan is not legal.\n", violation_list(verdict), past);
    }
    return verdict.legal() ? ExitStatus::done : ExitStatus::illegal_plan;
  }

 private:
  [[nodiscard]] Plan plan_in_force(const Network& network) const {
    Plan start = start_.empty() ? schedule_as_plan(network) : read_start(start_, network, read_options_);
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
  std::optional<std::string> now_;
  bool json_ = false;
  bool with_plan_ = false;
  ReadOptions read_options_;
};

}  // namespace

void add_check_commands(Commands& commands) {
  commands.push_back(std::make_unique<CheckCommand>());
}

}  // namespace irops::cli
