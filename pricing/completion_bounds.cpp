#include "pricing/completion_bounds.hpp"

#include <array>
#include <tuple>

namespace irops {
namespace {

using Tangents = CompletionBounds::Tangents;

constexpr float kUnreachable = std::numeric_limits<float>::infinity();
/// How much of the pay for a minute more each tangent counts.
constexpr Tangents kPayShares{0, 0.5F, 1, 1};
/// The last also stands for the duty limit, with a multiplier of this many times the pay.
constexpr float kLimitMultiplier = 2;
constexpr int kLimitTangent = 3;
/// A node takes about this many times as long where there are rests.
constexpr int kStepsPerNodeWithRests = 2;

float as_float(Minutes minutes) {
  return static_cast<float>(minutes.count());
}

}  // namespace

std::int64_t CompletionBounds::prepare(const DutyNetwork& network, const std::vector<CrewId>& crews) {
  network_ = &network;
  const CrewId last = crews.back();
  first_report_ = kDistantFuture;
  longest_duty_ = Minutes{0};
  for (const CrewId each : crews) {
    first_report_ = std::min(first_report_, day_.network().crews[each].available_from);
    longest_duty_ = std::max(longest_duty_, day_.network().crews[each].max_duty);
  }
  rests_ = day_.may_rest(last);
  home_ = day_.network().crews[last].home();
  briefing_ = day_.rules(last).briefing_minutes;
  rate_ = static_cast<float>(day_.objective().crew_rate(last));
  away_slopes_ = kPayShares * (rests_ ? static_cast<float>(day_.objective().away_rate()) : 0);
  hotel_ = kPayShares * static_cast<float>(day_.objective().hotel());
  slopes_ = pay_slopes_ = kPayShares * rate_ + away_slopes_;
  slopes_[kLimitTangent] += kLimitMultiplier * rate_;

  const Tangents never = Tangents{} + kUnreachable;
  bounds_.resize(network.nodes().size());
  bounds_[0] = {never, never};
  operating_.resize(network.has_follow_ons() ? bounds_.size() : 0, never);
  rested_.resize(rests_ ? bounds_.size() : 0, {never, never, never});
  return rests_ ? kStepsPerNodeWithRests * pass<true>(network, crews) : pass<false>(network, crews);
}

inline Tangents CompletionBounds::as_new_duty(int node, Tangents duty) const {
  const DutyNetwork::RestArcs& own = network_->rest_arcs()[node];
  const float paid_from = as_float(own.scheduled_departure - briefing_ - first_report_);
  const float limit = as_float(network_->nodes()[node].until - briefing_ + longest_duty_ - first_report_);
  duty -= pay_slopes_ * paid_from;
  // With the duty's limit accounted for, the two tangents at full pay bound the same thing.
  const float at_full_pay =
      std::max<float>(duty[kLimitTangent] - kLimitMultiplier * rate_ * limit, duty[kLimitTangent - 1]);
  duty = Tangents{duty[0], duty[1], at_full_pay, at_full_pay};
  return own.origin == home_ ? duty : duty + hotel_ + away_slopes_ * paid_from;
}

template <bool kRests>
int CompletionBounds::pass(const DutyNetwork& network, const std::vector<CrewId>& crews) {
  const Crew& crew = day_.network().crews[crews.back()];  // The last to be due.
  const Tangents never = Tangents{} + kUnreachable;
  const bool has_follow_ons = network.has_follow_ons();
  // Copies, as the compiler must assume that a store to a bound changes any member.
  Bounds* const bounds = bounds_.data();
  const auto [slopes, rate, first_report] = std::tuple(slopes_, rate_, first_report_);
  const Time first_departure = std::max(first_report + briefing_, day_.now() + Minutes{1});
  const auto [due_by, end_airport, family] = std::tuple(crew.due_by, crew.end_airport, crew.family);
  const std::array<float, 2> transfers{static_cast<float>(day_.objective().transfer()), 0};
  int index = 1;
  for (const DutyNetwork::Node& node : std::span(network.nodes()).subspan(1)) {
    if (node.until < first_departure) {
      break;
    }
    Tangents riding = never;
    Tangents operating = never;
    if (node.arrival <= due_by) {
      const Tangents ending =
          slopes * as_float(node.scheduled_arrival - first_report) +
          (rate * as_float(node.arrival - node.scheduled_arrival) + transfers[node.destination == end_airport ? 1 : 0]);
      Tangents rest = least_of(
          ending, least_of(bounds[node.next_at_destination].from_airport, bounds[node.next_on_aircraft].from_flight));
      if constexpr (kRests) {
        rest = network.rest_arcs()[index].at_destination == 0 ? rest : least_of(rest, onward(index, false));
      }
      riding = rest + node.deadhead_cost;
      if (node.family == family && (!node.required_crew.valid() || std::ranges::count(crews, node.required_crew) > 0)) {
        operating = (node.next_required >= 0 ? onward(index, true) : rest) + node.operating_cost;
      }
    }
    const Tangents boarding = node.has_required_previous ? riding : least_of(riding, operating);
    bounds[index] = {least_of(boarding + node.hold_cost, bounds[node.later_at_airport].from_airport),
                     least_of(boarding, bounds[node.later_of_flight].from_flight)};
    if (has_follow_ons) {
      operating_[index] = least_of(operating, operating_[node.later_of_flight]);
    }
    if constexpr (kRests) {
      const Tangents here = as_new_duty(index, boarding + node.hold_cost);
      rested_[index] = {
          here, least_of(here, rested_[node.later_at_airport].from_airport),
          has_follow_ons ? least_of(as_new_duty(index, operating), rested_[node.later_of_flight].operating) : never};
    }
    ++index;
  }
  return index;
}

void CompletionBounds::select(CrewId crew, bool later_reports) {
  const Objective& objective = day_.objective();
  const Crew& own = day_.network().crews[crew];
  later_reports_ = later_reports;
  const auto touching = [&](Minutes span, float slope) {
    return static_cast<float>(objective.span_pay(crew, span)) - slope * as_float(span);
  };
  for (int tangent = 0; tangent <= kLimitTangent; ++tangent) {
    intercepts_[tangent] = touching(objective.paid_span(crew), kPayShares[tangent] * rate_);
  }
  if (rests_) {
    intercepts_ -= kPayShares * static_cast<float>(objective.planned_stay(crew));
    intercepts_[kLimitTangent] -= kLimitMultiplier * rate_ * as_float(own.max_duty);
  } else {
    intercepts_[kLimitTangent] =
        touching(std::min(own.max_duty, own.due_by - own.available_from), slopes_[kLimitTangent]);
  }
}

Tangents CompletionBounds::offsets_after_rest(const CrewState& state) const {
  Tangents sum = offsets(state.report()) + kPayShares * static_cast<float>(state.pay_until_report(day_));
  if (later_reports_) {
    sum[kLimitTangent] = std::numeric_limits<float>::lowest();
  }
  return sum;
}

}  // namespace irops
