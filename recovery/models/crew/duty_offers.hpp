#pragma once

#include "pricing/hold_costs.hpp"
#include "recovery/models/crew/cover_rows.hpp"
#include "recovery/models/crew/time_links.hpp"

namespace irops {

/// The flights as the pricers of duties and call-outs see them: with a round's duals and branching decisions.
class DutyOffers final : public Block {
 public:
  /// `slacks` are those of the rotations' last pricing, by timed flight. With `holds`, which are of the whole day and
  /// may be null, duties may hold flights at those costs.
  DutyOffers(const Reduction& reduction, branching::Formulation& formulation, const TimedFlights& timed,
             const TimeLinks& time_links, const CoverRows& cover, std::span<const TimingSlack> slacks,
             const HoldCosts* holds);

  /// The block that prices duties calls it first. Returns whether anything but cover duals may have changed.
  bool update(const branching::PricingRequest& request);

  [[nodiscard]] const Table<FlightId, LegOffer>& all() const { return offers_; }
  [[nodiscard]] const LegOffer& operator[](FlightId flight) const { return offers_[flight]; }
  /// Whether duties count on holds that the model's times do not have.
  [[nodiscard]] bool holds_are_priced() const { return holds_are_priced_; }
  /// A duty at the earliest times that the offers allow, with no leg operated. Nothing if the crew cannot fly it.
  [[nodiscard]] std::optional<std::vector<DutyLeg>> fit(CrewId crew, const Legs& flights) const;

 private:
  void update_times(const branching::PricingRequest& request);
  bool update_cover(const branching::PricingRequest& request);

  const Reduction& reduction_;
  const TimedFlights& timed_;
  const TimeLinks& time_links_;
  const CoverRows& cover_;
  std::span<const TimingSlack> slacks_;
  bool holds_are_priced_;
  Table<FlightId, LegOffer> offers_;
};

}  // namespace irops
