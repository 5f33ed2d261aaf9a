#include <map>

#include "recovery/plan/dispatch.hpp"
#include "recovery/steps/schedule_steps.hpp"
#include "rulebook/rotation_state.hpp"
#include "studies/export/formulations.hpp"

namespace irops {
namespace {

/// A copy has its order, its flight, two stocks and a few connections, and most of those come twice as differences.
constexpr double kNonzerosPerCopy = 14;

/// Thesis (3.1) to (3.14). Arrivals follow from departures, so (3.3) and (3.4) are substituted away, and (3.8) is
/// written with a variable for the aircraft on the ground, which keeps it sparse.
class ScheduleFormulation final : public ExportedModel {
 public:
  ScheduleFormulation(const Day& day, const ExportOptions& options)
      : day_(day),
        network_(day.network()),
        step_(options.step),
        max_delay_(std::min(day.rules().max_delay_minutes, options.max_delay.value_or(day.rules().max_delay_minutes))),
        fleets_(group_fleets(day, all_aircraft(network_), options.pooled ? Grouping::relaxation : Grouping::exact)),
        copies_(network_.flights.size()),
        cancelled_(network_.flights.size()) {
    require_room(options.max_nonzeros);
    for (const FlightId flight : network_.flights.ids()) {
      add_flight(flight);
    }
    const Estimate estimate(day);
    auto journey = estimate.journeys().begin();
    for (const ItineraryId id : network_.itineraries.ids()) {
      add_journey(*journey++, "itinerary", mps_word(network_.itineraries, id));
    }
    for (const CrewId id : network_.crews.ids()) {
      if (!network_.crews[id].flights.empty()) {
        add_journey(*journey++, "duty", mps_word(network_.crews, id));
      }
    }
    add_capacities();
    add_day_ends();
    add_stocks();
    add_constant(constant_);
    if (step_ > Minutes{1}) {
      limits_.push_back(
          fmt::format("A flight's copies are {} minutes apart, from its earliest departure.", step_.count()));
    }
    if (max_delay_ < day.rules().max_delay_minutes) {
      limits_.push_back(fmt::format("No flight waits more than {} minutes.", max_delay_.count()));
    }
    if (options.pooled) {
      limits_.emplace_back(
          "Maintenance and outages are left out, and a family of many hourly costs flies at its lowest.");
    }
  }

 private:
  /// It is flown if its variable is 1 and that of the copy before it, in the same fleet and at the same speed, is 0.
  struct Copy {
    Intent intent;
    lp::Variable gone_by;
    std::optional<lp::Variable> before;
  };

  /// One aircraft more or fewer in a stock.
  struct Event {
    Time time;
    int change = 0;
    std::optional<lp::Variable> variable;  ///< None for an aircraft's start.
    std::optional<lp::Variable> before;
  };

  [[nodiscard]] std::string fleet_word(FleetId fleet) const {
    return fleets_[fleet].individual ? mps_word(network_.aircraft, fleets_[fleet].aircraft.front())
                                     : fmt::format("group@{}", fleet.index() + 1);
  }

  /// Minutes gained by cruise speed: multiples of the step, and the extremes.
  [[nodiscard]] std::vector<Minutes> gains(FlightId flight) const {
    std::vector<Minutes> result;
    for (Minutes gain = -day_.most_slowdown(flight); gain <= day_.most_speedup(flight); ++gain) {
      if (gain % step_ == Minutes{0} || gain == -day_.most_slowdown(flight) || gain == day_.most_speedup(flight)) {
        result.push_back(gain);
      }
    }
    return result;
  }

  void require_room(double max_nonzeros) const {
    const int times = max_delay_ / step_ + 1;
    double copies = 0;
    for (const FlightId flight : day_.flyable()) {
      copies += static_cast<double>(gains(flight).size() * fleets_.size()) * times;
    }
    if (copies * kNonzerosPerCopy > max_nonzeros) {
      throw ExportTooLarge(
          fmt::format("the model would have {:.2g} copies in {} aircraft groups and about {:.2g} nonzeros, over the "
                      "limit of {:.2g}",
                      copies, fleets_.size(), copies * kNonzerosPerCopy, max_nonzeros));
    }
  }

