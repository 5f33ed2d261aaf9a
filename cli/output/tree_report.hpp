#pragma once

#include <optional>
#include <string>

#include "learning/classifier.hpp"
#include "learning/metrics.hpp"

namespace irops::cli {

/// What `irops tree` found.
struct TreeReport {
  learning::Classifier classifier;
  learning::TrainingOptions options;  ///< As tuned, where they were.
  std::string target;
  learning::Metrics training;  ///< On the whole file.
  std::optional<learning::Metrics> validation;
  std::optional<learning::Metrics> test;
  bool stopped = false;  ///< By the time limit or by Ctrl-C.
  double training_seconds = 0;
  double seconds = 0;
};

[[nodiscard]] std::string tree_text(const TreeReport& report);
[[nodiscard]] std::string tree_json(const TreeReport& report);

}  // namespace irops::cli
