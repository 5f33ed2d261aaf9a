#include "learning/trees/dataset_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

#include "instances/limits.hpp"
#include "instances/tables/text.hpp"
#include "instances/tables/values.hpp"
#include "learning/trees/example_table.hpp"

namespace irops::learning {
namespace {

/// Training takes about 40 bytes a value, so this is 20 GB.
constexpr std::size_t kMaxValues = 500'000'000;
/// No sum of such weights overflows.
constexpr double kMaxRowWeight = 1e100;

std::size_t require_column(const ExampleTable& table, const std::string& name) {
  const std::optional<std::size_t> column = table.find(name);
  if (!column) {
    Nearest nearest(name);
    std::ranges::for_each(table.names(), [&](const std::string& other) { nearest.consider(other); });
    table.fail(fmt::format("no column is called {}", quote(name)),
               fmt::format("the nearest is {}", quote(nearest.best())));
  }
  return *column;
}

std::vector<std::size_t> require_columns(const ExampleTable& table, const std::vector<std::string>& names) {
  std::vector<std::size_t> columns;
  columns.reserve(names.size());
  for (const std::string& name : names) {
    columns.push_back(require_column(table, name));
  }
  return columns;
}

/// The positions of the columns that are read.
struct UsedColumns {
  std::vector<std::size_t> features;
  std::size_t target = 0;
  std::optional<std::size_t> weight;
};

std::optional<std::size_t> weight_column(const ExampleTable& table, const ColumnRoles& roles) {
  return roles.weight.empty() ? std::nullopt : std::optional(require_column(table, roles.weight));
}

std::size_t usual_target(const ExampleTable& table, const std::vector<std::size_t>& candidates) {
  for (const char* name : {"class", "label", "target", "y"}) {
    const std::optional<std::size_t> column = table.find(name);
    const bool coordinate = std::string_view(name) == "y" && table.find("x");
    if (column && !coordinate && std::ranges::binary_search(candidates, *column)) {
      return *column;
    }
  }
  if (candidates.empty()) {
    table.fail("no column is left for the class", "ignore fewer columns");
  }
  return candidates.back();
}

/// Whether a column has no name, or the one that pandas or R's readr gives a nameless column on reading it.
bool is_nameless(std::string_view name) {
  const std::string_view stem = name.substr(0, name.find_first_of("0123456789"));
  return name.empty() || (stem != name && (stem == "Unnamed: " || stem == "..."));
}

UsedColumns assign_columns(const ExampleTable& table, const ColumnRoles& roles) {
  UsedColumns used;
  used.weight = weight_column(table, roles);
  const std::vector<std::size_t> ignored = require_columns(table, roles.ignored);
  for (std::size_t column = 0; column < table.names().size(); ++column) {
    if (!is_nameless(table.names()[column]) && column != used.weight && std::ranges::count(ignored, column) == 0) {
      used.features.push_back(column);
    }
  }
  used.target = roles.target.empty() ? usual_target(table, used.features) : require_column(table, roles.target);
  std::erase(used.features, used.target);
  return used;
}

void append_values(ExampleTable& table, const std::vector<std::size_t>& columns, std::vector<double>& values) {
  for (const std::size_t column : columns) {
    values.push_back(table.number(column));
  }
}

void check_size(const ExampleTable& table, std::size_t rows, std::size_t features) {
  if (rows > kMaxRows || rows * features > kMaxValues) {
    table.fail(fmt::format("the table has more than the limit of {} rows or {} values", kMaxRows, kMaxValues),
               "use a sample of it");
  }
}

/// Finds the class of a row, and adds it to the names if it is new and that is allowed.
class ClassIndex {
 public:
  ClassIndex(std::vector<std::string>& names, bool may_grow) : names_(names), may_grow_(may_grow) {}

  Label find(const ExampleTable& table, std::size_t column) {
    const std::string_view cell = table.text(column);
    if (const auto known = by_spelling_.find(cell); known != by_spelling_.end()) {
      return known->second;
    }
    const std::string place = "column " + quote(table.names()[column]);
    if (table.is_missing(column)) {
      table.fail(fmt::format("the class in {} is missing", place),
                 "fill it in, remove the row, or name another column with --target");
    }
    const std::string name = class_name(cell);
    const auto label = static_cast<std::size_t>(std::ranges::find(names_, name) - names_.begin());
    if (label == names_.size()) {
      if (!may_grow_) {
        table.fail(fmt::format("{} in {} is not a class of the training data", quote(cell), place),
                   "correct it, or train with examples of it");
      }
      if (label == kMaxClasses) {
        table.fail(fmt::format("{} has more than {} classes, {} among them", place, kMaxClasses, quote(cell)),
                   "name the column that holds the class with --target");
      }
      names_.push_back(name);
    }
    return by_spelling_[std::string(cell)] = static_cast<Label>(label);
  }

