#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <limits>

#include "cli/commands/command.hpp"
#include "cli/output/output_file.hpp"
#include "cli/output/tree_report.hpp"
#include "cli/output/writes.hpp"
#include "cli/parameters/read_parameters.hpp"
#include "cli/process/interrupt.hpp"
#include "instances/system/cores.hpp"
#include "instances/tables/archive.hpp"
#include "instances/tables/csv_reader.hpp"
#include "instances/tables/text.hpp"
#include "instances/tables/values.hpp"
#include "learning/model_file.hpp"
#include "learning/rules.hpp"
#include "learning/trees/dataset_reader.hpp"
#include "learning/trees/picture.hpp"
#include "learning/tuning.hpp"

namespace irops::cli {
namespace {

using learning::Dataset;
using learning::Goal;
using learning::Method;

/// The items of an option such as a,b,"c,d".
std::vector<std::string> list_items(const std::string& list) {
  Record cells;
  cells.start(list, ',');
  std::vector<std::string> items;
  for (std::size_t index = 0; index < cells.size(); ++index) {
    if (!cells[index].empty()) {
      items.emplace_back(cells[index]);
    }
  }
  return items;
}

learning::Label label_named(const Dataset& data, std::string_view name, std::string_view option) {
  const auto found = std::ranges::find(data.class_names, learning::class_name(name));
  if (found == data.class_names.end()) {
    throw UsageError(fmt::format("{} {} is not a class; the classes are {}", option, quote(name),
                                 learning::printable(fmt::to_string(fmt::join(data.class_names, ", ")))));
  }
  return static_cast<learning::Label>(found - data.class_names.begin());
}

/// Weights that give every class the same total.
std::vector<double> balanced_weights(const Dataset& data) {
  std::vector<double> weights(data.classes());
  for (std::size_t row = 0; row < data.rows(); ++row) {
    weights[data.labels[row]] += data.weight(row);
  }
  const double heaviest = std::ranges::max(weights);
  for (double& weight : weights) {
    weight = weight > 0 ? heaviest / weight : 1;
  }
  return weights;
}

std::vector<double> parse_class_weights(const Dataset& data, const std::string& list) {
  constexpr double kMostClassWeight = 1e9;
  if (list == "balanced") {
    return balanced_weights(data);
  }
  std::vector<double> weights(data.classes(), 1.0);
  for (const std::string_view item : list_items(list)) {
    const std::size_t sign = item.rfind('=');
    const auto weight = sign > item.size() ? std::nullopt : parse_number(item.substr(sign + 1), DecimalMark::point);
    if (!weight || *weight < 1 / kMostClassWeight || *weight > kMostClassWeight) {
      throw UsageError(fmt::format("--class-weights {} is not CLASS=WEIGHT with a weight from {:g} to {:g}",
                                   quote(item), 1 / kMostClassWeight, kMostClassWeight));
    }
    weights[label_named(data, trim(item.substr(0, sign)), "--class-weights")] = *weight;
  }
  return weights;
}

/// The reading options that matter to a table with no dates.
std::vector<Parameter> with_table_options(std::vector<Parameter> parameters, ReadOptions& options) {
  parameters = with_read_options(std::move(parameters), options);
  std::erase_if(parameters, [](const Parameter& parameter) {
    return parameter.spelling.starts_with("--date-order") || parameter.spelling.starts_with("--repeated-time");
  });
  return parameters;
}

class TreeCommand : public Command {
 public:
  TreeCommand() { options_.threads = default_threads(); }

