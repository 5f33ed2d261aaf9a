#include "branching/own_model.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <stdexcept>
#include <utility>

namespace irops::branch_and_price {
namespace {

/// The tree can raise the penalty a thousandfold, where this proves too little.
constexpr double kLeastPenaltyInColumns = 100;
constexpr double kNearMissShareOfColumn = 0.05;
constexpr double kDualFactor = 100;
constexpr double kLargestTrialDual = 1e13;
constexpr double kConstraintTolerance = 1e-6;

void require_of_model(bool holds, const std::function<std::string()>& fault) {
  if (!holds) {
    throw std::invalid_argument(fault());
  }
}

}  // namespace

OwnModel::OwnModel(branch_and_price::Model& model) : model_(model), master_(model.master()) {
  require_of_model(master_.tasks > 0 && master_.resources >= 0, [&] {
    return fmt::format("the master has {} tasks and {} resources; give it a task at least", master_.tasks,
                       master_.resources);
  });
}

void OwnModel::check(const std::vector<Amount>& amounts) const {
  for (const Amount& amount : amounts) {
    require_of_model(amount.first >= 0 && amount.first < master_.resources && std::isfinite(amount.second), [&] {
      return fmt::format(
          "{} of resource {} is named, and the master has {} resources; number them from 0, and give "
          "finite amounts",
          amount.second, amount.first, master_.resources);
    });
  }
}

void OwnModel::check(const Column& column) const {
  std::vector<int> tasks = column.tasks;
  std::ranges::sort(tasks);
  require_of_model(!tasks.empty() && tasks.front() >= 0 && tasks.back() < master_.tasks &&
                       std::ranges::adjacent_find(tasks) == tasks.end(),
                   [&] {
                     return fmt::format("a column has the tasks [{}]; give it one or more from 0 to {}, none twice",
                                        fmt::join(column.tasks, ", "), master_.tasks - 1);
                   });
  require_of_model(std::isfinite(column.cost) && (!master_.whole_costs || column.cost == std::round(column.cost)), [&] {
    return fmt::format("a column costs {}; give a finite cost, which under whole_costs is whole", column.cost);
  });
  check(column.uses);
}

/// The dearest among the first columns, and those that the pricer first offers as all duals rise.
double OwnModel::typical_cost() const {
  Pricing pricing{.resource_duals = std::vector<double>(master_.resources, 0)};
  std::vector<Column> columns;
  for (double dual = 1; columns.empty() && dual < kLargestTrialDual;) {
    pricing.duals.assign(master_.tasks, dual);
    columns = model_.price(pricing);
    dual *= kDualFactor;
  }
  columns.insert(columns.end(), master_.columns.begin(), master_.columns.end());
  double cost = 1;
  for (const Column& column : columns) {
    check(column);
    cost = std::max(cost, std::abs(column.cost));
  }
  return cost;
}

branching::Column OwnModel::for_engine(const Column& column) const {
  branching::Column own{.cost = column.cost};
  for (const int task : column.tasks) {
    own.visits.push_back({branching::Task{task}});
    own.uses.push_back({branching::Resource{task}});
  }
  for (const auto& [resource, amount] : column.uses) {
    own.uses.push_back({branching::Resource{master_.tasks + resource}, 0, static_cast<float>(amount)});
  }
  return own;
}

Column OwnModel::for_user(const branching::Column& column) const {
  Column own{.cost = column.cost};
  for (const branching::Use& use : column.uses) {
    if (index(use.resource) < master_.tasks) {
      own.tasks.push_back(index(use.resource));
    } else {
      own.uses.emplace_back(index(use.resource) - master_.tasks, use.amount);
    }
  }
  return own;
}

std::vector<ColumnValue> OwnModel::for_user(const branching::FractionalSolution& solution) const {
  std::vector<ColumnValue> values;
  values.reserve(solution.columns.size());
  for (const auto& [column, value] : solution.columns) {
    values.push_back({for_user(*column), value});
  }
  return values;
}

branching::Row OwnModel::for_engine(const Constraint& constraint) const {
  check(constraint.terms);
  require_of_model(std::isfinite(constraint.at_least), [&] {
    return fmt::format("a constraint is at least {}; give a finite bound", constraint.at_least);
  });
  branching::Row row{.bound = constraint.at_least};
  for (const auto& [resource, coefficient] : constraint.terms) {
    row.terms.push_back(
        {.resource = branching::Resource{master_.tasks + resource}, .coefficient = static_cast<float>(coefficient)});
  }
  return row;
}

branching::Formulation OwnModel::formulate() {
  const double cost = typical_cost();
  // A solution has no more columns than tasks.
  branching::Formulation formulation{.subproblems = {{.total = static_cast<double>(master_.tasks), .optional = true}},
                                     .task_count = master_.tasks,
                                     .resource_count = master_.tasks + master_.resources,
                                     .tasks_have_order = master_.ordered,
                                     .penalty = cost * std::max<double>(kLeastPenaltyInColumns, master_.tasks),
                                     .cost_step = master_.whole_costs ? 1.0 : 0.0,
                                     .near_miss = kNearMissShareOfColumn * cost};
  for (int task = 0; task < master_.tasks; ++task) {
    formulation.rows.push_back(
        {.terms = {{branching::Resource{task}}}, .bound = 1, .shape = branching::RowShape::exactly, .permanent = true});
  }
  for (const Constraint& constraint : master_.constraints) {
    formulation.rows.push_back(for_engine(constraint));
    formulation.rows.back().permanent = true;
  }
  for (const Column& column : master_.columns) {
    formulation.columns.push_back(for_engine(column));
    formulation.columns.back().permanent = true;
  }
  return formulation;
}

Pricing OwnModel::pricing_of(const branching::PricingRequest& request) const {
  Pricing pricing;
  for (int resource = 0; resource < master_.tasks + master_.resources; ++resource) {
    (resource < master_.tasks ? pricing.duals : pricing.resource_duals)
        .push_back(request.prices.dual(branching::Resource{resource}, 0));
  }
  for (int first = 0; first < master_.tasks; ++first) {
    const branching::Task task{first};
    for (const auto& [other, sense] : request.decisions.companions(task)) {
      if (first < index(other)) {
        (sense == branching::Sense::require ? pricing.together : pricing.apart).emplace_back(first, index(other));
      }
    }
    if (const std::optional<branching::Task> next = request.decisions.successor(task)) {
      pricing.follow_ons.emplace_back(first, index(*next));
    }
    for (const branching::Task next : request.decisions.forbidden_successors(task)) {
      pricing.forbidden_follow_ons.emplace_back(first, index(next));
    }
  }
  return pricing;
}

void OwnModel::price(const branching::PricingRequest& request, branching::PricingResult& result) {
  const Pricing pricing = pricing_of(request);
  double& least = result.least_costs.front();
  for (const Column& column : model_.price(pricing)) {
    check(column);
    branching::Column own = for_engine(column);
    require_of_model(request.decisions.admit(own), [&] {
      return fmt::format("the pricer returned the tasks [{}], which break a branching decision; obey those of Pricing",
                         fmt::join(column.tasks, ", "));
    });
    const double reduced_cost = pricing.reduced_cost(for_user(own));
    least = std::min(least, reduced_cost);
    if (reduced_cost < request.prices.to_beat.front() - request.margin) {
      result.columns.push_back(std::move(own));
    }
  }
  // The pricer need not find the best column, so only its finding none gives a bound.
  result.bounds_hold = result.columns.empty() && least >= -request.margin;
}

std::vector<branching::Row> OwnModel::separate(const branching::FractionalSolution& solution) {
  std::vector<branching::Row> rows;
  for (const Constraint& cut : model_.separate(for_user(solution))) {
    rows.push_back(for_engine(cut));
  }
  return rows;
}

std::optional<std::string> OwnModel::fault_of(const std::vector<Column>& columns) const {
  std::vector<int> covers(master_.tasks, 0);
  std::vector<double> used(master_.resources, 0);
  for (const Column& column : columns) {
    check(column);
    std::ranges::for_each(column.tasks, [&](int task) { ++covers[task]; });
    std::ranges::for_each(column.uses, [&](const Amount& use) { used[use.first] += use.second; });
  }
  if (const auto wrong = std::ranges::find_if(covers, [](int count) { return count != 1; }); wrong != covers.end()) {
    return fmt::format("has task {} in {} columns", wrong - covers.begin(), *wrong);
  }
  for (std::size_t number = 0; number < master_.constraints.size(); ++number) {
    const auto& [terms, at_least] = master_.constraints[number];
    double sum = 0;
    std::ranges::for_each(terms, [&](const Amount& term) { sum += term.second * used[term.first]; });
    if (sum < at_least - kConstraintTolerance * (1 + std::abs(at_least))) {
      return fmt::format("gives constraint {} the value {}, which is under {}", number, sum, at_least);
    }
  }
  return std::nullopt;
}

void OwnModel::keep_if_cheaper(std::vector<Column> columns) {
  double cost = 0;
  std::ranges::for_each(columns, [&](const Column& column) { cost += column.cost; });
  if (cost < best_cost_) {
    best_cost_ = cost;
    best_ = std::move(columns);
  }
}

void OwnModel::round(const branching::FractionalSolution& solution) {
  std::vector<ColumnValue> relaxed = for_user(solution);
  std::ranges::stable_sort(relaxed, std::greater{}, &ColumnValue::value);
  std::vector<bool> covered(master_.tasks, false);
  std::vector<Column> largest;
  for (const ColumnValue& each : relaxed) {
    if (std::ranges::none_of(each.column.tasks, [&](int task) { return covered[task]; })) {
      std::ranges::for_each(each.column.tasks, [&](int task) { covered[task] = true; });
      largest.push_back(each.column);
    }
  }
  if (!fault_of(largest)) {
    keep_if_cheaper(std::move(largest));
  }
  if (std::vector<Column> found = model_.heuristic(relaxed); !found.empty()) {
    if (const std::optional<std::string> fault = fault_of(found)) {
      throw std::invalid_argument("the heuristic's solution " + *fault + "; return a whole solution, or no columns");
    }
    keep_if_cheaper(std::move(found));
  }
}

}  // namespace irops::branch_and_price
