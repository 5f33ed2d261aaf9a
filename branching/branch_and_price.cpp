#include "branching/branch_and_price.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "branching/own_model.hpp"
#include "branching/search.hpp"

namespace irops::branch_and_price {
namespace {

Status status_of(const branching::SearchResult& searched, const Options& options, const branching::Budget& budget) {
  if (searched.cut_off) {
    return Status::cutoff;
  }
  if (searched.proved) {
    return Status::optimal;
  }
  if (searched.finished) {
    return Status::finished;
  }
  if (budget.exhausted()) {
    return budget.interrupted() ? Status::interrupted : Status::time_limit;
  }
  return searched.nodes >= options.node_limit ? Status::node_limit : Status::gap_reached;
}

}  // namespace

double Pricing::reduced_cost(const Column& column) const {
  double cost = column.cost;
  std::ranges::for_each(column.tasks, [&](int task) { cost -= duals.at(task); });
  std::ranges::for_each(column.uses, [&](const Amount& use) { cost -= use.second * resource_duals.at(use.first); });
  return cost;
}

bool Pricing::allows(const Column& column) const {
  const auto has = [&](int task) { return std::ranges::find(column.tasks, task) != column.tasks.end(); };
  const auto follows = [&](const TaskPair& pair) {
    return std::ranges::adjacent_find(column.tasks, [&](int first, int second) {
             return pair == TaskPair(first, second);
           }) != column.tasks.end();
  };
  return std::ranges::all_of(together, [&](const TaskPair& pair) { return has(pair.first) == has(pair.second); }) &&
         std::ranges::none_of(apart, [&](const TaskPair& pair) { return has(pair.first) && has(pair.second); }) &&
         std::ranges::all_of(
             follow_ons,
             [&](const TaskPair& pair) { return follows(pair) || !(has(pair.first) || has(pair.second)); }) &&
         std::ranges::none_of(forbidden_follow_ons, follows);
}

std::vector<std::vector<int>> Pricing::groups() const {
  std::vector<int> leaders(duals.size());
  std::iota(leaders.begin(), leaders.end(), 0);
  for (const auto& [first, second] : together) {
    const int joining = leaders.at(second);
    const int leader = leaders.at(first);
    std::ranges::replace(leaders, joining, leader);
  }
  std::vector<std::vector<int>> all(duals.size());
  for (int task = 0; task < std::ssize(leaders); ++task) {
    all[leaders[task]].push_back(task);
  }
  std::erase(all, std::vector<int>{});
  return all;
}

std::string_view name_of(Status status) {
  constexpr std::array kNames{"optimal",    "cutoff",      "gap_reached", "time_limit",
                              "node_limit", "interrupted", "finished"};
  return kNames.at(static_cast<std::size_t>(status));
}

Result search(Model& model, const Options& options) {
  if (!(options.time_limit >= 0 && options.gap >= 0) || options.node_limit < 0 || std::isnan(options.cutoff)) {
    throw std::invalid_argument("the limits and the gap have to be 0 or more, and the cutoff a number");
  }
  const auto budget =
      branching::Budget::of_seconds(branching::Budget::Clock::now(), options.time_limit, options.interrupt);
  OwnModel own(model);
  const branching::SearchResult searched =
      search(own,
             {.strategy = options.strategy,
              .trace = options.trace,
              .node_limit = options.node_limit,
              .gap = options.gap,
              .seed = options.seed,
              .cutoff = own.whole_costs() ? std::ceil(options.cutoff) : options.cutoff,
              .permutation = options.seed},
             budget);
  Result result{.status = status_of(searched, options, budget), .columns = own.best(), .tree = searched.tree};
  if (!result.columns.empty()) {
    result.cost = own.best_cost();
  }
  if (std::isfinite(searched.bound)) {
    result.lower_bound = searched.bound;
  }
  return result;
}

}  // namespace irops::branch_and_price
