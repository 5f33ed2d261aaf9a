#pragma once

#include "recovery/models/crew/duty_offers.hpp"

namespace irops {

/// Call-outs, the last resort: a column calls crews out for all the flights of one task. It comes after the block that
/// prices duties, which brings the offers up to date.
class CalloutColumns final : public Block {
 public:
  CalloutColumns(const Reduction& reduction, branching::Formulation& formulation, const TimeLinks& time_links,
                 const CoverRows& cover, const DutyOffers& offers);

  void price(const branching::PricingRequest& request, branching::PricingResult& result) override;

 private:
  [[nodiscard]] branching::Column column(int task, const std::vector<Time>& departures) const;
  /// The cheapest departure with the offer's charges, and its cost.
  [[nodiscard]] std::pair<double, Time> cheapest(FlightId flight) const;

  const Reduction& reduction_;
  const TimeLinks& time_links_;
  const CoverRows& cover_;
  const DutyOffers& offers_;
  Subproblems callouts_;
};

}  // namespace irops
