#pragma once

#include <optional>
#include <vector>

#include "recovery/models/block_model.hpp"
#include "recovery/models/journey.hpp"

namespace irops {

/// The costs of journeys. It replaces the big-M rows (2.8) and (3.9) to (3.13) of the thesis by
/// lazy ones: for a connection from i to j and any time t, broken >= P(i is ready after t) - P(j leaves after t).
class JourneyRows final : public Block {
 public:
  /// A journey whose last flight's column may declare it broken, and so spare its delay.
  struct Breakable {
    branching::Resource broken{};
    const Journey* journey = nullptr;
  };

  struct Fate {
    bool alive = true;                          ///< False if the flights that are not timed already break the journey.
    std::optional<branching::Resource> broken;  ///< Only if it has a connection or a limit that timed flights decide.
  };

  JourneyRows(const Reduction& reduction, branching::Formulation& formulation, const TimedFlights& timed,
              std::vector<Journey> journeys);

  // What the journeys add to the columns of the timed flight at `position`.
  [[nodiscard]] const DelayCost& delay(int position) const { return delays_[position]; }
  [[nodiscard]] double cancellation_cost(int position) const { return cancellation_costs_[position]; }
  [[nodiscard]] const std::vector<Breakable>& breakables(int position) const { return breakables_[position]; }

  [[nodiscard]] const Fate& fate(int journey) const { return fates_[journey]; }

  void separate(const branching::FractionalSolution& solution, std::vector<branching::Row>& rows) const override;
  [[nodiscard]] double cost(const Plan& plan) const override;

 private:
  /// A connection with at least one timed end. An end that is not timed has position -1, and `time` stands for it.
  struct Link {
    int from = -1;
    int to = -1;
    Minutes connection{0};
    Time time;
    branching::Resource broken{};
    double scale = 0;
  };

  /// Returns false, and adds none, if the flights that are not timed already break the journey.
  bool add_links(const Journey& journey, const Timetable& base, branching::Resource broken);
  void add_costs(const Journey& journey, const Timetable& base, bool alive, bool linked,
                 branching::Subproblem subproblem, branching::Resource broken, branching::Formulation& formulation);
  void separate_link(const Link& link, const branching::FractionalSolution& solution,
                     std::vector<branching::Row>& rows) const;

  const Day& day_;
  const TimedFlights& timed_;
  std::vector<Journey> journeys_;
  std::vector<Fate> fates_;
  std::vector<Link> links_;
  std::vector<DelayCost> delays_;
  std::vector<double> cancellation_costs_;
  std::vector<std::vector<Breakable>> breakables_;
};

}  // namespace irops
