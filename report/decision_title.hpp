#pragma once

#include <string>
#include <vector>

#include "instances/actions.hpp"
#include "report/blame.hpp"

namespace irops {

/// Puts a decision's actions in a controller's words: "Swap aircraft N1 and N2 at DEN, from F12; hold F14 10 min".
class DecisionTitles {
 public:
  /// All three have to outlive it.
  DecisionTitles(const Day& day, const Plan& plan, const Blame& blame);

  /// `held` are the flights that wait by choice.
  [[nodiscard]] std::string of(const std::vector<Action*>& actions, const Legs& held) const;

 private:
  [[nodiscard]] std::string swap_words(const std::vector<Action*>& actions) const;
  [[nodiscard]] std::string hold_words(FlightId flight) const;
  /// Empty unless just one crew gains or loses flights.
  [[nodiscard]] std::string crew_words(const std::vector<Action*>& actions) const;

  const Day& day_;
  const Plan& plan_;
  const Blame& blame_;
  Table<ItineraryId, int> moved_;
};

/// "waits for crew C1 from F3"
[[nodiscard]] std::string wait_words(const Network& network, FlightId flight, AircraftId tail, const DelayCause& wait);

}  // namespace irops
