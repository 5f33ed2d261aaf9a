#include "recovery/models/schedule/cabins.hpp"

#include "parallel/team.hpp"

namespace irops {
namespace {

/// A seat is likely to be worth about this much of a passenger's delay.
constexpr Minutes kSeatScaleInDelay{60};
constexpr double kOperatorsShare = 0.6;
/// The rows count passengers, and a tolerance is for shares of a flight.
constexpr double kToleranceInSeats = 10;
constexpr int kCabinsPerChunk = 128;

}  // namespace

double activity(std::span<const branching::Term> terms, const branching::FractionalSolution& solution) {
  double sum = 0;
  for (const branching::Term& term : terms) {
    for (const branching::Mass& mass : solution.usage[term.resource]) {
      sum += term.from <= mass.time && mass.time <= term.to ? term.coefficient * mass.amount : 0;
    }
  }
  return sum;
}

Cabins::Cabins(const Reduction& reduction, branching::Formulation& formulation, const TimedFlights& timed,
               const JourneyRows& journeys, const Fleets& fleets)
    : reduction_(reduction),
      whole_(reduction.whole()),
      timed_(timed),
      journeys_(journeys),
      network_(whole_),
      seats_(add_resources(formulation, timed.count())),
      rebooked_(add_resources(formulation, timed.count())),
      cabins_(timed.count()),
      most_room_(whole_.network().flights.size(), std::numeric_limits<int>::max() / 2),
      charges_(network_.nodes().size(), 0),
      slacks_(reduction.scope().crews.empty() ? 0 : timed.count()) {
  for (const Fleet& fleet : fleets) {
    Size& size = sizes_[sizes_.add({std::numeric_limits<int>::max(), 0})];
    for (const AircraftId tail : fleet.aircraft) {
      const int seats = reduction.day().network().aircraft[tail].seats;
      size = {std::min(size.least, seats), std::max(size.most, seats)};
    }
  }
  std::vector<std::vector<ItineraryId>> non_stops(timed.count());
  for (const ItineraryId id : whole_.network().itineraries.ids()) {
    const Itinerary& itinerary = whole_.network().itineraries[id];
    const JourneyRows::Fate& fate = journeys.fate(id.index());
    if (fate.broken) {
      groups_.push_back({id, branching::Term{*fate.broken}});
    } else if (!fate.alive) {
      groups_.push_back({id, std::nullopt, itinerary.flights.size() == 1});
    }
    for (const FlightId flight : itinerary.flights) {
      const int position = position_of(flight);
      if (position >= 0 && fate.broken) {
        cabins_[position].connecting += itinerary.passengers;
        cabins_[position].freed.push_back(
            {.resource = *fate.broken, .coefficient = static_cast<float>(itinerary.passengers)});
      } else if (position >= 0 && fate.alive) {
        cabins_[position].non_stop += itinerary.passengers;
        non_stops[position].push_back(id);
        groups_.push_back({id, branching::Term{timed.arrivals[position], branching::kLastTick}, true});
      }
    }
  }
  for (int position = 0; position < timed.count(); ++position) {
    allow_bumping(position, non_stops[position], formulation);
    int& most = most_room_[reduction.ids().flights.original(timed.flights[position])];
    most = 0;
    for (const FleetId fleet : sizes_.ids()) {
      most = std::max(most, room(position, fleet) + cabins_[position].may_be_bumped);
    }
  }
}

int Cabins::position_of(FlightId original) const {
  return timed_.position[reduction_.ids().flights.local(original)];
}

/// Non-stop passengers leave a flight that flies only as far as it is overbooked.
void Cabins::allow_bumping(int position, const std::vector<ItineraryId>& non_stops,
                           branching::Formulation& formulation) {
  Cabin& cabin = cabins_[position];
  const auto bumped = [&](ItineraryId id, int seats) {
    return std::clamp(cabin.non_stop + cabin.connecting - seats, 0, whole_.network().itineraries[id].passengers);
  };
  int fewest_seats = std::numeric_limits<int>::max();
  for (const Size& size : sizes_) {
    int staying = cabin.non_stop;
    for (const ItineraryId id : non_stops) {
      staying -= bumped(id, size.least);
    }
    cabin.sure_to_stay.add(staying);
    fewest_seats = std::min(fewest_seats, size.least);
  }
  for (const ItineraryId id : non_stops) {
    if (const int most = bumped(id, fewest_seats); most > 0) {
      const auto passengers = static_cast<float>(whole_.network().itineraries[id].passengers);
      // The column moves them all, and its subproblem's total keeps it to their share.
      const branching::Resource share = add_resources(formulation, 1)[0];
      const branching::Subproblem subproblem =
          add_subproblems(formulation, 1, {static_cast<double>(most) / passengers})[0];
      formulation.columns.push_back({.owner = subproblem, .permanent = true});
      formulation.columns.push_back(
          {.owner = subproblem, .cost = passengers * moving_fee(whole_), .uses = {{share}}, .permanent = true});
      cabin.may_be_bumped += most;
      cabin.freed.push_back({.resource = share, .coefficient = passengers});
      groups_.push_back({id, branching::Term{share}});
    }
  }
}

void Cabins::find_delay_cost(int position, FleetId fleet, const branching::Prices& duals, DelayCost& result) const {
  result = whole_.objective().passenger_delay().times(cabins_[position].sure_to_stay[fleet]);
  for (const auto& [broken, journey] : journeys_.breakables(position)) {
    result += journey->delay.capped(journey->break_cost - duals.dual(broken, 0));
  }
}

void Cabins::complete(int position, FleetId fleet, Time departure, Time arrival, const branching::Prices* duals,
                      branching::Column& column) const {
  const Minutes late = reduction_.day().lateness(timed_.flights[position], arrival);
  column.cost += cabins_[position].sure_to_stay[fleet] * whole_.objective().passenger_delay()(late);
  column.uses.push_back({seats_[position], tick_of(departure), static_cast<float>(room(position, fleet))});
  for (const auto& [broken, journey] : journeys_.breakables(position)) {
    const bool breaks = duals != nullptr && journey->break_cost - duals->dual(broken, 0) < journey->delay(late);
    column.cost += breaks ? journey->break_cost : journey->delay(late);
    if (breaks) {
      column.uses.push_back({broken});
    }
  }
}

std::span<const TripNetwork::Node> Cabins::nodes(int position) const {
  return network_.nodes_of(reduction_.ids().flights.original(timed_.flights[position]));
}

void Cabins::charge_for_seats(int position, const branching::Prices& duals, std::span<const double> values,
                              double least) {
  const std::span<const TripNetwork::Node> own = nodes(position);
  const double for_operator = slacks_.empty() ? 0 : kOperatorsShare;
  std::vector<TimingSlack::Step> operating;
  for (std::size_t node = 0; node < own.size(); ++node) {
    double share = branching::kInfinity;
    double least_excess = whole_.objective().penalty();
    for (const FleetId fleet : sizes_.ids()) {
      const double excess = std::max(0.0, values[fleet.index() * own.size() + node] - least);
      least_excess = std::min(least_excess, excess);
      if (const int most = room(position, fleet) + cabins_[position].may_be_bumped; most > 0) {
        share = std::min(share, (1 - for_operator) * excess / most);
      }
    }
    charges_[network_.first_node(own[node].flight) + node] =
        share - duals.dual(rebooked_[position], tick_of(own[node].from));
    operating.push_back({own[node].until, for_operator * least_excess});
  }
  if (!slacks_.empty()) {
    slacks_[position] = slack_under(operating);
  }
}

void Cabins::add_use(int node, int passengers, branching::Column& column) const {
  const TripNetwork::Node& own = network_.nodes()[node];
  if (const int position = position_of(own.flight); position >= 0) {
    column.uses.push_back({rebooked_[position], tick_of(own.from), static_cast<float>(passengers)});
  }
}

void Cabins::separate(const branching::FractionalSolution& solution, std::vector<branching::Row>& rows) const {
  parallel::collect(timed_.count(), kCabinsPerChunk, rows, [&](int position, std::vector<branching::Row>& found) {
    separate_flight(position, solution, found);
  });
}

void Cabins::separate_flight(int position, const branching::FractionalSolution& solution,
                             std::vector<branching::Row>& rows) const {
  const Cabin& cabin = cabins_[position];
  const Objective& objective = whole_.objective();
  const double scale = 1 + objective.passenger_delay()(kSeatScaleInDelay);
  const double penalty = 2 * objective.stranding() + 1;
  const double tolerance = solution.tolerance * kToleranceInSeats;
  const std::array<branching::Term, 2> taken{
      {{seats_[position]}, {.resource = rebooked_[position], .coefficient = -1}}};
  if (activity(taken, solution) + activity(cabin.freed, solution) < cabin.connecting - tolerance) {
    branching::Row& row = rows.emplace_back(branching::Row{.terms = cabin.freed,
                                                           .bound = static_cast<double>(cabin.connecting),
                                                           .scale = scale,
                                                           .penalty = penalty,
                                                           .permanent = true});
    row.terms.insert(row.terms.end(), taken.begin(), taken.end());
  }
  if (solution.usage[rebooked_[position]].empty()) {
    return;
  }
  for (const TripNetwork::Node& node : nodes(position)) {
    const branching::Tick from = tick_of(node.from);
    const branching::Tick until = tick_of(node.until);
    const std::array<branching::Term, 3> terms{
        {{rebooked_[position], from, until, -1},
         {seats_[position], from, until},
         {timed_.departures[position], from, until, static_cast<float>(cabin.may_be_bumped)}}};
    if (activity(terms, solution) < -tolerance) {
      rows.push_back({.terms = {terms.begin(), terms.end() - (cabin.may_be_bumped > 0 ? 0 : 1)},
                      .scale = scale,
                      .penalty = penalty});
    }
  }
}

}  // namespace irops
