#pragma once

#include <vector>

#include "instances/time.hpp"

namespace irops {

/// The cost of landing late: piecewise linear in the minutes, with jumps. It never falls, which is all that the pricers
/// assume of it.
class DelayCost {
 public:
  DelayCost() = default;
  explicit DelayCost(double per_minute) : rate_(per_minute) {}

  /// From `from` minutes on, the cost is `jump` higher and its slope changes by `rate`.
  void add_piece(Minutes from, double jump, double rate);
  DelayCost& operator+=(const DelayCost& other);
  [[nodiscard]] DelayCost times(double factor) const;
  /// The lesser of this and `most`, at every whole minute.
  [[nodiscard]] DelayCost capped(double most) const;

  [[nodiscard]] double operator()(Minutes late) const {
    double cost = rate_ * late.count();
    for (auto piece = pieces_.begin(); piece != pieces_.end() && piece->from <= late; ++piece) {
      cost += piece->jump + piece->rate * (late - piece->from).count();
    }
    return cost;
  }
  /// The slope at no delay, for estimates.
  [[nodiscard]] double rate() const { return rate_; }

 private:
  struct Piece {
    Minutes from{0};
    double jump = 0;
    double rate = 0;
  };

  double rate_ = 0;
  std::vector<Piece> pieces_;  ///< In order.
};

}  // namespace irops