  void add_difference(lp::Constraint row, lp::Variable variable, std::optional<lp::Variable> before,
                      double coefficient) {
    program_.add_term(row, variable, coefficient);
    if (before) {
      program_.add_term(row, *before, -coefficient);
    }
  }

  void add_copy_cost(const Copy& copy, double cost) {
    program_.add_cost(copy.gone_by, cost);
    if (copy.before) {
      program_.add_cost(*copy.before, -cost);
    }
  }

  /// (3.5).
  void add_flight(FlightId flight) {
    const std::string name = mps_word(network_.flights, flight);
    const bool flyable = !day_.disruption().flights[flight].cancelled;
    cancelled_[flight] = program_.add_binary("cancelled(" + name + ")", day_.objective().cancellation(flight));
    const lp::Constraint fate = program_.add_constraint("flown_or_cancelled(" + name + ")", Relation::equal, 1);
    program_.add_term(fate, cancelled_[flight], 1);
    for (const FleetId fleet : fleets_.ids()) {
      for (const Minutes gain : flyable ? gains(flight) : std::vector<Minutes>{}) {
        add_copies(flight, fleet, gain,
                   name + "," + fleet_word(fleet) + (gain == Minutes{0} ? "" : fmt::format(",gain@{}", gain.count())));
      }
    }
    for (const Copy& copy : copies_[flight]) {
      add_difference(fate, copy.gone_by, copy.before, 1);
    }
  }

  /// (3.2), with (3.15) and (3.16) where the speed may change.
  void add_copies(FlightId flight, FleetId fleet, Minutes gain, const std::string& name) {
    const Flight& planned = day_.flight(flight);
    std::optional<lp::Variable> before;
    for (Time departure = day_.earliest(flight); departure <= day_.earliest(flight) + max_delay_; departure += step_) {
      const Time arrival = day_.arrival(flight, departure) - gain;
      if (arrival < planned.arrival ||
          (fleets_[fleet].individual &&
           !RotationState::in_service(day_, fleets_[fleet].aircraft.front(), departure, arrival))) {
        continue;
      }
      const std::string key = fmt::format("({},{})", name, (departure - planned.departure).count());
      const Copy copy{{flight, fleet, departure, arrival}, program_.add_binary("gone_by" + key), before};
      if (before) {
        add_difference(program_.add_constraint("stays_gone" + key, Relation::at_least, 0), copy.gone_by, before, 1);
      }
      add_copy_cost(copy, day_.objective().swap(flight, fleets_[fleet].hourly_cost) + day_.objective().speed(gain));
      events_[{fleet, planned.origin}].push_back({departure, -1, copy.gone_by, before});
      events_[{fleet, planned.destination}].push_back(
          {day_.ready(flight, departure, arrival), 1, copy.gone_by, before});
      copies_[flight].push_back(copy);
      before = copy.gone_by;
    }
  }

  /// (3.9) to (3.13), for an itinerary or a duty.
  void add_journey(const Journey& journey, const std::string& kind, const std::string& name) {
    const Legs& legs = journey.legs;
    for (const Copy& copy : copies_[legs.back()]) {
      add_copy_cost(copy, journey.delay(day_.lateness(legs.back(), copy.intent.arrival)));
    }
    if (journey.broken_anyway) {
      constant_ += journey.break_cost;
      return;
    }
    const lp::Variable broken = program_.add_binary(fmt::format("broken_{}({})", kind, name), journey.break_cost);
    for (std::size_t leg = 0; leg < legs.size(); ++leg) {
      const std::string key = fmt::format("({},{})", name, leg + 1);
      add_difference(program_.add_constraint(fmt::format("{}_flies{}", kind, key), Relation::at_least, 0), broken,
                     cancelled_[legs[leg]], 1);
      if (leg + 1 < legs.size()) {
        add_connection(fmt::format("{}_connects{}", kind, key), legs[leg], legs[leg + 1], journey.connections[leg],
                       broken);
      }
    }
    std::optional<lp::Constraint> in_time;
    for (const Copy& copy : copies_[legs.back()]) {
      if (copy.intent.arrival > journey.deadline) {
        if (!in_time) {
          in_time = program_.add_constraint(fmt::format("{}_ends({})", kind, name), Relation::at_least, 0);
          program_.add_term(*in_time, broken, 1);
        }
        add_difference(*in_time, copy.gone_by, copy.before, -1);
      }
    }
  }

