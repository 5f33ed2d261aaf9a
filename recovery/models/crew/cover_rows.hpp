#pragma once

#include "recovery/models/block_model.hpp"
#include "recovery/models/crew/relaxed_duties.hpp"

namespace irops {

/// The cover rows (2.2) of the thesis: one for each task, which is a flight or a chain of fixed follow-ons. Its cost is
/// that of the call-outs that a plan's duties leave.
class CoverRows final : public Block {
 public:
  /// The rows start from the duals of `relaxed`, which may be empty.
  CoverRows(const Reduction& reduction, branching::Formulation& formulation, const TimedFlights& timed,
            const RelaxedDuties& relaxed);

  [[nodiscard]] double cost(const Plan& plan) const override;

  /// Each task's flights.
  [[nodiscard]] const std::vector<Legs>& tasks() const { return tasks_; }
  /// The task that a flight is part of; -1 if it needs no cover.
  [[nodiscard]] int task_with(FlightId flight) const { return task_with_[flight]; }
  [[nodiscard]] branching::Resource cover(int task) const { return covers_[task]; }
  /// Turns into deadheads the legs that need no cover, and those of a chain that the duty does not operate whole.
  void keep_whole_tasks(std::vector<DutyLeg>& legs) const;

 private:
  const Reduction& reduction_;
  std::vector<Legs> tasks_;
  Table<FlightId, int> task_with_;
  Resources covers_;
};

}  // namespace irops
