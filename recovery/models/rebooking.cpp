#include "recovery/models/rebooking.hpp"

#include <cmath>

#include "parallel/team.hpp"
#include "recovery/models/numbering.hpp"
#include "recovery/plan/passenger_ledger.hpp"

namespace irops {
namespace {

/// There is no dive to leave time for.
constexpr double kRebookingRootShare = 0.95;
constexpr double kWorkPerTripStep = 5e-9;
constexpr int kItinerariesPerChunk = 16;
/// Up to this many displaced itineraries, the simplex method is the faster.
constexpr std::size_t kMostItinerariesForSimplex = 400;
/// A seat's dual is a part of what stranding its passenger would cost.
constexpr double kSeatScaleShare = 0.2;

/// A subproblem is a party with displaced passengers, and its columns are trips. The relaxation is nearly integral,
/// so the model offers nothing to branch on, and rounds.
class RebookingModel final : public branching::Model {
 public:
  RebookingModel(const Day& day, const RouteMap& routes, const Plan& plan)
      : day_(day),
        routes_(routes),
        timetable_(plan.flights),
        first_(day, routes, plan.flights, plan.moves),
        seat_duals_(plan.flights.size(), 0),
        best_moves_(first_.moves()),
        best_cost_(first_.cost()) {
    for (const ItineraryId itinerary : day.network().itineraries.ids()) {
      for (const Party& party : day.parties(itinerary)) {
        if (const int passengers = first_.displaced(itinerary, party); passengers > 0) {
          displaced_.push_back({itinerary, &party, passengers});
        }
      }
    }
  }

  branching::Formulation formulate() override {
    const double stranding = day_.objective().stranding();
    branching::Formulation formulation{.task_count = static_cast<int>(timetable_.size()),
                                       .resource_count = static_cast<int>(timetable_.size()),
                                       .constant = best_cost_,
                                       .penalty = 2 * stranding + 1};
    for (const Displaced& own : displaced_) {
      const int subproblem = index(add_subproblems(formulation, 1, {static_cast<double>(own.passengers)})[0]);
      formulation.constant -= own.passengers * stranding;
      const auto first = std::ranges::lower_bound(best_moves_, own.itinerary, {}, &Move::itinerary);
      const auto last = std::ranges::upper_bound(best_moves_, own.itinerary, {}, &Move::itinerary);
      for (const Move& move : std::span(first, last)) {
        if (!move.flights.empty() && day_.can_take(*own.party, move.flights)) {
          formulation.columns.push_back(trip_column(subproblem, move.flights));
          formulation.constant -= move.passengers * (formulation.columns.back().cost - stranding);
        }
      }
      formulation.columns.push_back(trip_column(subproblem, {}));
    }
    return formulation;
  }

  void price(const branching::PricingRequest& request, branching::PricingResult& result) override {
    for (const FlightId flight : timetable_.ids()) {
      seat_duals_[flight] = first_.spare_seats(flight) > 0 ? -request.prices.dual(seats(flight), 0) : kNoSeat;
    }
    std::vector<TripSearch> searches(request.threads, TripSearch(day_, routes_));
    std::vector<PricedTrip> trips(displaced_.size());
    const auto price_one = [&](int subproblem, int thread) {
      trips[subproblem] = searches[thread].run(
          timetable_, seat_duals_, displaced_[subproblem].itinerary, day_.rules().max_itinerary_legs,
          result.least_costs[subproblem] - request.margin, displaced_[subproblem].party->flown);
    };
    parallel::for_each(static_cast<int>(displaced_.size()), request.threads, price_one, kItinerariesPerChunk);
    for (int subproblem = 0; subproblem < std::ssize(trips); ++subproblem) {
      if (!trips[subproblem].legs.empty()) {
        result.least_costs[subproblem] = std::min(result.least_costs[subproblem], trips[subproblem].value);
        result.columns.push_back(trip_column(subproblem, trips[subproblem].legs));
      }
    }
    double steps = 0;
    for (const TripSearch& search : searches) {
      steps += search.steps();
    }
    request.budget.charge(kWorkPerTripStep * steps);
    result.bounds_hold = false;
  }

