#include <fmt/format.h>

#include <limits>

#include "branching/partitioning/partition.hpp"
#include "cli/commands/command.hpp"
#include "cli/output/json_output.hpp"
#include "cli/output/wording.hpp"
#include "cli/parameters/search_parameters.hpp"
#include "cli/process/interrupt.hpp"
#include "studies/partition_file.hpp"

namespace irops::cli {
namespace {

class PartitionCommand : public Command {
 public:
  Usage usage() override {
    std::vector<Parameter> parameters = {
        path("FILE", "An instance in one of OR-Library's layouts or in MPS, plain or packed", file_),
        flag("--cover", "A row may be covered more than once", cover_),
        choice("--method NAME", "With heuristics, or one tree alone", options_.heuristics,
               {{"auto", true}, {"exact", false}}),
        choice("--layout NAME", "For a file that reads both ways", layout_,
               {{"auto", PartitionLayout::unknown},
                {"columns", PartitionLayout::by_column},
                {"rows", PartitionLayout::by_row}}),
        number("--time-limit SECONDS", "For the whole command", time_limit_, 0, kLongestLimit),
        number("--work-limit UNITS", "Stop by work done, not by the clock, for a repeatable answer", work_limit_, 0,
               kLongestLimit),
        number("--gap FRACTION", "Stop once this close to the lower bound", options_.gap, 0, 1),
        number("--seed N", "Any but 0 shuffles the columns", options_.seed, 0,
               std::numeric_limits<std::uint64_t>::max()),
        number("--threads N", "Accepted for scripts; the tree is searched on one", threads_, 1, kMostThreads),
        flag("--json", "Print one JSON object", json_)};
    const std::vector<Parameter> search = search_.parameters();
    parameters.insert(parameters.end(), search.begin(), search.end());
    return {"partition", "Solve a set-partitioning or covering instance with the same tree and rules",
            "irops partition sppnw04.txt --branching strong --draw tree.svg", parameters};
  }

  ExitStatus run() override {
    const auto budget = work_limit_ ? branching::Budget::of_work(*work_limit_, &catch_interrupts())
                                    : branching::Budget::of_seconds(started_, time_limit_, &catch_interrupts());
    search_.prepare();
    const PartitionInstance instance = read_partition(file_, {cover_, layout_});
    PartitionSummary summary;
    options_.strategy = search_.strategy();
    options_.trace = search_.trace();
    options_.on_improvement = [&](double cost) { summary.improvements.emplace_back(elapsed(), cost); };
    options_.node_limit = search_.node_limit().value_or(options_.node_limit);
    options_.cutoff = search_.cutoff().value_or(options_.cutoff);
    summary.result = blaming_usage([&] { return solve_partition(instance, options_, budget); });
    summary.work = budget.work_done();
    summary.seconds = elapsed();
    const StatusWording status = status_of(summary.result, budget);
    summary.status = status.name;
    search_.finish();
    if (json_) {
      fmt::print("{}", partition_json(summary));
      return ExitStatus::done;
    }
    const PartitionResult& result = summary.result;
    fmt::print("{} after {} nodes and {:.2f} s.\n", status.sentence, grouped(result.nodes), summary.seconds);
    if (result.cost) {
      fmt::print("Cost: {}, with {} of {} columns\n", *result.cost, result.columns.size(),
                 grouped(instance.column_count()));
    }
    if (result.lower_bound && !result.proved) {
      fmt::print("Lower bound: {:.10g}\n", *result.lower_bound);
    }
    return ExitStatus::done;
  }

 private:
  [[nodiscard]] double elapsed() const {
    return std::chrono::duration<double>(branching::Budget::Clock::now() - started_).count();
  }

  [[nodiscard]] StatusWording status_of(const PartitionResult& result, const branching::Budget& budget) const {
    if (result.cut_off) {
      return status_wording(SolveStatus::cutoff);
    }
    if (result.proved) {
      return result.cost ? status_wording(SolveStatus::optimal) : StatusWording{"infeasible", "Proved infeasible"};
    }
    if (budget.exhausted()) {
      const SolveStatus limit = work_limit_ ? SolveStatus::work_limit : SolveStatus::time_limit;
      return status_wording(budget.interrupted() ? SolveStatus::interrupted : limit);
    }
    if (result.nodes >= options_.node_limit) {
      return status_wording(SolveStatus::node_limit);
    }
    return status_wording(result.cost && options_.gap > 0 ? SolveStatus::gap_reached : SolveStatus::finished);
  }

  branching::Budget::Clock::time_point started_ = branching::Budget::Clock::now();
  std::filesystem::path file_;
  double time_limit_ = 60;
  std::optional<double> work_limit_;
  bool cover_ = false;
  PartitionLayout layout_ = PartitionLayout::unknown;
  int threads_ = 1;
  bool json_ = false;
  PartitionOptions options_;
  SearchParameters search_{"reliability"};
};

}  // namespace

void add_partition_commands(Commands& commands) {
  commands.push_back(std::make_unique<PartitionCommand>());
}

}  // namespace irops::cli