  /// Times count from the second flight's earliest departure, which a cancelled flight stands at.
  void add_connection(std::string name, FlightId from, FlightId to, Minutes connection, lp::Variable broken) {
    const auto ready = [&](const Copy& copy) {
      return std::max(0, (copy.intent.arrival + connection - day_.earliest(to)).count());
    };
    int worst_miss = 0;
    for (const Copy& copy : copies_[from]) {
      worst_miss = std::max(worst_miss, ready(copy));
    }
    if (worst_miss == 0) {
      return;
    }
    const lp::Constraint row = program_.add_constraint(std::move(name), Relation::at_least, 0);
    program_.add_term(row, broken, worst_miss);
    for (const Copy& copy : copies_[from]) {
      add_difference(row, copy.gone_by, copy.before, -ready(copy));
    }
    for (const Copy& copy : copies_[to]) {
      add_difference(row, copy.gone_by, copy.before, (copy.intent.departure - day_.earliest(to)).count());
    }
  }

  /// (3.6) and (3.7).
  void add_capacities() {
    int number = 0;
    for (const Capacity& capacity : day_.disruption().capacities) {
      const std::string key = fmt::format("({},{})", mps_word(network_.airports, capacity.airport), ++number);
      const auto add_limit = [&](const std::string& name, int most, AirportId Flight::*airport, Time Intent::*time) {
        const lp::Constraint row = program_.add_constraint(name + key, Relation::at_most, most);
        for (const FlightId flight : day_.flyable()) {
          for (const Copy& copy :
               day_.flight(flight).*airport == capacity.airport ? std::span(copies_[flight]) : std::span<Copy>{}) {
            if (capacity.from <= copy.intent.*time && copy.intent.*time < capacity.to) {
              add_difference(row, copy.gone_by, copy.before, 1);
            }
          }
        }
      };
      if (capacity.departures) {
        add_limit("departures", *capacity.departures, &Flight::origin, &Intent::departure);
      }
      if (capacity.arrivals) {
        add_limit("arrivals", *capacity.arrivals, &Flight::destination, &Intent::arrival);
      }
    }
  }

  /// Takes an aircraft out of its stock for the night. A stock counts an aircraft from a turn after it lands.
  lp::Variable add_parking(const std::string& name, FleetId fleet, AirportId airport, Time due) {
    const lp::Variable parks = program_.add_binary(name);
    parkings_.emplace_back(parks, Handover{fleet, {}, airport, due + network_.turn(airport)});
    events_[{fleet, airport}].push_back({parkings_.back().second.time, -1, parks, {}});
    return parks;
  }

  /// Each aircraft's place at the day's end is taken by one of its family or paid for, and likewise its maintenance.
  void add_day_ends() {
    std::map<FleetId, lp::Constraint> maintenance;
    for (const FleetId fleet : fleets_.ids()) {
      const Aircraft& own = network_.aircraft[fleets_[fleet].aircraft.front()];
      if (fleets_[fleet].individual && own.maintenance) {
        const std::string key = "(" + fleet_word(fleet) + ")";
        const lp::Constraint row = maintenance[fleet] =
            program_.add_constraint("maintenance" + key, Relation::at_least, 1);
        program_.add_term(row, program_.add_binary("missed_maintenance" + key, day_.objective().missed_maintenance()),
                          1);
        program_.add_term(row, add_parking("maintained" + key, fleet, own.end_airport, own.due_by), 1);
      }
    }
    for (const AircraftId tail : network_.aircraft.ids()) {
      const Aircraft& wanted = network_.aircraft[tail];
      const std::string name = mps_word(network_.aircraft, tail);
      const lp::Constraint want = program_.add_constraint("position(" + name + ")", Relation::equal, 1);
      program_.add_term(want, program_.add_binary("out_of_position(" + name + ")", day_.objective().positions(1, 1)),
                        1);
      for (const FleetId fleet : fleets_.ids()) {
        const AircraftId first = fleets_[fleet].aircraft.front();
        const Aircraft& own = network_.aircraft[first];
        if (fleets_[fleet].family != wanted.family ||
            (fleets_[fleet].individual && RotationState(day_, first).stands_in_from(day_) > wanted.due_by)) {
          continue;
        }
        const std::string key = "(" + name + "," + fleet_word(fleet) + ")";
        program_.add_term(want, add_parking("stands_in" + key, fleet, wanted.end_airport, wanted.due_by), 1);
        if (maintenance.contains(fleet) && own.end_airport == wanted.end_airport) {
          const lp::Variable both =
              add_parking("stands_in_maintained" + key, fleet, own.end_airport, std::min(wanted.due_by, own.due_by));
          program_.add_term(want, both, 1);
          program_.add_term(maintenance[fleet], both, 1);
        }
      }
    }
  }

