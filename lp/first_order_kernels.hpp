#pragma once

#include <vector>

#include "lp/first_order_layout.hpp"

namespace irops::lp {

/// The next iterate is stepped * (the plain step's result) + current * (this iterate) + anchor * (the anchor).
struct Blend {
  float stepped = 1;
  float current = 0;
  float anchor = 0;
};

/// Rows of a running sum that share one dual.
struct Pool {
  float weight = 0;
  float weighted_dual = 0;
  int end = 0;
};

/// Each of these writes only to the slots of its own bundle or block, so threads may share a layout.
void step_columns(Layout& layout, const Bundle& bundle, Blend blend);
void step_rows(Layout& layout, const RowBlock& block, Blend blend, std::vector<Pool>& scratch);

}  // namespace irops::lp
