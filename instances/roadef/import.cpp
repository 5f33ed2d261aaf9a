#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "instances/folders/names.hpp"
#include "instances/roadef/fields.hpp"
#include "instances/roadef/roadef.hpp"

namespace irops::roadef {
namespace {

constexpr Minutes kHour{60};
constexpr int kMostNumber = 999'999'999;
constexpr std::string_view kShuttleFamily = "TranspCom";
/// Domestic, continental and intercontinental: the longest last.
constexpr std::string_view kHaulLetters = "DCI";
constexpr std::array<std::string_view, 3> kHaulNames{"domestic", "continental", "intercontinental"};
constexpr std::size_t kIntercontinental = 2;

/// What the law gives a passenger, by the planned block time of the trip.
struct Entitlement {
  std::string_view scale;
  Minutes from;
  double compensation;
  Minutes meal_after;
};

constexpr std::array<Entitlement, 3> kEntitlements{{{"short", Minutes{0}, 250, Minutes{120}},
                                                    {"medium", Minutes{120}, 400, Minutes{180}},
                                                    {"long", Minutes{270}, 600, Minutes{240}}}};
constexpr double kMealCost = 15;
constexpr double kHotelCost = 60;
constexpr Minutes kHotelAfter{300};

using Tariff = ByCabin<std::array<double, kHaulLetters.size()>>;

/// A line of flights.csv.
struct Service {
  AirportId origin;
  AirportId destination;
  Minutes departure;
  Minutes arrival;
  int previous = 0;
};

std::size_t read_haul(Fields& line) {
  return kHaulLetters.find(line.letter("flight type", kHaulLetters));
}

void read_tariff(Fields& line, Tariff& tariff) {
  while (!line.done()) {
    const Cabin cabin = line.cabin();
    const std::size_t haul = read_haul(line);
    tariff[cabin][haul] = line.amount("cost");
  }
}

/// A cabin with -1 seats has no limit.
Layout read_seats(Fields& line) {
  std::string text;
  Fields parts = line.parts(line.word("seats"), '/', text);
  const auto seats = [&] {
    const int count = parts.integer("seats", -1, kMaxCount / 3);
    return count < 0 ? kMaxCount / 3 : count;
  };
  const int first = seats();
  const int business = seats();
  return {first + business + seats(), business, first};
}

template <typename Key>
Key known(Fields& line, const NameIndex<Key>& index, std::string_view what, std::string_view file) {
  const std::string_view name = line.word(what);
  const Key id = index.find(name);
  if (!id.valid()) {
    line.fail(fmt::format("{} {} is not in {}", what, quote(name), file), "correct the name, or add it there");
  }
  return id;
}

template <typename Key>
Key interned(std::string_view name, Table<Key, std::string>& names) {
  const auto found = std::ranges::find(names, name);
  return found == names.end() ? names.add(std::string(name)) : Key(found - names.begin());
}

class Importer {
 public:
  Importer(const std::filesystem::path& folder, const ReadOptions& options) : folder_(folder), diagnostics_(options) {}

  Instance run() && {
    read_config();
    read("airports.csv", &Importer::add_airport);
    read("dist.csv", &Importer::add_route);
    read("aircraft.csv", &Importer::add_aircraft);
    read("flights.csv", &Importer::add_service);
    read("rotations.csv", &Importer::add_flight);
    link_through_flights();
    place_aircraft();
    find_far_airports();
    read("itineraries.csv", &Importer::add_itinerary);
    read("position.csv", &Importer::add_positions);
    set_rules();
    disruption_ = no_disruption(network_);
    read("alt_flights.csv", &Importer::add_delay);
    read("alt_aircraft.csv", &Importer::add_outage);
    read("alt_airports.csv", &Importer::add_reduction);
    for (const auto& [hour, capacity] : reductions_) {
      disruption_.capacities.push_back(capacity);
    }
    return {std::move(network_), std::move(disruption_)};
  }