 private:
  std::vector<std::string>& names_;
  bool may_grow_;
  std::map<std::string, Label, std::less<>> by_spelling_;
};

void read_rows(ExampleTable& table, const UsedColumns& used, bool new_classes, Dataset& data) {
  ClassIndex classes(data.class_names, new_classes);
  bool any_weight = false;
  while (table.next()) {
    check_size(table, data.rows() + 1, data.features());
    append_values(table, used.features, data.values);
    data.labels.push_back(classes.find(table, used.target));
    if (used.weight) {
      const double weight = data.weights.emplace_back(table.number(*used.weight));
      if (weight != 0 && !(weight >= 1 / kMaxRowWeight && weight <= kMaxRowWeight)) {
        table.fail(fmt::format("{} is not a weight", quote(table.text(*used.weight))),
                   fmt::format("give 0, or a number from {} to {}", 1 / kMaxRowWeight, kMaxRowWeight));
      }
    }
    any_weight = any_weight || data.weight(data.rows() - 1) > 0;
  }
  if (!any_weight) {
    table.fail(data.rows() == 0 ? "the table has no rows" : "every row has weight 0", "give it some examples");
  }
}

/// Makes the labels independent of the order of the rows.
void sort_classes(Dataset& data) {
  std::vector<std::string> sorted = data.class_names;
  std::ranges::sort(sorted, {}, [](const std::string& name) {
    return std::pair(parse_number(name, DecimalMark::point), std::string_view{name});
  });
  std::vector<Label> renumbered;
  renumbered.reserve(sorted.size());
  for (const std::string& name : data.class_names) {
    renumbered.push_back(static_cast<Label>(std::ranges::find(sorted, name) - sorted.begin()));
  }
  for (Label& label : data.labels) {
    label = renumbered[label];
  }
  data.class_names = std::move(sorted);
}

/// A slip in typing a class makes a new one.
void warn_of_odd_classes(const Dataset& data, const Source& source, const Diagnostics& diagnostics) {
  constexpr std::size_t kUsualRowsPerClass = 10;
  std::vector<std::size_t> sizes(data.classes());
  for (const Label label : data.labels) {
    ++sizes[label];
  }
  std::map<std::string, std::string> by_folded_name;
  for (std::size_t label = 0; label < data.classes(); ++label) {
    const std::string& name = data.class_names[label];
    const auto [twin, is_new] = by_folded_name.emplace(fold(name), name);
    if (!is_new && !parse_number(name, DecimalMark::point)) {
      diagnostics.warning({source.name, 0,
                           fmt::format("{} and {} count as two classes", quote(twin->second), quote(name)),
                           "spell them alike if they are one"});
    } else if (sizes[label] == 1 && data.rows() >= kUsualRowsPerClass * data.classes()) {
      diagnostics.warning(
          {source.name, 0, fmt::format("class {} has only one row", quote(name)), "check its spelling"});
    }
  }
}

/// Row numbers in a sorted table predict its classes perfectly, and nothing else.
void warn_of_row_numbers(const Dataset& data, const Source& source, const Diagnostics& diagnostics) {
  constexpr std::size_t kFewestCountedRows = 4;
  if (data.rows() < kFewestCountedRows) {
    return;
  }
  if (data.classes() == data.rows()) {
    diagnostics.warning({source.name, 0, "every row has a class of its own, as if that column numbered the rows",
                         "name the column that holds the class with --target"});
  }
  constexpr std::array<std::string_view, 7> kIndexNames{"X", "index", "level_0", "rownames", "row.names", "id", "Id"};
  for (std::size_t feature = 0; feature < data.features(); ++feature) {
    const std::string& name = data.feature_names[feature];
    bool counts = std::ranges::count(kIndexNames, name) > 0;
    for (std::size_t row = 1; counts && row < data.rows(); ++row) {
      counts = data.value(row, feature) == data.value(row - 1, feature) + 1;
    }
    if (counts) {
      diagnostics.warning({source.name, 0,
                           fmt::format("column {} numbers the rows, and is used as a feature", quote(name)),
                           "leave it out with --ignore"});
    }
  }
}

}  // namespace

std::string class_name(std::string_view cell) {
  // Only zeros after a decimal mark go, and not three of them, which could be thousands.
  const std::size_t mark = cell.find_first_of(".,");
  const bool whole = mark != std::string_view::npos && mark > 0 && cell.size() - mark != 4 &&
                     cell.find_first_not_of("-0123456789") == mark &&
                     cell.find_first_not_of('0', mark + 1) > cell.size();
  return std::string(whole ? cell.substr(0, mark) : unescape_formula(cell));
}

Dataset read_dataset(const Source& source, ColumnRoles& roles, const ReadOptions& options) {
  const Diagnostics diagnostics(options);
  ExampleTable table(source, diagnostics);
  const UsedColumns used = assign_columns(table, roles);
  roles.target = table.names()[used.target];
  for (std::size_t column = 0; column < table.names().size(); ++column) {
    const std::string& name = table.names()[column];
    if (is_nameless(name) && column != used.target && column != used.weight &&
        std::ranges::count(roles.ignored, name) == 0) {
      diagnostics.warning({source.name, 0, fmt::format("column {} has no name, and is left out", column + 1),
                           "name it if it is a feature"});
    }
  }
  Dataset data;
  for (const std::size_t column : used.features) {
    data.feature_names.push_back(table.names()[column]);
  }
  read_rows(table, used, true, data);
  sort_classes(data);
  warn_of_odd_classes(data, source, diagnostics);
  warn_of_row_numbers(data, source, diagnostics);
  return data;
}

Dataset read_examples_like(const Dataset& training, const Source& source, const ColumnRoles& roles,
                           const ReadOptions& options) {
  const Diagnostics diagnostics(options);
  ExampleTable table(source, diagnostics);
  const UsedColumns used{require_columns(table, training.feature_names), require_column(table, roles.target),
                         weight_column(table, roles)};
  Dataset data{training.feature_names, training.class_names, {}, {}, {}};
  read_rows(table, used, false, data);
  return data;
}

std::vector<std::vector<double>> read_rows_for(const Classifier& classifier, const Source& source,
                                               const ReadOptions& options) {
  const Diagnostics diagnostics(options);
  const std::vector<std::string>& names = classifier.feature_names;
  ExampleTable table(source, diagnostics, names.size() == 1 ? std::optional(names[0]) : std::nullopt);
  const std::vector<std::size_t> columns = require_columns(table, names);
  std::vector<std::vector<double>> rows;
  while (table.next()) {
    check_size(table, rows.size() + 1, columns.size());
    append_values(table, columns, rows.emplace_back());
  }
  return rows;
}

}  // namespace irops::learning
