#include "studies/alternatives.hpp"

#include <algorithm>
#include <cmath>

#include "instances/features.hpp"

namespace irops {
namespace {

/// In the order of `kAlternativeNames`.
enum class Aim : std::uint8_t { cheapest, fewest_changes, fewest_cancellations, robust };

/// The main plan is the one most likely to be issued, so it gets the time of this many others.
constexpr double kMainPlanShares = 2;
constexpr double kDearerChanges = 10;
/// To avoid cancellations, each is charged as if it stranded so many more passengers.
constexpr double kStrandedPerCancellation = 100;

Aim aim_named(std::string_view name) {
  return static_cast<Aim>(std::ranges::find(kAlternativeNames, name) - kAlternativeNames.begin());
}

class AlternativeSearch {
 public:
  AlternativeSearch(Problem problem, const Network& network, const Disruption& disruption, const SolveOptions& options)
      : problem_(problem), network_(network), disruption_(disruption), options_(options) {}

  Choices run(int count) && {
    choices_.main = solve_with(network_, options_, kMainPlanShares / (kMainPlanShares + count));
    int untried = static_cast<int>(kAlternativeNames.size());
    for (const std::string_view name : kAlternativeNames) {
      const int wanted = std::min(untried--, count - static_cast<int>(choices_.alternatives.size()));
      if (wanted > 0) {
        attempt(std::string(name), 1.0 / wanted);
      }
    }
    return std::move(choices_);
  }

 private:
  [[nodiscard]] double elapsed() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - options_.started).count();
  }

  [[nodiscard]] double left() const {
    return std::max(0.0, options_.work_limit ? *options_.work_limit - work_ : options_.time_limit - elapsed());
  }

  /// With `share` of what is left of the limit.
  SolveResult solve_with(const Network& network, SolveOptions options, double share) {
    const double limit = share * left();
    options.time_limit = elapsed() + limit;
    options.work_limit = options.work_limit ? std::optional(limit) : std::nullopt;
    SolveResult result = solve(problem_, network, disruption_, options);
    double work = 0;
    for (const StepReport& step : result.steps) {
      work += step.work;
    }
    work_ += std::min(work, limit);
    return result;
  }

  /// Empty if there is a point in searching.
  [[nodiscard]] std::string reason_to_skip(Aim aim) const {
    const auto forced = std::ranges::count(disruption_.flights, true, &FlightDisruption::cancelled);
    if (aim == Aim::fewest_cancellations && count_cancelled(choices_.main.plan) == forced) {
      return "the main plan cancels no flight by choice";
    }
    if (aim == Aim::fewest_changes && choices_.main.changes == 0) {
      return "the main plan changes nothing";
    }
    if (aim == Aim::robust && options_.robust) {
      return "the main plan is robust already";
    }
    if (aim == Aim::robust && is_detailed(problem_, network_)) {
      return "risk is not priced in a network with details";
    }
    if (options_.interrupt != nullptr && *options_.interrupt) {
      return "the search was interrupted";
    }
    return left() > 0 ? "" : "nothing was left of the limit";
  }

  [[nodiscard]] SolveOptions options_for(Aim aim, const std::string& name) const {
    SolveOptions options = options_;
    options.trace = {};
    options.guidance.on_warning = nullptr;
    if (options_.on_progress) {
      options.on_progress = [this, phase = "alternative: " + name](const Progress& progress) {
        options_.on_progress({progress.seconds, phase, choices_.main.verdict.cost});
      };
    }
    Replanning& replanning = options.replanning;
    replanning.start_inputs.clear();  // With no news, the start would come back as it is.
    if (aim == Aim::cheapest) {
      replanning.cost_alone = true;
      replanning.change_cost = 0;
      options.robust = false;
      options.capacity_error = 0;
    } else if (aim == Aim::fewest_changes) {
      const Rules& rules = network_.rules;
      replanning.cost_alone = false;
      replanning.change_cost =
          kDearerChanges * std::max({replanning.change_cost, rules.cancellation_price, rules.hold_price,
                                     rules.tail_price, rules.duty_price, rules.rebooked_passenger_cost});
    } else if (aim == Aim::robust) {
      options.robust = true;
    }
    return options;
  }

