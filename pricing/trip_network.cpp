#include "pricing/trip_network.hpp"

#include <limits>
#include <numeric>
#include <tuple>

namespace irops {
namespace {

/// Most flights leave at their earliest, which is a node of its own. Long waits are rare, and need less precision.
constexpr Minutes kNarrowestTripNode{6};
constexpr int kWaitPerNodeWidth = 3;
/// On so small a day the bound may close, which it does only if no trip gains by rounding.
constexpr std::size_t kMostFlightsByTheMinute = 30;
constexpr std::int64_t kMostStepsPerTrip = 200'000;
constexpr double kNoTrip = std::numeric_limits<double>::infinity();
/// Keeps rounding errors from sending the search through every path of equal value.
constexpr double kTripTolerance = 1e-7;

double minutes_at(Time time) {
  return time.time_since_epoch().count();
}

}  // namespace

TripNetwork::TripNetwork(const Day& day) : first_nodes_(1, 0) {
  for (const FlightId flight : day.network().flights.ids()) {
    if (day.has_left(flight)) {
      const FlightPlan& past = *day.settled(flight);
      nodes_.push_back({flight, past.departure, past.departure, past.arrival});
    } else if (day.open(flight)) {
      cut_window(day, flight);
    }
    first_nodes_.push_back(static_cast<int>(nodes_.size()));
  }
  std::vector<std::tuple<AirportId, Time, int>> order;
  for (const AirportId airport : day.network().airports.ids()) {
    order.emplace_back(airport, kDistantFuture, -1);
  }
  for (int node = 0; node < std::ssize(nodes_); ++node) {
    order.emplace_back(day.flight(nodes_[node].flight).origin, nodes_[node].until, node);
  }
  std::ranges::sort(order);
  first_places_.push_back(0);
  for (const auto& [airport, until, node] : order) {
    if (node < 0) {
      places_.emplace_back();
      first_places_.push_back(static_cast<int>(places_.size()));
    } else {
      latest_first_.push_back(static_cast<int>(places_.size()));
      places_.push_back({node, until, nodes_[node].arrival, day.flight(nodes_[node].flight).destination});
    }
  }
  for (const int index : latest_first_) {
    Place& place = places_[index];
    place.onward = first_place(place.destination, place.arrival + day.passenger_connection());
  }
  std::ranges::sort(latest_first_, std::greater<>(), [&](int place) { return std::pair(places_[place].until, place); });
}

void TripNetwork::cut_window(const Day& day, FlightId flight) {
  const Time earliest = day.earliest(flight);
  for (Time from = earliest; from <= day.latest(flight);) {
    const Time arrival = day.soonest_arrival(flight, from);
    const Minutes width = from == earliest || day.flyable().size() <= kMostFlightsByTheMinute
                              ? Minutes{1}
                              : std::max(kNarrowestTripNode, (from - earliest) / kWaitPerNodeWidth);
    // A node ends before its passengers can leave again, so that the backward pass has met all that follows it.
    const Time end =
        std::max(from + Minutes{1},
                 std::min({from + width, day.latest(flight) + Minutes{1}, arrival + day.passenger_connection()}));
    nodes_.push_back({flight, from, end - Minutes{1}, arrival});
    from = end;
  }
}

int TripNetwork::first_place(AirportId airport, Time ready) const {
  const auto begin = places_.begin();
  return static_cast<int>(std::ranges::lower_bound(begin + first_places_[airport.index()],
                                                   begin + first_places_[airport.index() + 1] - 1, ready, {},
                                                   &Place::until) -
                          begin);
}

RelaxedTripSearch::RelaxedTripSearch(const Day& day, const TripNetwork& network)
    : day_(day),
      network_(network),
      rate_(day.objective().passenger_delay().rate()),
      bounds_(network.places_.size(), {{kNoTrip, kNoTrip, kNoTrip}, kNoTrip}),
      visits_(day.network().airports.size()) {}

void RelaxedTripSearch::prepare(AirportId destination, std::span<const double> charges) {
  destination_ = destination;
  charges_ = charges;
  for (const int index : network_.latest_first_) {
    const TripNetwork::Place& place = network_.places_[index];
    const Bounds& onward = bounds_[place.onward];
    Bounds rest{{kNoTrip, onward.with_delay[0], onward.with_delay[2]}, onward.charges};
    if (place.destination == destination) {
      const double delay = rate_ * minutes_at(place.arrival);
      rest = {{delay, delay, delay}, 0};
    } else if (place.arrival + day_.passenger_connection() <= place.until) {
      rest = {{kNoTrip, 0, 0}, 0};  // Only a negative delay can lead back in time, where the pass has not been yet.
    }
    const double charge = charges[place.node];
    const Bounds& later = bounds_[index + 1];
    bounds_[index] = {{std::min(charge + rest.with_delay[0], later.with_delay[0]),
                       std::min(charge + rest.with_delay[1], later.with_delay[1]),
                       std::min(charge + rest.with_delay[2], later.with_delay[2])},
                      std::min(charge + rest.charges, later.charges)};
  }
  steps_ += std::ssize(network_.latest_first_);
}

inline double RelaxedTripSearch::bound(int place, int legs) const {
  const Bounds& bounds = bounds_[place];
  return std::max(bounds.charges, bounds.with_delay[std::min(legs, 3) - 1] - delay_until_due_);
}

int RelaxedTripSearch::start(const Itinerary& booked) {
  const Flight& first = day_.flight(booked.flights.front());
  delay_until_due_ = rate_ * minutes_at(day_.flight(booked.flights.back()).arrival);
  // A flight that passengers are on may have left before their STD.
  return network_.first_place(first.origin, day_.commitments().irregular_past ? kDistantPast : first.departure);
}

double RelaxedTripSearch::least_value(const Itinerary& booked) {
  return bound(start(booked), day_.rules().max_itinerary_legs);
}

RelaxedTripSearch::Answer RelaxedTripSearch::run(const Query& query) {
  query_ = query;
  paths_.clear();
  cutoff_ = query.stranding;
  most_steps_ = steps_ + kMostStepsPerTrip;
  // Trips of few legs are found soon, and cut the search for longer ones short.
  for (most_legs_ = 1; most_legs_ <= day_.rules().max_itinerary_legs; ++most_legs_) {
    for (std::vector<Visit>& visits : visits_) {
      visits.clear();
    }
    search(start(*query.booked), 0);
  }
  Answer answer{0, std::move(paths_)};
  int left = query.passengers;
  for (Path& path : answer.paths) {
    path.passengers = std::min(left, path.passengers);
    left -= path.passengers;
    answer.least += path.passengers * path.value;
  }
  answer.least = steps_ < most_steps_ ? answer.least + left * query.stranding
                                      : query.passengers * std::min(query.stranding, least_value(*query.booked));
  return answer;
}

bool RelaxedTripSearch::is_new(AirportId airport, Visit visit) {
  std::vector<Visit>& visits = visits_[airport];
  const auto beats = [](const Visit& one, const Visit& other) {
    return one.place <= other.place && one.legs >= other.legs && one.spent <= other.spent;
  };
  if (std::ranges::any_of(visits, [&](const Visit& earlier) { return beats(earlier, visit); })) {
    return false;
  }
  std::erase_if(visits, [&](const Visit& earlier) { return beats(visit, earlier); });
  visits.push_back(visit);
  return true;
}

void RelaxedTripSearch::keep(int last, double value) {
  const FlightId flight = network_.nodes_[last].flight;
  const int room = query_.room == nullptr ? query_.passengers : (*query_.room)[flight];
  const auto same =
      std::ranges::find(paths_, flight, [&](const Path& path) { return network_.nodes_[path.nodes.back()].flight; });
  if (room <= 0 || (query_.room != nullptr && flight == query_.booked->flights.back()) ||
      (same != paths_.end() && same->value <= value)) {
    return;
  }
  if (same != paths_.end()) {
    paths_.erase(same);
  }
  paths_.insert(std::ranges::upper_bound(paths_, value, {}, &Path::value), {value, room, path_})->nodes.push_back(last);
  int placed = 0;
  for (std::size_t path = 0; path < paths_.size(); ++path) {
    placed += paths_[path].passengers;
    if (placed >= query_.passengers) {
      cutoff_ = paths_[path].value;
      paths_.resize(path + 1);
    }
  }
}

// NOLINTNEXTLINE(misc-no-recursion): it goes as deep as a trip has legs.
void RelaxedTripSearch::search(int first, double spent) {
  const int legs = most_legs_ - static_cast<int>(path_.size());
  const auto may_win = [&](double value) { return value < cutoff_ - kTripTolerance; };
  for (int index = first; may_win(spent + bound(index, legs)) && ++steps_ < most_steps_; ++index) {
    const TripNetwork::Place& place = network_.places_[index];
    const double charged = spent + charges_[place.node];
    if (place.destination == destination_) {
      if (const double value = charged + day_.objective().passenger_delay(*query_.booked, place.arrival);
          may_win(value)) {
        keep(place.node, value);
      }
    } else if (legs > 1 && may_win(charged + bound(place.onward, legs - 1)) &&
               is_new(place.destination, {place.onward, legs - 1, charged})) {
      path_.push_back(place.node);
      search(place.onward, charged);
      path_.pop_back();
    }
  }
}

}  // namespace irops
