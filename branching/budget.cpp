#include "branching/budget.hpp"

#include <algorithm>
#include <cmath>

#include "lp/linear_program.hpp"

namespace irops::branching {

Budget::Budget(Clock::time_point start, double seconds, double work, const std::atomic<bool>* interrupt)
    : start_(start), seconds_(seconds), work_(work), interrupt_(interrupt) {}

Budget Budget::of_seconds(Clock::time_point start, double seconds, const std::atomic<bool>* interrupt) {
  return {start, seconds, lp::kInfinity, interrupt};
}

Budget Budget::of_work(double work, const std::atomic<bool>* interrupt) {
  return {Clock::time_point{}, lp::kInfinity, work, interrupt};
}

Budget Budget::share(double fraction) const {
  Budget part = *this;
  if (std::isfinite(work_)) {
    part.work_ -= (1 - fraction) * std::max(0.0, work_ - work_done());
  } else if (std::isfinite(seconds_)) {
    part.seconds_ -= (1 - fraction) * std::max(0.0, seconds_left());
  }
  return part;
}

Budget Budget::share(double fraction, double most) const {
  return share(fraction * left() > most ? most / left() : fraction);
}

Budget Budget::task(double work) const {
  return {start_, seconds_, work, interrupt_};
}

Budget Budget::part(int task, int count, int threads) const {
  if (std::isfinite(work_)) {
    return this->task(left() / count);
  }
  const int turns_left = (count - 1) / threads - task / threads + 1;
  return share(1.0 / turns_left).task(lp::kInfinity);
}

int Budget::tasks_for(int threads, int fewest) const {
  return std::isfinite(work_) ? fewest : std::max(threads, fewest);
}

double Budget::seconds_left() const {
  return std::isfinite(seconds_) ? seconds_ - std::chrono::duration<double>(Clock::now() - start_).count() : seconds_;
}

double Budget::left() const {
  const double seconds = seconds_left();
  if (interrupted() || seconds <= 0) {
    return 0;
  }
  return std::isfinite(work_) ? std::max(0.0, work_ - work_done()) : seconds;
}

}  // namespace irops::branching
