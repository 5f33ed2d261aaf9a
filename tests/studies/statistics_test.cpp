#include "studies/statistics.hpp"

#include <gtest/gtest.h>

#include <vector>

namespace irops {
namespace {

TEST(SignedRank, CountsTheSignPatternsThatAreAsOneSided) {
  EXPECT_DOUBLE_EQ(signed_rank_p_value(std::vector<double>{1, 2, 3, 4, 5}), 2.0 / 32);
  // The sums of ranks up to 2 are of {}, {1} and {2}.
  EXPECT_DOUBLE_EQ(signed_rank_p_value(std::vector<double>{-1, 2, -3, -4, -5, 0}), 2 * 3.0 / 32);
  // The first two share the rank 1.5.
  EXPECT_DOUBLE_EQ(signed_rank_p_value(std::vector<double>{1, -1, 3, 4}), 2 * 3.0 / 16);
  EXPECT_EQ(signed_rank_p_value(std::vector<double>{0, 0}), 1);
}

TEST(SignedRank, TheApproximationTakesOverSmoothly) {
  std::vector<double> differences;
  for (int rank = 1; rank <= 200; ++rank) {
    differences.push_back(rank % 7 < 4 ? rank : -rank);
  }
  const double exact = signed_rank_p_value(differences);
  differences.push_back(1e-9);
  EXPECT_LT(exact, 0.2);
  EXPECT_NEAR(signed_rank_p_value(differences), exact, exact / 10);
}

TEST(Means, OfKnownValues) {
  EXPECT_NEAR(shifted_geometric_mean(std::vector<double>{0, 8}, 1), 2, 1e-12);
  EXPECT_DOUBLE_EQ(standard_deviation(std::vector<double>{1, 3, 5}), 2);
}

}  // namespace
}  // namespace irops
