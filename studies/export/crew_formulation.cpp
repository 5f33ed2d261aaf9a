#include <cmath>
#include <map>

#include "pricing/rotation_timing.hpp"
#include "recovery/plan/plans.hpp"
#include "studies/export/duty_enumeration.hpp"
#include "studies/export/formulations.hpp"

namespace irops {
namespace {

/// A duty has a cover and a connection for each leg, and four rows of its crew's.
constexpr double kNonzerosPerDuty = 10;
/// An estimate this many times over the limit is not worth a count.
constexpr double kHopelessEstimate = 4;

/// Thesis (2.1) to (2.14), without (2.4). The thesis has big-M rows for each duty. Here the duties of one crew share
/// them, which is tighter and far smaller, as a crew has only one duty.
class CrewFormulation final : public ExportedModel {
 public:
  CrewFormulation(const Day& day, const ExportOptions& options)
      : day_(day),
        network_(day.network()),
        rotations_(given_rotations(network_, day.disruption())),
        next_on_aircraft_(aircraft_successors(rotations_, network_.flights.size())),
        windows_(network_.flights.size()),
        flights_(network_.flights.size()) {
    for (const AircraftId tail : rotations_.ids()) {
      find_windows(tail, options.max_delay);
    }
    const DutyEnumeration duties(day, rotations_, windows_, options);
    require_room(duties, options.max_nonzeros);
    for (const AircraftId tail : rotations_.ids()) {
      add_rotation(tail);
    }
    for (const ItineraryId itinerary : network_.itineraries.ids()) {
      add_itinerary(itinerary);
    }
    for (const CrewId crew : network_.crews.ids()) {
      if (!day.disruption().absent[crew]) {
        add_crew(crew, duties);
      }
    }
    add_constant(0);
    if (options.max_delay) {
      limits_.push_back(fmt::format("No flight waits more than {} minutes beyond its rotation's earliest times.",
                                    options.max_delay->count()));
    }
    if (options.max_changes) {
      limits_.push_back(
          fmt::format("A duty has at most {} first flights and connections that neither its plan nor an aircraft has.",
                      *options.max_changes));
    }
    if (options.target_connections) {
      limits_.push_back(
          fmt::format("Long connections are left out, to give each flight about {}.", *options.target_connections));
    }
  }

 private:
  /// Delays are in minutes: p and d in the thesis.
  struct FlightVariables {
    AircraftId tail;  ///< Not valid if it is cancelled.
    lp::Variable departure_delay{};
    lp::Variable arrival_delay{};
    lp::Constraint cover{};
    int least_late = 0;
    int most_late = 0;
  };

  struct DutyVariable {
    lp::Variable variable;
    CrewId crew;
    Legs legs;
  };

  /// The rows of one crew, made when a duty first needs them.
  struct CrewRows {
    CrewId crew;
    lp::Constraint one_duty;
    lp::Variable extra_delay;
    std::map<std::string, lp::Constraint> by_name;
  };

  [[nodiscard]] std::string word(FlightId flight) const { return mps_word(network_.flights, flight); }
  [[nodiscard]] int delay_at(FlightId flight, Time departure) const {
    return (departure - day_.flight(flight).departure).count();
  }

  void find_windows(AircraftId tail, std::optional<Minutes> max_delay) {
    const Legs& legs = rotations_[tail];
    if (legs.empty()) {
      return;
    }
    // The rules' limit on the last arrival rests on the planned speed. The windows allow for the highest.
    const std::vector<Window> planned = rotation_windows(day_, tail, legs);
    Time land_by = std::max(network_.aircraft[tail].due_by, day_.arrival(legs.back(), planned.back().earliest));
    Time ready = network_.aircraft[tail].available_from;
    for (const FlightId flight : legs) {
      const Time departure = std::max(ready, day_.earliest(flight));
      windows_[flight].earliest =
          day_.speed_may_change() ? departure : RotationState(day_, tail).earliest(day_, flight, departure);
      const Time arrival = day_.soonest_arrival(flight, windows_[flight].earliest);
      flights_[flight].least_late = day_.lateness(flight, arrival).count();
      ready = day_.ready(flight, windows_[flight].earliest, arrival);
    }
    for (std::size_t leg = legs.size(); leg-- > 0;) {
      const FlightId flight = legs[leg];
      Time latest = day_.cruise(flight).latest_departure(land_by) + day_.most_speedup(flight);
      latest = max_delay ? std::min(latest, planned[leg].earliest + *max_delay) : latest;
      windows_[flight].latest = std::max(latest, planned[leg].earliest);
      const Time arrival =
          std::min(land_by, day_.arrival(flight, windows_[flight].latest) + day_.most_slowdown(flight));
      flights_[flight].most_late = day_.lateness(flight, arrival).count();
      widest_spread_ = std::max(widest_spread_, flights_[flight].most_late - flights_[flight].least_late);
      land_by = windows_[flight].latest - network_.turn(day_.flight(flight).origin);
    }
  }

