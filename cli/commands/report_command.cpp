#include <fmt/format.h>

#include "cli/commands/command.hpp"
#include "cli/output/output_file.hpp"
#include "cli/parameters/plan_parameters.hpp"
#include "instances/files.hpp"
#include "report/report_with_reasons.hpp"

namespace irops::cli {
namespace {

class ReportCommand : public Command {
 public:
  Usage usage() override {
    return {"report", "Show a plan as one HTML file that works offline",
            "irops report integrated day/network day/integrated/sample day/plan --out day/report.html",
            input_.parameters({required(path("--out FILE", "The HTML file to write", out_))})};
  }

  ExitStatus run() override {
    require_replaceable(out_, kReportBeginning);
    input_.read();
    const bool legal = input_.verdict.legal();
    write_file(out_, html_report(input_.problem, input_.network, input_.disruption, input_.plan,
                                 read_summary(input_.plan_folder), input_.reasons,
                                 read_alternatives(input_.plan_folder, input_.network, input_.read_options)));
    fmt::print("{}The report is in {}\n", legal ? "" : "The plan is not legal. ",
               std::filesystem::absolute(out_).string());
    return legal ? ExitStatus::done : ExitStatus::illegal_plan;
  }

 private:
  PlanInput input_;
  std::filesystem::path out_;
};

}  // namespace

void add_report_commands(Commands& commands) {
  commands.push_back(std::make_unique<ReportCommand>());
}

}  // namespace irops::cli
