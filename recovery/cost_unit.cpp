#include "recovery/cost_unit.hpp"

#include <cmath>

#include "instances/folders/rules_file.hpp"

namespace irops {
namespace {

/// Costs within this many doublings of the defaults are left as they are.
constexpr int kDoublingsLeftAlone = 4;

}  // namespace

CostUnit::CostUnit(const Network& network) {
  Rules rules = network.rules;
  Rules defaults;
  const std::vector<double*> given = amounts_of_money(rules);
  const std::vector<double*> usual = amounts_of_money(defaults);
  // The median, so that one unusual cost does not move the unit.
  std::vector<double> ratios;
  for (std::size_t rule = 0; rule < given.size(); ++rule) {
    if (*given[rule] > 0 && *usual[rule] > 0) {
      ratios.push_back(*usual[rule] / *given[rule]);
    }
  }
  std::ranges::sort(ratios);
  const int doublings = ratios.empty() ? 0 : static_cast<int>(std::lround(std::log2(ratios[ratios.size() / 2])));
  factor_ = std::abs(doublings) > kDoublingsLeftAlone ? std::ldexp(1.0, doublings) : 1;
}

Network CostUnit::converted(Network network) const {
  const Rules given = network.rules;
  for (double* amount : amounts_of_money(network.rules)) {
    *amount *= factor_;
  }
  // A change price that the user has not set is meant for costs of the default size.
  for (const auto price :
       {&Rules::cancellation_price, &Rules::hold_price, &Rules::tail_price, &Rules::turn_price, &Rules::duty_price}) {
    network.rules.*price = given.*price == Rules{}.*price ? given.*price : network.rules.*price;
  }
  for (Aircraft& aircraft : network.aircraft) {
    aircraft.hourly_cost *= factor_;
  }
  for (Position& position : network.positions) {
    if (position.crew_cost_per_minute) {
      *position.crew_cost_per_minute *= factor_;
    }
  }
  return network;
}

Progress CostUnit::for_user(Progress progress) const {
  progress.cost /= factor_;
  if (progress.lower_bound) {
    *progress.lower_bound /= factor_;
  }
  return progress;
}

SolveOptions CostUnit::converted(SolveOptions options) const {
  options.replanning.change_cost *= factor_;
  if (options.cutoff) {
    *options.cutoff *= factor_;
  }
  if (options.on_progress) {
    options.on_progress = [*this, report = options.on_progress](const Progress& progress) {
      report(for_user(progress));
    };
  }
  if (options.trace.on_node) {
    options.trace.on_node = [*this, report = options.trace.on_node](branching::NodeRecord record) {
      for (double* value : {&record.bound, &record.tree_bound, &record.best_cost}) {
        *value /= factor_;
      }
      record.program = branching::with_costs_times(record.program, 1 / factor_);
      report(record);
    };
  }
  return options;
}

void CostUnit::convert_back(SolveResult& result) const {
  result.waiting_cost /= factor_;
  if (result.lower_bound) {
    *result.lower_bound /= factor_;
  }
  if (result.main_tree && result.main_tree->root_bound) {
    *result.main_tree->root_bound /= factor_;
  }
  for (Progress& progress : result.progress) {
    progress = for_user(progress);
  }
  for (StepReport& step : result.steps) {
    step.gain /= factor_;
  }
}

}  // namespace irops
