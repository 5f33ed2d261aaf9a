#include <pybind11/numpy.h>

#include "learning/model_file.hpp"
#include "learning/rules.hpp"
#include "python/bindings.hpp"

namespace irops::python {
namespace {

using Numbers = py::array_t<double, py::array::c_style | py::array::forcecast>;
using learning::Classifier;
using learning::TrainingOptions;

Classifier fit_tree(const Numbers& values, std::vector<learning::Label> labels, std::vector<double> weights,
                    std::vector<std::string> feature_names, std::vector<std::string> class_names,
                    TrainingOptions options, std::optional<double> time_limit) {
  constexpr double kNoLimit = 1e9;
  const learning::Dataset data{std::move(feature_names),
                               std::move(class_names),
                               {values.data(), values.data() + values.size()},
                               std::move(labels),
                               std::move(weights)};
  std::atomic<bool> interrupt = false;
  options.deadline = learning::Deadline(time_limit.value_or(kNoLimit), &interrupt);
  Classifier classifier;
  run_interruptibly(
      interrupt, [&] { classifier = learning::fit(data, options); }, [] {});
  return classifier;
}

/// Appends the subtree at `node`, in which a split that has a side lighter than `least` becomes a leaf.
std::uint32_t copy_heavy_splits(const learning::Tree& tree, std::uint32_t node, double least, learning::Tree& copy) {
  const auto position = static_cast<std::uint32_t>(copy.nodes.size());
  learning::Tree::Node own = tree.nodes[node];
  copy.nodes.emplace_back();
  copy.outputs.insert(copy.outputs.end(), tree.output(node).begin(), tree.output(node).end());
  if (!own.is_leaf() && std::min(tree.weight(own.left), tree.weight(own.right)) >= least) {
    own.left = copy_heavy_splits(tree, own.left, least, copy);
    own.right = copy_heavy_splits(tree, own.right, least, copy);
    copy.nodes[position] = own;
  }
  return position;
}

void remove_light_leaves(Classifier& classifier, double fraction) {
  auto& tree = std::get<learning::Tree>(classifier.model);
  learning::Tree copy{.width = tree.width};
  copy_heavy_splits(tree, 0, fraction * tree.weight(0), copy);
  if (copy.nodes.size() < tree.nodes.size()) {
    tree = std::move(copy);
    classifier.optimal = false;
    classifier.set_importance(learning::gini_gains(tree, classifier.feature_names.size()));
  }
}

std::vector<double> probabilities(const Classifier& classifier, const Numbers& values) {
  const std::size_t width = classifier.feature_names.size();
  const std::span<const double> all(values.data(), values.size());
  const py::gil_scoped_release release;
  std::vector<double> result;
  for (std::size_t first = 0; first + width <= all.size(); first += width) {
    const std::vector<double> own = classifier.predict_proba(all.subspan(first, width));
    result.insert(result.end(), own.begin(), own.end());
  }
  return result;
}

std::vector<std::size_t> leaves_of(const Classifier& classifier, const Numbers& values) {
  const std::size_t width = classifier.feature_names.size();
  const std::span<const double> all(values.data(), values.size());
  std::vector<std::size_t> leaves;
  for (std::size_t first = 0; first + width <= all.size(); first += width) {
    leaves.push_back(std::get<learning::Tree>(classifier.model).leaf_of(all.subspan(first, width)));
  }
  return leaves;
}

int depth_of(const Classifier& classifier) {
  const auto& nodes = std::get<learning::Tree>(classifier.model).nodes;
  std::vector<int> depths(nodes.size(), 0);
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    if (!nodes[node].is_leaf()) {
      depths[nodes[node].left] = depths[nodes[node].right] = depths[node] + 1;
    }
  }
  return std::ranges::max(depths);
}

/// What pickle does from protocol 2 on. Its way for the older ones cannot make an object of pybind11.
py::tuple reduce_for_pickle(const py::object& self) {
  return py::make_tuple(py::module_::import("copyreg").attr("__newobj__"), py::make_tuple(py::type::of(self)),
                        self.attr("__getstate__")());
}

}  // namespace

void bind_learning(py::module_& module) {
  module.attr("most_classes") = learning::kMaxClasses;
  module.attr("most_depth") = learning::kMaxDepth;
  py::class_<TrainingOptions>(module, "TrainingOptions")
      .def(py::init(
          [](int method, int depth, std::size_t min_leaf_rows, double split_cost, std::uint64_t seed, int threads) {
            return TrainingOptions{.method = static_cast<learning::Method>(method),
                                   .depth = depth,
                                   .min_leaf_rows = min_leaf_rows,
                                   .split_cost = split_cost,
                                   .seed = seed,
                                   .threads = threads};
          }));
  py::class_<Classifier>(module, "Classifier")
      .def_readonly("importance", &Classifier::importance)
      .def_readonly("optimal", &Classifier::optimal)
      .def("describe", learning::describe)
      .def("remove_light_leaves", remove_light_leaves)
      .def("probabilities", probabilities)
      .def("leaves_of", leaves_of)
      .def("depth", depth_of)
      .def("leaf_count",
           [](const Classifier& classifier) { return std::get<learning::Tree>(classifier.model).leaves(); })
      .def("__reduce__", reduce_for_pickle)
      .def(
          py::pickle([](const Classifier& classifier) { return py::bytes(learning::encode_classifier(classifier)); },
                     [](const py::bytes& bytes) { return learning::decode_classifier(std::string(bytes), "pickle"); }));
  module.def("fit_tree", fit_tree);
}

}  // namespace irops::python
