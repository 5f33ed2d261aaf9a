#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "instances/read_options.hpp"
#include "instances/tables/source.hpp"
#include "learning/classifier.hpp"

// The files of docs/trees.md. Every function here throws InputError.

namespace irops::learning {

/// What the columns are for, by name. All others are features.
struct ColumnRoles {
  std::string target;  ///< If empty: the column called class, label, target or y, or else the last.
  std::string weight;  ///< If empty, every row weighs 1.
  std::vector<std::string> ignored;
};

/// Classes are in the order of their numbers, or else of their names. Fills in `roles.target` if that was empty.
[[nodiscard]] Dataset read_dataset(const Source& source, ColumnRoles& roles, const ReadOptions& options = {});

/// More examples like those of `training`: its features are found by name, and its classes are the only ones allowed.
[[nodiscard]] Dataset read_examples_like(const Dataset& training, const Source& source, const ColumnRoles& roles,
                                         const ReadOptions& options = {});

/// The values of a classifier's features, row by row, from a table that need not have a class.
[[nodiscard]] std::vector<std::vector<double>> read_rows_for(const Classifier& classifier, const Source& source,
                                                             const ReadOptions& options = {});

/// The name under which a class is kept: 1.0 and 1 are one class.
[[nodiscard]] std::string class_name(std::string_view cell);

}  // namespace irops::learning
