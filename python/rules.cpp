#include "python/rules.hpp"

#include <pybind11/numpy.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

namespace irops::python {
namespace {

/// A node as Python sees it. Python may keep the object, so it is emptied when the node is gone.
class NodeHandle {
 public:
  explicit NodeHandle(branching::NodeView& node) : node_(&node) {}

  void close() { node_ = nullptr; }
  [[nodiscard]] branching::NodeView& node() const {
    if (node_ == nullptr) {
      throw std::logic_error("a node lasts only for the call that is given it; copy what you need from it");
    }
    return *node_;
  }
  [[nodiscard]] const branching::Candidate& candidate(std::size_t position) const {
    if (position >= node().candidates().size()) {
      throw py::index_error("there is no such candidate");
    }
    return node().candidates()[position];
  }

 private:
  branching::NodeView* node_;
};

class PythonRule final : public branching::BranchingRule {
 public:
  PythonRule(py::handle function, std::atomic<bool>& interrupt, std::exception_ptr& failure)
      : function_(function), interrupt_(interrupt), failure_(failure) {}

  void score(branching::NodeView& node, std::span<double> scores) override {
    const py::gil_scoped_acquire acquire;
    if (interrupt_) {
      return;
    }
    const py::object handle = py::cast(NodeHandle(node));
    try {
      const auto given = function_(handle).cast<std::vector<double>>();
      if (given.size() != scores.size()) {
        throw py::value_error("a branching rule has to return one score for each candidate");
      }
      std::ranges::copy(given, scores.begin());
    } catch (...) {
      failure_ = std::current_exception();  // The GIL keeps the trees of other threads out.
      interrupt_ = true;
    }
    handle.cast<NodeHandle&>().close();
  }

 private:
  py::handle function_;
  std::atomic<bool>& interrupt_;
  std::exception_ptr& failure_;
};

template <typename Item, typename Field>
py::array_t<Field> array_of(const std::vector<Item>& items, Field Item::*field) {
  // Older pybind11 gets the stride wrong under NumPy 2, unless it is given.
  py::array_t<Field> array({items.size()}, {sizeof(Field)});
  std::ranges::transform(items, array.mutable_data(), field);
  return array;
}

py::dict graph_of(const NodeHandle& handle) {
  using Program = branching::NodeProgram;
  const Program program = handle.node().program();
  py::dict graph;
  graph["constant"] = program.constant;
  graph["costs"] = array_of(program.columns, &Program::Variable::cost);
  graph["values"] = array_of(program.columns, &Program::Variable::value);
  graph["reduced_costs"] = array_of(program.columns, &Program::Variable::reduced_cost);
  graph["is_slack"] = array_of(program.columns, &Program::Variable::slack);
  graph["bounds"] = array_of(program.rows, &Program::Constraint::bound);
  graph["duals"] = array_of(program.rows, &Program::Constraint::dual);
  graph["is_equality"] = array_of(program.rows, &Program::Constraint::equality);
  graph["edge_rows"] = array_of(program.edges, &Program::Edge::row);
  graph["edge_columns"] = array_of(program.edges, &Program::Edge::column);
  graph["coefficients"] = array_of(program.edges, &Program::Edge::coefficient);
  graph["candidate_columns"] = program.candidate_columns;
  return graph;
}

}  // namespace

void use_python_rule(py::handle function, branching::Plugins& plugins, branching::Strategy& strategy,
                     std::atomic<bool>& interrupt, std::exception_ptr& failure) {
  if (!function.is_none()) {
    strategy.rule = "python";
    plugins.rules.add(strategy.rule, [function, &interrupt, &failure] {
      return std::make_unique<PythonRule>(function, interrupt, failure);
    });
  }
  strategy.plugins = &plugins;
}

void bind_node(py::module_& module) {
  module.attr("feature_names") = std::vector(branching::kFeatureNames.begin(), branching::kFeatureNames.end());
  py::class_<NodeHandle>(module, "Node")
      .def("state",
           [](const NodeHandle& handle) {
             const branching::NodeView& node = handle.node();
             return std::tuple(node.candidates().size(), node.depth(), node.bound(), node.best_cost(), node.in_dive());
           })
      .def("features",
           [](const NodeHandle& handle) {
             std::vector<decltype(branching::Features::values)> rows;
             for (const branching::Candidate& candidate : handle.node().candidates()) {
               rows.push_back(handle.node().features(candidate).values);
             }
             return rows;
           })
      .def("graph", graph_of)
      .def("tasks",
           [](const NodeHandle& handle) {
             std::vector<std::vector<int>> all;
             for (const branching::Candidate& candidate : handle.node().candidates()) {
               std::ranges::transform(handle.node().tasks(candidate), std::back_inserter(all.emplace_back()),
                                      branching::index<branching::Task>);
             }
             return all;
           })
      .def("can_probe", [](const NodeHandle& handle) { return handle.node().can_probe(); })
      .def("strong_gains",
           [](const NodeHandle& handle, std::size_t position, bool with_pricing) {
             const branching::Gains gains = handle.node()
                                                .strong_gains(handle.candidate(position), with_pricing)
                                                .value_or(branching::Gains{NAN, NAN});
             return std::pair(gains.required, gains.forbidden);
           })
      .def("probe", [](const NodeHandle& handle, std::size_t position) {
        const branching::Gains gains = handle.node().probe(handle.candidate(position));
        return std::pair(gains.required, gains.forbidden);
      });
}

}  // namespace irops::python
