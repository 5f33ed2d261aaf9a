#include <fmt/format.h>

#include <cmath>
#include <map>

#include "cli/commands/command.hpp"
#include "cli/output/comparison_report.hpp"
#include "cli/output/output_file.hpp"
#include "cli/output/paired_tables.hpp"
#include "cli/output/writes.hpp"
#include "cli/parameters/learn_parameters.hpp"
#include "cli/parameters/search_parameters.hpp"
#include "cli/parameters/trial_parameters.hpp"
#include "instances/files.hpp"
#include "learning/prediction/database.hpp"
#include "recovery/methods/approach.hpp"
#include "recovery/methods/learned_rule.hpp"

namespace irops::cli {
namespace {

/// Those from `max_delay` on are whole numbers, and those from `hops` on need a new model.
enum class Swept { nothing, threshold, alpha, max_delay, connections, swap_candidates, hops, scenarios, separator };

constexpr int kMostSeeds = 1000;
constexpr std::string_view kOracleSuffix = "+oracle";

struct Sweep {
  std::string name;
  Swept setting;
  double least;
  double most;
};

const std::vector<Sweep>& sweeps() {
  constexpr double kMostWhole = 100'000;
  static const std::vector<Sweep> all{{"threshold", Swept::threshold, 0, 1},
                                      {"alpha", Swept::alpha, 0, kMostAlpha},
                                      {"max-delay", Swept::max_delay, 0, kMostWhole},
                                      {"target-connections", Swept::connections, 1, kMostWhole},
                                      {"swap-candidates", Swept::swap_candidates, 0, kMostSwapCandidates},
                                      {"hops", Swept::hops, 0, kMostHops},
                                      {"scenarios", Swept::scenarios, 4, kMostScenarios},
                                      {"separator", Swept::separator, 0, kLongestSeparator}};
  return all;
}

class CompareCommand : public Command {
 public:
  Usage usage() override {
    std::vector<std::string> names;
    for (const Sweep& sweep : sweeps()) {
      names.push_back(sweep.name);
    }
    return {"compare", "Run methods by limits by days, and tabulate and plot their costs",
            "irops compare crew day/network day/crew --model day/crew.model --limits 1,2 --out day/comparison",
            trial_.parameters(joined(
                {{required(path("--out DIR", "Gets tables.md, runs.csv and the plots", out_)),
                  words("--methods LIST", "Such as joint,joint+model,ml,mts-3; by default all that can run", methods_),
                  numbers("--limits LIST", "Seconds for each run", limits_, 0, kLongestLimit),
                  path("--oracle DIR", "A plan for each day, whose decisions a method such as joint+oracle is told",
                       oracle_),
                  words("--branching LIST", "Run each method with each of these branching rules", rules_),
                  path("--plugin FILE", "A shared library that adds rules", plugin_file_),
                  number("--seeds N", "Make each run with so many seeds, from --seed on", seeds_, 1, kMostSeeds),
                  choice_by_position("--sweep SETTING", "Run each method at several values of", names,
                                     [this](std::size_t position) { sweep_ = sweeps()[position]; }),
                  numbers("--values LIST", "Those values", values_, 0, kLongestLimit),
                  path("--history DIR", "To learn from, for a sweep of hops, scenarios or separator", history_),
                  path("--work DIR", "The work folder for that", learning_.work)},
                 database_parameters(learning_)}))};
  }

