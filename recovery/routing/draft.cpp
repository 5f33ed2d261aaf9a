#include "recovery/routing/draft.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <set>
#include <string_view>

namespace irops::routing {
namespace {

using branching::Random;

/// Of a long list of parties, an edit looks at a stretch of this many.
constexpr std::size_t kMostOnRoute = 48;
constexpr std::size_t kMostAtAirport = 24;

std::span<const PartyId> stretch_of(std::span<const PartyId> parties, std::size_t most, Random& random) {
  if (parties.size() <= most) {
    return parties;
  }
  // It may hang over either end, so that every party is as likely to be in it.
  const int begin = branching::draw_below(random, parties.size() + most - 1) - static_cast<int>(most) + 1;
  return parties.first(std::min(parties.size(), begin + most)).subspan(std::max(0, begin));
}

const Flight& flight_of(const Day& day, const Plan& plan, FlightId id) {
  return id.index() < std::ssize(day.network().flights)
             ? day.flight(id)
             : plan.added[plan.added.size() - (plan.flights.size() - id.index())];
}

}  // namespace

Draft::Draft(const Setting& setting, const Plan& wanted, double repair_share)
    : setting_(setting),
      parties_(find_travellers(setting)),
      board_(setting),
      rotations_(setting, board_),
      first_moves_(fly(wanted)),
      duties_(setting, board_, rotations_, wanted, repair_share),
      bookings_(setting, parties_, board_),
      demand_(setting, parties_) {
  Random random(0);
  bookings_.start_from(std::exchange(first_moves_, {}), random);
  refresh_demand();
}

std::vector<Move> Draft::fly(const Plan& wanted) {
  const Day& day = setting_.day;
  const auto is_own = [&](FlightId id) { return id.index() < std::ssize(day.network().flights); };
  const Table<AircraftId, Legs> rotations = rotations_of(day, wanted.flights);
  std::vector<Reroute> reroutes;
  for (const AircraftId tail : rotations.ids()) {
    Reroute& reroute = reroutes.emplace_back(Reroute{tail});
    for (const FlightId id : rotations[tail]) {
      if (const Flight& flight = flight_of(day, wanted, id); !is_own(id) || !setting_.fleet.fixed(id)) {
        // A plan may have a flight later than the disruption now allows.
        const Time hold = is_own(id) ? std::min(wanted.flights[id].departure, board_.terms()[id].window.latest)
                                     : wanted.flights[id].departure;
        reroute.stops.push_back({is_own(id) ? id : FlightId{}, flight.origin, flight.destination, hold});
      }
    }
  }
  // Aircraft that are due for maintenance have the first choice of the slots that are left.
  std::stable_partition(reroutes.begin(), reroutes.end(),
                        [&](const Reroute& each) { return !setting_.fleet.maintenance(each.tail).empty(); });
  rotations_.start_from(reroutes);
  for (const AircraftId tail : rotations.ids()) {
    park_for_maintenance(tail);
  }
  std::vector<Move> moves = wanted.moves;
  for (Move& move : moves) {
    for (FlightId& id : move.flights) {
      if (!is_own(id)) {
        const FlightPlan& was = wanted.flights[id];
        const Legs& legs = rotations_.legs(was.operated ? was.tail : AircraftId(0));
        const auto same = std::ranges::find(legs, was.departure, [&](FlightId leg) { return board_[leg].departure; });
        id = same == legs.end() ? FlightId{} : *same;
      }
    }
  }
  std::erase_if(moves, [](const Move& move) { return std::ranges::count(move.flights, FlightId{}) > 0; });
  return moves;
}

/// Cancels ever more of the flights before a maintenance that is missed, until it is kept or that cannot help.
void Draft::park_for_maintenance(AircraftId tail) {
  for (const Maintenance& due : setting_.fleet.maintenance(tail)) {
    const auto is_missed = [&] {
      return setting_.fleet.shortfall(due, rotations_.legs(tail), board_.terms(), board_.timetable()) > 0;
    };
    Reroute reroute;
    rotations_.describe(tail, reroute);
    auto before = std::ranges::count_if(reroute.stops,
                                        [&](const Stop& stop) { return board_[stop.flight].departure < due.from; });
    while (before > 0 && is_missed()) {
      reroute.stops.erase(reroute.stops.begin() + --before);
      const double cost = rotations_.cost();
      if (rotations_.apply({&reroute, 1}, true) && !is_missed() && rotations_.cost() < cost) {
        rotations_.commit();
        board_.commit();
      } else {
        rotations_.roll_back();
        board_.roll_back();
      }
    }
  }
}

bool Draft::settle(bool keep) {
  if (keep) {
    bookings_.commit();
    duties_.commit();
    rotations_.commit();
    board_.commit();
  } else {
    bookings_.roll_back();
    duties_.roll_back();
    board_.roll_back();
    rotations_.roll_back();
  }
  ++edits_;
  return keep;
}

double Draft::find_openings(const Board::Change& change, Random& random) {
  const FlightId id = change.flight;
  const FlightPlan& now = board_[id];
  const ByCabin<int>& free = bookings_.free_seats(id);
  const int seats = std::accumulate(free.values.begin(), free.values.end(), 0);
  if (seats == 0) {
    return 0;
  }
  if (change.was.operated && change.was.departure == now.departure) {
    const ByCabin<int> before = bookings_.seats_of(id, change.was);
    const ByCabin<int> after = bookings_.seats_of(id, now);
    if (std::ranges::none_of(
            kCabins, [&](Cabin cabin) { return free[cabin] > 0 && free[cabin] <= after[cabin] - before[cabin]; })) {
      return 0;  // It has no seat in a cabin that was full.
    }
  }
  double total = 0;
  double most = 0;
  const auto consider = [&](PartyId party) {
    if (const double saving = bookings_.saving_through(party, id); saving > 0) {
      openings_.push_back({saving, party, id});
      total += std::min(saving * std::min(seats, parties_[party].passengers), bookings_.cost(party));
      most = std::max(most, saving);
    }
  };
  const FlightTerms& flight = board_.terms()[id];
  const std::span<const PartyId> on_route = demand_.on_route(flight.origin, flight.destination);
  std::ranges::for_each(stretch_of(on_route, kMostOnRoute, random), consider);
  for (const PartyId party : bookings_.booked_on(id)) {
    if (!demand_.lists(party) || on_route.size() > kMostOnRoute) {
      consider(party);
    }
  }
  if (!change.was.operated) {
    std::ranges::for_each(stretch_of(demand_.leaving(flight.origin), kMostAtAirport, random), consider);
    std::ranges::for_each(stretch_of(demand_.bound_for(flight.destination), kMostAtAirport, random), consider);
  }
  return std::min(total, most * seats);
}

bool Draft::reroute(std::span<const Reroute> reroutes, bool may_drop, const Trial& trial, Random& random) {
  const double limit = cost() + trial.allowance;
  if (!rotations_.apply(reroutes, may_drop) || board_.changes().empty()) {
    return settle(false);
  }
  duties_.follow(board_.changes(), reroutes);
  const double for_passengers = limit - rotations_.cost() - duties_.cost();
  if (for_passengers < 0) {
    return settle(false);
  }
  bookings_.follow(board_.changes(), random);
  openings_.clear();
  double hope = 0;
  for (const Board::Change& change : board_.changes()) {
    hope += find_openings(change, random);
  }
  if (!bookings_.seat_waiting(trial.search, for_passengers + hope, random)) {
    return settle(false);
  }
  std::ranges::sort(openings_, {},
                    [](const Opening& each) { return std::tuple(-each.saving, each.party, each.flight); });
  for (const Opening& opening : openings_) {
    bookings_.move_through(opening.party, opening.flight);
  }
  return settle(cost() <= limit);
}

bool Draft::reseat(std::span<const PartyId> parties, const Trial& trial, Random& random) {
  const double limit = bookings_.cost() + trial.allowance;
  for (const PartyId party : parties) {
    bookings_.lift_dear(party);
  }
  return settle(bookings_.seat_waiting(trial.search, limit, random));
}

bool Draft::displace_for(PartyId party, const Trial& trial, Random& random) {
  const double limit = bookings_.cost() + trial.allowance;
  return settle(bookings_.displace_for(party, trial.search, random) &&
                bookings_.seat_waiting(trial.search, limit, random));
}

void Draft::time_ferries(Random& random) {
  constexpr Minutes kMargin{15};
  constexpr double kRounding = 1e-6;
  Reroute later;
  for (std::size_t row = setting_.fleet.flights().size(); row < board_.terms().size(); ++row) {
    const FlightId id(row);
    const FlightId next = board_[id].operated ? rotations_.next_on_aircraft()[id] : FlightId{};
    if (!next.valid() || !bookings_.aboard(id).empty()) {
      continue;
    }
    const AircraftId tail = board_[id].tail;
    const Time departure = board_[next].departure - setting_.fleet.turn(tail, id, board_.terms()[next]) - kMargin -
                           board_.terms()[id].block;
    if (departure > board_[id].departure) {
      rotations_.describe(tail, later);
      std::ranges::find(later.stops, id, &Stop::flight)->hold = departure;
      reroute({&later, 1}, false, {kRounding}, random);
    }
  }
}

double Draft::work() const {
  constexpr double kWorkPerStep = 5e-8;
  constexpr double kWorkPerEdit = 2e-6;
  return kWorkPerStep * (rotations_.steps() + bookings_.steps()) + kWorkPerEdit * edits_;
}

Plan Draft::plan() const {
  const Network& network = setting_.day.network();
  Plan plan{{}, duties_.legal_parts(), bookings_.moves()};
  Table<FlightId, FlightId> renumbered(board_.terms().size());
  std::set<std::string_view> taken;
  std::vector<std::pair<Time, FlightId>> added;
  for (const FlightId id : renumbered.ids()) {
    if (board_.terms()[id].id.valid()) {
      renumbered[id] = plan.flights.add(board_[id]);
      const Flight& flight = network.flights[id];
      if (flight.name.starts_with("FERRY") || flight.name.starts_with("EXTRA")) {
        taken.insert(flight.name);
      }
      if (flight.added) {
        plan.added.push_back(flight);
      }
    } else if (board_[id].operated) {
      added.emplace_back(board_[id].departure, id);
    }
  }
  std::ranges::sort(added);
  int number = 0;
  for (const auto& [departure, id] : added) {
    const bool is_ferry = bookings_.aboard(id).empty() && network.rules.ferries;
    std::string name;
    while (name.empty() || taken.contains(name)) {
      name = fmt::format("{}{}", is_ferry ? "FERRY" : "EXTRA", ++number);
    }
    const FlightTerms& flight = board_.terms()[id];
    plan.added.push_back(
        {name, flight.origin, flight.destination, departure, board_[id].arrival, board_[id].tail, false, true});
    renumbered[id] = plan.flights.add(board_[id]);
  }
  for (Move& move : plan.moves) {
    std::ranges::transform(move.flights, move.flights.begin(), [&](FlightId id) { return renumbered[id]; });
  }
  return plan;
}

}  // namespace irops::routing
