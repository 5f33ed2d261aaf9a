#include "pricing/timing_slack.hpp"

#include <algorithm>

namespace irops {
namespace {

/// Holds are priced minute by minute for this long after the last time at which waiting can pay.
constexpr Minutes kPricedHold{90};
/// A smaller step is not worth the node that it would add to the connection network.
constexpr double kLeastStep = 5;
/// Keeps a share below its true value when it is stored as a float.
constexpr double kRoundedDown = 1 - 1e-6;

/// One leg's departures by minute. If the window goes on beyond them, the last stands for all later ones.
struct Minutely {
  FlightId flight;
  Time first;
  bool open_ended = false;
  std::vector<double> cost;
  std::vector<double> before;  ///< The least cost of the earlier legs.
  std::vector<double> after;

  [[nodiscard]] int size() const { return static_cast<int>(cost.size()); }
  [[nodiscard]] double total(int minute) const { return before[minute] + cost[minute] + after[minute]; }
};

/// The first minute of `next` that can follow `leg` at `minute`; its size if there is none.
int first_after(const Day& day, const Minutely& leg, int minute, const Minutely& next) {
  const Time departure = leg.first + Minutes{minute};
  const Time ready = day.ready(leg.flight, departure, day.arrival(leg.flight, departure));
  return std::clamp((ready - next.first).count(), 0, next.size() - (next.open_ended ? 1 : 0));
}

void pass_forward(const Day& day, const Minutely& leg, Minutely& next) {
  double least = std::numeric_limits<double>::infinity();
  for (int minute = 0, from = 0; minute < next.size(); ++minute) {
    for (; from < leg.size() && first_after(day, leg, from, next) <= minute; ++from) {
      least = std::min(least, leg.before[from] + leg.cost[from]);
    }
    next.before[minute] = least;
  }
}

void pass_backward(const Day& day, Minutely& leg, const Minutely& next) {
  double least = std::numeric_limits<double>::infinity();
  for (int minute = leg.size() - 1, to = next.size() - 1; minute >= 0; --minute) {
    for (const int first = first_after(day, leg, minute, next); to >= first; --to) {
      least = std::min(least, next.cost[to] + next.after[to]);
    }
    leg.after[minute] = least;
  }
}

void take_holding_share(Minutely& leg, double least, double most_share, TimingSlack& slack) {
  slack.holding.clear();
  double share = most_share;
  int minute = leg.size() - 1;
  for (; minute > 0 && (share = std::min(share, leg.total(minute) - least)) > 0; --minute) {
    slack.holding.push_back(static_cast<float>(kRoundedDown * share));
    leg.cost[minute] -= share;
  }
  std::reverse(slack.holding.begin(), slack.holding.end());
  slack.free_until = slack.holding.empty() ? kDistantFuture : leg.first + Minutes{minute};
}

void take_hurrying_share(Minutely& leg, double least, double most_share, TimingSlack& slack) {
  slack.hurrying.clear();
  double share = most_share;
  for (int minute = 0; minute < leg.size(); ++minute) {
    const double most = minute + 1 < leg.size() ? leg.total(minute) - least : 0;
    if (most < share) {
      const double lower = most < kLeastStep ? 0 : std::min(most, share - kLeastStep);
      if (minute > 0) {
        slack.hurrying.push_back({leg.first + Minutes{minute - 1}, share - lower});
      }
      share = lower;
    }
    if (share == 0) {
      return;
    }
    leg.cost[minute] -= share;
  }
}

}  // namespace

TimingSlack slack_under(std::span<const TimingSlack::Step> costs) {
  const auto cheapest = std::ranges::min_element(costs, {}, &TimingSlack::Step::cost);
  TimingSlack slack;
  double share = costs.front().cost;
  for (auto step = costs.begin(); step != cheapest; ++step) {
    const double next = step + 1 == cheapest ? cheapest->cost : (step + 1)->cost;
    if (next < share) {
      const double lower = std::max(cheapest->cost, std::min(next, share - kLeastStep));
      slack.hurrying.push_back({step->until, share - lower});
      share = lower;
    }
  }
  share = std::numeric_limits<double>::infinity();
  for (auto step = costs.end() - 1; step != cheapest && (share = std::min(share, step->cost - cheapest->cost)) > 0;
       --step) {
    slack.free_until = (step - 1)->until;
    slack.holding.insert(slack.holding.end(), (step->until - slack.free_until).count(),
                         static_cast<float>(kRoundedDown * share));
  }
  std::ranges::reverse(slack.holding);
  return slack;
}

void share_timing_slack(const Day& day, AircraftId tail, std::span<const RotationLeg> legs,
                        const std::function<double(int leg, Time departure)>& cost, double least,
                        std::span<TimingSlack> slacks) {
  const int count = static_cast<int>(legs.size());
  // It stands for a timing that cannot be flown, and caps a share: no duty gains as much by one hold.
  const double unflyable = day.objective().penalty();
  std::vector<Minutely> table(count);
  Time ready = kDistantPast;
  for (int leg = 0; leg < count; ++leg) {
    const auto& [flight, window, cheaper_from] = legs[leg];
    Time last_gain = std::max(ready, window.earliest);
    for (const Time time : cheaper_from) {
      last_gain = std::max(last_gain, time);
    }
    ready = day.ready(flight, last_gain, day.arrival(flight, last_gain));
    const Time last = std::min(window.latest, last_gain + kPricedHold);
    Minutely& own = table[leg] = {.flight = flight, .first = window.earliest, .open_ended = last < window.latest};
    own.cost.reserve((last - own.first).count() + 1);
    for (Time departure = own.first; departure <= last; departure += Minutes{1}) {
      const bool flyable =
          departure == last || RotationState::in_service(day, tail, departure, day.arrival(flight, departure));
      own.cost.push_back(cost(leg, departure) + (flyable ? 0 : unflyable));
    }
    own.before.assign(own.size(), 0);
    own.after.assign(own.size(), 0);
    if (leg > 0) {
      pass_forward(day, table[leg - 1], own);
    }
  }
  // A hold passes to later legs and a hurry to earlier ones. Those take their shares first, so each keeps its own cost.
  for (int leg = count - 1; leg >= 0; --leg) {
    if (leg + 1 < count) {
      pass_backward(day, table[leg], table[leg + 1]);
    }
    take_holding_share(table[leg], least, unflyable, slacks[leg]);
  }
  for (int leg = 0; leg < count; ++leg) {
    if (leg > 0) {
      pass_forward(day, table[leg - 1], table[leg]);
    }
    take_hurrying_share(table[leg], least, unflyable, slacks[leg]);
  }
}

}  // namespace irops