  SolveResult search(Aim aim, const std::string& name, double share) {
    if (aim != Aim::fewest_cancellations) {
      return solve_with(network_, options_for(aim, name), share);
    }
    Network dearer = network_;
    dearer.rules.cancellation_cost += kStrandedPerCancellation * dearer.rules.stranded_passenger_cost;
    SolveResult result = solve_with(dearer, options_for(aim, name), share);
    // What the search says of costs and proofs is of the dearer rules.
    result.verdict = check_plan(problem_, network_, disruption_, result.plan);
    result.waiting_cost = choices_.main.waiting_cost;
    result.lower_bound = result.gap = std::nullopt;
    result.progress.clear();
    if (result.status == SolveStatus::optimal || result.status == SolveStatus::gap_reached) {
      result.status = SolveStatus::finished;
    }
    return result;
  }

  /// Empty unless `other` does as well at what the plan is named for, or is much the same plan.
  [[nodiscard]] static std::string reason_to_drop(const Alternative& plan, const SolveResult& other,
                                                  const std::string& other_name) {
    constexpr double kCentOfCost = 0.01;
    const SolveResult& own = plan.result;
    const Aim aim = aim_named(plan.name);
    if (nearly_the_same(own, other)) {
      return "it is much the same as the " + other_name + " plan";
    }
    if (aim == Aim::cheapest && own.verdict.cost > other.verdict.cost - kCentOfCost) {
      return "it is no cheaper than the " + other_name + " plan";
    }
    if (aim == Aim::fewest_changes && own.changes >= other.changes) {
      return "it has no fewer changes than the " + other_name + " plan";
    }
    if (aim == Aim::fewest_cancellations && count_cancelled(own.plan) >= count_cancelled(other.plan)) {
      return "it cancels no fewer flights than the " + other_name + " plan";
    }
    return "";
  }

  /// Returns whether there was a reason to.
  bool drop(const std::string& name, const std::string& reason) {
    if (!reason.empty()) {
      choices_.dropped.push_back({name, reason});
    }
    return !reason.empty();
  }

  void attempt(const std::string& name, double share) {
    if (drop(name, reason_to_skip(aim_named(name)))) {
      return;
    }
    Alternative found{name};
    try {
      found.result = search(aim_named(name), name, share);
    } catch (const PinConflict&) {
      drop(name, "its search found no plan that keeps the pins");
      return;
    }
    found.result.inputs = choices_.main.inputs;  // So that a re-plan from it knows whether there is news.
    if (drop(name, reason_to_drop(found, choices_.main, "main")) ||
        std::ranges::any_of(choices_.alternatives, [&](const Alternative& other) {
          return drop(name, reason_to_drop(found, other.result, other.name));
        })) {
      return;
    }
    std::erase_if(choices_.alternatives, [&](const Alternative& other) {
      return drop(other.name, reason_to_drop(other, found.result, name));
    });
    choices_.alternatives.push_back(std::move(found));
  }

  Problem problem_;
  const Network& network_;
  const Disruption& disruption_;
  const SolveOptions& options_;
  Choices choices_;
  double work_ = 0;
};

}  // namespace

int count_cancelled(const Plan& plan) {
  return static_cast<int>(std::ranges::count(plan.flights, false, &FlightPlan::operated));
}

bool nearly_the_same(const SolveResult& one, const SolveResult& other) {
  constexpr Minutes kNoticeable{5};
  constexpr int kChangesPerDifference = 10;
  if (one.plan.flights.size() != other.plan.flights.size()) {
    return false;
  }
  int differences = 0;
  for (const FlightId id : one.plan.flights.ids()) {
    const FlightPlan& first = one.plan.flights[id];
    const FlightPlan& second = other.plan.flights[id];
    if (first.operated != second.operated) {
      return false;
    }
    const bool retimed = std::chrono::abs(first.departure - second.departure) >= kNoticeable;
    differences += first.operated && (retimed || first.tail != second.tail) ? 1 : 0;
  }
  for (const CrewId crew : one.plan.duties.ids()) {
    differences += one.plan.duties[crew] != other.plan.duties[crew] ? 1 : 0;
  }
  return differences * kChangesPerDifference <= std::max(one.changes, other.changes);
}

Choices solve_with_alternatives(Problem problem, const Network& network, const Disruption& disruption,
                                const SolveOptions& options, int count) {
  if (count == 0) {
    return {solve(problem, network, disruption, options)};
  }
  return AlternativeSearch(problem, network, disruption, options).run(count);
}

}  // namespace irops
