#include <fmt/format.h>

#include <cmath>
#include <map>

#include "cli/commands/command.hpp"
#include "cli/output/output_file.hpp"
#include "cli/output/wording.hpp"
#include "cli/output/writes.hpp"
#include "cli/parameters/learn_parameters.hpp"
#include "cli/parameters/read_parameters.hpp"
#include "cli/parameters/trial_parameters.hpp"
#include "instances/system/cores.hpp"
#include "learning/prediction/flight_features.hpp"
#include "learning/prediction/follow_on_features.hpp"
#include "learning/rulesets/extraction.hpp"
#include "learning/rulesets/sentences.hpp"
#include "learning/trees/picture.hpp"
#include "report/text_table.hpp"
#include "studies/training/scenarios.hpp"

namespace irops::cli {
namespace {

/// GAIN divides by swap's excess over the reference. Below this share, a change of seed moves it by more than its size.
constexpr double kLeastRoomForGain = 0.01;

/// The mean over the trees, by information group: the thesis's Tables 4.3 and 4.7.
std::string importance_table(Problem problem, const std::vector<learning::AggregateTree>& trees) {
  const learning::FeatureNames& names =
      problem == Problem::crew ? learning::follow_on_feature_names() : learning::flight_feature_names();
  std::map<std::string_view, double> groups;
  double total = 0;
  for (const learning::AggregateTree& tree : trees) {
    for (std::size_t feature = 0; feature < tree.classifier.importance.size(); ++feature) {
      groups[names[feature].group] += tree.classifier.importance[feature];
      total += tree.classifier.importance[feature];
    }
  }
  TextRows rows{{"Information", "Importance"}};
  for (const auto& [group, importance] : groups) {
    rows.push_back({std::string(group), percent(importance / total)});
  }
  return text_table(std::move(rows));
}

class LearnRulesCommand : public Command {
 public:
  Usage usage() override {
    return {
        "rules learn", "Train the aggregate trees, and turn them into rules of thumb",
        "irops rules learn crew day/network day/history --work day/work --out day/crew.rules --scenarios 40",
        with_read_options(joined({{problem_parameter(problem_), path("NETWORK", "The network folder", network_),
                                   path("HISTORY", "A folder with a disruption folder for each past day", history_),
                                   required(path("--work DIR", "Keeps the solved scenarios, and shares them with learn",
                                                 options_.work)),
                                   required(path("--out FILE", "The ruleset to write", out_)),
                                   path("--draw DIR", "Gets each tree as SVG", pictures_)},
                                  database_parameters(options_),
                                  {number("--threads N", "To work with", options_.threads, 1, kMostThreads),
                                   seed_parameter("The same seed gives the same rules", options_.seed),
                                   flag("--quiet", "Print nothing", quiet_)}}),
                          read_options_)};
  }

  ExitStatus run() override {
    require_replaceable(out_, learning::kRulesetHeading);
    if (!pictures_.empty()) {
      require_writable_folder(pictures_);
    }
    const Network network = read_network(network_, read_options_);
    const Days history = read_days(problem_, history_, network, read_options_);
    if (!quiet_) {
      options_.on_progress = [this](const LearnProgress& progress) { log_.show(progress); };
    }
    options_ = blaming_usage([&] { return settled_for(problem_, network, history.names.size(), options_); });
    storing_tasks(options_.work, [&] { learn_rules(network, history); });
    return ExitStatus::done;
  }

 private:
  void learn_rules(const Network& network, const Days& history) const {
    const TaskRunner runner(options_);
    const std::vector<learning::SolvedDay> database =
        Scenarios(problem_, network, history.disruptions, options_).solve_all(runner);
    const auto [trees, ruleset] = learning::extract_rules(problem_, network, database, options_.seed, options_.threads);
    if (ruleset.rules.empty()) {
      throw InputError(history_, 0, "gives no rule, as no tree finds a pattern", "add worse days, or more --scenarios");
    }
    write_file(out_, learning::format_ruleset(ruleset));
    after_writing([this, &drawn = trees] { draw(drawn); });
    if (!quiet_) {
      fmt::print("\n{}\n{}\nThe rules are in {}\n", learning::format_ruleset(ruleset),
                 importance_table(problem_, trees), out_.string());
    }
  }

  void draw(const std::vector<learning::AggregateTree>& trees) const {
    if (pictures_.empty()) {
      return;
    }
    std::map<std::string, std::string> files;
    for (const auto& [name, classifier] : trees) {
      if (std::filesystem::exists(pictures_)) {
        require_replaceable(pictures_ / (name + ".svg"), "<svg");
      }
      files[name + ".svg"] = learning::draw_tree(classifier);
    }
    write_files(pictures_, files);
  }

  Problem problem_ = Problem::crew;
  std::filesystem::path network_;
  std::filesystem::path history_;
  std::filesystem::path out_;
  std::filesystem::path pictures_;
  LearnOptions options_{.threads = default_threads()};
  ReadOptions read_options_;
  LearnLog log_;
  bool quiet_ = false;
};

class GainCommand : public Command {
 public:
  Usage usage() override {
    return {"rules gain", "Measure what rules of thumb gain the swap heuristic, at several thresholds",
            "irops rules gain crew day/network day/crew --rules day/crew.rules --time-limit 1",
            trial_.parameters({number("--time-limit SECONDS", "For each run", limit_, 0, kLongestLimit),
                               text("--reference METHOD",
                                    "In GAIN: by default ml with a model, or else the default one", reference_)})};
  }

  ExitStatus run() override {
    trial_.read();
    const Guidance& guidance = trial_.options().guidance;
    if (!guidance.rules) {
      throw UsageError("--rules is required");
    }
    const std::string usual = guidance.model ? "ml" : method_names(trial_.problem()).front();
    std::vector<Entrant> entrants{trial_.entrant(reference_.empty() ? usual : reference_), trial_.entrant("swap")};
    for (const learning::Ruleset& version : learning::versions_of(*guidance.rules)) {
      Entrant& entrant = entrants.emplace_back(trial_.entrant("swap+rules"));
      entrant.options.guidance.rules = std::make_shared<const learning::Ruleset>(version);
      entrant.name = "swap with rules at " + learning::format_thresholds(version);
    }
    std::vector<double> means(entrants.size(), 0);
    for (const Run& run : trial_.run(entrants, trial_.limits({limit_}))) {
      means[run.entrant] += run.cost / static_cast<double>(trial_.days().names.size());
    }
    const double room = means[1] - means[0];
    const bool has_room = room > kLeastRoomForGain * std::abs(means[0]);
    TextRows rows{{"Method", "Mean cost", "GAIN"}};
    for (std::size_t each = 0; each < entrants.size(); ++each) {
      // Thesis (4.2).
      rows.push_back({entrants[each].name, grouped(means[each]),
                      each > 1 && has_room ? percent(1 - (means[each] - means[0]) / room) : ""});
    }
    fmt::print("{}", text_table(std::move(rows)));
    if (!has_room) {
      fmt::print(
          "\nNo GAIN is given, as swap is less than {} dearer than the reference; try another --reference or "
          "--time-limit.\n",
          percent(kLeastRoomForGain));
    }
    return ExitStatus::done;
  }

 private:
  Trial trial_;
  double limit_ = 5;
  std::string reference_;
};

}  // namespace

void add_rules_commands(Commands& commands) {
  commands.push_back(std::make_unique<LearnRulesCommand>());
  commands.push_back(std::make_unique<GainCommand>());
}

}  // namespace irops::cli
