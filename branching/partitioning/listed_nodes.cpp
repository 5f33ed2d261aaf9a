#include "branching/partitioning/listed_nodes.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>
#include <utility>

#include "branching/relaxation.hpp"

namespace irops {
namespace {

using branching::Budget;
using branching::Decision;
using branching::kInfinity;

constexpr double kListedTolerance = 1e-6;
constexpr std::size_t kActiveColumnsPerRow = 4;
constexpr std::size_t kLeastActiveColumns = 200;
constexpr int kListedPivotsPerProbe = 25;
/// Between looks at the budget.
constexpr int kPivotsPerStretch = 100;
/// The simplex method starts afresh from its basis after so many, which sheds its rounding errors.
constexpr int kStretchesPerLoad = 10;
/// Only numerical trouble needs more.
constexpr int kMostListedRounds = 2000;
/// Whole costs tie often, and the dual simplex method then stalls. They are raised by up to this much in all.
constexpr double kPerturbationOfAllRows = 0.05;
constexpr double kWorkPerDenseOperation = 1.7e-10;
constexpr double kWorkPerPricedEntry = 1e-9;
/// For all that a tree does with a node's solution.
constexpr double kWorkPerSolutionRow = 2e-6;

struct ListedStart final : branching::NodeSolver::WarmStart {
  std::vector<int> basis;
  std::vector<bool> live;  ///< By column. An open node keeps it, so it has to be small.
};

}  // namespace

std::shared_ptr<const ListedNodes::Tables> ListedNodes::tables_of(const PartitionInstance& instance, double cost_step) {
  Tables tables{instance.costs};
  branching::Random random(0);
  for (double& cost : tables.perturbed_costs) {
    cost += cost_step * kPerturbationOfAllRows / (1 + instance.row_count) * draw_fraction(random);
  }
  if (!instance.covering) {
    tables.row_has_column.assign(instance.row_count, std::vector<bool>(instance.column_count(), false));
    for (int column = 0; column < instance.column_count(); ++column) {
      std::ranges::for_each(instance.rows(column), [&](int row) { tables.row_has_column[row][column] = true; });
    }
  }
  return std::make_shared<const Tables>(std::move(tables));
}

ListedNodes::ListedNodes(const PartitionInstance& instance, BestChoice& best, std::vector<double> first_duals)
    : instance_(&instance),
      best_(&best),
      tables_(tables_of(instance, best.cost_step())),
      simplex_({instance.row_count, tables_->perturbed_costs, instance.starts, instance.entries, instance.covering}),
      live_(instance.column_count()),
      duals_(std::move(first_duals)),
      reduced_costs_(instance.column_count(), 0) {
  std::iota(live_.begin(), live_.end(), 0);
}

int ListedNodes::resource_count() const {
  return instance_->row_count + (instance_->covering ? instance_->column_count() : 0);
}

bool ListedNodes::rules_out(const Decision& decision, int column) const {
  if (const auto* together = std::get_if<branching::Together>(&decision)) {
    const bool first = tables_->row_has_column[index(together->first)][column];
    const bool second = tables_->row_has_column[index(together->second)][column];
    return together->sense == branching::Sense::require ? first != second : first && second;
  }
  const auto* timing = std::get_if<branching::Timing>(&decision);
  return timing != nullptr && timing->sense == branching::Sense::require &&
         index(timing->clock) == instance_->row_count + column;
}

bool ListedNodes::is_forced(int column) const {
  return std::ranges::find(forced_, column) != forced_.end();
}

bool ListedNodes::enter(std::span<const Decision> path, const WarmStart* start) {
  path_.assign(path.begin(), path.end());
  forced_.clear();
  for (const Decision& decision : path) {
    if (const auto* timing = std::get_if<branching::Timing>(&decision);
        timing != nullptr && timing->sense == branching::Sense::forbid) {
      forced_.push_back(index(timing->clock) - instance_->row_count);
    }
  }
  if (const auto* listed = static_cast<const ListedStart*>(start)) {
    live_.clear();
    for (int column = 0; column < instance_->column_count(); ++column) {
      if (listed->live[column]) {
        live_.push_back(column);
      }
    }
    seconds_.linear_programs += branching::seconds_of([&] { simplex_.move_to(listed->basis); });
    duals_ = simplex_.duals_for(instance_->costs);
  }
  if (!path.empty()) {
    std::erase_if(live_, [&](int column) { return rules_out(path.back(), column); });
  }
  return true;
}

std::shared_ptr<const branching::NodeSolver::WarmStart> ListedNodes::warm_start() const {
  auto start = std::make_shared<ListedStart>();
  start->basis = simplex_.basis();
  start->live.assign(instance_->column_count(), false);
  std::ranges::for_each(live_, [&](int column) { start->live[column] = true; });
  return start;
}

double ListedNodes::price(std::vector<double> duals, const Budget& budget) {
  const Budget::Clock::time_point start = Budget::Clock::now();
  duals_ = std::move(duals);
  long double bound = best_->constant();
  for (double& dual : duals_) {
    dual = instance_->covering ? std::max(0.0, dual) : dual;
    bound += dual;
  }
  std::size_t entries = 0;
  for (const int column : live_) {
    double cost = instance_->costs[column];
    for (const int row : instance_->rows(column)) {
      cost -= duals_[row];
    }
    entries += instance_->rows(column).size() + 2;
    reduced_costs_[column] = cost;
    if (cost < 0) {
      bound += cost;
    }
  }
  std::ranges::for_each(forced_, [&](int column) { bound += std::max(0.0, reduced_costs_[column]); });
  ++pricing_rounds_;
  budget.charge(kWorkPerPricedEntry * static_cast<double>(entries));
  seconds_.pricing += std::chrono::duration<double>(Budget::Clock::now() - start).count();
  return static_cast<double>(bound);
}

std::size_t ListedNodes::activate(std::size_t most, double below) {
  std::vector<std::pair<double, int>> ranked;
  auto active = active_.begin();
  for (const int column : live_) {
    if (active != active_.end() && *active == column) {
      ++active;
    } else if (reduced_costs_[column] < below) {
      ranked.emplace_back(reduced_costs_[column], column);
    }
  }
  if (ranked.size() > most) {
    std::ranges::nth_element(ranked, ranked.begin() + static_cast<std::ptrdiff_t>(most));
    ranked.resize(most);
  }
  std::ranges::transform(ranked, std::back_inserter(active_), &std::pair<double, int>::second);
  std::ranges::sort(active_);
  return ranked.size();
}

bool ListedNodes::solve_active(const Budget& budget) {
  std::vector<lp::DenseSimplex::Bounds> bounds;
  std::ranges::for_each(active_, [&](int column) { bounds.push_back({column, is_forced(column) ? 1.0 : 0.0, 1}); });
  simplex_.load(bounds);
  // The true costs are lower by up to the perturbation.
  const double cutoff =
      best_->pruning_bound() - best_->constant() + best_->cost_step() * 2 * kPerturbationOfAllRows + kListedTolerance;
  bool optimal = false;
  for (int stretch = 0; stretch < kStretchesPerLoad && !optimal && !budget.exhausted(); ++stretch) {
    optimal = simplex_.solve(cutoff, kPivotsPerStretch);
    budget.charge(kWorkPerDenseOperation * simplex_.take_operations());
  }
  return optimal;
}

double ListedNodes::solve(const Budget& budget) {
  const std::size_t batch = kLeastActiveColumns + kActiveColumnsPerRow * instance_->row_count;
  double bound = -kInfinity;
  double latest = price(duals_, budget);
  // Ties at a reduced cost of zero must not push out the columns that the answer rests on.
  active_ = forced_;
  std::ranges::copy_if(simplex_.basis(), std::back_inserter(active_),
                       [&](int column) { return std::ranges::binary_search(live_, column) && !is_forced(column); });
  std::ranges::sort(active_);
  activate(batch, kInfinity);
  values_.clear();
  for (int round = 0; round < kMostListedRounds && !prunes(bound = std::max(bound, latest)); ++round) {
    bool optimal = false;
    seconds_.linear_programs += branching::seconds_of([&] { optimal = solve_active(budget); });
    latest = price(optimal ? simplex_.duals_for(instance_->costs) : simplex_.duals(), budget);
    const double perturbation = best_->cost_step() * kPerturbationOfAllRows / (1 + instance_->row_count);
    const std::size_t added = activate(batch / 4, -kListedTolerance - perturbation);
    if (optimal && added == 0) {
      values_ = simplex_.values();
      budget.charge(kWorkPerSolutionRow * instance_->row_count);
      break;
    }
    if (budget.exhausted()) {
      break;
    }
  }
  // A column costs a solution its reduced cost beyond the bound of the same duals.
  const double gap = best_->pruning_bound() - latest;
  if (!values_.empty() && gap > 0) {
    std::vector<bool> in_use(instance_->column_count(), false);
    std::ranges::for_each(values_, [&](const auto& each) { in_use[each.first] = true; });
    std::erase_if(live_, [&](int column) { return reduced_costs_[column] > gap && !in_use[column]; });
  }
  return std::max(bound, latest);
}

branching::FractionalSolution ListedNodes::solution() {
  solution_columns_.clear();
  std::vector<std::pair<branching::Resource, branching::Mass>> masses;
  for (const auto& [column, value] : values_) {
    const std::span<const int> rows = instance_->rows(column);
    branching::Column& own = solution_columns_.emplace_back(
        branching::Column{.owner = branching::Subproblem{rows.front()}, .cost = instance_->costs[column]});
    own.visits.reserve(rows.size());
    own.uses.reserve(rows.size() + 1);
    for (const int row : rows) {
      own.visits.push_back({branching::Task{row}});
      own.uses.push_back({branching::Resource{row}});
    }
    if (instance_->covering) {
      own.uses.push_back({branching::Resource{instance_->row_count + column}, 1});
    }
    for (const branching::Use& use : own.uses) {
      masses.emplace_back(use.resource, branching::Mass{use.time, static_cast<float>(value)});
    }
  }
  branching::FractionalSolution solution{.usage = {resource_count(), masses}, .tolerance = kListedTolerance};
  for (std::size_t each = 0; each < values_.size(); ++each) {
    solution.columns.push_back({&solution_columns_[each], values_[each].second});
  }
  return solution;
}

std::vector<branching::Candidate> ListedNodes::candidates(const branching::FractionalSolution& solution) const {
  if (!instance_->covering) {
    return find_pairs(solution);
  }
  std::vector<branching::Candidate> candidates;
  for (const auto& [column, value] : values_) {
    if (value > solution.tolerance && value < 1 - solution.tolerance) {
      candidates.push_back({branching::Timing{branching::Resource{instance_->row_count + column}, 0}, 1 - value});
    }
  }
  return candidates;
}

const branching::Prices& ListedNodes::duals() {
  if (std::exchange(round_of_prices_, pricing_rounds_) != pricing_rounds_) {
    std::vector<std::pair<branching::Resource, branching::Credit>> credits;
    credits.reserve(duals_.size());
    for (int row = 0; row < instance_->row_count; ++row) {
      credits.emplace_back(branching::Resource{row}, branching::Credit{branching::kFirstTick, branching::kLastTick,
                                                                       branching::Agent::any, duals_[row]});
    }
    prices_ = {{resource_count(), credits}, std::vector<double>(instance_->row_count, 0)};
  }
  return prices_;
}

branching::PhaseSeconds ListedNodes::take_seconds(double branching) {
  seconds_.branching = branching;
  return std::exchange(seconds_, {});
}

double ListedNodes::probe(const Decision& decision, const Budget& budget) {
  const auto* timing = std::get_if<branching::Timing>(&decision);
  const bool forces = timing != nullptr && timing->sense == branching::Sense::forbid;
  const Decision barring = forces ? opposite(decision) : decision;
  std::vector<int> positions;
  for (int position = 0; position < std::ssize(active_); ++position) {
    if (rules_out(barring, active_[position])) {
      positions.push_back(position);
    }
  }
  const double rise =
      simplex_.probe(positions, forces ? 1 : 0, best_->cost() - best_->constant(), kListedPivotsPerProbe);
  budget.charge(kWorkPerDenseOperation * simplex_.take_operations());
  return rise;
}

double ListedNodes::child_bound(const Decision& decision, bool with_pricing, const Budget& budget) const {
  ListedNodes child = *this;
  std::vector<Decision> path = path_;
  path.push_back(decision);
  if (!with_pricing) {
    child.live_.clear();
    std::ranges::set_intersection(live_, active_, std::back_inserter(child.live_));
  }
  return child.enter(path, nullptr) ? child.solve(budget) : kInfinity;
}

branching::NodeProgram ListedNodes::program_on(const std::vector<int>& columns,
                                               std::span<const branching::Candidate> candidates) const {
  branching::NodeProgram program{.constant = best_->constant()};
  std::ranges::for_each(duals_, [&](double dual) { program.rows.push_back({1, dual, !instance_->covering}); });
  std::vector<double> values(instance_->column_count(), 0);
  std::ranges::for_each(values_, [&](const auto& each) { values[each.first] = each.second; });
  program.candidate_columns.resize(candidates.size());
  for (const int column : columns) {
    const int position = static_cast<int>(program.columns.size());
    double reduced_cost = instance_->costs[column];
    for (const int row : instance_->rows(column)) {
      program.edges.push_back({row, position, 1});
      reduced_cost -= duals_[row];
    }
    if (is_forced(column)) {
      program.edges.push_back({static_cast<int>(program.rows.size()), position, 1});
      program.rows.push_back({1, std::max(0.0, reduced_cost), false});
      reduced_cost -= program.rows.back().dual;
    }
    program.columns.push_back({instance_->costs[column], values[column], reduced_cost});
    for (std::size_t each = 0; each < candidates.size(); ++each) {
      if (rules_out(opposite(candidates[each].decision), column)) {
        program.candidate_columns[each].push_back(position);
      }
    }
  }
  return program;
}

branching::NodeProgram ListedNodes::program(std::span<const branching::Candidate> candidates) const {
  return program_on(live_, candidates);
}

branching::NodeProgram ListedNodes::program_to_save(const Budget& /*budget*/) const {
  std::vector<int> columns(instance_->column_count());
  std::iota(columns.begin(), columns.end(), 0);
  for (const Decision& decision : path_) {
    std::erase_if(columns, [&](int column) { return rules_out(decision, column); });
  }
  return program_on(columns, {});
}

}  // namespace irops
