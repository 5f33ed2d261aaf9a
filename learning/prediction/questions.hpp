#pragma once

#include "learning/prediction/features.hpp"
#include "learning/prediction/recovery_model.hpp"

// What predictors are asked of a day. Its draft is a timetable that the search starts from.

namespace irops::learning {

/// A follow-on has both flights, a duty its crew, a rotation its tail, and the other subjects one flight.
struct Topic {
  FlightId flight;
  FlightId next;
  CrewId crew;
  AircraftId tail;
};

struct Question {
  Topic topic;
  std::vector<double> row;
};

using Questions = std::vector<Question>;

/// All the questions of one problem on one day.
struct Questionnaire {
  Timetable draft;
  Questions flights;
  Questions follow_ons;
  Questions lines;  ///< The planned duties, or the planned rotations.

  [[nodiscard]] const Questions& on(Subject subject) const {
    if (subject == Subject::follow_on) {
      return follow_ons;
    }
    return subject == Subject::duty || subject == Subject::rotation ? lines : flights;
  }
};

[[nodiscard]] const FeatureNames& feature_names_of(Subject subject);

// These two are the halves of `feature_names_of`.
[[nodiscard]] const FeatureNames& crew_feature_names(Subject subject);
[[nodiscard]] const FeatureNames& schedule_feature_names(Subject subject);

/// `draft` has the holds that passengers want. `hold_costs` has what each further minute would cost, by flight.
[[nodiscard]] Questionnaire crew_questions(const Day& day, Timetable draft,
                                           const Table<FlightId, std::vector<float>>& hold_costs);
/// In `draft`, each flight leaves as soon as it has an aircraft and its slots.
[[nodiscard]] Questionnaire schedule_questions(const Day& day, Timetable draft);

/// When something happens at each airport.
class AirportEvents {
 public:
  explicit AirportEvents(const Network& network) : times_(network.airports.size()) {}

  void add(AirportId airport, Time time) { times_[airport].push_back(time); }
  /// Call it once all are added.
  void sort();
  [[nodiscard]] double before(AirportId airport, Time time) const;
  /// From `from` to `to` minutes after `time`.
  [[nodiscard]] double near(AirportId airport, Time time, int from, int to) const {
    return before(airport, time + Minutes{to}) - before(airport, time + Minutes{from});
  }

 private:
  Table<AirportId, std::vector<Time>> times_;
};

}  // namespace irops::learning
