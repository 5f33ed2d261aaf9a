#include "recovery/models/block_model.hpp"

namespace irops {

BlockModel::BlockModel(const Day& whole, const IndexedPlan& plan, Scope scope, const Fixings* fixings)
    : reduction_(whole, plan, std::move(scope), fixings),
      formulation_{.task_count = static_cast<int>(whole.network().flights.size())},
      best_(reduction_.base().plan) {}

void BlockModel::price(const branching::PricingRequest& request, branching::PricingResult& result) {
  for (const std::unique_ptr<Block>& each : blocks_) {
    each->price(request, result);
  }
}

std::vector<branching::Row> BlockModel::separate(const branching::FractionalSolution& solution) {
  std::vector<branching::Row> rows;
  for (const std::unique_ptr<Block>& each : blocks_) {
    each->separate(solution, rows);
  }
  return rows;
}

void BlockModel::round(const branching::FractionalSolution& solution) {
  if (is_relaxation_ && !judge_) {
    return;
  }
  Plan plan = best_;
  for (const std::unique_ptr<Block>& each : blocks_) {
    each->round(solution, plan);
  }
  if (judge_) {
    best_ = std::move(plan);
    best_cost_ = judge_();
    return;
  }
  double cost = 0;
  for (const std::unique_ptr<Block>& each : blocks_) {
    cost += each->cost(plan);
  }
  if (cost < best_cost_) {
    best_cost_ = cost;
    best_ = std::move(plan);
  }
}

TimedFlights::TimedFlights(const Reduction& reduction, branching::Formulation& formulation, Legs timed,
                           std::vector<Window> allowed, bool cancellable)
    : flights(std::move(timed)),
      windows(std::move(allowed)),
      position(reduction.ids().flights.size(), -1),
      may_be_cancelled(cancellable),
      departures(add_resources(formulation, flights.size())),
      arrivals(add_resources(formulation, flights.size())) {
  formulation.clock_count = count();
  for (int each = 0; each < count(); ++each) {
    position[flights[each]] = each;
  }
  for (int clock = 0; clock < departures.count + arrivals.count; ++clock) {
    formulation.clock_tasks.push_back(task_of(reduction, flights[clock % count()]));
  }
}

}  // namespace irops