 private:
  void read(std::string_view file, void (Importer::*add)(Fields&)) {
    read_lines(folder_ / file, diagnostics_, [&](Fields& line) { (this->*add)(line); });
  }

  AirportId airport(Fields& line) const { return known(line, airports_, "airport", "airports.csv"); }
  AircraftId tail(Fields& line) const { return known(line, tails_, "aircraft", "aircraft.csv"); }

  FlightId flight(Fields& line) const {
    const int number = line.integer("flight number", 0, kMostNumber);
    const auto found = flights_.find({number, line.date()});
    if (found == flights_.end()) {
      line.fail(fmt::format("flight {} is not in rotations.csv on that date", number),
                "correct the number or the date");
    }
    return found->second;
  }

  static std::pair<Time, Time> period(Fields& line) {
    const Time from = line.date_and_clock();
    const Time to = line.date_and_clock();
    if (to <= from || to - from > Minutes{kMaxMinutes}) {
      line.fail(fmt::format("the period from {} cannot end at {}", format_time(from), format_time(to)),
                "check both dates and times");
    }
    return {from, to};
  }

  void read_config() {
    const std::array<std::function<void(Fields&)>, 7> readers{
        [&](Fields& line) { std::tie(window_.from, window_.to) = period(line); },
        [&](Fields& line) { read_tariff(line, delay_); },
        [&](Fields& line) { read_tariff(line, outbound_); },
        [&](Fields& line) { read_tariff(line, inbound_); },
        [&](Fields& line) {
          while (!line.done()) {
            network_.downgrades.push_back(
                {line.cabin(), line.cabin(), std::string(kHaulNames[read_haul(line)]), line.amount("cost")});
          }
        },
        [&](Fields& line) { std::ranges::generate(penalties_, [&] { return line.amount("penalty"); }); },
        [&](Fields& line) {
          for (double* weight : {&airline_weight_, &passenger_weight_, &position_weight_}) {
            *weight = line.amount("weight");
          }
        }};
    std::size_t count = 0;
    read_lines(folder_ / "config.csv", diagnostics_, [&](Fields& line) {
      if (count < readers.size()) {
        readers[count++](line);
      }
    });
    if (count < readers.size()) {
      throw InputError(folder_ / "config.csv", 0, "has " + count_of(count, "line"), "give all seven");
    }
  }

  /// An hour that the line leaves out has no slots.
  void add_airport(Fields& line) {
    const std::string_view name = line.word("airport");
    const AirportId id = network_.airports.add({std::string(name), "UTC"});
    if (!airports_.add(name, id)) {
      line.fail("airport " + quote(name) + " is on an earlier line", "keep one of the two");
    }
    std::array<std::pair<int, int>, kDay / kHour> hours{};
    while (!line.done()) {
      const std::pair limits{line.integer("departures", 0, kMaxCount), line.integer("arrivals", 0, kMaxCount)};
      const Minutes from = line.clock();
      const Minutes to = line.clock();
      for (int hour = from / kHour; hour < (to == Minutes{0} ? kDay : std::min(to, kDay)) / kHour; ++hour) {
        hours[hour] = limits;
      }
    }
    for (int hour = 0; hour < std::ssize(hours); ++hour) {
      if (hour == 0 || hours[hour] != hours[hour - 1]) {
        network_.daily_capacities.push_back({id, hour * kHour, {}, hours[hour].first, hours[hour].second});
      }
      network_.daily_capacities.back().to = (hour + 1) * kHour;
    }
  }

  void add_route(Fields& line) {
    Route route{airport(line), airport(line), Minutes{line.integer("minutes", 1, kMaxBlock.count())}};
    const std::size_t haul = read_haul(line);
    route.haul = kHaulNames[haul];
    if (!hauls_.emplace(std::pair(route.origin, route.destination), haul).second) {
      line.fail("the route is on an earlier line", "keep one of the two");
    }
    network_.routes.push_back(std::move(route));
  }

