#include <fmt/format.h>

#include "cli/commands/command.hpp"
#include "cli/output/output_file.hpp"
#include "cli/output/plan_table.hpp"
#include "cli/output/wording.hpp"
#include "cli/output/writes.hpp"
#include "cli/parameters/read_parameters.hpp"
#include "instances/checker.hpp"
#include "instances/files.hpp"
#include "instances/roadef/roadef.hpp"

namespace irops::cli {
namespace {

class ImportRoadefCommand : public Command {
 public:
  Usage usage() override {
    return {"import roadef", "Build a network and a disruption from an instance of the ROADEF 2009 challenge",
            "irops import roadef A01 --out day",
            with_read_options({path("INSTANCE", "The instance's folder", instance_),
                               required(path("--out DAY", "Gets network and disruption", out_))},
                              read_options_)};
  }

  ExitStatus run() override {
    require_writable(out_ / "network", FolderKind::network);
    require_writable(out_ / "disruption", FolderKind::disruption);
    const roadef::Instance day = roadef::import_instance(instance_, read_options_);
    write_network(out_ / "network", day.network);
    after_writing([&] { write_disruption(out_ / "disruption", day.network, day.disruption); });
    const auto size = [](const auto& table) { return grouped(static_cast<double>(table.size())); };
    fmt::print("{} flights, {} airports, {} aircraft and {} itineraries are in {}\nThe disruption is in {}\n",
               size(day.network.flights), size(day.network.airports), size(day.network.aircraft),
               size(day.network.itineraries), (out_ / "network").string(), (out_ / "disruption").string());
    return ExitStatus::done;
  }

 private:
  std::filesystem::path instance_;
  std::filesystem::path out_;
  ReadOptions read_options_;
};

class ExportRoadefCommand : public Command {
 public:
  Usage usage() override {
    return {"export roadef", "Write a plan as the solution files of the ROADEF 2009 challenge",
            "irops export roadef day/network day/disruption day/plan --out solution",
            with_read_options(
                {path("NETWORK", "A network that import roadef made", network_),
                 path("DISRUPTION", "The disruption folder", disruption_), path("PLAN", "The plan folder", plan_),
                 required(path("--out SOLUTION", "Gets sol_rotations.csv and sol_itineraries.csv", out_))},
                read_options_)};
  }

  ExitStatus run() override {
    const Network network = read_network(network_, read_options_);
    const Disruption disruption = read_disruption(disruption_, network, read_options_);
    const Plan plan = read_plan(plan_, network, read_options_);
    const Verdict verdict = check_plan(Problem::integrated, network, disruption, plan);
    if (!verdict.legal()) {
      fmt::print("{}\nThe plan is not legal, and was not written.\n", violation_list(verdict));
      return ExitStatus::illegal_plan;
    }
    if (!verdict.past_violations.empty()) {
      read_options_.on_warning("the challenge excuses no fixed flight, and will reject this solution: " +
                               verdict.past_violations.front().message);
    }
    const roadef::Solution solution = blaming_usage([&] { return roadef::solution_of(network, plan); });
    write_files(out_, {{"sol_rotations.csv", solution.rotations}, {"sol_itineraries.csv", solution.itineraries}});
    fmt::print("The solution costs {:.2f}, and is in {}\n", verdict.cost, out_.string());
    return ExitStatus::done;
  }

 private:
  std::filesystem::path network_;
  std::filesystem::path disruption_;
  std::filesystem::path plan_;
  std::filesystem::path out_;
  ReadOptions read_options_;
};

}  // namespace

void add_roadef_commands(Commands& commands) {
  commands.push_back(std::make_unique<ImportRoadefCommand>());
  commands.push_back(std::make_unique<ExportRoadefCommand>());
}

}  // namespace irops::cli
