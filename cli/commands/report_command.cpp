#include <fmt/format.h>

#include "cli/commands/command.hpp"
#include "cli/output/output_file.hpp"
#include "cli/parameters/read_parameters.hpp"
#include "cli/parameters/replanning_parameters.hpp"
#include "instances/files.hpp"
#include "report/report.hpp"

namespace irops::cli {
namespace {

class ReportCommand : public Command {
 public:
  Usage usage() override {
    return {
        "report", "Show a plan as one HTML file that works offline",
        "irops report integrated day/network day/integrated/sample day/plan --out day/report.html",
        with_read_options(
            {choice("PROBLEM", "Whose rules apply", problem_,
                    {{"crew", Problem::crew}, {"integrated", Problem::integrated}}),
             path("NETWORK", "The network folder", network_), path("DISRUPTION", "The disruption folder", disruption_),
             path("PLAN", "The plan folder", plan_), required(path("--out FILE", "The HTML file to write", out_))},
            read_options_)};
  }

  ExitStatus run() override {
    require_replaceable(out_, kReportBeginning);
    const Network network = read_network(network_, read_options_);
    const Disruption disruption = read_disruption(disruption_, network, read_options_);
    if (problem_ == Problem::crew) {
      require_flyable_rotations(network_, disruption_, network, disruption, read_options_);
    }
    const Plan plan = read_matching_plan(plan_, network, read_options_);
    const Verdict verdict = check_plan(problem_, network, disruption, plan);
    write_file(out_, html_report(problem_, network, disruption, plan, read_summary(plan_)));
    fmt::print("{}The report is in {}\n", verdict.legal() ? "" : "The plan is not legal. ",
               std::filesystem::absolute(out_).string());
    return verdict.legal() ? ExitStatus::done : ExitStatus::illegal_plan;
  }

 private:
  Problem problem_ = Problem::crew;
  std::filesystem::path network_;
  std::filesystem::path disruption_;
  std::filesystem::path plan_;
  std::filesystem::path out_;
  ReadOptions read_options_;
};

}  // namespace

void add_report_commands(Commands& commands) {
  commands.push_back(std::make_unique<ReportCommand>());
}

}  // namespace irops::cli