  void require_room(const DutyEnumeration& duties, double max_nonzeros) const {
    const double room = max_nonzeros / kNonzerosPerDuty;
    double estimate = 0;
    double count = 0;
    for (const CrewId crew : network_.crews.ids()) {
      estimate += day_.disruption().absent[crew] ? 0 : duties.estimate_count(crew);
    }
    bool fits = estimate < kHopelessEstimate * room;
    for (const CrewId crew : network_.crews.ids()) {
      fits = fits &&
             (day_.disruption().absent[crew] || duties.for_each(crew, [&](const Legs&) { return ++count <= room; }));
    }
    if (!fits) {
      estimate = std::max(estimate, count);
      throw ExportTooLarge(
          fmt::format("the model would have about {:.2g} duties and {:.2g} nonzeros, over the limit of {:.2g}",
                      estimate, estimate * kNonzerosPerDuty, max_nonzeros));
    }
  }

  lp::Constraint at_least(std::string name, double bound,
                          std::initializer_list<std::pair<lp::Variable, double>> terms) {
    const lp::Constraint row = program_.add_constraint(std::move(name), Relation::at_least, bound);
    for (const auto& [variable, coefficient] : terms) {
      program_.add_term(row, variable, coefficient);
    }
    return row;
  }

  /// By how much the connection can be missed at worst: its big M.
  [[nodiscard]] int worst_miss(FlightId from, FlightId to, Minutes connection) const {
    return (day_.flight(from).arrival + connection - windows_[to].earliest).count() + flights_[from].most_late;
  }

  /// p(to) - d(from) >= -slack - allowance.
  lp::Constraint add_connection(std::string name, FlightId from, FlightId to, Minutes connection, int allowance) {
    return at_least(std::move(name), delay_at(to, day_.flight(from).arrival + connection) - allowance,
                    {{flights_[to].departure_delay, 1}, {flights_[from].arrival_delay, -1}});
  }

  /// (2.5), (2.7) and (2.9).
  void add_rotation(AircraftId tail) {
    FlightId previous;
    for (const FlightId flight : rotations_[tail]) {
      FlightVariables& own = flights_[flight];
      own.tail = tail;
      own.departure_delay =
          program_.add_variable("departure_delay(" + word(flight) + ")", Domain::integer,
                                delay_at(flight, windows_[flight].earliest), delay_at(flight, windows_[flight].latest));
      own.arrival_delay =
          program_.add_variable("arrival_delay(" + word(flight) + ")", Domain::integer, own.least_late, own.most_late);
      add_flying_time(flight);
      if (previous.valid()) {
        add_connection("turn(" + word(flight) + ")", previous, flight, network_.turn(day_.flight(flight).origin), 0);
      }
      for (int outage = 0; outage < std::ssize(day_.outages(tail)); ++outage) {
        add_outage(flight, day_.outages(tail)[outage], fmt::format("({},{})", word(flight), outage + 1));
      }
      if (day_.crews_modelled()) {
        add_callout(flight);
      }
      previous = flight;
    }
  }

  void add_flying_time(FlightId flight) {
    const FlightVariables& own = flights_[flight];
    const std::string key = "(" + word(flight) + ")";
    const lp::Constraint flying = at_least("flying" + key, day_.disruption().flights[flight].delay.count(),
                                           {{own.arrival_delay, 1}, {own.departure_delay, -1}});
    if (day_.speed_may_change()) {
      const lp::Variable gained =
          program_.add_variable("minutes_gained" + key, Domain::integer, 0, day_.most_speedup(flight).count(),
                                day_.objective().speed(Minutes{1}));
      const lp::Variable lost =
          program_.add_variable("minutes_lost" + key, Domain::integer, 0, day_.most_slowdown(flight).count(),
                                day_.objective().speed(Minutes{-1}));
      program_.add_term(flying, gained, 1);
      program_.add_term(flying, lost, -1);
      at_least("lateness" + key, 0, {{own.arrival_delay, 1}, {lost, -1}});
      speeds_.emplace(flight, std::pair(gained, lost));
    }
  }

