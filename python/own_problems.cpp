#include <tuple>
#include <utility>

#include "branching/branch_and_price.hpp"
#include "python/rules.hpp"

namespace irops::python {
namespace {

namespace bap = branch_and_price;

// Python passes plain tuples, which irops/branch_and_price.py makes of its own classes.
using PlainColumn = std::tuple<double, std::vector<int>, std::vector<bap::Amount>>;
using PlainConstraint = std::pair<std::vector<bap::Amount>, double>;

template <typename Item, typename Plain>
std::vector<Item> items_of(const py::handle& list) {
  std::vector<Item> items;
  for (Plain& plain : list.cast<std::vector<Plain>>()) {
    items.push_back(std::apply([](auto&... fields) { return Item{std::move(fields)...}; }, plain));
  }
  return items;
}

PlainColumn plain(const bap::Column& column) {
  return {column.cost, column.tasks, column.uses};
}

/// The search keeps the GIL, as most of its time is the model's. So Ctrl-C is raised in the model's next call.
class PythonModel final : public bap::Model {
 public:
  explicit PythonModel(py::object model) : model_(std::move(model)) {}

  bap::Master master() override {
    const py::tuple fields = model_.attr("master")();
    return {fields[0].cast<int>(),
            fields[1].cast<int>(),
            fields[2].cast<bool>(),
            fields[3].cast<bool>(),
            items_of<bap::Constraint, PlainConstraint>(fields[4]),
            items_of<bap::Column, PlainColumn>(fields[5])};
  }
  std::vector<bap::Column> price(const bap::Pricing& pricing) override {
    return items_of<bap::Column, PlainColumn>(model_.attr("price")(bap::Pricing(pricing)));
  }
  std::vector<bap::Constraint> separate(const std::vector<bap::ColumnValue>& relaxed) override {
    return items_of<bap::Constraint, PlainConstraint>(ask("separate", relaxed));
  }
  std::vector<bap::Column> heuristic(const std::vector<bap::ColumnValue>& relaxed) override {
    return items_of<bap::Column, PlainColumn>(ask("heuristic", relaxed));
  }

 private:
  py::object ask(const char* method, const std::vector<bap::ColumnValue>& relaxed) const {
    py::list values;
    for (const auto& [column, value] : relaxed) {
      values.append(std::pair(plain(column), value));
    }
    return model_.attr(method)(values);
  }

  py::object model_;
};

py::tuple search_own_problem(py::object given, double time_limit, int node_limit, double gap, double cutoff,
                             std::uint64_t seed, std::string rule_name, const py::object& rule) {
  std::atomic<bool> interrupt = false;
  std::exception_ptr failure;
  branching::Plugins plugins = branching::built_in_plugins();
  bap::Options options{time_limit, node_limit, gap, cutoff, seed, {std::move(rule_name)}, {}, &interrupt};
  use_python_rule(rule, plugins, options.strategy, interrupt, failure);
  PythonModel model(std::move(given));
  const bap::Result result = search(model, options);
  if (failure) {
    std::rethrow_exception(failure);
  }
  py::list columns;
  for (const bap::Column& column : result.columns) {
    columns.append(plain(column));
  }
  return py::make_tuple(name_of(result.status), result.cost, columns, result.lower_bound, result.tree.nodes,
                        result.tree.lp_iterations, result.tree.pricing_rounds, result.tree.root_bound);
}

}  // namespace

void bind_own_problems(py::module_& module) {
  py::class_<bap::Pricing>(module, "Pricing")
      .def_readonly("duals", &bap::Pricing::duals)
      .def_readonly("resource_duals", &bap::Pricing::resource_duals)
      .def_readonly("together", &bap::Pricing::together)
      .def_readonly("apart", &bap::Pricing::apart)
      .def_readonly("follow_ons", &bap::Pricing::follow_ons)
      .def_readonly("forbidden_follow_ons", &bap::Pricing::forbidden_follow_ons)
      .def("allows", [](const bap::Pricing& pricing,
                        std::vector<int> tasks) { return pricing.allows({.tasks = std::move(tasks)}); })
      .def("groups", &bap::Pricing::groups);
  module.def("search_own_problem", search_own_problem);
}

}  // namespace irops::python