  void add_aircraft(Fields& line) {
    Aircraft aircraft{.name = std::string(line.word("aircraft"))};
    aircraft.type = interned(line.word("model"), network_.types);
    aircraft.family = interned(line.word("family"), network_.families);
    aircraft.surface = network_.families[aircraft.family] == kShuttleFamily;
    const Layout layout = read_seats(line);
    aircraft.seats = layout.seats;
    aircraft.business_seats = aircraft.surface ? 0 : layout.business;
    aircraft.first_seats = aircraft.surface ? 0 : layout.first;
    aircraft.range = Minutes{line.integer("range", 1, kMaxMinutes)};
    aircraft.hourly_cost = airline_weight_ * line.amount("hourly cost");
    aircraft.turn = Minutes{line.integer("turn-round", 0, kMaxMinutes)};
    aircraft.transit = Minutes{line.integer("transit", 0, kMaxMinutes)};
    aircraft.end_airport = aircraft.start_airport = airport(line);
    const AircraftId id(network_.aircraft.size());
    if (const std::string_view due = line.word("maintenance"); due != "NULL") {
      std::string text;
      Fields parts = line.parts(due, '-', text);
      const AirportId place = airport(parts);
      const auto [from, to] = period(parts);
      network_.maintenance.push_back({id, place, from, to, Minutes{parts.integer("flying time", 0, kMaxMinutes)}});
    }
    if (!tails_.add(aircraft.name, id)) {
      line.fail("aircraft " + quote(aircraft.name) + " is on an earlier line", "keep one of the two");
    }
    if (families_.try_emplace(aircraft.type, aircraft.family).first->second != aircraft.family) {
      line.fail("its model is in another family on an earlier line", "keep each model in one family");
    }
    network_.aircraft.add(std::move(aircraft));
  }

  void add_service(Fields& line) {
    const int number = line.integer("flight number", 0, kMostNumber);
    const Service service{airport(line), airport(line), line.clock(), line.clock(),
                          line.integer("previous leg", 0, kMostNumber)};
    if (service.departure >= kDay || service.arrival <= service.departure ||
        service.arrival > service.departure + kMaxBlock) {
      line.fail(fmt::format("flight {} cannot have these times", number),
                "mark only an arrival after midnight with +1");
    }
    if (!services_.emplace(number, service).second) {
      line.fail(fmt::format("flight {} is on an earlier line", number), "keep one of the two");
    }
  }

  void add_flight(Fields& line) {
    const int number = line.integer("flight number", 0, kMostNumber);
    const Time day = line.date();
    const auto found = services_.find(number);
    if (found == services_.end()) {
      line.fail(fmt::format("flight {} is not in flights.csv", number), "correct the number, or add it there");
    }
    const Service& service = found->second;
    const FlightId id = network_.flights.add(
        {fmt::format("{}-{}", number, plain_code(format_date(date_of(LocalTime{day.time_since_epoch()})))),
         service.origin, service.destination, day + service.departure, day + service.arrival, tail(line)});
    if (!flights_.emplace(std::pair(number, day), id).second) {
      line.fail(fmt::format("flight {} has that date on an earlier line", number), "keep one of the two");
    }
  }

  void link_through_flights() {
    for (const auto& [leg, id] : flights_) {
      if (const int previous = services_.at(leg.first).previous; previous != 0) {
        const auto first = flights_.find({previous, leg.second});
        if (first == flights_.end()) {
          throw InputError(folder_ / "rotations.csv", 0,
                           fmt::format("has {} without its previous leg, {}", network_.flights[id].name, previous),
                           "add that leg on the same date");
        }
        network_.through_flights.push_back({first->second, id});
      }
    }
  }