  void add_outage(FlightId flight, const Outage& outage, const std::string& key) {
    const FlightVariables& own = flights_[flight];
    const int overrun = own.most_late - day_.lateness(flight, outage.from).count();
    const int first = delay_at(flight, windows_[flight].earliest);
    if (overrun > 0 && windows_[flight].earliest < outage.to) {
      const lp::Variable after = program_.add_binary("after_outage" + key);
      at_least("lands_before_outage" + key, overrun - own.most_late, {{own.arrival_delay, -1}, {after, overrun}});
      at_least("leaves_after_outage" + key, first,
               {{own.departure_delay, 1}, {after, first - delay_at(flight, outage.to)}});
    }
  }

  /// (2.2). A call-out is paid for its delay too.
  void add_callout(FlightId flight) {
    FlightVariables& own = flights_[flight];
    const std::string key = "(" + word(flight) + ")";
    const int spread = own.most_late - own.least_late;
    const lp::Variable callout = program_.add_binary(
        "callout" + key, day_.objective().callout(flight, day_.flight(flight).arrival + Minutes{own.least_late}));
    const lp::Variable extra =
        program_.add_variable("callout_extra_delay" + key, Domain::real, 0, spread, day_.objective().callout_rate());
    own.cover = at_least("cover" + key, 1, {{callout, 1}});
    at_least("callout_pay" + key, -own.most_late, {{extra, 1}, {own.arrival_delay, -1}, {callout, -spread}});
  }

  /// (2.8) and (2.12).
  void add_itinerary(ItineraryId id) {
    const Itinerary& itinerary = network_.itineraries[id];
    const Legs& legs = itinerary.flights;
    if (std::any_of(legs.begin(), legs.end(), [&](FlightId flight) { return !flights_[flight].tail.valid(); })) {
      return;
    }
    const std::string name = mps_word(network_.itineraries, id);
    const double rate = itinerary.passengers * day_.objective().passenger_delay().rate();
    const FlightVariables& last = flights_[legs.back()];
    std::optional<lp::Variable> broken;
    for (std::size_t leg = 1; leg < legs.size(); ++leg) {
      if (const int miss = worst_miss(legs[leg - 1], legs[leg], day_.passenger_connection()); miss > 0) {
        if (!broken) {
          broken =
              program_.add_binary("broken(" + name + ")", itinerary.passengers * day_.objective().broken_itinerary());
        }
        program_.add_term(add_connection(fmt::format("passenger_connection({},{})", name, leg), legs[leg - 1],
                                         legs[leg], day_.passenger_connection(), 0),
                          *broken, miss);
      }
    }
    if (!broken) {
      program_.add_cost(last.arrival_delay, rate);
      return;
    }
    const lp::Variable delay =
        program_.add_variable("passenger_delay(" + name + ")", Domain::real, 0, last.most_late, rate);
    at_least("passenger_arrival(" + name + ")", 0, {{delay, 1}, {last.arrival_delay, -1}, {*broken, last.most_late}});
  }

  /// With each flight as early as it can be.
  [[nodiscard]] double least_cost(CrewId crew, const Legs& legs) const {
    CrewState state(crew);
    for (const FlightId flight : legs) {
      state.extend(day_, {flight, windows_[flight].earliest,
                          day_.flight(flight).arrival + Minutes{flights_[flight].least_late}});
    }
    return state.finish(day_);
  }

  /// (2.3).
  void add_crew(CrewId crew, const DutyEnumeration& duties) {
    const std::string name = mps_word(network_.crews, crew);
    CrewRows rows{crew, program_.add_constraint("one_duty(" + name + ")", Relation::equal, 1),
                  program_.add_variable("crew_extra_delay(" + name + ")", Domain::real, 0, widest_spread_,
                                        day_.objective().crew_rate(crew))};
    program_.add_term(rows.one_duty, program_.add_binary("duty(" + name + ",0)", CrewState(crew).finish(day_)), 1);
    int count = 0;
    duties.for_each(crew, [&](const Legs& legs) {
      const lp::Variable duty = program_.add_binary(fmt::format("duty({},{})", name, ++count), least_cost(crew, legs));
      add_duty_terms(rows, name, duty, legs);
      duties_.push_back({duty, crew, legs});
      return true;
    });
  }