  ExitStatus run() override {
    require_whole_sweep();
    trial_.read();
    if ((sweep_learns() || sweep_.setting == Swept::threshold || sweep_.setting == Swept::alpha) &&
        !trial_.options().guidance.model) {
      throw UsageError(fmt::format("--sweep {} changes how a model is made or used; give --model too", sweep_.name));
    }
    std::vector<Entrant> entrants;
    for (const std::string& name : methods_.empty() ? default_methods() : methods_) {
      entrants.push_back(name.ends_with(kOracleSuffix) ? with_oracle(name) : trial_.entrant(name));
    }
    if (!oracle_.empty() &&
        std::ranges::all_of(entrants, [](const Entrant& each) { return each.predictions.empty(); })) {
      throw UsageError(fmt::format("--oracle is for a method such as {}{}; add one to --methods",
                                   method_names(trial_.problem()).front(), kOracleSuffix));
    }
    entrants = with_each_rule(entrants);
    require_writable_folder(out_);
    for (const auto& [file, beginning] : std::map<std::string, std::string_view>{{"tables.md", kComparisonHeading},
                                                                                 {"runs.csv", kRunsHeading},
                                                                                 {"cost.svg", "<svg"},
                                                                                 {"precision.svg", "<svg"}}) {
      if (std::filesystem::exists(out_)) {
        require_replaceable(out_ / file, beginning);
      }
    }
    storing_tasks(learning_.work, [&] { compare(entrants); });
    return ExitStatus::done;
  }

 private:
  void compare(const std::vector<Entrant>& entrants) {
    ComparisonReport report{trial_.days().names, values_.empty() ? entrants : swept(entrants), trial_.limits(limits_)};
    report.limits.seeds = seeds_;
    report.runs = trial_.run(report.entrants, report.limits);
    const std::string tables = report.tables() + (rules_.empty() && seeds_ == 1 ? "" : paired_tables(report));
    std::map<std::string, std::string> files{
        {"runs.csv", report.csv()}, {"tables.md", tables}, {"cost.svg", report.cost_chart().svg()}};
    if (const LearnedModel& model = trial_.options().guidance.model;
        model && model->for_crews && !model->is_general()) {
      files["precision.svg"] = precision_chart(*model).svg();
    }
    write_files(out_, files);
    fmt::print("{}\nThese tables, every run and the plots are in {}\n", tables, out_.string());
  }

  [[nodiscard]] Entrant with_oracle(const std::string& name) const {
    Entrant entrant = trial_.entrant(name.substr(0, name.size() - kOracleSuffix.size()));
    if (oracle_.empty() || !method_named(trial_.problem(), entrant.options.method).predicts) {
      throw UsageError(fmt::format("--methods {} needs --oracle, and a method that takes predictions", name));
    }
    entrant.name = name;
    const Days& days = trial_.days();
    for (std::size_t day = 0; day < days.names.size(); ++day) {
      const std::filesystem::path folder = oracle_ / days.names[day];
      const Plan plan = read_plan(folder, trial_.network(), trial_.read_options());
      if (!plan.mismatches.empty()) {
        throw InputError(folder, 0, plan.mismatches.front(), "give a plan of this network");
      }
      entrant.predictions.push_back(learning::decisions_of(trial_.network(), days.disruptions[day], plan));
    }
    return entrant;
  }

  [[nodiscard]] std::vector<Entrant> with_each_rule(const std::vector<Entrant>& entrants) {
    if (!plugin_file_.empty()) {
      if (rules_.empty()) {
        throw UsageError("--plugin adds rules for --branching; name them there");
      }
      blaming_usage([&] { load_plugin(plugin_file_, plugins_); });
    }
    std::vector<Entrant> all;
    for (const Entrant& entrant : entrants) {
      for (const std::string& rule : rules_) {
        Entrant& own = all.emplace_back(entrant);
        own.name += " " + rule;
        own.options.strategy = {.rule = rule, .plugins = &plugins_};
        blaming_usage([&] {
          require_suitable_guidance(method_named(trial_.problem(), own.options.method), own.options);
          if (!wants_learned_rule(own.options.strategy)) {
            own.options.strategy.check();
          }
        });
      }
    }
    return rules_.empty() ? entrants : all;
  }

  [[nodiscard]] bool sweep_learns() const { return sweep_.setting >= Swept::hops; }

