#include "instances/folders/validation.hpp"

#include <algorithm>

#include "instances/checker/audit.hpp"
#include "instances/folders/readers.hpp"
#include "instances/folders/rotations.hpp"
#include "instances/positions.hpp"

namespace irops {
namespace {

/// The schedule as a plan. Flights whose rows had errors are not operated, which keeps the checks away from them.
Plan sound_schedule(const NetworkReading& reading) {
  Plan plan;
  for (const FlightId id : reading.network.flights.ids()) {
    const Flight& flight = reading.network.flights[id];
    plan.flights.add({reading.flights[id].sound, flight.departure, flight.arrival, flight.tail, CrewId()});
  }
  plan.duties = Table<CrewId, Legs>(reading.network.crews.size());
  return plan;
}

/// Holds the schedule to the checker's rules, and gives each finding its line.
class ScheduleValidator {
 public:
  ScheduleValidator(const NetworkReading& reading, Diagnostics& diagnostics)
      : reading_(reading),
        network_(reading.network),
        diagnostics_(diagnostics),
        calm_(no_disruption(network_)),
        schedule_(sound_schedule(reading)),
        audit_(network_, calm_, schedule_) {}

  void run() {
    check_airports();
    check_rotations();
    check_duties();
    for (const PositionId position : positions_of(network_)) {
      check_crew_cover(position);
    }
    check_itineraries();
    check_details();
  }

 private:
  void warn(std::string_view file, RowOrigin row, const std::string& fault, const std::string& remedy) const {
    diagnostics_.warning({reading_.places / file, row.line, fault, remedy});
  }

  void report_violations(std::string_view file, RowOrigin row, const std::string& remedy) {
    for (const Violation& violation : audit_.take_violations()) {
      diagnostics_.error({reading_.places / file, row.line, violation.message, remedy});
    }
  }

  void check_airports() const {
    const AirportClocks clocks(network_.airports);
    for (const AirportId id : network_.airports.ids()) {
      if (reading_.airports[id].sound && !clocks.zone(id)) {
        warn("airports.csv", reading_.airports[id],
             "time_zone " + quote(network_.airports[id].time_zone) + " is unknown",
             "local times need a name such as America/Chicago");
      }
    }
  }

  template <typename Resource>
  void check_end(std::string_view file, RowOrigin row, const Resource& resource, const Legs& legs) const {
    const AirportId end = legs.empty() ? resource.start_airport : network_.flights[legs.back()].destination;
    if (end != resource.end_airport) {
      warn(file, row,
           fmt::format("{} is planned to end at {}, not at {}", resource.name, audit_.code(end),
                       audit_.code(resource.end_airport)),
           "correct end_airport, or even an undisrupted day has a cost");
    }
    if (resource.due_by < resource.available_from) {
      warn(file, row, resource.name + " is due back before it is available", "check due_by and available_from");
    }
  }

  void check_rotations() {
    Table<AircraftId, RowOrigin> rows = reading_.aircraft;
    for (const FlightId id : network_.flights.ids()) {
      if (const AircraftId tail = network_.flights[id].tail; tail.valid() && !reading_.flights[id].sound) {
        rows[tail].sound = false;  // Its rotation would show a gap that is not there.
      }
    }
    for (const AircraftId tail : rows.ids()) {
      if (!rows[tail].sound) {
        continue;
      }
      const Aircraft& aircraft = network_.aircraft[tail];
      const Legs& legs = audit_.rotations()[tail];
      for (std::size_t leg = 0; leg < legs.size(); ++leg) {
        audit_aircraft_leg(audit_, aircraft, legs, leg);
        report_violations("flights.csv", reading_.flights[legs[leg]],
                          "check the flight's tail and times, and aircraft.csv");
      }
      check_end("aircraft.csv", rows[tail], aircraft, legs);
      if (!legs.empty() && network_.flights[legs.back()].arrival > aircraft.due_by) {
        warn("aircraft.csv", rows[tail], aircraft.name + " is planned to land after its due_by",
             "correct due_by, or even an undisrupted day has a cost");
      }
    }
  }

  /// A row with an error would show faults that are not there.
  void check_details() {
    if (diagnostics_.error_count() > 0) {
      return;
    }
    audit_timing_details(audit_);
    audit_fleet_details(audit_);
    report_violations("flights.csv", {}, "correct the schedule, or the details that it breaks");
  }

  void check_duties() {
    const Table<FlightId, FlightId> next_on_aircraft = successors(audit_.rotations(), network_.flights.size());
    for (const CrewId id : network_.crews.ids()) {
      const Crew& crew = network_.crews[id];
      if (!reading_.crews[id].sound || !reading_.airports[crew.start_airport].sound ||
          !audit_.all_operated(crew.flights)) {
        continue;
      }
      if (!crew.flights.empty()) {
        audit_pairing(audit_, crew, crew.flights, next_on_aircraft);
        report_violations("crews.csv", reading_.crews[id], "correct the planned duty, or the rule in rules.toml");
      }
      check_end("crews.csv", reading_.crews[id], crew, crew.flights);
    }
  }

