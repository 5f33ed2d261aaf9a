#pragma once

#include <cstdint>
#include <vector>

#include "pricing/duty_network.hpp"

namespace irops {

/// Lower bounds on what the rest of a duty or pairing costs from each node of a network, by one backward pass for a
/// group of crews. With rests it has two levels: the best duty from each node, and the best path over such duties.
class CompletionBounds {
 public:
  /// Pay is convex in the span, which the pass cannot know. It runs for four tangents at once.
  using Tangents = float __attribute__((vector_size(4 * sizeof(float))));

  explicit CompletionBounds(const Day& day) : day_(day) {}

  /// The crews are one group of `alike_crews`. Returns the steps that it took.
  std::int64_t prepare(const DutyNetwork& network, const std::vector<CrewId>& crews);
  /// For one of those crews. With `later_reports`, a duty that follows a rest may begin later than its label says.
  void select(CrewId crew, bool later_reports);

  /// Ready at the node's origin for it or any later one.
  [[nodiscard]] Tangents from_airport(int node) const { return bounds_[node].from_airport; }
  /// Boarding its flight in this node or a later one.
  [[nodiscard]] Tangents from_flight(int node) const { return bounds_[node].from_flight; }
  /// Operating it. Only where the network has follow-ons.
  [[nodiscard]] Tangents operating(int node) const { return operating_[node]; }
  /// All that can follow the node's flight, if anything does.
  [[nodiscard]] Tangents onward(int node, bool operates) const;

  // Only for crews that may rest. What `ending_for_rest` gives is to be added to each of the others.
  [[nodiscard]] Tangents ending_for_rest(const DutyNetwork::Node& node, Time arrival) const {
    const auto end = static_cast<float>((node.scheduled_arrival - first_report_).count());
    return (node.destination == home_ ? slopes_ : slopes_ - away_slopes_) * end +
           rate_ * static_cast<float>((arrival - node.scheduled_arrival).count());
  }
  /// A duty that begins at this node.
  [[nodiscard]] Tangents new_duty(int node) const { return rested_[node].at_node; }
  /// At it or any later one at its origin.
  [[nodiscard]] Tangents new_duty_from_airport(int node) const { return rested_[node].from_airport; }
  /// By operating its flight, in it or a later one.
  [[nodiscard]] Tangents new_duty_operating(int node) const { return rested_[node].operating; }

  /// What turns those into bounds on the whole cost, for a first duty with this report.
  [[nodiscard]] Tangents offsets(Time report) const {
    return intercepts_ - slopes_ * static_cast<float>((report - first_report_).count());
  }
  /// The same for a crew that has taken a leg.
  [[nodiscard]] Tangents offsets(const CrewState& state) const {
    return state.rests() == 0 ? offsets(state.report()) : offsets_after_rest(state);
  }
  /// Of all a crew's flights, where those so far have `value`.
  [[nodiscard]] double total(double value, Tangents offsets, Tangents rest) const {
    const Tangents sum = rest + offsets;
    return value + std::max({sum[0], sum[1], sum[2], sum[3]}) - network_->rounding_error();
  }

  [[nodiscard]] static Tangents least_of(Tangents left, Tangents right) { return left < right ? left : right; }

 private:
  struct Bounds {
    Tangents from_airport;
    Tangents from_flight;
  };

  struct AfterRest {
    Tangents at_node;
    Tangents from_airport;
    Tangents operating;
  };

  template <bool kRests>
  int pass(const DutyNetwork& network, const std::vector<CrewId>& crews);
  /// `duty` bounds all that follows from boarding the node, as the first leg after a rest.
  [[nodiscard]] Tangents as_new_duty(int node, Tangents duty) const;
  [[nodiscard]] Tangents offsets_after_rest(const CrewState& state) const;

  const Day& day_;
  const DutyNetwork* network_ = nullptr;
  Time first_report_;  ///< Spans are measured from here, to keep floats small.
  Tangents slopes_{};
  Tangents intercepts_{};
  std::vector<Bounds> bounds_;
  std::vector<Tangents> operating_;

  // Of the group.
  bool rests_ = false;
  AirportId home_;
  Minutes briefing_{0};
  Minutes longest_duty_{0};
  float rate_ = 0;
  Tangents pay_slopes_{};  ///< With time away.
  Tangents away_slopes_{};
  Tangents hotel_{};
  std::vector<AfterRest> rested_;

  bool later_reports_ = false;
};

inline CompletionBounds::Tangents CompletionBounds::onward(int node, bool operates) const {
  const DutyNetwork::Node& own = network_->nodes()[node];
  const bool bound_to_next = operates && own.next_required >= 0;
  const Tangents same_duty = bound_to_next
                                 ? operating_[own.next_required]
                                 : least_of(from_airport(own.next_at_destination), from_flight(own.next_on_aircraft));
  if (!rests_) {
    return same_duty;
  }
  const DutyNetwork::RestArcs& arcs = network_->rest_arcs()[node];
  return least_of(same_duty,
                  ending_for_rest(own, own.arrival) +
                      (bound_to_next ? new_duty_operating(arcs.required) : new_duty_from_airport(arcs.at_destination)));
}

}  // namespace irops