  void place_aircraft() {
    Time first = window_.from;
    for (const Flight& each : network_.flights) {
      first = std::min(first, each.departure);
    }
    const Table<AircraftId, Legs> rotations = planned_rotations(network_);
    for (const AircraftId id : rotations.ids()) {
      Aircraft& aircraft = network_.aircraft[id];
      aircraft.available_from = first;
      aircraft.due_by = window_.to;
      if (!rotations[id].empty()) {
        aircraft.end_airport = network_.flights[rotations[id].back()].destination;
      }
    }
  }

  void find_far_airports() {
    for (const auto& [ends, haul] : hauls_) {
      if (haul != kIntercontinental) {
        near_origins_.insert(ends.first);
        near_destinations_.insert(ends.second);
      }
    }
  }

  void add_itinerary(Fields& line) {
    constexpr Minutes kLatestNear{18 * 60};
    constexpr Minutes kLatestFar{36 * 60};
    const int number = line.integer("itinerary", 0, kMostNumber);
    const char direction = line.letter("direction", "AR");
    Itinerary itinerary{.name = fmt::format("{}{}", direction, number), .fare = line.amount("price")};
    itinerary.passengers = line.integer("passengers", 0, kMaxCount);
    std::size_t haul = 0;
    Minutes length{0};
    do {
      const Flight& leg = network_.flights[itinerary.flights.emplace_back(flight(line))];
      itinerary.cabins.push_back(line.cabin());
      const auto route = hauls_.find({leg.origin, leg.destination});
      haul = std::max(haul, route == hauls_.end() ? 0 : route->second);
      length += leg.block();
    } while (!line.done());
    const Cabin cabin = std::ranges::max(itinerary.cabins);
    if (cabin == Cabin::economy) {
      itinerary.cabins.clear();
    }
    const Entitlement& owed = *std::find_if(kEntitlements.rbegin(), kEntitlements.rend(),
                                            [&](const Entitlement& each) { return length >= each.from; });
    const double legal = airline_weight_ * owed.compensation + (airline_weight_ - 1) * itinerary.fare;
    itinerary.delay_scale = owed.scale;
    itinerary.delay_cost_per_hour = passenger_weight_ * delay_[cabin][haul] * kMinutesPerHour;
    itinerary.abandoned_cost = legal + passenger_weight_ * inbound_[cabin][haul];
    itinerary.stranded_cost = legal + passenger_weight_ * (direction == 'R' ? inbound_ : outbound_)[cabin][haul];
    if (direction == 'A') {
      // The longer limit needs an intercontinental leg in the new trip too, which only a far end guarantees.
      const bool far = !near_origins_.contains(network_.flights[itinerary.flights.front()].origin) ||
                       !near_destinations_.contains(network_.flights[itinerary.flights.back()].destination);
      itinerary.max_late = far && haul == kIntercontinental ? kLatestFar : kLatestNear;
    }
    if (std::min(*itinerary.stranded_cost, *itinerary.abandoned_cost) < 0) {
      line.fail("stranding these passengers would cost less than their fare", "raise the weights in config.csv");
    }
    if (!itineraries_.insert(number).second) {
      line.fail(fmt::format("itinerary {} is on an earlier line", number), "keep one of the two");
    }
    network_.itineraries.add(std::move(itinerary));
  }

  void add_positions(Fields& line) {
    const AirportId place = airport(line);
    while (!line.done()) {
      const std::string_view model = line.word("model");
      const AircraftTypeId type(std::ranges::find(network_.types, model) - network_.types.begin());
      if (!families_.contains(type)) {
        line.fail("model " + quote(model) + " is not in aircraft.csv", "correct the name");
      }
      const Layout layout = read_seats(line);
      network_.end_positions.push_back({place, line.integer("count", 0, kMaxCount), families_.at(type), type, layout});
    }
  }

