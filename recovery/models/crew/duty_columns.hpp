#pragma once

#include "recovery/models/crew/duty_offers.hpp"

namespace irops {

/// The open crews' duties: how one becomes a column, and a solution's columns become duties. A later block prices them.
class DutyColumns final : public Block {
 public:
  /// The duties of `relaxed`, which may be empty, join the first columns.
  DutyColumns(const Reduction& reduction, branching::Formulation& formulation, const TimedFlights& timed,
              const TimeLinks& time_links, const CoverRows& cover, const DutyOffers& offers,
              const RelaxedDuties& relaxed);

  /// Gives each crew its largest column that is legal at the plan's times.
  void round(const branching::FractionalSolution& solution, Plan& plan) const override;
  [[nodiscard]] double cost(const Plan& plan) const override;

  [[nodiscard]] branching::Subproblem subproblem(CrewId crew) const { return crews_[position_[crew]]; }
  /// The legs that it operates are whole tasks.
  [[nodiscard]] branching::Column column(CrewId crew, const std::vector<DutyLeg>& legs) const;
  [[nodiscard]] RelaxedDuties relaxed(const branching::FractionalSolution& solution,
                                      const branching::Prices& duals) const;

 private:
  void add_first_columns(CrewId crew, const RelaxedDuties& relaxed, branching::Formulation& formulation) const;
  /// With the holds that it counts on.
  [[nodiscard]] double cost(CrewId crew, const std::vector<DutyLeg>& legs) const;
  [[nodiscard]] std::vector<DutyLeg> legs_of(const branching::Column& column) const;

  const Reduction& reduction_;
  const Day& day_;
  const TimedFlights& timed_;
  const TimeLinks& time_links_;
  const CoverRows& cover_;
  const DutyOffers& offers_;
  Subproblems crews_;
  Table<CrewId, int> position_;  ///< In the scope.
};

}  // namespace irops
