#pragma once

#include <gmock/gmock.h>

#include <filesystem>
#include <functional>
#include <map>
#include <string>

#include "instances/files.hpp"
#include "support/folders.hpp"

namespace irops::test {

using Files = std::map<std::string, std::string>;

/// Two aircraft fly a round trip each, with a spare of another family, a reserve, and one connection, F1 to F3.
inline Files small_airline() {
  return {{"airports.csv", "airport,time_zone\nAAA,America/New_York\nBBB,America/Chicago\nCCC,America/Chicago\n"},
          {"aircraft.csv",
           "tail,family,type,seats,hourly_cost,start_airport,available_from,end_airport,due_by,maintenance\n"
           "T1,jet,big,100,3000,AAA,2026-01-15T12:00Z,AAA,2026-01-15T22:00Z,yes\n"
           "T2,jet,small,50,1200,BBB,2026-01-15T12:00Z,BBB,2026-01-15T22:00Z,no\n"
           "T3,prop,tiny,30,600,CCC,2026-01-15T12:00Z,CCC,2026-01-15T22:00Z,no\n"},
          {"flights.csv",
           "flight,origin,destination,departure,arrival,tail\n"
           "F1,AAA,BBB,2026-01-15T13:00Z,2026-01-15T14:00Z,T1\n"
           "F2,BBB,AAA,2026-01-15T14:30Z,2026-01-15T15:30Z,T1\n"
           "F3,BBB,CCC,2026-01-15T15:00Z,2026-01-15T16:00Z,T2\n"
           "F4,CCC,BBB,2026-01-15T17:00Z,2026-01-15T18:00Z,T2\n"},
          {"crews.csv",
           "crew,family,kind,start_airport,available_from,end_airport,due_by,max_duty_minutes,flights\n"
           "C1,jet,line,AAA,2026-01-15T12:00Z,AAA,2026-01-16T08:00Z,900,F1 F2\n"
           "C2,jet,line,BBB,2026-01-15T12:00Z,BBB,2026-01-16T08:00Z,900,F3 F4\n"
           "R1,jet,reserve,BBB,2026-01-15T12:00Z,BBB,2026-01-16T08:00Z,900,\n"},
          {"itineraries.csv", "itinerary,passengers,flights\nP1,60,F1\nP2,20,F1 F3\nP3,70,F2\nP4,30,F4\n"}};
}

inline void write_files(const std::filesystem::path& folder, const Files& files) {
  std::filesystem::create_directories(folder);
  for (const auto& [name, text] : files) {
    write_text(folder / name, text);
  }
}

inline Network network_from(const Files& files, const ReadOptions& options = {}) {
  const ScratchFolder folder;
  write_files(folder.path(), files);
  return read_network(folder.path(), options);
}

/// `files` with the first `from` in one of them changed.
inline Files edited(Files files, const std::string& file, const std::string& from, const std::string& to) {
  std::string& text = files.at(file);
  text.replace(text.find(from), from.size(), to);
  return files;
}

/// The message of the InputError that an action throws.
inline std::string refusal(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "(accepted)";
}

/// Every flight on time, with its planned aircraft and crew.
inline Plan as_scheduled(const Network& network) {
  Plan plan;
  for (const Flight& flight : network.flights) {
    plan.flights.add({true, flight.departure, flight.arrival, flight.tail, CrewId()});
  }
  for (const Crew& crew : network.crews) {
    const CrewId id = plan.duties.add(crew.flights);
    for (const FlightId flight : crew.flights) {
      plan.flights[flight].crew = id;
    }
  }
  return plan;
}

}  // namespace irops::test