  void require_whole_sweep() const {
    if ((sweep_.setting == Swept::nothing) != values_.empty()) {
      throw UsageError("--sweep and --values go together; give both, as in --sweep alpha --values 1,2");
    }
    if (sweep_learns() == history_.empty() || sweep_learns() == learning_.work.empty()) {
      throw UsageError("--history and --work are for a sweep of hops, scenarios or separator, which needs both");
    }
    for (const double value : values_) {
      const bool whole = sweep_.setting >= Swept::max_delay;
      if (value < sweep_.least || value > sweep_.most || (whole && value != std::round(value))) {
        throw UsageError(fmt::format("--values {} is not a {}number from {} to {}", value, whole ? "whole " : "",
                                     sweep_.least, sweep_.most));
      }
    }
  }

  [[nodiscard]] std::vector<std::string> default_methods() const {
    const Guidance& guidance = trial_.options().guidance;
    std::vector<std::string> names = method_names(trial_.problem());
    if (!rules_.empty()) {
      return {names.front() + (guidance.model ? "+model" : "")};
    }
    std::erase_if(names, [&](const std::string& name) {
      const Method method = method_named(trial_.problem(), name);
      return method.one_tree || (method.needs != Needs::nothing && (!guidance.model || guidance.model->is_general()));
    });
    if (guidance.model) {
      names.insert(names.begin() + 1, names.front() + "+model");
    }
    if (guidance.rules) {
      names.emplace_back("swap+rules");
    }
    return names;
  }

  /// With the swept setting at `value`. It is calibrated for the limits of the comparison.
  [[nodiscard]] LearnedModel learn_again(int value) const {
    LearnOptions options = learning_;
    options.hops = sweep_.setting == Swept::hops ? value : options.hops;
    options.scenarios = sweep_.setting == Swept::scenarios ? value : options.scenarios;
    options.separator = sweep_.setting == Swept::separator ? Minutes{value} : options.separator;
    for (const double limit : limits_) {
      options.time_limits.push_back(trial_.limits({}).of_work ? limit / kWorkPerSecond : limit);
    }
    options.threads = trial_.options().threads;
    options.seed = trial_.options().seed;
    trial_.show_progress(fmt::format("Learning with {} {}", sweep_.name, value));
    const Days history = read_days(trial_.problem(), history_, trial_.network(), trial_.read_options());
    return blaming_usage([&] { return learn(trial_.problem(), trial_.network(), history.disruptions, options); });
  }

  [[nodiscard]] std::vector<Entrant> swept(const std::vector<Entrant>& entrants) const {
    std::vector<Entrant> all;
    for (const double value : values_) {
      const int whole = static_cast<int>(value);
      const LearnedModel model = sweep_learns() ? learn_again(whole) : nullptr;
      for (Entrant entrant : entrants) {
        Guidance& guidance = entrant.options.guidance;
        if (sweep_.setting == Swept::max_delay) {
          entrant.max_delay = std::min(Minutes{whole}, trial_.network().rules.max_delay_minutes);
        } else if (sweep_.setting == Swept::connections) {
          entrant.options.target_connections = whole;
        } else if (sweep_.setting == Swept::swap_candidates) {
          guidance.swap_candidates = whole;
        } else if (guidance.model && sweep_learns()) {
          guidance.model = model;
        } else if (guidance.model) {
          (sweep_.setting == Swept::threshold ? guidance.threshold : guidance.alpha) = value;
        }
        entrant.name += fmt::format(" {}={}", sweep_.name, value);
        all.push_back(std::move(entrant));
      }
    }
    return all;
  }

  Trial trial_;
  std::filesystem::path out_;
  std::filesystem::path history_;
  std::filesystem::path oracle_;
  std::vector<std::string> methods_;
  std::vector<std::string> rules_;
  std::filesystem::path plugin_file_;
  branching::Plugins plugins_ = branching::built_in_plugins();
  int seeds_ = 1;
  std::vector<double> limits_{2, 5, 15};
  Sweep sweep_{};
  std::vector<double> values_;
  LearnOptions learning_;
};

}  // namespace

void add_compare_commands(Commands& commands) {
  commands.push_back(std::make_unique<CompareCommand>());
}

}  // namespace irops::cli
