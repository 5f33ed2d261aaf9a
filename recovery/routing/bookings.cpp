#include "recovery/routing/bookings.hpp"

#include <algorithm>
#include <utility>

namespace irops::routing {
namespace {

using branching::draw_fraction;
using branching::Random;

/// A trip whose cost grows by this share of a stranding, for all its passengers together, is looked for anew.
constexpr double kShareWorthASearch = 0.4;
constexpr double kLeastSaving = 1e-6;

}  // namespace

Bookings::Bookings(const Setting& setting, const Table<PartyId, Travellers>& parties, const Board& board)
    : setting_(setting),
      parties_(parties),
      board_(board),
      free_(board.terms().size()),
      finder_(setting, board, free_),
      seated_(parties.size()),
      dearest_(parties.size(), 0),
      aboard_(free_.size()),
      booked_on_(free_.size()),
      is_edited_(parties.size(), 0) {
  for (const FlightId id : free_.ids()) {
    free_[id] = seats_of(id, board[id]);
  }
  for (const PartyId id : parties.ids()) {
    seated_[id].waiting = parties[id].arrived ? 0 : parties[id].passengers;
    waiting_.push_back(id);
    for (const FlightId flight : parties[id].booked.flights()) {
      booked_on_[flight].push_back(id);
    }
  }
}

ByCabin<int> Bookings::seats_of(FlightId flight, const FlightPlan& plan) const {
  const FlightTerms& terms = board_.terms()[flight];
  if (!plan.operated || (terms.added() && !setting_.day.rules().extra_flights)) {
    return {};
  }
  const Layout layout = setting_.day.network().aircraft[plan.tail].layout();
  // A vehicle's cabins are all one, so each shows all its seats, and a passenger takes one from each.
  return terms.surface ? ByCabin<int>{{layout.seats, layout.seats, layout.seats}}
                       : ByCabin<int>{{layout.in(Cabin::economy), layout.business, layout.first}};
}

Bookings::Seated& Bookings::edit(PartyId party) {
  if (std::exchange(is_edited_[party], 1) == 0) {
    if (saved_.size() == edited_.size()) {
      saved_.emplace_back();
    }
    saved_[edited_.size()] = seated_[party];
    edited_.push_back(party);
    steps_ += 4;
  }
  return seated_[party];
}

void Bookings::reprice(PartyId party) {
  Seated& own = seated_[party];
  double cost = own.stranded * parties_[party].stranding;
  dearest_[party] = own.stranded > 0 ? parties_[party].stranding : 0;
  for (const Seating& seating : own.seatings) {
    cost += seating.passengers * seating.cost;
    if (seating.cost > dearest_[party] && !must_stay(party, seating)) {
      dearest_[party] = seating.cost;
    }
  }
  cost_ += cost - std::exchange(own.cost, cost);
}

void Bookings::occupy(const Trip& trip, int passengers) {
  for (int leg = 0; leg < trip.size(); ++leg) {
    ByCabin<int>& free = free_[trip.flight(leg)];
    free[trip.cabin(leg)] -= passengers;
    if (board_.terms()[trip.flight(leg)].surface) {
      free.values.fill(free[trip.cabin(leg)]);
    }
  }
}

void Bookings::enrol(PartyId party, const Trip& trip, bool aboard) {
  for (const FlightId flight : trip.flights()) {
    std::vector<PartyId>& list = aboard_[flight];
    if (aboard) {
      list.push_back(party);
    } else {
      *std::ranges::find(list, party) = list.back();
      list.pop_back();
    }
  }
}

void Bookings::seat(PartyId party, const Offer& offer, int passengers) {
  Seated& own = edit(party);
  auto seating = std::ranges::find(own.seatings, offer.trip, &Seating::trip);
  if (seating == own.seatings.end()) {
    seating = own.seatings.insert(seating, {offer.trip, 0, offer.cost});
    enrol(party, offer.trip, true);
  }
  seating->passengers += passengers;
  own.waiting -= passengers;
  occupy(offer.trip, passengers);
  reprice(party);
}

void Bookings::lift(PartyId party, std::size_t seating, int passengers) {
  Seated& own = edit(party);
  Seating& left = own.seatings[seating];
  occupy(left.trip, -passengers);
  left.passengers -= passengers;
  if (left.passengers == 0) {
    enrol(party, left.trip, false);
    own.seatings.erase(own.seatings.begin() + static_cast<std::ptrdiff_t>(seating));
  }
  own.waiting += passengers;
  waiting_.push_back(party);
  reprice(party);
}

void Bookings::lift_stranded(PartyId party, int passengers) {
  if (passengers > 0) {
    Seated& own = edit(party);
    own.stranded -= passengers;
    own.waiting += passengers;
    waiting_.push_back(party);
    reprice(party);
  }
}

int Bookings::lift_dearest(PartyId party, int most) {
  const Seated& own = seated_[party];
  for (std::size_t each = 0; each < own.seatings.size(); ++each) {
    if (const Seating& seating = own.seatings[each]; seating.cost == dearest_[party] && !must_stay(party, seating)) {
      most = std::min(most, seating.passengers);
      lift(party, each, most);
      return most;
    }
  }
  most = std::min(most, own.stranded);
  lift_stranded(party, most);
  return most;
}

void Bookings::lift_dear(PartyId party) {
  lift_stranded(party, seated_[party].stranded);
  for (std::size_t each = seated_[party].seatings.size(); each-- > 0;) {
    if (const Seating& seating = seated_[party].seatings[each]; seating.cost > 0 && !must_stay(party, seating)) {
      lift(party, each, seating.passengers);
    }
  }
}

void Bookings::review(PartyId party) {
  const Travellers& travellers = parties_[party];
  for (std::size_t each = seated_[party].seatings.size(); each-- > 0;) {
    const Seating& seating = seated_[party].seatings[each];
    const double cost = finder_.price(travellers, seating.trip);
    const bool is_dear = cost > travellers.stranding ||
                         (cost - seating.cost) * seating.passengers > kShareWorthASearch * travellers.stranding;
    if (cost == kNoTrip || (is_dear && !must_stay(party, seating))) {
      lift(party, each, seating.passengers);
    } else if (cost != seating.cost) {
      edit(party).seatings[each].cost = cost;
      reprice(party);
    }
    ++steps_;
  }
}

/// Puts the whole party back on its booking, if that works, and leaves it to `relieve` to find the seats.
void Bookings::recall(PartyId party) {
  const Travellers& travellers = parties_[party];
  const double cost = finder_.price(travellers, travellers.booked);
  if (cost == kNoTrip) {
    return;
  }
  lift_stranded(party, seated_[party].stranded);
  for (std::size_t each = seated_[party].seatings.size(); each-- > 0;) {
    if (const Seating& seating = seated_[party].seatings[each]; seating.trip != travellers.booked) {
      lift(party, each, seating.passengers);
    }
  }
  if (seated_[party].waiting > 0) {
    seat(party, {travellers.booked, cost}, seated_[party].waiting);
    crowded_.insert(crowded_.end(), travellers.booked.flights().begin(), travellers.booked.flights().end());
  }
}

/// Those who would cost least to strand tend to go first, and those whom the rules keep on their booking go last.
void Bookings::relieve(FlightId flight, PartyId spared, Random& random) {
  for (const Cabin cabin : kCabins) {
    while (free_[flight][cabin] < 0) {
      std::pair<int, double> least{std::numeric_limits<int>::max(), 0};
      std::pair<PartyId, std::size_t> chosen;
      for (const PartyId party : aboard_[flight]) {
        const double weight = parties_[party].stranding * draw_fraction(random);
        for (std::size_t each = 0; each < seated_[party].seatings.size(); ++each) {
          const Seating& seating = seated_[party].seatings[each];
          const int leg =
              static_cast<int>(std::ranges::find(seating.trip.flights(), flight) - seating.trip.flights().begin());
          const std::pair rank{must_stay(party, seating) ? 2 : static_cast<int>(party == spared), weight};
          if (leg < seating.trip.size() && (seating.trip.cabin(leg) == cabin || board_.terms()[flight].surface) &&
              rank < least) {
            least = rank;
            chosen = {party, each};
          }
        }
      }
      steps_ += static_cast<double>(aboard_[flight].size());
      const auto [party, seating] = chosen;
      lift(party, seating, std::min(-free_[flight][cabin], seated_[party].seatings[seating].passengers));
    }
  }
}

void Bookings::change_seats(FlightId flight, const FlightPlan& before, const FlightPlan& after) {
  ByCabin<int> gained = seats_of(flight, after);
  const ByCabin<int> lost = seats_of(flight, before);
  for (const Cabin cabin : kCabins) {
    gained[cabin] -= lost[cabin];
    free_[flight][cabin] += gained[cabin];
  }
  seat_changes_.emplace_back(flight, gained);
}

void Bookings::follow(std::span<const Board::Change> changes, Random& random) {
  while (free_.size() < board_.terms().size()) {
    free_.add({});
    aboard_.add({});
    booked_on_.add({});
  }
  affected_.clear();
  crowded_.clear();
  for (const auto& [id, was] : changes) {
    const FlightPlan& now = board_[id];
    if (now.operated != was.operated || now.tail != was.tail) {
      change_seats(id, was, now);
    }
    if (now.operated != was.operated || now.departure != was.departure) {
      affected_.insert(affected_.end(), aboard_[id].begin(), aboard_[id].end());
    }
    crowded_.push_back(id);
  }
  for (const PartyId party : affected_) {
    review(party);
  }
  if (!setting_.day.rules().bumping) {
    // A booking that breaks leaves seats on its other flights, to which those who were bumped there have a right.
    for (const auto& [id, was] : changes) {
      for (const PartyId party : booked_on_[id]) {
        const Trip& booked = parties_[party].booked;
        if (booked.size() > 1 && finder_.price(parties_[party], booked) == kNoTrip) {
          crowded_.insert(crowded_.end(), booked.flights().begin(), booked.flights().end());
        }
      }
    }
    std::ranges::sort(crowded_);
    crowded_.erase(std::unique(crowded_.begin(), crowded_.end()), crowded_.end());
    for (std::size_t each = crowded_.size(); each-- > 0;) {
      for (const PartyId party : booked_on_[crowded_[each]]) {
        if (dearest_[party] > 0 || seated_[party].waiting > 0 || seated_[party].seatings.size() != 1 ||
            !must_stay(party, seated_[party].seatings.front())) {
          recall(party);
        }
      }
    }
  }
  for (const FlightId flight : crowded_) {
    relieve(flight, {}, random);
  }
}

bool Bookings::displace_for(PartyId party, TripSearch search, Random& random) {
  constexpr int kMostAtOnce = 24;
  const double was = dearest_[party];
  const int passengers = lift_dearest(party, 1 + branching::draw_below(random, kMostAtOnce));
  search.displacing = static_cast<std::uint32_t>(random()) | 1U;
  const Offer offer = finder_.best(parties_[party], search);
  if (passengers == 0 || offer.cost >= was || (!setting_.day.rules().bumping && offer.trip == parties_[party].booked)) {
    return false;
  }
  seat(party, offer, passengers);
  for (const FlightId flight : offer.trip.flights()) {
    relieve(flight, party, random);
  }
  return true;
}

bool Bookings::seat_waiting(const TripSearch& search, double limit, Random& random) {
  std::ranges::sort(waiting_);
  waiting_.erase(std::unique(waiting_.begin(), waiting_.end()), waiting_.end());
  queue_.clear();
  for (const PartyId party : waiting_) {
    queue_.emplace_back(-parties_[party].stranding * (1 + draw_fraction(random)), party);
  }
  waiting_.clear();
  std::ranges::sort(queue_);
  for (const auto& [rank, party] : queue_) {
    while (seated_[party].waiting > 0 && cost_ <= limit) {
      const Offer offer = finder_.best(parties_[party], search);
      if (offer.cost < parties_[party].stranding) {
        seat(party, offer, std::min(seated_[party].waiting, finder_.seats(offer.trip)));
      } else {
        Seated& own = edit(party);
        own.stranded += std::exchange(own.waiting, 0);
        reprice(party);
      }
    }
  }
  return cost_ <= limit;
}

double Bookings::saving_through(PartyId party, FlightId flight) {
  const Travellers& travellers = parties_[party];
  const FlightPlan& plan = board_[flight];
  ++steps_;
  if (dearest_[party] == 0 || plan.departure < travellers.ready ||
      setting_.passengers[travellers.itinerary].arriving_at(plan.arrival) >= dearest_[party]) {
    return 0;
  }
  return std::max(0.0, dearest_[party] - finder_.best_through(travellers, flight).cost);
}

void Bookings::move_through(PartyId party, FlightId flight) {
  while (dearest_[party] > 0) {
    const Offer offer = finder_.best_through(parties_[party], flight);
    if (offer.cost + kLeastSaving >= dearest_[party]) {
      break;
    }
    seat(party, offer, lift_dearest(party, finder_.seats(offer.trip)));
  }
}

void Bookings::commit() {
  for (const PartyId party : edited_) {
    is_edited_[party] = 0;
  }
  edited_.clear();
  waiting_.clear();
  seat_changes_.clear();
  committed_cost_ = cost_;
}

void Bookings::roll_back() {
  for (std::size_t each = 0; each < edited_.size(); ++each) {
    const PartyId party = edited_[each];
    const auto put = [&](const Seated& own, const Seated& other, bool aboard) {
      for (const Seating& seating : own.seatings) {
        occupy(seating.trip, aboard ? seating.passengers : -seating.passengers);
        if (std::ranges::count(other.seatings, seating.trip, &Seating::trip) == 0) {
          enrol(party, seating.trip, aboard);
        }
      }
    };
    put(seated_[party], saved_[each], false);
    put(saved_[each], seated_[party], true);
    std::swap(seated_[party], saved_[each]);
    reprice(party);
  }
  for (const auto& [flight, gained] : seat_changes_) {
    for (const Cabin cabin : kCabins) {
      free_[flight][cabin] -= gained[cabin];
    }
  }
  cost_ = committed_cost_;
  commit();
}

}  // namespace irops::routing
