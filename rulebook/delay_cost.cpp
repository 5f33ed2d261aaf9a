#include "rulebook/delay_cost.hpp"

#include <algorithm>

namespace irops {

void DelayCost::add_piece(Minutes from, double jump, double rate) {
  pieces_.insert(std::ranges::upper_bound(pieces_, from, {}, &Piece::from), {from, jump, rate});
}

DelayCost& DelayCost::operator+=(const DelayCost& other) {
  rate_ += other.rate_;
  for (const auto& [from, jump, rate] : other.pieces_) {
    add_piece(from, jump, rate);
  }
  return *this;
}

DelayCost DelayCost::times(double factor) const {
  DelayCost result = *this;
  result.rate_ *= factor;
  for (Piece& piece : result.pieces_) {
    piece.jump *= factor;
    piece.rate *= factor;
  }
  return result;
}

DelayCost DelayCost::capped(double most) const {
  Minutes first_over = kDistantFuture.time_since_epoch();
  if ((*this)(first_over) <= most) {
    return *this;
  }
  Minutes under{-1};
  if (pieces_.empty() && rate_ > 0) {
    // Rounding may put the quotient a minute off.
    under = std::max(under, Minutes{static_cast<int>(std::max(0.0, most) / rate_) - 1});
    first_over = under + Minutes{3};
  }
  while (first_over - under > Minutes{1}) {
    const Minutes middle = under + (first_over - under) / 2;
    ((*this)(middle) > most ? first_over : under) = middle;
  }
  DelayCost result = *this;
  std::erase_if(result.pieces_, [&](const Piece& piece) { return piece.from >= first_over; });
  double slope = rate_;
  for (const Piece& piece : result.pieces_) {
    slope += piece.rate;
  }
  result.add_piece(first_over, most - result(first_over), -slope);
  return result;
}

}  // namespace irops
