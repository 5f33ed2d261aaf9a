#include "branching/crossover.hpp"

#include <gmock/gmock.h>

#include <array>

namespace irops::branching {
namespace {

TEST(Crossover, TakesTheCheaperSideOfEachPartThatStandsAlone) {
  // Three groups of two columns. The first two share a row, so that only one of them has to cover it.
  lp::LinearProgram program;
  const std::array<lp::Entry, 1> shared{{{program.add_row({.bound = 1, .penalty = 100}), 1}}};
  const std::array<lp::Entry, 1> own{{{program.add_row({.bound = 1, .penalty = 100}), 1}}};
  const auto add_group = [&](double covering, std::span<const lp::Entry> entries) {
    const int first = program.add_column(covering, entries);
    program.add_column(0, {});
    program.close_group(first, 1);
  };
  add_group(5, shared);
  add_group(7, shared);
  add_group(20, own);
  EXPECT_THAT(cross_over(program, {0, 3, 5}, {1, 2, 4}), testing::UnorderedElementsAre(0, 3, 4));
  EXPECT_THAT(cross_over(program, {1, 2, 4}, {0, 3, 5}), testing::UnorderedElementsAre(0, 3, 4));
}

}  // namespace
}  // namespace irops::branching