  void set_rules() {
    constexpr int kMostLegs = 8;
    network_.window = window_;
    for (const Entitlement& owed : kEntitlements) {
      network_.delay_steps.push_back({std::string(owed.scale), owed.meal_after, airline_weight_ * kMealCost});
      network_.delay_steps.push_back({std::string(owed.scale), kHotelAfter, airline_weight_ * kHotelCost});
    }
    std::erase_if(network_.downgrades, [&](const Downgrade& step) {
      return step.flown >= step.booked || std::ranges::count(network_.routes, step.haul, &Route::haul) == 0;
    });
    for (Downgrade& step : network_.downgrades) {
      step.cost *= passenger_weight_;
    }
    Rules& rules = network_.rules;
    const double weight = network_.end_positions.empty() ? 0 : position_weight_;
    rules.out_of_position_cost = weight * penalties_[0];
    rules.wrong_type_cost = weight * penalties_[1];
    rules.wrong_layout_cost = weight * penalties_[2];
    rules.max_delay_minutes = kDay;  // The challenge has no limit, but its files end two days after a flight's date.
    rules.max_itinerary_legs = kMostLegs;
    rules.rebooked_passenger_cost = 0;
    rules.ferries = rules.extra_flights = !network_.routes.empty();
    rules.swaps_within_family = rules.whole_block_hours = rules.dated_groundings = rules.bumping = true;
  }

  void add_delay(Fields& line) {
    const FlightId id = flight(line);
    const Flight& planned = network_.flights[id];
    const Minutes delay{line.integer("delay", -1, kMaxMinutes)};
    if (delay < Minutes{0}) {
      disruption_.flights[id].cancelled = true;
    } else if (planned.departure < window_.from) {
      disruption_.flights[id].earliest_departure = planned.departure + delay;
    } else {
      line.fail(planned.name + " is delayed, but is planned within the recovery window",
                "delay only flights that are planned before it, as the challenge does");
    }
  }

  /// The organisers go by the date on a leg, so an outage within one date bars all of that date.
  void add_outage(Fields& line) {
    const AircraftId id = tail(line);
    const auto [from, to] = period(line);
    const Time day = std::chrono::floor<std::chrono::days>(from);
    disruption_.outages.push_back(to < day + kDay ? Outage{id, day, day + kDay} : Outage{id, from, to});
  }

  void add_reduction(Fields& line) {
    const AirportId place = airport(line);
    const auto [from, to] = period(line);
    const int departures = line.integer("departures", 0, kMaxCount);
    const int arrivals = line.integer("arrivals", 0, kMaxCount);
    for (Time hour = from - from.time_since_epoch() % kHour; hour < to; hour += kHour) {
      reductions_[{place, hour}] = {place, hour, hour + kHour, departures, arrivals};
    }
  }

  const std::filesystem::path& folder_;
  Diagnostics diagnostics_;
  Network network_;
  Disruption disruption_;
  RecoveryWindow window_;
  Tariff delay_;
  Tariff outbound_;
  Tariff inbound_;
  std::array<double, 3> penalties_{};  ///< For the wrong family, model and layout.
  double airline_weight_ = 1;
  double passenger_weight_ = 1;
  double position_weight_ = 1;
  NameIndex<AirportId> airports_{""};
  NameIndex<AircraftId> tails_{""};
  std::map<AircraftTypeId, FamilyId> families_;
  std::map<std::pair<AirportId, AirportId>, std::size_t> hauls_;
  // The airports with a route that is not intercontinental.
  std::set<AirportId> near_origins_;
  std::set<AirportId> near_destinations_;
  std::map<int, Service> services_;
  std::map<std::pair<int, Time>, FlightId> flights_;
  std::set<int> itineraries_;
  std::map<std::pair<AirportId, Time>, Capacity> reductions_;
};

}  // namespace

Instance import_instance(const std::filesystem::path& folder, const ReadOptions& options) {
  if (std::error_code absent; !std::filesystem::is_directory(folder, absent)) {
    throw InputError(folder, 0, "is not a folder", "give the folder that holds config.csv, unpacked if need be");
  }
  return Importer(folder, options).run();
}

}  // namespace irops::roadef
