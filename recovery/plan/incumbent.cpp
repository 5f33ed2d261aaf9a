#include "recovery/plan/incumbent.hpp"

#include <cmath>
#include <stdexcept>

#include "recovery/plan/surcharge.hpp"

namespace irops {
namespace {

constexpr double kCent = 0.01;
/// Each point of the trail but the last is at least this many times as late as the one before.
constexpr double kTrailSpacing = 1.04;

}  // namespace

Incumbent::Incumbent(Problem problem, const Day& day, const SolveOptions& options, Plan first)
    : problem_(problem), day_(day), options_(options) {
  Verdict verdict = check_plan(problem, day.network(), day.disruption(), first);
  if (!verdict.legal()) {
    throw std::logic_error("the first plan is not legal: " + verdict.violations.front().message);
  }
  if (!true_to_the_past(day, first)) {
    throw std::logic_error("the first plan changes the past");
  }
  take(std::move(first), std::move(verdict));
}

void Incumbent::take(Plan plan, Verdict verdict) {
  plan_ = std::move(plan);
  verdict_ = std::move(verdict);
  surcharge_ = surcharge(day_, plan_);
  keeps_pins_ = broken_pins(day_, plan_) == 0;
  report(true);
}

bool Incumbent::offer(Plan plan) {
  Verdict verdict = check_plan(problem_, day_.network(), day_.disruption(), plan);
  if (!verdict.legal() || verdict.cost + surcharge(day_, plan) > objective() - kCent / 2 ||
      !true_to_the_past(day_, plan)) {
    return false;
  }
  take(std::move(plan), std::move(verdict));
  return true;
}

void Incumbent::adopt(Plan plan) {
  Verdict verdict = check_plan(problem_, day_.network(), day_.disruption(), plan);
  if (verdict.legal() && true_to_the_past(day_, plan) && (!keeps_pins_ || broken_pins(day_, plan) == 0)) {
    take(std::move(plan), std::move(verdict));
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
  const Progress progress{elapsed.count(), phase_, verdict_.cost, improved, bound(), gap()};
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
  // A closed gap on the schedule objective says nothing of the other costs, so it stops only those who asked.
  return bound() && (problem_ == Problem::crew || options_.gap > 0) && *gap() <= options_.gap;
}

}  // namespace irops