  Usage usage() override {
    constexpr int kMostCount = 1'000'000;
    constexpr int kMostTrainingThreads = 1024;
    constexpr double kMostAmount = 1e12;
    constexpr double kLeastRate = 1e-6;
    return {
        "tree", "Train an optimal classification tree, or another classifier, on a table",
        "irops tree delays.csv --depth 3 --picture delays.svg",
        with_table_options(
            {path("FILE", "A CSV file with a header, or blank-separated numbers with the class first", file_),
             number("--depth N", "The most splits on the way to a leaf; required, but for logistic", depth_, 0,
                    learning::kMaxDepth),
             choice("--method NAME", "auto is exact to depth 4, and local beyond", options_.method,
                    {{"auto", Method::automatic},
                     {"exact", Method::exact},
                     {"local", Method::local},
                     {"greedy", Method::greedy},
                     {"forest", Method::forest},
                     {"boosted", Method::boosted},
                     {"logistic", Method::logistic}}),
             text("--target COLUMN", "The class; else the column called class, label, target or y, or the last",
                  roles_.target),
             text("--weight COLUMN", "The weight of each row", roles_.weight),
             text("--ignore COLUMNS", "Columns that are no features, between commas", ignored_),
             text("--class-weights LIST", "Such as late=3,cancelled=10, or the word balanced", class_weights_),
             number("--min-leaf ROWS", "The fewest rows in a leaf", min_leaf_rows_, 1, kMostCount),
             number("--split-cost WEIGHT", "The errors that a split must save", options_.split_cost, 0, kMostAmount),
             choice("--tune GOAL", "Choose depth and complexity on held-out rows", goal_,
                    {{"accuracy", Goal::accuracy}, {"precision", Goal::precision}}),
             text("--positive CLASS", "The class whose precision counts; of two, the second", positive_),
             number("--min-recall SHARE", "The least of that class to find", tuning_.min_recall, 0, 1),
             number("--validation SHARE", "The rows held out for --tune", validation_share_, 0.01, 0.99),
             number("--restarts N", "Starting trees of the local search; 0 goes by the size of the data",
                    options_.restarts, 0, kMostCount),
             number("--trees N", "Trees of a forest, or rounds of boosting", options_.trees, 1, kMostCount),
             number("--learning-rate RATE", "The step of boosting", options_.learning_rate, kLeastRate, 1),
             number("--ridge PENALTY", "On boosted leaves and logistic coefficients", options_.ridge, kLeastRate,
                    kMostAmount),
             path("--test FILE", "Also measure the model on this table", test_file_),
             path("--out MODEL", "Save the model, for irops classify", out_),
             path("--picture FILE.svg", "Draw the tree", picture_),
             number("--time-limit SECONDS", "For the whole command", time_limit_, 0, kMostAmount),
             number("--threads N", "Threads for a single tree", options_.threads, 1, kMostTrainingThreads),
             number("--seed N", "Seeds the samples and restarts", options_.seed, 0,
                    std::numeric_limits<std::uint64_t>::max()),
             flag("--json", "Print one JSON object", json_)},
            read_options_)};
  }

  ExitStatus run() override {
    const auto start = Clock::now();
    check_before_work();
    roles_.ignored = list_items(ignored_);
    const Dataset data = read_dataset(unpack_table(file_), roles_, read_options_);
    std::optional<Dataset> test;
    if (!test_file_.empty()) {
      test = read_examples_like(data, unpack_table(test_file_), roles_, read_options_);
    }
    options_.depth = depth_.value_or(options_.depth);
    options_.min_leaf_rows = static_cast<std::size_t>(min_leaf_rows_);
    options_.class_weights = parse_class_weights(data, class_weights_);
    // Finishing and scoring a model take about as long as reading its rows did.
    options_.deadline = learning::Deadline(kSearchShare * time_limit_ - 2 * seconds_since(start), &catch_interrupts());

    TreeReport report = train(data);
    report.training = evaluate(report.classifier, data);
    report.test = test ? std::optional(evaluate(report.classifier, *test)) : std::nullopt;
    Writes writes;
    if (!out_.empty()) {
      writes([&] { write_file(out_, encode_classifier(report.classifier)); });
    }
    if (!picture_.empty()) {
      writes([&] { write_file(picture_, draw_tree(report.classifier)); });
    }
    report.seconds = seconds_since(start);
    fmt::print("{}", json_ ? tree_json(report) : tree_text(report));
    return ExitStatus::done;
  }

 private:
  using Clock = std::chrono::steady_clock;
  /// Of the time limit. The rest is for the search to notice, and for the program to start and end.
  static constexpr double kSearchShare = 0.97;

  static double seconds_since(Clock::time_point start) {
    return std::chrono::duration<double>(Clock::now() - start).count();
  }

