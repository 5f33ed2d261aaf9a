#include "studies/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace irops {
namespace {

constexpr std::size_t kMostExactDifferences = 200;

}  // namespace

double shifted_geometric_mean(std::span<const double> values, double shift) {
  double sum = 0;
  std::ranges::for_each(values, [&](double value) { sum += std::log(value + shift); });
  return std::max(0.0, std::exp(sum / static_cast<double>(values.size())) - shift);
}

double standard_deviation(std::span<const double> values) {
  const auto count = static_cast<double>(values.size());
  const double total = std::accumulate(values.begin(), values.end(), 0.0);
  double squares = 0;
  std::ranges::for_each(values, [&](double value) { squares += std::pow(value - total / count, 2); });
  return count > 1 ? std::sqrt(squares / (count - 1)) : 0;
}

double signed_rank_p_value(std::span<const double> differences) {
  std::vector<double> sorted(differences.begin(), differences.end());
  std::erase(sorted, 0.0);
  const auto size = [](double difference) { return std::abs(difference); };
  std::ranges::sort(sorted, {}, size);
  // Doubled, so that shared ranks are whole.
  std::vector<std::size_t> ranks;
  std::size_t positive = 0;
  for (const double difference : sorted) {
    const auto first_tied = std::ranges::lower_bound(sorted, size(difference), {}, size);
    const auto after_tied = std::ranges::upper_bound(sorted, size(difference), {}, size);
    ranks.push_back((first_tied - sorted.begin()) + (after_tied - sorted.begin()) + 1);
    positive += difference > 0 ? ranks.back() : 0;
  }
  const std::size_t total = std::accumulate(ranks.begin(), ranks.end(), std::size_t{0});
  const std::size_t smaller = std::min(positive, total - positive);
  if (ranks.size() > kMostExactDifferences) {
    const auto squares =
        static_cast<double>(std::inner_product(ranks.begin(), ranks.end(), ranks.begin(), std::size_t{0}));
    return std::erfc(static_cast<double>(total - 2 * smaller) / std::sqrt(2 * squares));
  }
  std::vector<double> chances(smaller + 1, 0);
  chances[0] = 1;
  for (const std::size_t rank : ranks) {
    for (std::size_t sum = smaller + 1; sum-- > 0;) {
      chances[sum] = (chances[sum] + (sum >= rank ? chances[sum - rank] : 0)) / 2;
    }
  }
  return std::min(1.0, 2 * std::accumulate(chances.begin(), chances.end(), 0.0));
}

}  // namespace irops