  /// (2.6), (2.10) and (2.11), and the briefing.
  void add_duty_terms(CrewRows& rows, const std::string& name, lp::Variable duty, const Legs& legs) {
    const auto add = [&](const std::string& row_name, int coefficient, const auto& make_row) {
      if (coefficient > 0) {
        const auto [entry, fresh] = rows.by_name.try_emplace(row_name);
        entry->second = fresh ? make_row(row_name) : entry->second;
        program_.add_term(entry->second, duty, -coefficient);
      }
    };
    program_.add_term(rows.one_duty, duty, 1);
    for (std::size_t leg = 0; leg < legs.size(); ++leg) {
      if (may_operate(day_, rows.crew, legs[leg], network_.aircraft[flights_[legs[leg]].tail].family)) {
        program_.add_term(flights_[legs[leg]].cover, duty, 1);
      }
      if (leg > 0) {
        const Minutes connection = day_.crew_connection(next_on_aircraft_[legs[leg - 1]] == legs[leg]);
        const int miss = worst_miss(legs[leg - 1], legs[leg], connection);
        add(fmt::format("crew_connection({},{},{})", name, word(legs[leg - 1]), word(legs[leg])), miss,
            [&](const std::string& row) { return add_connection(row, legs[leg - 1], legs[leg], connection, miss); });
      }
    }
    const FlightId first = legs.front();
    add(fmt::format("briefing({},{})", name, word(first)),
        (day_.briefed(rows.crew, first) - windows_[first].earliest).count(), [&](const std::string& row) {
          return at_least(row, delay_at(first, windows_[first].earliest), {{flights_[first].departure_delay, 1}});
        });
    const FlightVariables& last = flights_[legs.back()];
    const std::string key = fmt::format("({},{})", name, word(legs.back()));
    const Time deadline = deadline_of(day_, rows.crew, legs);
    add("duty_end" + key, last.most_late - day_.lateness(legs.back(), deadline).count(), [&](const std::string& row) {
      return at_least(row, -last.most_late, {{last.arrival_delay, -1}});
    });
    add("crew_pay" + key, last.most_late - last.least_late, [&](const std::string& row) {
      return at_least(row, -last.most_late, {{rows.extra_delay, 1}, {last.arrival_delay, -1}});
    });
  }

  [[nodiscard]] Plan plan_of(const std::vector<double>& values) const override {
    const auto minutes = [&](lp::Variable variable) {
      return Minutes{static_cast<int>(std::lround(values[static_cast<int>(variable)]))};
    };
    Plan plan{Timetable(flights_.size()), Table<CrewId, Legs>(network_.crews.size()), {}};
    for (const FlightId flight : flights_.ids()) {
      if (const FlightVariables& own = flights_[flight]; own.tail.valid()) {
        // (2.5) lets an arrival delay exceed the real one, so the arrival comes from the rules.
        const Time departure = day_.flight(flight).departure + minutes(own.departure_delay);
        const auto speed = speeds_.find(flight);
        const Minutes gained =
            speed == speeds_.end() ? Minutes{0} : minutes(speed->second.first) - minutes(speed->second.second);
        plan.flights[flight] = {
            true, departure, std::max(day_.flight(flight).arrival, day_.arrival(flight, departure) - gained), own.tail};
      }
    }
    for (const DutyVariable& duty : duties_) {
      if (is_set(values, duty.variable)) {
        plan.duties[duty.crew] = duty.legs;
      }
    }
    name_operators(day_, plan);
    return plan;
  }

  const Day& day_;
  const Network& network_;
  Table<AircraftId, Legs> rotations_;
  Table<FlightId, FlightId> next_on_aircraft_;
  Table<FlightId, Window> windows_;
  Table<FlightId, FlightVariables> flights_;
  std::map<FlightId, std::pair<lp::Variable, lp::Variable>> speeds_;  ///< Minutes gained and lost.
  std::vector<DutyVariable> duties_;
  int widest_spread_ = 0;  ///< Between any flight's least and most lateness.
};

}  // namespace

std::unique_ptr<ExportedModel> export_crew_model(const Day& day, const ExportOptions& options) {
  return std::make_unique<CrewFormulation>(day, options);
}

}  // namespace irops
