#include "recovery/models/schedule/trip_columns.hpp"

#include "parallel/team.hpp"

namespace irops {
namespace {

/// A new trip is likely to cost about this much delay.
constexpr Minutes kTripScaleInDelay{120};
constexpr double kWorkPerRelaxedTripStep = 6e-9;
constexpr int kPlacedGroupsPerChunk = 1024;

}  // namespace

TripColumns::TripColumns(const Reduction& reduction, branching::Formulation& formulation, const Cabins& cabins)
    : day_(reduction.whole()),
      cabins_(cabins),
      placed_(add_resources(formulation, cabins.groups().size())),
      groups_(add_subproblems(formulation, cabins.groups().size(), {.optional = true})),
      bound_for_(day_.network().airports.size()) {
  for (int group = 0; group < groups_.count; ++group) {
    formulation.columns.push_back(column(group, {}));
    bound_for_[day_.flight(booked(group).flights.back()).destination].push_back(group);
  }
}

branching::Column TripColumns::column(int group, std::span<const RelaxedTripSearch::Path> paths) const {
  const Objective& objective = day_.objective();
  branching::Column column{.owner = groups_[group],
                           .cost = booked(group).passengers * (objective.stranding() - moving_fee(day_)),
                           .uses = {{placed_[group]}},
                           .permanent = paths.empty()};
  for (const RelaxedTripSearch::Path& path : paths) {
    const Time arrival = cabins_.network().nodes()[path.nodes.back()].arrival;
    column.cost += path.passengers *
                   (objective.rebooking() + objective.passenger_delay(booked(group), arrival) - objective.stranding());
    for (const int node : path.nodes) {
      cabins_.add_use(node, path.passengers, column);
    }
  }
  return column;
}

bool TripColumns::lacks_trips(int group, const branching::FractionalSolution& solution) const {
  const std::optional<branching::Term>& share = cabins_.groups()[group].share;
  return (share ? activity({&*share, 1}, solution) : 1) >
         amount_from(solution.usage[placed_[group]], 0) + solution.tolerance / 2;
}

void TripColumns::separate(const branching::FractionalSolution& solution, std::vector<branching::Row>& rows) const {
  const Objective& objective = day_.objective();
  parallel::collect(groups_.count, kPlacedGroupsPerChunk, rows, [&](int group, std::vector<branching::Row>& found) {
    if (!lacks_trips(group, solution)) {
      return;
    }
    const int passengers = booked(group).passengers;
    branching::Row row{.terms = {{placed_[group]}},
                       .bound = 1,
                       .scale = 1 + passengers * objective.passenger_delay()(kTripScaleInDelay),
                       .penalty = 1 + passengers * objective.stranding(),
                       .permanent = true};
    if (const std::optional<branching::Term>& share = cabins_.groups()[group].share) {
      row.terms.push_back(*share);
      row.terms.back().coefficient = -1;
      row.bound = 0;
    }
    found.push_back(std::move(row));
  });
}

std::int64_t TripColumns::price_for(AirportId destination, RelaxedTripSearch& search,
                                    const branching::PricingRequest& request, std::span<double> least_costs,
                                    std::vector<branching::Column>& columns) const {
  const Objective& objective = day_.objective();
  const double stranding = objective.stranding() - objective.rebooking();
  const std::int64_t steps_before = search.steps();
  for (const int group : bound_for_[destination]) {
    const int passengers = booked(group).passengers;
    const double dual = request.prices.dual(placed_[group], 0);
    const double fixed = passengers * (objective.rebooking() - moving_fee(day_)) - dual;
    double& least = least_costs[index(groups_[group])];
    // With no trip at hand when its row comes, the dual would leap to the cost of stranding.
    const bool needs_one = dual == 0 && lacks_trips(group, request.solution);
    if (stranding <= 0 || (fixed >= 0 && !needs_one)) {
      continue;
    }
    if (request.budget.seconds_left() <= 0) {
      least = std::min(least, fixed);
      continue;
    }
    if (search.steps() == steps_before) {
      search.prepare(destination, cabins_.charges());
    }
    if (!needs_one && fixed + passengers * std::min(stranding, search.least_value(booked(group))) >= 0) {
      least = 0;
      continue;
    }
    const RelaxedTripSearch::Answer answer = search.run(
        {&booked(group), passengers, stranding, cabins_.groups()[group].all_at_once ? &cabins_.most_room() : nullptr});
    if (!answer.paths.empty() && (needs_one || fixed + answer.least < least - request.margin)) {
      columns.push_back(column(group, answer.paths));
    }
    least = std::min(0.0, fixed + answer.least);
  }
  return search.steps() - steps_before;
}

void TripColumns::price(const branching::PricingRequest& request, branching::PricingResult& result) {
  while (std::ssize(searches_) < request.threads) {
    searches_.emplace_back(day_, cabins_.network());
  }
  Table<AirportId, std::vector<branching::Column>> columns(bound_for_.size());
  Table<AirportId, std::int64_t> steps(bound_for_.size(), 0);
  parallel::for_each(static_cast<int>(bound_for_.size()), request.threads, [&](int airport, int thread) {
    const AirportId destination(airport);
    steps[destination] = price_for(destination, searches_[thread], request, result.least_costs, columns[destination]);
  });
  for (const AirportId destination : columns.ids()) {
    std::ranges::move(columns[destination], std::back_inserter(result.columns));
    request.budget.charge(kWorkPerRelaxedTripStep * static_cast<double>(steps[destination]));
  }
}

}  // namespace irops
