#include "learning/trees/search/ranked_data.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "learning/trees/search/parallel.hpp"

namespace irops::learning {
namespace {

/// The total of weights that are no simple multiples of each other. Rounding then loses what a `double` would.
constexpr double kFinestTotal = 0x1p52;

/// The weight of one unit of cost: as large as leaves every amount whole, since small costs scan in narrow lanes.
double cost_unit(const std::vector<double>& amounts, double total) {
  constexpr double kRoundingError = 1e-14;
  constexpr std::array kDivisors = {1.0, 2.0, 3.0, 4.0, 10.0, 100.0, 1000.0};
  double smallest = total;
  for (const double amount : amounts) {
    smallest = amount > 0 ? std::min(smallest, amount) : smallest;
  }
  for (const double divisor : kDivisors) {
    for (const double unit : {smallest / divisor, 1 / divisor}) {
      const auto is_whole = [unit](double amount) {
        return std::abs(amount - std::rint(amount / unit) * unit) <= kRoundingError * amount;
      };
      if (total / unit <= kFinestTotal && std::ranges::all_of(amounts, is_whole)) {
        return unit;
      }
    }
  }
  return total / kFinestTotal;
}

std::vector<RankedColumn> choose_columns(const Dataset& data, const std::vector<std::uint32_t>& rows) {
  struct Seen {
    double first = kMissing;
    bool varies = false;
    bool missing = false;
  };
  std::vector<Seen> features(data.features());
  for (const std::uint32_t row : rows) {
    for (std::size_t feature = 0; feature < features.size(); ++feature) {
      Seen& seen = features[feature];
      const double value = data.value(row, feature);
      if (std::isnan(value)) {
        seen.missing = true;
      } else if (std::isnan(seen.first)) {
        seen.first = value;
      } else {
        seen.varies |= value != seen.first;
      }
    }
  }
  std::vector<RankedColumn> columns;
  for (std::uint32_t feature = 0; feature < features.size(); ++feature) {
    const Seen& seen = features[feature];
    if (seen.varies || (seen.missing && !std::isnan(seen.first))) {
      columns.push_back({feature, false, {}});
    }
    if (seen.varies && seen.missing) {
      columns.push_back({feature, true, {}});
    }
  }
  return columns;
}

struct SortKey {
  std::uint64_t bits;
  std::uint32_t member;
};

/// A whole number that sorts as the value does.
std::uint64_t ordered_bits(double value, bool missing_first) {
  constexpr std::uint64_t kSignBit = std::uint64_t{1} << 63U;
  if (std::isnan(value)) {
    return missing_first ? 0 : ~std::uint64_t{0};
  }
  const auto bits = std::bit_cast<std::uint64_t>(value == 0 ? 0.0 : value);  // -0 equals 0.
  return (bits & kSignBit) != 0 ? ~bits : bits | kSignBit;
}

/// Sorts a byte at a time. With `std::sort`, sorting takes longer than a whole search of depth 2.
void radix_sort(std::vector<SortKey>& keys) {
  constexpr unsigned kDigitBits = 8;
  constexpr std::size_t kDigits = 1U << kDigitBits;
  std::vector<SortKey> sorted(keys.size());
  for (unsigned shift = 0; shift < 64; shift += kDigitBits) {
    const auto digit = [shift](const SortKey& key) { return (key.bits >> shift) % kDigits; };
    std::array<std::uint32_t, kDigits> starts{};
    for (const SortKey& key : keys) {
      ++starts[digit(key)];
    }
    if (starts[digit(keys.front())] == keys.size()) {
      continue;
    }
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), std::uint32_t{0});
    for (const SortKey& key : keys) {
      sorted[starts[digit(key)]++] = key;
    }
    keys.swap(sorted);
  }
}

void rank_column(const Dataset& data, const std::vector<std::uint32_t>& rows, RankedColumn& column,
                 std::span<Subset::Entry> entries) {
  std::vector<SortKey> keys(rows.size());
  for (std::uint32_t member = 0; member < rows.size(); ++member) {
    keys[member] = {ordered_bits(data.value(rows[member], column.feature), column.missing_first), member};
  }
  radix_sort(keys);
  column.ranks.resize(data.rows());
  std::uint32_t rank = 0;
  for (std::size_t index = 0; index < keys.size(); ++index) {
    rank += index > 0 && keys[index].bits != keys[index - 1].bits ? 1 : 0;
    entries[index] = {keys[index].member, rank};
    column.ranks[rows[keys[index].member]] = rank;
  }
}

}  // namespace

RankedData::RankedData(const Dataset& data, const TrainingOptions& options) : min_leaf_rows(options.min_leaf_rows) {
  std::vector<double> amounts(data.rows());
  for (std::size_t row = 0; row < data.rows(); ++row) {
    amounts[row] = data.weight(row) * options.class_weight(data.labels[row]);
  }
  const double total = std::accumulate(amounts.begin(), amounts.end(), 0.0);
  if (!std::isnormal(total) || !std::isnormal(total / kFinestTotal)) {
    throw std::invalid_argument("the weights are too large or too small to add up; scale them towards 1");
  }
  amounts.push_back(std::min(options.split_cost, total));  // At the total, no split pays.
  const double unit = cost_unit(amounts, total);
  split_cost = std::llround(amounts.back() / unit);

  all.class_totals.resize(data.classes());
  for (std::uint32_t row = 0; row < data.rows(); ++row) {
    if (data.weight(row) > 0) {
      all.add(row, data.labels[row], std::max<Cost>(1, std::llround(amounts[row] / unit)));
    }
  }
  columns = choose_columns(data, all.rows);
  all.columns = columns.size();
  all.entries.resize(all.columns * all.size());
  parallel_for(columns.size(), options.threads, [&](std::size_t index) {
    rank_column(data, all.rows, columns[index], std::span(all.entries).subspan(index * all.size(), all.size()));
  });
}

}  // namespace irops::learning
