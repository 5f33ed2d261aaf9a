#include "recovery/plan/passenger_ledger.hpp"

#include <numeric>
#include <utility>

#include "recovery/plan/plans.hpp"

namespace irops {
namespace {

/// Trips of more legs are slow to find and seldom better, so they are sought only for those who would be stranded.
constexpr int kUsualLegs = 2;
/// Looking at an itinerary takes as long as a trip search does over this many flights.
constexpr double kStepsPerItinerary = 8;

}  // namespace

template <typename Change>
void PassengerLedger::edit(ItineraryId itinerary, const Change& change) {
  if (!edited_[itinerary]) {
    edited_[itinerary] = true;
    old_states_.emplace_back(itinerary, states_[itinerary]);
  }
  seat(itinerary, -1);
  change(states_[itinerary]);
  seat(itinerary, 1);
  reprice(itinerary);
}

PassengerLedger::PassengerLedger(const Day& day, const RouteMap& routes, const Timetable& timetable,
                                 const std::vector<Move>& moves)
    : day_(day),
      timetable_(timetable),
      search_(day, routes),
      states_(day.network().itineraries.size()),
      costs_(states_.size(), 0),
      cabins_(timetable.size()),
      seat_duals_(timetable.size(), kNoSeat),
      edited_(states_.size(), false) {
  for (const FlightId flight : timetable.ids()) {
    read_seats(flight);
    maybe_overfull_.push_back(flight);
  }
  for (const ItineraryId id : states_.ids()) {
    const Itinerary& itinerary = day.network().itineraries[id];
    const bool works = day.trip_works(timetable, itinerary.flights);
    edit(id, [&](State& state) { state = {works, works ? itinerary.passengers : 0, {}}; });
  }
  make_room_everywhere();
  for (const Move& move : moves) {
    const std::span<const Party> parties = day.parties(move.itinerary);
    const auto party =
        std::ranges::find_if(parties, [&](const Party& each) { return day.can_take(each, move.flights); });
    if (!move.flights.empty() && suits(move.itinerary, move.flights) && party != parties.end()) {
      const int passengers = std::min({move.passengers, unplaced(move.itinerary, *party), free_seats(move.flights)});
      if (passengers > 0) {
        edit(move.itinerary, [&](State& state) { state.rebookings.push_back({passengers, move.flights}); });
      }
    }
  }
  for (const ItineraryId id : states_.ids()) {
    rebook(id);
  }
  commit();
}

void PassengerLedger::read_seats(FlightId flight) {
  Cabin& cabin = cabins_[flight];
  const int seats = timetable_[flight].operated ? day_.network().aircraft[timetable_[flight].tail].seats : 0;
  cabin.seats = rebooks() ? seats : std::numeric_limits<int>::max();
  seat_duals_[flight] = cabin.aboard < cabin.seats ? 0 : kNoSeat;
}

void PassengerLedger::seat(ItineraryId id, int sign) {
  const State& state = states_[id];
  const Itinerary& itinerary = day_.network().itineraries[id];
  const auto board = [&](FlightId flight, int passengers) {
    Cabin& cabin = cabins_[flight];
    cabin.aboard += sign * passengers;
    seat_duals_[flight] = cabin.aboard < cabin.seats ? 0 : kNoSeat;
  };
  if (state.works) {
    for (const FlightId flight : itinerary.flights) {
      cabins_[flight].booked += sign * itinerary.passengers;
      cabins_[flight].staying += sign * state.staying;
      board(flight, state.staying);
    }
  }
  for (const Rebooking& rebooking : state.rebookings) {
    for (const FlightId flight : rebooking.legs) {
      board(flight, rebooking.passengers);
      std::vector<ItineraryId>& guests = cabins_[flight].guests;
      if (sign > 0) {
        guests.insert(std::upper_bound(guests.begin(), guests.end(), id), id);
      } else {
        guests.erase(std::find(guests.begin(), guests.end(), id));
      }
    }
  }
}

int PassengerLedger::unplaced(ItineraryId itinerary) const {
  int count = displaced(itinerary);
  for (const Rebooking& rebooking : states_[itinerary].rebookings) {
    count -= rebooking.passengers;
  }
  return count;
}

int PassengerLedger::displaced(ItineraryId itinerary, const Party& party) const {
  const bool on_booked_trip = day_.can_take(party, day_.network().itineraries[itinerary].flights);
  return std::clamp(party.passengers - (on_booked_trip ? states_[itinerary].staying : 0), 0, displaced(itinerary));
}

int PassengerLedger::unplaced(ItineraryId itinerary, const Party& party) const {
  int count = displaced(itinerary, party);
  for (const Rebooking& rebooking : states_[itinerary].rebookings) {
    count -= day_.can_take(party, rebooking.legs) ? rebooking.passengers : 0;
  }
  return std::min(count, unplaced(itinerary));
}

int PassengerLedger::free_seats(const Legs& legs) const {
  int seats = std::numeric_limits<int>::max();
  for (const FlightId flight : legs) {
    seats = std::min(seats, cabins_[flight].seats - cabins_[flight].aboard);
  }
  return seats;
}

bool PassengerLedger::suits(ItineraryId itinerary, const Legs& legs) const {
  const FlightId booked = day_.network().itineraries[itinerary].flights.front();
  return day_.trip_works(timetable_, legs) && std::ssize(legs) <= day_.rules().max_itinerary_legs &&
         (timetable_[legs.front()].departure >= day_.flight(booked).departure ||
          (day_.commitments().irregular_past && day_.has_left(legs.front())));
}

void PassengerLedger::reprice(ItineraryId id) {
  const Itinerary& itinerary = day_.network().itineraries[id];
  const State& state = states_[id];
  const auto delay = [&](const Legs& legs) {
    return day_.objective().passenger_delay(itinerary, timetable_[legs.back()].arrival) +
           day_.objective().expected_loss(timetable_, legs);
  };
  double cost = unplaced(id) * day_.objective().stranding() + misplaced(id) * day_.objective().penalty() +
                (state.works ? state.staying * delay(itinerary.flights) : 0);
  for (const Rebooking& rebooking : state.rebookings) {
    cost += rebooking.passengers * (day_.objective().rebooking() + delay(rebooking.legs));
  }
  steps_ += kStepsPerItinerary;
  if (cost != costs_[id]) {
    old_costs_.emplace_back(id, costs_[id]);
    change_ += cost - costs_[id];
    costs_[id] = cost;
  }
}

void PassengerLedger::review(ItineraryId id) {
  const Itinerary& itinerary = day_.network().itineraries[id];
  const State& old = states_[id];
  const bool works = day_.trip_works(timetable_, itinerary.flights);
  const auto fails = [&](const Rebooking& rebooking) { return !suits(id, rebooking.legs); };
  if (works == old.works && std::none_of(old.rebookings.begin(), old.rebookings.end(), fails)) {
    reprice(id);
    return;
  }
  if (works != old.works) {
    for (const FlightId flight : itinerary.flights) {
      if (works) {
        maybe_overfull_.push_back(flight);
      } else if (cabins_[flight].staying < cabins_[flight].booked) {
        fewer_booked_.push_back(flight);
      }
    }
  }
  edit(id, [&](State& state) {
    std::erase_if(state.rebookings,
                  [&](const Rebooking& rebooking) { return (works && !state.works) || fails(rebooking); });
    if (works != state.works) {
      state.works = works;
      state.staying = works ? itinerary.passengers : 0;
    }
  });
}

void PassengerLedger::readmit_bumped(FlightId flight) {
  for (const ItineraryId id : day_.itineraries(flight)) {
    if (states_[id].works && displaced(id) > 0) {
      const Itinerary& itinerary = day_.network().itineraries[id];
      edit(id, [&](State& state) { state = {true, itinerary.passengers, {}}; });
      maybe_overfull_.insert(maybe_overfull_.end(), itinerary.flights.begin(), itinerary.flights.end());
    }
  }
}

void PassengerLedger::make_room(FlightId flight) {
  const Cabin& cabin = cabins_[flight];
  while (cabin.aboard > cabin.seats && !cabin.guests.empty()) {
    const int excess = cabin.aboard - cabin.seats;
    edit(cabin.guests.back(), [&](State& state) {
      const auto aboard = std::find_if(state.rebookings.begin(), state.rebookings.end(), [&](const Rebooking& each) {
        return std::find(each.legs.begin(), each.legs.end(), flight) != each.legs.end();
      });
      aboard->passengers -= excess;
      if (aboard->passengers <= 0) {
        state.rebookings.erase(aboard);
      }
    });
  }
  for (const ItineraryId id :
       cabin.aboard > cabin.seats ? std::span(day_.itineraries(flight)) : std::span<const ItineraryId>{}) {
    if (const int gone = std::min(cabin.aboard - cabin.seats, misplaced(id)); gone > 0) {
      edit(id, [&](State& state) { state.staying -= gone; });
    }
  }
  // Those with the fewest legs go first, as they have the most other ways to travel.
  for (std::size_t legs = 1; cabin.aboard > cabin.seats; ++legs) {
    for (const ItineraryId id : day_.itineraries(flight)) {
      const int bumped = std::min(cabin.aboard - cabin.seats, states_[id].staying);
      if (bumped > 0 && day_.network().itineraries[id].flights.size() == legs) {
        edit(id, [&](State& state) { state.staying -= bumped; });
      }
    }
  }
}

void PassengerLedger::make_room_everywhere() {
  for (const FlightId flight : maybe_overfull_) {
    make_room(flight);
  }
  maybe_overfull_.clear();
}

void PassengerLedger::rebook(ItineraryId id) {
  if (unplaced(id) > 0 && rebooks()) {
    for (const Party& party : day_.parties(id)) {
      rebook(id, party);
    }
  }
}

void PassengerLedger::rebook(ItineraryId id, const Party& party) {
  const Rules& rules = day_.rules();
  int most_legs = std::min(kUsualLegs, rules.max_itinerary_legs);
  for (int left = unplaced(id, party); left > 0;) {
    PricedTrip trip = search_.run(timetable_, seat_duals_, id, most_legs, day_.objective().stranding(), party.flown);
    if (trip.legs.empty() && std::exchange(most_legs, rules.max_itinerary_legs) == rules.max_itinerary_legs) {
      return;
    }
    if (!trip.legs.empty()) {
      const int passengers = std::min(left, free_seats(trip.legs));
      if (passengers <= 0 || !suits(id, trip.legs)) {
        return;  // What they have flown does not fit the rules.
      }
      left -= passengers;
      edit(id, [&](State& state) { state.rebookings.push_back({passengers, std::move(trip.legs)}); });
    }
  }
}

void PassengerLedger::reconsider(ItineraryId itinerary) {
  edit(itinerary, [](State& state) { state.rebookings.clear(); });
}

double PassengerLedger::update(const Legs& changed, double most) {
  for (const FlightId flight : changed) {
    const int old_seats = cabins_[flight].seats;
    read_seats(flight);
    if (cabins_[flight].seats != old_seats) {
      maybe_overfull_.push_back(flight);
      fewer_booked_.push_back(flight);
    }
  }
  for (const FlightId flight : changed) {
    scratch_ = cabins_[flight].guests;
    for (const ItineraryId itinerary : day_.itineraries(flight)) {
      review(itinerary);
    }
    for (const ItineraryId itinerary : scratch_) {
      review(itinerary);
    }
  }
  // Passengers may be bumped only as far as their flights are overbooked now.
  for (const FlightId flight : fewer_booked_) {
    readmit_bumped(flight);
  }
  fewer_booked_.clear();
  make_room_everywhere();

  const double most_saved = rebooks() ? std::max(0.0, day_.objective().stranding() - day_.objective().rebooking()) : 0;
  double still_to_save = 0;
  for (const auto& [itinerary, state] : old_states_) {
    still_to_save += most_saved * unplaced(itinerary);
  }
  for (const auto& [itinerary, state] : old_states_) {
    if (change_ - still_to_save > most) {
      return std::numeric_limits<double>::infinity();
    }
    still_to_save -= most_saved * unplaced(itinerary);
    rebook(itinerary);
  }
  return change_;
}

void PassengerLedger::commit() {
  for (const auto& [itinerary, state] : old_states_) {
    edited_[itinerary] = false;
  }
  old_states_.clear();
  old_costs_.clear();
  change_ = 0;
}

void PassengerLedger::roll_back(const Legs& changed) {
  for (auto& [itinerary, state] : old_states_) {
    seat(itinerary, -1);
    states_[itinerary] = std::move(state);
    seat(itinerary, 1);
  }
  for (auto old = old_costs_.rbegin(); old != old_costs_.rend(); ++old) {
    costs_[old->first] = old->second;
  }
  for (const FlightId flight : changed) {
    read_seats(flight);
  }
  commit();
}

double PassengerLedger::cost() const {
  return std::accumulate(costs_.begin(), costs_.end(), 0.0);
}

std::vector<Move> PassengerLedger::moves() const {
  std::vector<Move> result;
  for (const ItineraryId id : IdRange<ItineraryId>(rebooks() ? states_.size() : 0)) {
    const auto first = std::ssize(result);
    for (const Rebooking& rebooking : states_[id].rebookings) {
      const auto same = std::find_if(result.begin() + first, result.end(),
                                     [&](const Move& move) { return move.flights == rebooking.legs; });
      if (same == result.end()) {
        result.push_back({id, rebooking.passengers, rebooking.legs});
      } else {
        same->passengers += rebooking.passengers;
      }
    }
    if (unplaced(id) > 0) {
      result.push_back({id, unplaced(id), {}});
    }
  }
  return result;
}

Plan with_passengers_seated(const Day& day, const RouteMap& routes, Plan plan) {
  if (day.problem() == Problem::integrated) {
    plan.moves = PassengerLedger(day, routes, plan.flights, plan.moves).moves();
  }
  return plan;
}

}  // namespace irops