  void check_before_work() const {
    const Method method = options_.method;
    const bool single_tree = method != Method::forest && method != Method::boosted && method != Method::logistic;
    if (!depth_ && method != Method::logistic) {
      throw UsageError("--depth is required; 3 is a good start");
    }
    if (!single_tree && (!picture_.empty() || options_.split_cost > 0)) {
      throw UsageError("--picture and --split-cost are for a single tree; leave them out, or change --method");
    }
    if (!single_tree && method != Method::forest && min_leaf_rows_ > 1) {
      throw UsageError("--min-leaf is for a single tree or a forest; leave it out, or change --method");
    }
    if (!positive_.empty() && goal_ != Goal::precision) {
      throw UsageError("--positive has no effect without --tune precision");
    }
    if (!out_.empty() && out_.lexically_normal() == picture_.lexically_normal()) {
      throw UsageError("--out and --picture name the same file; give each its own");
    }
    if (!out_.empty()) {
      require_replaceable(out_, learning::kClassifierFormat.magic);
    }
    if (!picture_.empty()) {
      require_replaceable(picture_, "<svg");
    }
  }

  TreeReport train(const Dataset& data) {
    const auto start = Clock::now();
    TreeReport report;
    report.target = roles_.target;
    if (goal_) {
      learning::Tuned tuned = train_tuned(data);
      report.classifier = std::move(tuned.classifier);
      report.options = tuned.options;
      report.validation = tuned.validation;
    } else {
      report.classifier = fit(data, options_);
      report.options = options_;
    }
    report.stopped = options_.deadline.passed();
    report.training_seconds = seconds_since(start);
    return report;
  }

  learning::Tuned train_tuned(const Dataset& data) {
    tuning_.goal = *goal_;
    if (!positive_.empty()) {
      tuning_.positive = label_named(data, positive_, "--positive");
    } else if (goal_ == Goal::precision && data.classes() != 2) {
      throw UsageError(
          fmt::format("there are {} classes; name the one to be precise about with --positive", data.classes()));
    }
    const learning::HoldOut parts = hold_out(data, validation_share_, options_.seed);
    if (parts.validation.rows() == 0) {
      throw InputError(file_, 0, fmt::format("{} rows leave none for validation", data.rows()),
                       "add rows, raise --validation, or leave out --tune");
    }
    return tune(parts, options_, tuning_);
  }

  std::filesystem::path file_;
  std::filesystem::path test_file_;
  std::filesystem::path out_;
  std::filesystem::path picture_;
  learning::ColumnRoles roles_;
  std::string ignored_;
  std::string class_weights_;
  std::string positive_;
  learning::TrainingOptions options_;
  std::optional<int> depth_;
  int min_leaf_rows_ = 1;
  std::optional<Goal> goal_;
  learning::Tuning tuning_;
  double validation_share_ = 0.25;
  double time_limit_ = 60;
  bool json_ = false;
  ReadOptions read_options_;
};

/// A name as a CSV cell that a spreadsheet keeps as text.
std::string name_cell(std::string_view name) {
  const std::string text = parse_number(name, DecimalMark::point) ? std::string(name) : escape_formula(name);
  std::string cell = "\"";
  for (const char letter : learning::printable(text)) {
    cell.append(letter == '"' ? 2 : 1, letter);
  }
  return text.find_first_of(",;\"") == std::string::npos ? cell.substr(1) : cell + '"';
}

class ClassifyCommand : public Command {
 public:
  Usage usage() override {
    return {"classify", "Print a saved classifier's prediction for each row of a table, as CSV",
            "irops classify delays.model today.csv",
            with_table_options({path("MODEL", "A file from irops tree --out", model_),
                                path("FILE", "A table with the model's features, found by name", file_)},
                               read_options_)};
  }

  ExitStatus run() override {
    std::signal(SIGPIPE, SIG_DFL);  // A filter ends quietly when its reader, such as head, has had enough.
    const learning::Classifier classifier = learning::load_classifier(model_);
    const auto rows = read_rows_for(classifier, unpack_table(file_), read_options_);
    std::vector<std::string> cells;
    fmt::print("prediction");
    for (const std::string& name : classifier.class_names) {
      cells.push_back(name_cell(name));
      fmt::print(",{}", name_cell("probability_" + name));
    }
    fmt::print("\n");
    for (const std::vector<double>& row : rows) {
      const std::vector<double> probabilities = classifier.predict_proba(row);
      fmt::print("{},{:.6f}\n", cells[classifier.decide(probabilities)], fmt::join(probabilities, ","));
    }
    return ExitStatus::done;
  }

 private:
  std::filesystem::path model_;
  std::filesystem::path file_;
  ReadOptions read_options_;
};

}  // namespace

void add_tree_commands(Commands& commands) {
  commands.push_back(std::make_unique<TreeCommand>());
  commands.push_back(std::make_unique<ClassifyCommand>());
}

}  // namespace irops::cli