  std::vector<branching::Row> separate(const branching::FractionalSolution& solution) override {
    std::vector<branching::Row> rows;
    for (const FlightId flight : timetable_.ids()) {
      double spare = first_.spare_seats(flight);
      const double bound = -spare;
      for (const branching::Mass& mass : solution.usage[seats(flight)]) {
        spare -= mass.amount;
      }
      if (spare < -solution.tolerance) {
        rows.push_back({.terms = {{.resource = seats(flight), .coefficient = -1}},
                        .bound = bound,
                        .scale = 1 + kSeatScaleShare * day_.objective().stranding(),
                        .permanent = true});
      }
    }
    return rows;
  }

  /// Whole passengers first, then the largest remainders. The ledger drops who does not fit, and places who is left.
  void round(const branching::FractionalSolution& solution) override {
    std::vector<Move> moves;
    std::vector<std::pair<double, Move>> remainders;
    for (const auto& [column, value] : solution.columns) {
      Move move{displaced_[index(column->owner)].itinerary, static_cast<int>(value), {}};
      for (const branching::Visit& visit : column->visits) {
        move.flights.push_back(flight_of(visit.task));
      }
      remainders.emplace_back(value - move.passengers, Move{move.itinerary, 1, move.flights});
      moves.push_back(std::move(move));
    }
    std::stable_sort(remainders.begin(), remainders.end(),
                     [](const auto& left, const auto& right) { return left.first > right.first; });
    for (auto& [remainder, move] : remainders) {
      if (remainder > solution.tolerance) {
        moves.push_back(std::move(move));
      }
    }
    const PassengerLedger ledger(day_, routes_, timetable_, moves);
    if (ledger.cost() < best_cost_) {
      best_cost_ = ledger.cost();
      best_moves_ = ledger.moves();
    }
  }

  [[nodiscard]] double best_cost() const override { return best_cost_; }
  [[nodiscard]] const std::vector<Move>& best_moves() const { return best_moves_; }
  [[nodiscard]] const Table<FlightId, double>& seat_duals() const { return seat_duals_; }
  [[nodiscard]] std::size_t size() const { return displaced_.size(); }

 private:
  struct Displaced {
    ItineraryId itinerary;
    const Party* party = nullptr;
    int passengers = 0;
  };

  static branching::Resource seats(FlightId flight) { return branching::Resource{flight.index()}; }

  [[nodiscard]] branching::Column trip_column(int subproblem, const Legs& legs) const {
    branching::Column column{
        .owner = branching::Subproblem{subproblem}, .cost = day_.objective().stranding(), .permanent = legs.empty()};
    for (const FlightId flight : legs) {
      column.visits.push_back({task_of(flight), false});
      if (!day_.has_left(flight)) {
        column.uses.push_back({seats(flight)});
      }
    }
    if (!legs.empty()) {
      column.cost = day_.objective().rebooking() +
                    day_.objective().passenger_delay(day_.network().itineraries[displaced_[subproblem].itinerary],
                                                     timetable_[legs.back()].arrival) +
                    day_.objective().expected_loss(timetable_, legs);
    }
    return column;
  }

  const Day& day_;
  const RouteMap& routes_;
  const Timetable& timetable_;
  PassengerLedger first_;
  std::vector<Displaced> displaced_;
  Table<FlightId, double> seat_duals_;
  std::vector<Move> best_moves_;
  double best_cost_;
};

}  // namespace

Table<FlightId, double> rebook_passengers(const Context& context, Plan& plan, const branching::Budget& budget) {
  RebookingModel model(context.day, context.routes, plan);
  branching::SearchOptions options = context.search_options(
      model.size() <= kMostItinerariesForSimplex ? branching::LpMethod::simplex : branching::LpMethod::first_order);
  options.want_bound = false;
  options.root_share = kRebookingRootShare;
  if (model.size() > 0 && !budget.exhausted()) {
    search(model, options, budget);
  }
  plan.moves = model.best_moves();
  return model.seat_duals();
}

}  // namespace irops
