#include "learning/rules.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace irops::learning {
namespace {

void append_rules(const Classifier& classifier, const Tree& tree, std::size_t index, std::size_t indent,
                  std::string& text) {
  const Tree::Node& node = tree.nodes[index];
  if (node.is_leaf()) {
    const Label label = classifier.decide(tree.output(index));
    text +=
        fmt::format("predict {}  (probability {:.1f}%, {:.1f}% of rows)\n", printable(classifier.class_names[label]),
                    100 * tree.output(index)[label] / tree.weight(index), 100 * tree.weight(index) / tree.weight(0));
    return;
  }
  for (const bool left : {true, false}) {
    const std::size_t child = left ? node.left : node.right;
    text += fmt::format("{:{}}if {} {}:{}", "", indent, printable(classifier.feature_names[node.feature]),
                        branch_condition(node, left), tree.nodes[child].is_leaf() ? " " : "\n");
    append_rules(classifier, tree, child, indent + 2, text);
  }
}

std::string describe_model(const Classifier& classifier, const Tree& tree) {
  std::string text;
  append_rules(classifier, tree, 0, 0, text);
  return text;
}

std::string describe_model(const Classifier& /*classifier*/, const Forest& forest) {
  return fmt::format("A random forest of {} trees.\n", forest.trees.size());
}

std::string describe_model(const Classifier& /*classifier*/, const BoostedTrees& boosted) {
  return fmt::format("{} boosted trees.\n", boosted.trees.size());
}

std::string describe_model(const Classifier& classifier, const Logistic& logistic) {
  std::string text;
  const std::size_t features = logistic.means.size();
  for (std::size_t label = 0; label < logistic.intercepts.size(); ++label) {
    text += fmt::format("score of {} = {:.4g}\n", printable(classifier.class_names[label]), logistic.intercepts[label]);
    for (std::size_t feature = 0; feature < features; ++feature) {
      if (const double coefficient = logistic.coefficients[label * features + feature]; coefficient != 0) {
        const double mean = logistic.means[feature];
        text += fmt::format("  {} {:.4g} * ({} {} {:.6g})\n", coefficient < 0 ? '-' : '+', std::abs(coefficient),
                            printable(classifier.feature_names[feature]), mean < 0 ? '+' : '-', std::abs(mean));
      }
    }
  }
  return text;
}

}  // namespace

std::string describe(const Classifier& classifier) {
  return std::visit([&](const auto& model) { return describe_model(classifier, model); }, classifier.model);
}

std::string branch_condition(const Tree::Node& node, bool left) {
  const bool takes_missing = node.missing_left == left;
  if (std::isinf(node.threshold)) {
    return takes_missing ? "is missing" : "is known";
  }
  return fmt::format("{} {}{}", left ? "<=" : ">", node.threshold,
                     takes_missing && node.saw_missing ? " or missing" : "");
}

std::string printable(std::string_view name) {
  std::string text(name);
  std::ranges::replace_if(
      text, [](unsigned char letter) { return letter < ' ' || letter == '\x7f'; }, ' ');
  return text;
}

}  // namespace irops::learning
