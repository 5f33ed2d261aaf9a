#pragma once

#include <cstdint>
#include <vector>

#include "pricing/completion_bounds.hpp"
#include "pricing/connection_limits.hpp"

namespace irops {

struct DutyLeg {
  FlightId flight;
  Time departure;
  bool operates = true;
};

struct PricedDuty {
  double value = 0;  ///< Its reduced cost plus its crew's convexity dual.
  std::vector<DutyLeg> legs;
};

struct DutyQuery {
  CrewId crew;
  double below = 0;  ///< Only duties of lower value are wanted.
  int most_duties = 1;
  int most_expansions = 0;
  bool exact = false;        ///< If false, labels are dropped more boldly and `least` is no bound.
  bool may_revisit = false;  ///< A duty may take a held flight twice: no real one does, but the search is much faster.
  bool enumerate = false;    ///< Keeps duties that another beats, too.
  const ConnectionLimits* limits = nullptr;  ///< Optional.
};

struct DutyAnswer {
  std::vector<PricedDuty> duties;  ///< Cheapest first.
  double least = 0;                ///< No duty with a flight has a lower value, even if the search was cut short.
  std::int64_t steps = 0;
  bool cut_short = false;  ///< More expansions might find a cheaper duty.
};

/// Groups of crews that can share a backward pass: of one family, kind, position and base, and due at one airport at
/// about one time.
[[nodiscard]] std::vector<std::vector<CrewId>> alike_crews(const Day& day, std::vector<CrewId> crews);

/// In the units of a `Budget`.
[[nodiscard]] double duty_pricing_work(const DutyNetwork& network, std::int64_t steps);

/// Finds one crew's cheapest duties or pairings: a backward pass over the network gives a bound, and a best-first
/// search under that bound applies every rule through `CrewState`. One object serves one thread.
class alignas(64) DutySearch {
 public:
  explicit DutySearch(const Day& day) : day_(day), bounds_(day) {}

  /// The backward pass, for one group of `alike_crews`. Returns the steps that it took.
  std::int64_t prepare(const DutyNetwork& network, const std::vector<CrewId>& crews);
  /// The crew is one of those last prepared for.
  [[nodiscard]] DutyAnswer run(const DutyQuery& query);

 private:
  using Tangents = CompletionBounds::Tangents;

  struct Label {
    CrewState state;
    double charges = 0;  ///< And hold costs, less cover duals.
    int node = 0;
    int parent = -1;
    bool operates = false;
    bool extended = false;

    [[nodiscard]] double value() const { return charges + state.cost(); }
  };

  void start();
  /// Starts from the end of what the crew has flown, which need not be a path in the network.
  void resume();
  void extend(int parent);
  void extend_duty(int parent);
  void extend_after_rest(int parent);
  /// Extends the label, then its best child, and so on. A pairing has too many legs for a short best-first search to
  /// reach its end. Returns how many it extended.
  int plunge(int label);
  /// Off the timeline, the crew stays on its aircraft or is bound to the flight by a decision.
  void consider(int parent, int node, Time ready, bool from_timeline);
  /// Boards the nodes that `consider` has found.
  void board_best(int parent, Time ready);
  void board(int parent, int node, Time ready, double bound);
  /// The search takes each flight as early as it can, which misses the pairings that need a later arrival before a
  /// rest. This keeps `least` below those that `state` points to, where `bound` is that of its last boarding.
  void allow_for_later_arrivals(int parent, const CrewState& state, double bound);
  /// The backward pass leaves out the flights that have left.
  [[nodiscard]] Time still_to_come(Time time) const { return std::max(time, day_.now() + Minutes{1}); }
  [[nodiscard]] bool times_are_open() const { return query_.exact && network_->has_holds(); }
  [[nodiscard]] bool is_searched(const Label& from, FlightId to, bool on_plan) const;
  [[nodiscard]] bool decisions_allow(const Label& from, FlightId flight) const;
  [[nodiscard]] bool dominates(const Label& rival, const Label& label) const;
  void add_label(const Label& label);
  void keep_duty(int label, double value);

  const Day& day_;
  const DutyNetwork* network_ = nullptr;
  DutyQuery query_;
  DutyAnswer answer_;
  CompletionBounds bounds_;
  std::vector<Label> labels_;
  std::vector<int> best_label_;  ///< By node and role; stale entries are told by the label not pointing back.
  std::vector<std::pair<double, int>> open_;
  std::pair<double, int> best_child_;
  double least_unsearched_ = 0;
  std::vector<std::pair<double, int>> boardings_;  ///< Bounds and nodes.
};

}  // namespace irops
