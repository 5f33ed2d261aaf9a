#pragma once

#include <optional>

#include "recovery/models/crew/duty_columns.hpp"

namespace irops {

/// For a bound, every round but the first few prices exactly, and a duty may take one flight twice.
enum class PricingGoal { plans, bound };

/// Prices every duty that the rules allow, by a search on the connection network.
class DutyPricing final : public Block {
 public:
  /// `limits` are of the whole day, and may be empty.
  DutyPricing(const Reduction& reduction, branching::Formulation& formulation, DutyOffers& offers,
              const DutyColumns& duties, const ConnectionLimits& limits, PricingGoal goal);

  void price(const branching::PricingRequest& asked, branching::PricingResult& result) override;

 private:
  const Day& day_;
  DutyOffers& offers_;
  const DutyColumns& duties_;
  ConnectionLimits limits_;
  PricingGoal goal_;
  std::vector<std::vector<CrewId>> groups_;
  Table<CrewId, bool> idle_;  ///< Its last search found little or nothing.
  int passes_ = 0;
  bool found_some_ = false;
  int rounds_ = 0;
  std::optional<DutyNetwork> network_;
  std::vector<DutySearch> searches_;  ///< One for each thread.
};

/// Prices only each crew's listed duties and its own, as the thesis's reduced problem (2.15) does.
class ListedDutyPricing final : public Block {
 public:
  ListedDutyPricing(const Reduction& reduction, branching::Formulation& formulation, const CoverRows& cover,
                    DutyOffers& offers, const DutyColumns& duties);

  void price(const branching::PricingRequest& request, branching::PricingResult& result) override;

 private:
  /// Has the crew operate every task that the decisions allow.
  void choose_operated_legs(const branching::Decisions& decisions, CrewId crew, std::vector<DutyLeg>& legs) const;

  const Reduction& reduction_;
  const CoverRows& cover_;
  DutyOffers& offers_;
  const DutyColumns& duties_;
};

}  // namespace irops