  void check_crew_cover(PositionId position) const {
    if (network_.crews.empty()) {
      return;
    }
    Table<FlightId, bool> covered(network_.flights.size(), false);
    for (const CrewId id : network_.crews.ids()) {
      for (const FlightId flight : network_.crews[id].flights) {
        const AircraftId tail = network_.flights[flight].tail;
        const bool comparable = reading_.crews[id].sound && tail.valid() && reading_.aircraft[tail].sound;
        const Crew& crew = network_.crews[id];
        covered[flight] =
            covered[flight] || !comparable ||
            (crew.position == position && !crew.only_rides(flight) && network_.aircraft[tail].family == crew.family);
      }
    }
    for (const FlightId id : network_.flights.ids()) {
      if (!covered[id]) {
        warn("flights.csv", reading_.flights[id],
             fmt::format("{} has no planned {} of its aircraft's family", network_.flights[id].name,
                         network_.positions.empty() ? "crew" : network_.positions[position].name),
             "add it to a duty in crews.csv, or even an undisrupted day has a cost");
      }
    }
  }

  void check_itineraries() const {
    const Minutes needed = network_.rules.passenger_connection_minutes;
    Table<FlightId, std::int64_t> booked(network_.flights.size());
    for (const ItineraryId id : reading_.itineraries.ids()) {
      const Itinerary& itinerary = network_.itineraries[id];
      const Legs& legs = itinerary.flights;
      if (!reading_.itineraries[id].sound || !audit_.all_operated(legs)) {
        continue;
      }
      for (std::size_t leg = 0; leg < legs.size(); ++leg) {
        booked[legs[leg]] += itinerary.passengers;
        if (leg > 0 && !audit_.connects(legs[leg - 1], legs[leg], needed)) {
          warn("itineraries.csv", reading_.itineraries[id],
               itinerary.name + " has " + audit_.missed_connection(legs[leg - 1], legs[leg], needed),
               "correct it, or passenger_connection_minutes in rules.toml");
        }
      }
    }
    for (const FlightId id : network_.flights.ids()) {
      const Flight& flight = network_.flights[id];
      if (booked[id] > 0 && reading_.aircraft[flight.tail].sound && booked[id] > network_.aircraft[flight.tail].seats) {
        warn("flights.csv", reading_.flights[id],
             fmt::format("{} has {} passengers booked on {} seats", flight.name, booked[id],
                         network_.aircraft[flight.tail].seats),
             "check itineraries.csv, or the integrated problem will move some");
      }
    }
  }

  const NetworkReading& reading_;
  const Network& network_;
  Diagnostics& diagnostics_;
  Disruption calm_;
  Plan schedule_;
  Audit audit_;
};

void validate_disruption(const std::filesystem::path& folder, const NetworkReading& network, Diagnostics& diagnostics) {
  const DisruptionReading reading = read_disruption_rows(folder, network.network, diagnostics);
  const auto is_sound = [](const RowOrigin& row) { return row.sound; };
  if (!std::ranges::all_of(network.flights, is_sound) || !std::ranges::all_of(network.aircraft, is_sound)) {
    return;
  }
  // A row with an unknown name makes gaps and loose flights that go away with it.
  const bool all_rows_sound = std::ranges::all_of(reading.rotations, is_sound);
  std::vector<RotationFault> listed;
  std::vector<RotationFault> implied;
  for (RotationFault& fault : rotation_faults(network.network, reading.disruption)) {
    const RowOrigin row = reading.rotations[fault.tail];
    if (row.line > 0 && row.sound) {
      listed.push_back(std::move(fault));
    } else if (all_rows_sound) {
      implied.push_back(std::move(fault));
    }
  }
  for (const InputError& error : locate_rotation_faults(listed, network, reading)) {
    diagnostics.error(error);
  }
  // Gaps that only cancellations leave are the integrated problem's to close.
  for (const InputError& warning : locate_rotation_faults(implied, network, reading)) {
    diagnostics.warning(warning);
  }
}

}  // namespace

void validate(const std::filesystem::path& network, const std::vector<std::filesystem::path>& disruptions,
              const ReadOptions& options, const std::function<void(const InputError&)>& on_error,
              const std::function<void(const InputError&)>& on_warning) {
  ReadOptions with_paths = options;
  with_paths.network_path = network.string();
  with_paths.disruption_paths.assign(disruptions.begin(), disruptions.end());
  Diagnostics diagnostics(with_paths, on_error, on_warning);
  NetworkReading reading;
  if (!diagnostics.attempt([&] { reading = read_network_rows(network, diagnostics); })) {
    return;
  }
  reading.network.rules.part117_extension_minutes = Minutes{0};  // It is for the unforeseen, not for a schedule.
  if (reading.has_all_flights) {
    ScheduleValidator(reading, diagnostics).run();
    for (const std::filesystem::path& folder : disruptions) {
      diagnostics.attempt([&] { validate_disruption(folder, reading, diagnostics); });
    }
  }
}

}  // namespace irops
