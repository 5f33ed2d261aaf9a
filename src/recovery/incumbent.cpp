#include "recovery/incumbent.hpp"

#include <cmath>
#include <stdexcept>

namespace irops {
namespace {

constexpr double kCent = 0.01;

}  // namespace

Incumbent::Incumbent(Problem problem, const Day& day, const SolveOptions& options, Plan first)
    : problem_(problem),
      day_(day),
      options_(options),
      plan_(std::move(first)),
      verdict_(check_plan(problem, day.network(), day.disruption(), plan_)) {
  if (!verdict_.legal()) {
    throw std::logic_error("the first plan is not legal: " + verdict_.violations.front().message);
  }
  report(true);
}

bool Incumbent::offer(Plan plan) {
  Verdict verdict = check_plan(problem_, day_.network(), day_.disruption(), plan);
  if (!verdict.legal() || verdict.cost > verdict_.cost - kCent / 2) {
    return false;
  }
  plan_ = std::move(plan);
  verdict_ = std::move(verdict);
  report(true);
  return true;
}

void Incumbent::adopt(Plan plan) {
  if (Verdict verdict = check_plan(problem_, day_.network(), day_.disruption(), plan); verdict.legal()) {
    plan_ = std::move(plan);
    verdict_ = std::move(verdict);
    report(true);
  }
}

void Incumbent::raise_bound(double bound) {
  if (std::isfinite(bound) && (!bound_ || bound > *bound_)) {
    bound_ = bound;
  }
}

void Incumbent::begin_phase(std::string phase) {
  phase_ = std::move(phase);
  report();
}

void Incumbent::report(bool improved) const {
  if (options_.on_progress) {
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - options_.started;
    options_.on_progress({elapsed.count(), phase_, verdict_.cost, improved, bound_, gap()});
  }
}

std::optional<double> Incumbent::gap() const {
  if (!bound_) {
    return std::nullopt;
  }
  return gap_closed() ? 0 : (bounded_value() - *bound_) / std::max(std::abs(bounded_value()), std::abs(*bound_));
}

bool Incumbent::gap_closed() const {
  return bound_ && *bound_ >= bounded_value() - kCent;
}

bool Incumbent::good_enough() const {
  // A closed gap on the schedule objective says nothing of the other costs, so it stops only those who asked.
  return bound_ && (problem_ == Problem::crew || options_.gap > 0) && *gap() <= options_.gap;
}

}  // namespace irops
