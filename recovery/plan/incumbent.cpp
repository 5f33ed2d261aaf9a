#include "recovery/plan/incumbent.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "recovery/plan/crew_cover.hpp"
#include "recovery/plan/detailed_plans.hpp"
#include "rulebook/changes.hpp"
#include "rulebook/kept_commitments.hpp"

namespace irops {
namespace {

/// Each point of the trail but the last is at least this many times as late as the one before.
constexpr double kTrailSpacing = 1.04;

/// A first plan may miss maintenance that only a search can get the aircraft to. That counts as a broken pin does.
bool is_legal_but_for_maintenance(const Verdict& verdict) {
  return std::ranges::all_of(verdict.violations, [](const Violation& each) { return each.rule == "maintenance"; });
}

/// Calls `judge` on the plan, less any added flights that the day does not know.
template <typename Judge>
auto on_known_part(const Day& day, const Plan& plan, const Judge& judge) {
  return plan.flights.size() > day.network().flights.size() ? judge(day, known_part(day, plan)) : judge(day, plan);
}

}  // namespace

Incumbent::Incumbent(const Day& day, const SolveOptions& options, Plan first, Bounded bounded)
    : day_(day), options_(options), bounded_(bounded) {
  if (day.callouts_limited()) {
    routes_.emplace(day.network());
  }
  Verdict verdict = check(first);
  if (!is_legal_but_for_maintenance(verdict)) {
    throw std::logic_error("the first plan is not legal: " + verdict.violations.front().message);
  }
  if (!true_to_the_past(day, first)) {
    throw std::logic_error("the first plan changes the past");
  }
  if (options.replanning.max_changes) {
    most_changes_ = std::max(*options.replanning.max_changes, count_changes(day, first).total());
  }
  if (day.steering().prices_changes() && !day.steering().prices_risk() && broken(first, verdict) == 0) {
    most_cost_ = verdict.cost + kCent / 2;
  }
  const double steering = steering_of(first, verdict);
  take(std::move(first), std::move(verdict), steering);
}

void Incumbent::take(Plan plan, Verdict verdict, double steering) {
  plan_ = std::move(plan);
  verdict_ = std::move(verdict);
  steering_ = steering;
  keeps_pins_ = broken(plan_, verdict_) == 0;
  ++revision_;
  report(true);
}

int Incumbent::broken(const Plan& plan, const Verdict& verdict) const {
  return on_known_part(day_, plan, broken_commitments) + static_cast<int>(verdict.violations.size());
}

double Incumbent::steering_of(const Plan& plan, const Verdict& verdict) const {
  const auto added = static_cast<double>(plan.flights.size() - day_.network().flights.size());
  return on_known_part(day_, plan, steering_cost) + added * day_.steering().prices.cancellation +
         static_cast<double>(verdict.violations.size()) * day_.objective().penalty();
}

bool Incumbent::keeps_commitments(const Plan& plan, const Verdict& verdict) const {
  return on_known_part(day_, plan, true_to_the_past) && on_known_part(day_, plan, leaves_alone_what_is_kept) &&
         verdict.violations.size() <= verdict_.violations.size() && (!keeps_pins_ || broken(plan, verdict) == 0);
}

Verdict Incumbent::check(const Plan& plan) const {
  Verdict verdict = check_plan(day_.problem(), day_.network(), day_.disruption(), plan);
  if (day_.problem() == Problem::crew) {  // It cannot cancel, so a missing crew counts as a broken pin does.
    std::erase_if(verdict.violations, [](const Violation& violation) { return violation.rule == "callout"; });
  }
  return verdict;
}

std::optional<Verdict> Incumbent::admit(Plan& plan) {
  plan.now = plan_.now;
  plan.diversions = plan_.diversions;
  Verdict verdict = check(plan);
  const bool legal = is_legal_but_for_maintenance(verdict);
  rejected_ += legal ? 0 : 1;
  const bool admitted = legal && verdict.cost <= most_cost_.value_or(verdict.cost) &&
                        keeps_commitments(plan, verdict) &&
                        (!most_changes_ || count_changes(day_, plan).total() <= *most_changes_);
  return admitted ? std::optional(std::move(verdict)) : std::nullopt;
}

bool Incumbent::offer(Plan plan, double allowance) {
  if (!routes_ || missing_crews(day_, plan).empty()) {
    return offer_as_it_is(std::move(plan), allowance);
  }
  const bool grounded = offer_as_it_is(without_missing_crews(day_, *routes_, plan), allowance);
  return offer_as_it_is(with_crews_sent(day_, *routes_, std::move(plan)), allowance) || grounded;
}

bool Incumbent::offer_as_it_is(Plan plan, double allowance) {
  std::optional<Verdict> verdict = admit(plan);
  const double steering = verdict ? steering_of(plan, *verdict) : 0;
  const bool mends_maintenance = verdict && verdict->violations.size() < verdict_.violations.size();
  if (!verdict || (verdict->cost + steering > objective() + allowance && !mends_maintenance)) {
    return false;
  }
  take(std::move(plan), std::move(*verdict), steering);
  return true;
}

void Incumbent::adopt(Plan plan) {
  if (!missing_crews(day_, plan).empty()) {
    offer(std::move(plan));
    return;
  }
  if (std::optional<Verdict> verdict = admit(plan)) {
    const double steering = steering_of(plan, *verdict);
    take(std::move(plan), std::move(*verdict), steering);
  }
}

void Incumbent::raise_bound(double bound) {
  if (day_.bounds_hold() && std::isfinite(bound) && (!bound_ || bound > *bound_)) {
    bound_ = bound;
  }
}

void Incumbent::drop_bound_above_plan() {
  if (bound_ && *bound_ > bounded_value() + kCent) {
    bound_.reset();
    for (Progress& point : trail_) {
      point.lower_bound = point.gap = std::nullopt;
    }
  }
}

void Incumbent::begin_phase(std::string phase) {
  phase_ = std::move(phase);
  report();
}

void Incumbent::report(bool improved) {
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - options_.started;
  Progress progress{elapsed.count(), phase_, verdict_.cost, improved};
  if (bounded_ == Bounded::cost) {
    progress.lower_bound = bound();
    progress.gap = gap();
  }
  if (trail_.empty() || improved || progress.lower_bound != trail_.back().lower_bound) {
    if (trail_.size() >= 2 && trail_.back().seconds < kTrailSpacing * trail_[trail_.size() - 2].seconds) {
      trail_.pop_back();
    }
    trail_.push_back(progress);
  }
  if (options_.on_progress) {
    options_.on_progress(progress);
  }
}

std::optional<double> Incumbent::gap() const {
  if (!bound()) {
    return std::nullopt;
  }
  return gap_closed() ? 0 : (bounded_value() - *bound_) / std::max(std::abs(bounded_value()), std::abs(*bound_));
}

bool Incumbent::gap_closed() const {
  return bound() && *bound_ >= bounded_value() - kCent;
}

bool Incumbent::good_enough() const {
  // A closed gap says nothing of risk, nor one on the schedule objective of the other costs. There it stops only those
  // who asked.
  return bound() && ((bounded_ == Bounded::cost && !day_.steering().prices_risk()) || options_.gap > 0) &&
         *gap() <= options_.gap;
}

}  // namespace irops
