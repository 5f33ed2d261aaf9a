#pragma once

#include <atomic>
#include <chrono>
#include <memory>

namespace irops::branching {

/// What a search may still spend, in seconds or in counted work. A unit of work is about a second on one core.
/// Copies and shares run on the same meter.
class Budget {
 public:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] static Budget of_seconds(Clock::time_point start, double seconds,
                                         const std::atomic<bool>* interrupt = nullptr);
  /// Never reads the clock, so a search under it repeats exactly.
  [[nodiscard]] static Budget of_work(double work, const std::atomic<bool>* interrupt = nullptr);

  /// Ends once `fraction` of what is left has gone.
  [[nodiscard]] Budget share(double fraction) const;
  /// The same, or once `most` seconds or units of work have gone if that is sooner.
  [[nodiscard]] Budget share(double fraction, double most) const;
  /// For a task on another thread: `work` on a meter of its own, within this budget's deadline.
  [[nodiscard]] Budget task(double work) const;
  /// For one of `count` tasks that `threads` threads run in order: an equal part, on a meter of its own.
  [[nodiscard]] Budget part(int task, int count, int threads) const;

  /// How many tasks to make for these threads, where `fewest` would do. A budget of work gets that many, so that its
  /// result does not depend on the threads.
  [[nodiscard]] int tasks_for(int threads, int fewest) const;

  void charge(double work) const { *meter_ += work; }
  [[nodiscard]] double work_done() const { return *meter_; }
  [[nodiscard]] double left() const;
  [[nodiscard]] double work_left() const { return work_ - work_done(); }
  [[nodiscard]] double seconds_left() const;
  [[nodiscard]] bool interrupted() const { return interrupt_ != nullptr && interrupt_->load(); }
  [[nodiscard]] bool exhausted() const { return left() <= 0; }

 private:
  Budget(Clock::time_point start, double seconds, double work, const std::atomic<bool>* interrupt);

  Clock::time_point start_;
  double seconds_;
  double work_;
  const std::atomic<bool>* interrupt_;
  std::shared_ptr<double> meter_ = std::make_shared<double>(0);
};

}  // namespace irops::branching
