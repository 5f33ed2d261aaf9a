#include "lp/dense_simplex.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "lp/dense_kernels.hpp"
#include "lp/linear_program.hpp"

namespace irops::lp {
namespace {

constexpr double kPrimalTolerance = 1e-7;
constexpr double kLeastDualTolerance = 1e-8;
constexpr double kDualToleranceOfDearest = 1e-14;
constexpr double kLeastPivot = 1e-7;
constexpr double kLeastMovingPivot = 1e-4;
/// Smaller entries of a column are rounding errors, and would fill the inverse.
constexpr double kNegligibleEntry = 1e-11;
/// With a row missed by more than this, the inverse is computed anew.
constexpr double kDriftedError = 1e-8;
/// An operation on scattered numbers takes about as long as this many on a run of them.
constexpr double kScatteredOperation = 4;

}  // namespace

DenseSimplex::DenseSimplex(const UnitColumns& program)
    : program_(program),
      rows_(program.row_count),
      stride_((rows_ / kDenseLanes + 1) * kDenseLanes),
      dual_tolerance_(kLeastDualTolerance),
      slack_rows_(rows_),
      column_(rows_),
      row_is_kept_(rows_, false) {
  for (const double cost : program.costs) {
    dual_tolerance_ = std::max(dual_tolerance_, kDualToleranceOfDearest * std::abs(cost));
  }
  std::iota(slack_rows_.begin(), slack_rows_.end(), 0);
  reset_to_slacks();
}

std::span<const int> DenseSimplex::rows_of(int variable) const {
  if (const std::ptrdiff_t slack = variable - std::ssize(program_.costs); slack >= 0) {
    return std::span(slack_rows_).subspan(slack, 1);
  }
  return program_.entries.subspan(program_.starts[variable], program_.starts[variable + 1] - program_.starts[variable]);
}

void DenseSimplex::reset_to_slacks() {
  inverse_.assign(static_cast<std::size_t>(rows_) * stride_, 0);
  basis_.resize(rows_);
  state_.weights.assign(rows_, 1);
  for (int row = 0; row < rows_; ++row) {
    inverse_row(row)[row] = 1;
    basis_[row] = static_cast<int>(program_.costs.size()) + row;
  }
}

void DenseSimplex::multiply_by_inverse(int variable) {
  const std::span<const int> own = rows_of(variable);
  for (int row = 0; row < rows_; ++row) {
    const double* const entries = inverse_row(row);
    double sum = 0;
    for (const int each : own) {
      sum += entries[each];
    }
    column_[row] = std::abs(sum) > kNegligibleEntry ? sum : 0;
  }
  operations_ += kScatteredOperation * rows_ * static_cast<double>(own.size());
}

void DenseSimplex::exchange(int row, int variable) {
  const auto keep = [&](int changed) {
    if (probing_ && !row_is_kept_[changed]) {
      row_is_kept_[changed] = true;
      kept_rows_.push_back(changed);
      kept_inverse_.insert(kept_inverse_.end(), inverse_row(changed), inverse_row(changed) + stride_);
    }
    operations_ += stride_;
  };
  keep(row);
  const double pivot = column_[row];
  double* const own = inverse_row(row);
  std::for_each(own, own + stride_,
                [&](double& entry) { entry = std::abs(entry) > kNegligibleEntry ? entry / pivot : 0; });
  state_.weights[row] /= pivot * pivot;
  for (int other = 0; other < rows_; ++other) {
    if (other != row && column_[other] != 0) {
      keep(other);
      state_.weights[other] = add_multiple(inverse_row(other), own, -column_[other], stride_);
    }
  }
  basis_[row] = variable;
}

void DenseSimplex::move_to(std::span<const int> basis) {
  std::vector<int> wanted(basis.begin(), basis.end());
  std::vector<int> present = basis_;
  std::ranges::sort(wanted);
  std::ranges::sort(present);
  std::vector<int> free_rows;
  for (int row = 0; row < rows_; ++row) {
    if (!std::ranges::binary_search(wanted, basis_[row])) {
      free_rows.push_back(row);
    }
  }
  std::erase_if(wanted, [&](int variable) { return std::ranges::binary_search(present, variable); });
  // Short columns first keep the inverse sparse for longer.
  std::ranges::stable_sort(wanted, {}, [&](int variable) { return rows_of(variable).size(); });
  for (const int variable : wanted) {
    multiply_by_inverse(variable);
    const auto best = std::ranges::max_element(free_rows, {}, [&](int row) { return std::abs(column_[row]); });
    if (std::abs(column_[*best]) >= kLeastMovingPivot) {
      exchange(*best, variable);
      free_rows.erase(best);
    }
  }
}

std::vector<double> DenseSimplex::duals_for(std::span<const double> costs) const {
  std::vector<double> duals(stride_, 0);
  std::vector<double> errors(rows_);
  // The second pass corrects the first.
  for (int pass = 0; pass < 2; ++pass) {
    for (int row = 0; row < rows_; ++row) {
      long double error = basis_[row] < std::ssize(costs) ? costs[basis_[row]] : 0;
      std::ranges::for_each(rows_of(basis_[row]), [&](int each) { error -= duals[each]; });
      errors[row] = static_cast<double>(error);
    }
    for (int row = 0; row < rows_; ++row) {
      if (errors[row] != 0) {
        add_multiple(duals.data(), inverse_row(row), errors[row], stride_);
      }
    }
  }
  duals.resize(rows_);
  return duals;
}

void DenseSimplex::add_variable(int variable, double lower, double upper) {
  const bool slack = variable >= std::ssize(program_.costs);
  double reduced_cost = slack ? 0 : program_.costs[variable];
  for (const int row : rows_of(variable)) {
    entries_.push_back(static_cast<std::uint16_t>(row));
    reduced_cost -= state_.duals[row];
  }
  const bool at_upper = reduced_cost < (slack ? dual_tolerance_ : -dual_tolerance_);
  variables_.push_back(variable);
  starts_.push_back(static_cast<int>(entries_.size()));
  state_.lower.push_back(lower);
  state_.upper.push_back(upper);
  state_.reduced_costs.push_back(reduced_cost);
  state_.resting.push_back(at_upper ? upper : lower);
  state_.direction.push_back(lower == upper ? 0 : at_upper ? -1 : 1);
}

double DenseSimplex::compute_values() {
  std::vector<double> missing(stride_, 0);
  std::fill_n(missing.begin(), rows_, 1);
  const auto take = [&](int variable, double value) {
    std::ranges::for_each(rows_of(variable), [&](int row) { missing[row] -= value; });
  };
  for (int position = 0; position < std::ssize(variables_); ++position) {
    if (state_.resting[position] != 0) {
      take(variables_[position], state_.resting[position]);
    }
  }
  state_.values.resize(rows_);
  for (int row = 0; row < rows_; ++row) {
    state_.values[row] = dot_product(inverse_row(row), missing.data(), stride_);
  }
  double size = 1;
  for (int row = 0; row < rows_; ++row) {
    take(basis_[row], state_.values[row]);
    size = std::max(size, std::abs(state_.values[row]));
  }
  return std::abs(std::ranges::max(missing, {}, [](double error) { return std::abs(error); })) / size;
}

void DenseSimplex::load(std::span<const Bounds> columns) {
  const int column_count = static_cast<int>(program_.costs.size());
  for (const bool last_try : {false, true}) {
    state_ = {
        .basic = std::vector<int>(rows_, -1), .weights = std::move(state_.weights), .duals = duals_for(program_.costs)};
    variables_.clear();
    entries_.clear();
    starts_.assign(1, 0);
    for (const auto& [column, lower, upper] : columns) {
      add_variable(column, lower, upper);
    }
    for (int row = 0; row < rows_ && program_.covering; ++row) {
      add_variable(column_count + row, -column_count, 0);
    }
    std::vector<int> positions(column_count + rows_, -1);
    for (int position = 0; position < std::ssize(variables_); ++position) {
      positions[variables_[position]] = position;
    }
    for (int row = 0; row < rows_; ++row) {
      int& position = state_.basic[row] = positions[basis_[row]];
      if (position < 0) {
        position = static_cast<int>(variables_.size());
        add_variable(basis_[row], 0, 0);
      }
      state_.reduced_costs[position] = state_.resting[position] = state_.direction[position] = 0;
    }
    operations_ += 3.0 * rows_ * stride_ + 4 * kScatteredOperation * static_cast<double>(entries_.size());
    if (compute_values() <= kDriftedError || last_try) {
      break;
    }
    const std::vector<int> basis = basis_;
    reset_to_slacks();
    move_to(basis);
  }
  pivot_row_.assign(variables_.size(), 0);
  step_duals(0, 0);
}

void DenseSimplex::shift_resting(int position, double value) {
  if (const double change = value - std::exchange(state_.resting[position], value); change != 0) {
    multiply_by_inverse(variables_[position]);
    for (int row = 0; row < rows_; ++row) {
      state_.values[row] -= change * column_[row];
    }
  }
}

int DenseSimplex::choose_leaving_row() const {
  int leaving = -1;
  double best = 0;
  for (int row = 0; row < rows_; ++row) {
    const int position = state_.basic[row];
    const double excess =
        std::max(state_.lower[position] - state_.values[row], state_.values[row] - state_.upper[position]);
    if (excess > kPrimalTolerance && excess * excess > best * state_.weights[row]) {
      best = excess * excess / state_.weights[row];
      leaving = row;
    }
  }
  return leaving;
}

std::pair<int, double> DenseSimplex::choose_entering(int row, double sign, double& slope) {
  const double* const own = inverse_row(row);
  const int count = static_cast<int>(variables_.size());
  breakpoints_.resize(count);
  std::size_t found = 0;
  for (int position = 0; position < count; ++position) {
    double sum = 0;
    for (int entry = starts_[position]; entry < starts_[position + 1]; ++entry) {
      sum += own[entries_[entry]];
    }
    pivot_row_[position] = sum;
    // Written whether it counts or not, as a branch here is mispredicted half the time.
    const double direction = state_.direction[position];
    breakpoints_[found] = {position, sign * direction * sum, std::max(0.0, direction * state_.reduced_costs[position])};
    found += breakpoints_[found].slope > kLeastPivot ? 1 : 0;
  }
  operations_ += kScatteredOperation * static_cast<double>(entries_.size() + 4 * variables_.size());
  flips_.clear();
  double step = 0;
  // Each turn passes the breakpoints that Harris's tolerance cannot tell apart.
  for (std::span<Breakpoint> ahead(breakpoints_.data(), found); !ahead.empty();) {
    step = kInfinity;
    for (const Breakpoint& each : ahead) {
      step = each.room + dual_tolerance_ < step * each.slope ? (each.room + dual_tolerance_) / each.slope : step;
    }
    const auto first_passed = std::partition(ahead.begin(), ahead.end(), [&](const Breakpoint& each) {
      return each.room > (step + step * kNegligibleEntry) * each.slope;
    });
    const std::span<Breakpoint> passed = ahead.subspan(first_passed - ahead.begin());
    double drop = 0;
    for (const Breakpoint& each : passed) {
      drop += each.slope * (state_.upper[each.position] - state_.lower[each.position]);
    }
    if (slope - drop <= kPrimalTolerance) {
      const Breakpoint& steepest = *std::ranges::max_element(passed, {}, &Breakpoint::slope);
      return {steepest.position, steepest.room / steepest.slope};
    }
    slope -= drop;
    std::ranges::for_each(passed, [&](const Breakpoint& each) { flips_.push_back(each.position); });
    ahead = ahead.first(ahead.size() - passed.size());
  }
  return {-1, step};
}

void DenseSimplex::step_duals(int row, double step) {
  double objective = 0;
  for (int each = 0; each < rows_; ++each) {
    objective += state_.duals[each] += step * inverse_row(row)[each];
  }
  for (std::size_t position = 0; position < variables_.size(); ++position) {
    objective += state_.resting[position] * (state_.reduced_costs[position] -= step * pivot_row_[position]);
  }
  state_.objective = objective;
}

bool DenseSimplex::solve(double cutoff, int most_pivots) {
  for (int pivot = 0; state_.objective <= cutoff; ++pivot) {
    const int row = choose_leaving_row();
    if (row < 0 || pivot == most_pivots) {
      return row < 0;
    }
    const int leaving = state_.basic[row];
    const double sign = state_.values[row] > state_.upper[leaving] ? 1 : -1;
    const double bound = sign > 0 ? state_.upper[leaving] : state_.lower[leaving];
    double slope = sign * (state_.values[row] - bound);
    const auto [entering, step] = choose_entering(row, sign, slope);
    ++pivots_;
    if (entering < 0) {
      step_duals(row, sign * (step + 2 * (1 + cutoff - state_.objective) / slope));
      state_.objective = kInfinity;
      return false;
    }
    for (const int position : flips_) {
      const bool rises = state_.direction[position] > 0;
      shift_resting(position, rises ? state_.upper[position] : state_.lower[position]);
      state_.direction[position] = rises ? -1 : 1;
    }
    multiply_by_inverse(variables_[entering]);
    const double change = (state_.values[row] - bound) / column_[row];
    for (int other = 0; other < rows_; ++other) {
      state_.values[other] -= change * column_[other];
    }
    state_.values[row] = std::exchange(state_.resting[entering], 0) + change;
    state_.direction[entering] = 0;
    state_.resting[leaving] = bound;
    state_.direction[leaving] = state_.lower[leaving] == state_.upper[leaving] ? 0 : -sign;
    state_.basic[row] = entering;
    step_duals(row, sign * step);
    state_.reduced_costs[entering] = 0;
    exchange(row, variables_[entering]);
  }
  return false;
}

double DenseSimplex::probe(std::span<const int> positions, double value, double cutoff, int most_pivots) {
  before_probe_ = state_;
  const std::vector<int> basis = basis_;
  probing_ = true;
  for (const int position : positions) {
    if (std::exchange(state_.direction[position], 0) != 0) {
      shift_resting(position, value);
    }
    state_.lower[position] = state_.upper[position] = value;
  }
  solve(cutoff, most_pivots);
  const double rise = std::max(0.0, state_.objective - before_probe_.objective);
  probing_ = false;
  for (std::size_t kept = 0; kept < kept_rows_.size(); ++kept) {
    std::copy_n(kept_inverse_.data() + kept * stride_, stride_, inverse_row(kept_rows_[kept]));
    row_is_kept_[kept_rows_[kept]] = false;
  }
  operations_ += 2.0 * static_cast<double>(kept_inverse_.size()) + 10.0 * static_cast<double>(variables_.size());
  kept_rows_.clear();
  kept_inverse_.clear();
  std::swap(state_, before_probe_);
  basis_ = basis;
  return rise;
}

std::vector<std::pair<int, double>> DenseSimplex::values() const {
  std::vector<double> all = state_.resting;
  for (int row = 0; row < rows_; ++row) {
    all[state_.basic[row]] = state_.values[row];
  }
  std::vector<std::pair<int, double>> positive;
  for (std::size_t position = 0; position < all.size(); ++position) {
    if (all[position] > kPrimalTolerance && state_.upper[position] > 0) {
      positive.emplace_back(variables_[position], all[position]);
    }
  }
  return positive;
}

}  // namespace irops::lp
