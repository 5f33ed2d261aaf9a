#include <fmt/format.h>

#include "cli/commands/command.hpp"
#include "cli/output/output_file.hpp"
#include "cli/output/plan_table.hpp"
#include "cli/output/wording.hpp"
#include "cli/parameters/read_parameters.hpp"
#include "instances/files.hpp"
#include "studies/export/export.hpp"
#include "studies/export/exported_day.hpp"

namespace irops::cli {
namespace {

constexpr int kMostExportMinutes = 100'000;
constexpr int kMostExportCount = 100'000;
constexpr double kMostExportNonzeros = 2e9;
constexpr std::string_view kMpsTitle = "Written by irops";

/// What writing a model and reading its solution share: both have to build the same model.
class ModelCommand : public Command {
 public:
  ExitStatus run() final {
    check_output();
    const bool crew = problem_ == Problem::crew;
    if (crew ? step_ || options_.pooled : options_.max_changes || options_.target_connections) {
      throw UsageError(crew ? "--step and --pooled are for the integrated problem"
                            : "--max-changes and --target-connections are for the crew problem");
    }
    options_.step = step_ ? Minutes{*step_} : options_.step;
    if (max_delay_) {
      options_.max_delay = Minutes{*max_delay_};
    }
    const Network network = read_network(network_folder_, read_options_);
    const Disruption disruption = read_disruption(disruption_folder_, network, read_options_);
    if (crew) {
      require_flyable_rotations(network_folder_, disruption_folder_, network, disruption, read_options_);
    }
    const ExportedDay exported = exported_day(problem_, network, disruption);
    if (!exported.left_out.empty()) {
      read_options_.on_warning(exported.left_out);
    }
    const Day day(problem_, exported.network, exported.disruption);
    left_out_ = exported.left_out;
    try {
      return use(Day(problem_, network, disruption), *export_model(problem_, day, options_));
    } catch (const NotExportable& error) {
      throw UsageError(error.what());
    } catch (const ExportTooLarge& error) {
      throw UsageError(fmt::format(
          "{}; narrow it with {}, or raise --max-nonzeros", error.what(),
          crew ? "--max-changes, --max-delay and --target-connections" : "--step, --max-delay and --pooled"));
    }
  }

 protected:
  virtual void check_output() const = 0;
  [[nodiscard]] virtual ExitStatus use(const Day& day, const ExportedModel& model) const = 0;

  [[nodiscard]] std::vector<Parameter> parameters(const std::vector<Parameter>& own) {
    std::vector<Parameter> all = {
        choice("PROBLEM", "Whose model", problem_, {{"crew", Problem::crew}, {"integrated", Problem::integrated}}),
        path("NETWORK", "The network folder", network_folder_),
        path("DISRUPTION", "The disruption folder", disruption_folder_)};
    all.insert(all.end(), own.begin(), own.end());
    all.insert(
        all.end(),
        {number("--max-delay MINUTES", "The longest that a flight waits by choice", max_delay_, 0, kMostExportMinutes),
         number("--max-changes N", "Crew: unplanned first flights and aircraft changes in a duty", options_.max_changes,
                0, kMostExportCount),
         number("--target-connections N", "Crew: adapt connection times to give each flight about N",
                options_.target_connections, 1, kMostExportCount),
         number("--step MINUTES", "Integrated: between a flight's copies (default 15)", step_, 1, kMostExportMinutes),
         flag("--pooled", "Integrated: leave out maintenance and outages, for fewer groups", options_.pooled),
         number("--max-nonzeros N", "Refuse a larger model", options_.max_nonzeros, 1, kMostExportNonzeros)});
    return with_read_options(std::move(all), read_options_);
  }

  Problem problem_ = Problem::crew;
  std::filesystem::path out_;
  std::string left_out_;

 private:
  std::filesystem::path network_folder_;
  std::filesystem::path disruption_folder_;
  ReadOptions read_options_;
  ExportOptions options_;
  std::optional<int> max_delay_;
  std::optional<int> step_;
};

class ExportCommand : public ModelCommand {
 public:
  Usage usage() override {
    return {"export", "Write the thesis's formulation as MPS, for another solver",
            "irops export crew day/network day/crew/sample --max-changes 1 --max-delay 30 --out day.mps",
            parameters({required(path("--out FILE", "The MPS file to write", out_))})};
  }

 private:
  void check_output() const override { require_replaceable(out_, fmt::format("* {}", kMpsTitle)); }

  [[nodiscard]] ExitStatus use(const Day& /*day*/, const ExportedModel& model) const override {
    std::vector<std::string> notes = {
        fmt::format("{} {}. Its objective is {}, in dollars.", kMpsTitle, version(),
                    problem_ == Problem::crew ? "the crew problem's cost" : "schedule_objective")};
    notes.insert(notes.end(), model.limits().begin(), model.limits().end());
    if (!left_out_.empty()) {
      notes.push_back("Warning: " + left_out_ + ".");
    }
    DraftFile file(out_);
    model.program().write_mps(file.stream(), notes);
    file.commit();
    fmt::print("{} variables and {} constraints are in {}\n", grouped(model.program().variable_count()),
               grouped(model.program().constraint_count()), out_.string());
    for (const std::string& limit : model.limits()) {
      fmt::print("Limited: {}\n", limit);
    }
    return ExitStatus::done;
  }
};

class ImportSolutionCommand : public ModelCommand {
 public:
  Usage usage() override {
    return {"import solution", "Turn another solver's solution of an export into a checked plan",
            "irops import solution crew day/network day/crew/sample day.sol --max-changes 1 --max-delay 30 --out plan",
            parameters({path("FILE", "A solution file of CBC, HiGHS, SCIP, Gurobi or CPLEX", solution_),
                        required(path("--out PLAN", "The plan folder to write", out_))})};
  }

 private:
  void check_output() const override { require_writable(out_, FolderKind::plan); }

  [[nodiscard]] ExitStatus use(const Day& day, const ExportedModel& model) const override {
    const Plan plan = model.read_solution(solution_);
    const Verdict verdict = check_plan(problem_, day.network(), day.disruption(), plan);
    if (!verdict.legal()) {
      fmt::print("{}\nThe solution's plan is not legal, and was not written.\n", violation_list(verdict));
      return ExitStatus::illegal_plan;
    }
    write_plan(out_, day.network(), plan, summary_json(problem_, {}, {.method = "imported", .verdict = verdict}, 0, 0));
    fmt::print("{}\nThe plan is legal, and is in {}\n",
               plan_table(problem_, day.network(), day.disruption(), plan, verdict), out_.string());
    return ExitStatus::done;
  }

  std::filesystem::path solution_;
};

}  // namespace

void add_export_commands(Commands& commands) {
  commands.push_back(std::make_unique<ExportCommand>());
  commands.push_back(std::make_unique<ImportSolutionCommand>());
}

}  // namespace irops::cli
