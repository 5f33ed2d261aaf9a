#include "learning/model_file.hpp"

#include <algorithm>
#include <cmath>

#include "learning/trees/payload.hpp"

namespace irops::learning {
namespace {

void check_numbers(const std::vector<double>& numbers, std::size_t count) {
  require_sound(numbers.size() == count, "a list has the wrong length");
  require_sound(std::ranges::all_of(numbers, [](double number) { return std::isfinite(number); }),
                "a number is not finite");
}

void check_tree(const Tree& tree, std::size_t features) {
  require_sound(!tree.nodes.empty(), "a tree has no nodes");
  check_numbers(tree.outputs, tree.nodes.size() * tree.width);
  std::vector<int> depths(tree.nodes.size());
  for (std::size_t index = 0; index < tree.nodes.size(); ++index) {
    require_sound(index == 0 || depths[index] > 0, "a node has no parent");
    if (const Tree::Node& node = tree.nodes[index]; !node.is_leaf()) {
      require_sound(node.feature < features && !std::isnan(node.threshold), "a split has no meaning");
      require_sound(depths[index] < kMaxDepth, "a tree is too deep");
      for (const std::uint32_t child : {node.left, node.right}) {
        require_sound(child > index && child < depths.size() && depths[child] == 0, "its nodes do not form a tree");
        depths[child] = depths[index] + 1;
      }
    }
  }
}

void check_model(const Tree& tree, std::size_t features, std::size_t /*classes*/) {
  check_tree(tree, features);
  require_sound(std::ranges::min(tree.outputs) >= 0, "a weight is negative");
  for (std::size_t node = 0; node < tree.nodes.size(); ++node) {
    require_sound(tree.weight(node) > 0 && std::isfinite(tree.weight(node)), "a node has no weight");
  }
}

template <OneOf<Forest, BoostedTrees> Ensemble>
void check_model(const Ensemble& ensemble, std::size_t features, std::size_t classes) {
  require_sound(!ensemble.trees.empty() && ensemble.trees.size() % scored_classes(classes) == 0, "trees are missing");
  for (const Tree& tree : ensemble.trees) {
    check_tree(tree, features);
  }
}

void check_model(const Logistic& logistic, std::size_t features, std::size_t classes) {
  check_numbers(logistic.means, features);
  check_numbers(logistic.intercepts, classes);
  check_numbers(logistic.coefficients, classes * features);
}

void check_classifier(const Classifier& classifier) {
  const std::size_t features = classifier.feature_names.size();
  const std::size_t classes = classifier.class_names.size();
  require_sound(classes >= 1 && classes <= kMaxClasses, "it has no classes, or too many");
  check_numbers(classifier.class_weights, classes);
  require_sound(std::ranges::min(classifier.class_weights) > 0, "a class has no weight");
  check_numbers(classifier.importance, features);
  std::visit([&](const auto& model) { check_model(model, features, classes); }, classifier.model);
}

}  // namespace

void finish_reading(Classifier& classifier) {
  if (Tree* tree = std::get_if<Tree>(&classifier.model)) {
    tree->width = classifier.class_names.size();
  }
  check_classifier(classifier);
}

std::string encode_classifier(const Classifier& classifier) {
  return seal(kClassifierFormat, encode(classifier));
}

Classifier decode_classifier(std::string_view bytes, const std::filesystem::path& source) {
  return decode<Classifier>(unseal(kClassifierFormat, bytes, source).bytes, source);
}

Classifier load_classifier(const std::filesystem::path& file) {
  return decode_classifier(read_sealed(kClassifierFormat, file), file);
}

}  // namespace irops::learning
