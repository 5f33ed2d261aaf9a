#include "learning/trees/ensembles.hpp"

#include <fmt/format.h>
#include <xgboost/c_api.h>
#include <xgboost/version_config.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <memory>
#include <random>
#include <stdexcept>
#include <vector>

namespace irops::learning {
namespace {

void check_xgboost(int status) {
  if (status != 0) {
    throw std::runtime_error(fmt::format("XGBoost failed: {}", XGBGetLastError()));
  }
}

/// Describes values to XGBoost, as NumPy's array interface does. `shape` is such as "3" or "3, 2".
std::string array_interface(const std::vector<float>& values, const std::string& shape) {
  return fmt::format(R"({{"data": [{}, true], "shape": [{}], "typestr": "{}f4", "version": 3}})",
                     reinterpret_cast<std::uintptr_t>(values.data()), shape,
                     std::endian::native == std::endian::little ? '<' : '>');
}

std::vector<double> distinct_values(const Dataset& data, std::size_t feature) {
  std::vector<double> values;
  for (std::size_t row = 0; row < data.rows(); ++row) {
    if (!std::isnan(data.value(row, feature))) {
      values.push_back(data.value(row, feature));
    }
  }
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

/// The rows' weights with a mean of 1, which is the scale that XGBoost's penalties assume.
std::vector<float> relative_weights(const Dataset& data) {
  double total = 0;
  double count = 0;
  for (std::size_t row = 0; row < data.rows(); ++row) {
    total += data.weight(row);
    count += data.weight(row) > 0 ? 1 : 0;
  }
  std::vector<float> weights(data.rows());
  for (std::size_t row = 0; row < data.rows(); ++row) {
    weights[row] = static_cast<float>(data.weight(row) / total * count);
  }
  return weights;
}

/// An XGBoost model in training. It is shown ranks for values, as its `float` cannot tell all our values apart.
class Booster {
 public:
  Booster(const Dataset& data, const TrainingOptions& options) : data_(data) {
    std::vector<float> ranks(data.values.size(), std::numeric_limits<float>::quiet_NaN());
    for (std::size_t feature = 0; feature < data.features(); ++feature) {
      const std::vector<double>& values = values_by_rank_.emplace_back(distinct_values(data, feature));
      for (std::size_t row = 0; row < data.rows(); ++row) {
        if (const double value = data.value(row, feature); !std::isnan(value)) {
          ranks[row * data.features() + feature] =
              static_cast<float>(std::ranges::lower_bound(values, value) - values.begin());
        }
      }
    }
    DMatrixHandle matrix = nullptr;
    const std::string table = array_interface(ranks, fmt::format("{}, {}", data.rows(), data.features()));
    check_xgboost(XGDMatrixCreateFromDense(table.c_str(), R"({"missing": NaN, "nthread": 1})", &matrix));
    matrix_.reset(matrix);
    const std::vector<float> labels(data.labels.begin(), data.labels.end());
    check_xgboost(XGDMatrixSetInfoFromInterface(matrix, "label", by_row(labels).c_str()));
    check_xgboost(XGDMatrixSetInfoFromInterface(matrix, "weight", by_row(relative_weights(data)).c_str()));

    BoosterHandle booster = nullptr;
    check_xgboost(XGBoosterCreate(&matrix, 1, &booster));
    booster_.reset(booster);
    set("verbosity", 0);
    set("nthread", 1);
    set("tree_method", "hist");
    set("max_depth", options.depth);
    set("seed", options.seed % std::numeric_limits<std::int32_t>::max());
    set("seed_per_iteration", 1);  // Otherwise a model would depend on those that its thread trained before.
  }

  template <typename Value>
  void set(const char* name, const Value& value) {
    check_xgboost(XGBoosterSetParam(booster_.get(), name, fmt::to_string(value).c_str()));
  }

  void boost(int round) { check_xgboost(XGBoosterUpdateOneIter(booster_.get(), round, matrix_.get())); }

  /// Adds a tree whose leaves hold the weighted mean of minus the gradients, whatever the trees before it say.
  void add_tree(std::vector<float>& gradients, std::vector<float>& weights) {
#if XGBOOST_VER_MAJOR * 100 + XGBOOST_VER_MINOR >= 201
    int round = 0;
    check_xgboost(XGBoosterBoostedRounds(booster_.get(), &round));
    check_xgboost(XGBoosterTrainOneIter(booster_.get(), matrix_.get(), round, by_row(gradients).c_str(),
                                        by_row(weights).c_str()));
#else  // The call above does not exist yet, and this one is not yet deprecated.
    check_xgboost(XGBoosterBoostOneIter(booster_.get(), matrix_.get(), gradients.data(), weights.data(), data_.rows()));
#endif
  }

  [[nodiscard]] std::vector<Tree> convert(std::span<double> gains) const {
    bst_ulong size = 0;
    const char* text = nullptr;
    check_xgboost(XGBoosterSaveModelToBuffer(booster_.get(), R"({"format": "json"})", &size, &text));
    const auto model = nlohmann::json::parse(text, text + size);
    std::vector<Tree> trees;
    for (const auto& source : model.at("learner").at("gradient_booster").at("model").at("trees")) {
      convert_node(source, 0, trees.emplace_back(), gains);
    }
    verify(trees);
    return trees;
  }

 private:
  [[nodiscard]] static std::string by_row(const std::vector<float>& values) {
    return array_interface(values, std::to_string(values.size()));
  }

  /// XGBoost sends ranks below `limit` to the left.
  [[nodiscard]] double threshold_of(std::size_t feature, double limit) const {
    const std::vector<double>& values = values_by_rank_[feature];
    const double first_right = std::ceil(limit);
    if (first_right <= 0 || first_right >= static_cast<double>(values.size())) {
      return (first_right <= 0 ? -1 : 1) * std::numeric_limits<double>::infinity();
    }
    const auto rank = static_cast<std::size_t>(first_right);
    return threshold_between(values[rank - 1], values[rank]);
  }

  std::uint32_t convert_node(const nlohmann::json& source, std::size_t id, Tree& tree, std::span<double> gains) const {
    const auto field = [&](const char* name) -> const nlohmann::json& { return source.at(name).at(id); };
    const auto index = static_cast<std::uint32_t>(tree.nodes.size());
    const bool is_leaf = field("left_children").get<int>() < 0;
    const auto condition = field("split_conditions").get<float>();  // A leaf keeps its score here.
    tree.nodes.emplace_back();
    tree.outputs.push_back(is_leaf ? condition : 0);
    if (!is_leaf) {
      Tree::Node node;
      node.feature = field("split_indices").get<std::uint32_t>();
      node.threshold = threshold_of(node.feature, condition);
      node.missing_left = field("default_left").get<int>() != 0;
      node.left = convert_node(source, field("left_children").get<std::size_t>(), tree, gains);
      node.right = convert_node(source, field("right_children").get<std::size_t>(), tree, gains);
      gains[node.feature] += std::max(0.0, field("loss_changes").get<double>());
      tree.nodes[index] = node;
    }
    return index;
  }

  /// Compares our scores with XGBoost's on a sample of rows, in case another version means its model differently.
  void verify(const std::vector<Tree>& trees) const {
    constexpr std::size_t kSampleRows = 200;
    constexpr double kFloatError = 1e-3;
    constexpr const char* kRawScores =
        R"({"type": 1, "training": false, "iteration_begin": 0, "iteration_end": 0, "strict_shape": true})";
    const bst_ulong* shape = nullptr;
    bst_ulong dimensions = 0;
    const float* expected = nullptr;
    check_xgboost(
        XGBoosterPredictFromDMatrix(booster_.get(), matrix_.get(), kRawScores, &shape, &dimensions, &expected));
    const std::size_t width = shape[dimensions - 1];
    for (std::size_t row = 0; row < data_.rows(); row += 1 + data_.rows() / kSampleRows) {
      std::vector<double> scores(width);
      for (std::size_t index = 0; index < trees.size(); ++index) {
        scores[index % width] += trees[index].outputs[trees[index].leaf_of(data_.row(row))];
      }
      for (std::size_t slot = 0; slot < width; ++slot) {
        if (std::abs(scores[slot] - expected[row * width + slot]) > kFloatError * (1 + std::abs(scores[slot]))) {
          throw std::logic_error("the converted trees do not score as XGBoost's do");
        }
      }
    }
  }

  using Handle = std::unique_ptr<void, int (*)(void*)>;

  const Dataset& data_;
  std::vector<std::vector<double>> values_by_rank_;
  Handle matrix_{nullptr, XGDMatrixFree};
  Handle booster_{nullptr, XGBoosterFree};
};

}  // namespace

Forest fit_forest(const Dataset& data, const TrainingOptions& options, std::span<double> gains) {
  constexpr double kAnyWeight = 1e-3;  // Keeps out leaves that hold only rows outside the sample.
  Booster booster(data, options);
  booster.set("objective", "reg:squarederror");
  booster.set("base_score", 0);
  booster.set("eta", 1);
  booster.set("lambda", 0);
  booster.set("min_child_weight", static_cast<double>(options.min_leaf_rows - 1) + kAnyWeight);
  booster.set("colsample_bynode", 1 / std::sqrt(static_cast<double>(data.features())));

  const std::vector<float> weights = relative_weights(data);
  std::vector<std::size_t> weighted_rows;
  for (std::size_t row = 0; row < data.rows(); ++row) {
    if (weights[row] > 0) {
      weighted_rows.push_back(row);
    }
  }
  std::mt19937_64 random(options.seed);
  for (int round = 0; round == 0 || (round < options.trees && !options.deadline.passed()); ++round) {
    std::vector<float> sample(data.rows());
    for (std::size_t draw = 0; draw < weighted_rows.size(); ++draw) {
      const std::size_t row = weighted_rows[random() % weighted_rows.size()];
      sample[row] += weights[row];
    }
    std::vector<float> gradients(data.rows());
    for (std::size_t label = data.classes() - scored_classes(data.classes()); label < data.classes(); ++label) {
      for (std::size_t row = 0; row < data.rows(); ++row) {
        gradients[row] = data.labels[row] == label ? -sample[row] : 0;
      }
      booster.add_tree(gradients, sample);
    }
  }
  return {booster.convert(gains)};
}

BoostedTrees fit_boosted_trees(const Dataset& data, const TrainingOptions& options, std::span<double> gains) {
  Booster booster(data, options);
  if (data.classes() == 2) {
    booster.set("objective", "binary:logistic");
    booster.set("base_score", 0.5);  // A probability here, so the scores start from 0.
  } else {
    booster.set("objective", "multi:softprob");
    booster.set("num_class", data.classes());
    booster.set("base_score", 0);
  }
  booster.set("eta", options.learning_rate);
  booster.set("lambda", options.ridge);
  for (int round = 0; round == 0 || (round < options.trees && !options.deadline.passed()); ++round) {
    booster.boost(round);
  }
  return {booster.convert(gains)};
}

}  // namespace irops::learning