  /// (3.8): a row for each run of arrivals and the departures after it.
  void add_stocks() {
    for (const FleetId fleet : fleets_.ids()) {
      for (const AircraftId tail : fleets_[fleet].aircraft) {
        events_[{fleet, network_.aircraft[tail].start_airport}].push_back({network_.aircraft[tail].available_from, 1});
      }
    }
    for (auto& [stock, events] : events_) {
      std::stable_sort(events.begin(), events.end(), [](const Event& left, const Event& right) {
        return std::pair(left.time, -left.change) < std::pair(right.time, -right.change);
      });
      std::optional<lp::Variable> standing;
      int number = 0;
      for (auto begin = events.begin(), end = begin; begin != events.end(); begin = end) {
        end = std::find_if(begin, events.end(), [](const Event& event) { return event.change < 0; });
        end = std::find_if(end, events.end(), [](const Event& event) { return event.change > 0; });
        const std::string key =
            fmt::format("({},{},{})", fleet_word(stock.first), mps_word(network_.airports, stock.second), ++number);
        const auto starting = std::count_if(begin, end, [](const Event& event) { return !event.variable; });
        const lp::Constraint row =
            program_.add_constraint("flow" + key, Relation::equal, static_cast<double>(starting));
        const lp::Variable left = program_.add_variable("on_ground" + key, Domain::real, 0,
                                                        static_cast<double>(fleets_[stock.first].aircraft.size()));
        add_difference(row, left, standing, 1);
        standing = left;
        for (const Event& event : std::span(begin, end)) {
          if (event.variable) {
            add_difference(row, *event.variable, event.before, -event.change);
          }
        }
      }
    }
    events_.clear();
  }

  /// The model decides neither duties nor trips, so crews fly what they can and passengers take the seats left.
  [[nodiscard]] Plan plan_of(const std::vector<double>& values) const override {
    std::vector<Intent> intents;
    for (const std::vector<Copy>& own : copies_) {
      const auto flown =
          std::find_if(own.begin(), own.end(), [&](const Copy& copy) { return is_set(values, copy.gone_by); });
      if (flown != own.end()) {
        intents.push_back(flown->intent);
      }
    }
    std::vector<Handover> handovers;
    for (const auto& [parks, handover] : parkings_) {
      if (is_set(values, parks)) {
        handovers.push_back(handover);
      }
    }
    Timetable timetable(network_.flights.size());
    dispatch(day_, fleets_, std::move(intents), handovers, CapacityLedger(day_), timetable);
    return completed(day_, RouteMap(network_), std::move(timetable));
  }

  const Day& day_;
  const Network& network_;
  Minutes step_;
  Minutes max_delay_;
  Fleets fleets_;
  Table<FlightId, std::vector<Copy>> copies_;
  Table<FlightId, lp::Variable> cancelled_;
  std::map<std::pair<FleetId, AirportId>, std::vector<Event>> events_;
  std::vector<std::pair<lp::Variable, Handover>> parkings_;
  double constant_ = 0;
};

}  // namespace

std::unique_ptr<ExportedModel> export_schedule_model(const Day& day, const ExportOptions& options) {
  return std::make_unique<ScheduleFormulation>(day, options);
}

}  // namespace irops
