#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "lp/first_order.hpp"
#include "lp/simplex.hpp"

namespace irops::lp {
namespace {

double objective(const LinearProgram& program, const Point& point) {
  double total = 0;
  for (int column = 0; column < program.column_count(); ++column) {
    total += program.cost(column) * point.values[column];
  }
  const std::vector<double> shortfalls = program.shortfalls(point.values);
  for (int row = 0; row < program.row_count(); ++row) {
    total += program.rows()[row].penalty * shortfalls[row];
  }
  return total;
}

/// Rows of every kind, groups of every size up to six, and free columns.
LinearProgram random_program(unsigned seed, int rows) {
  std::mt19937 random(seed);
  const auto below = [&](int count) { return static_cast<int>(random() % count); };
  LinearProgram program;
  for (int row = 0; row < rows; ++row) {
    const RowKind inequality = row % 10 < 3 ? RowKind::carries_surplus : RowKind::at_least;
    program.add_row({row % 10 == 5 ? RowKind::exactly : inequality, static_cast<double>(below(3) - 1), 200, 30});
  }
  const auto add_column = [&] {
    const int first = below(rows - 7);
    const std::vector<Entry> entries{{first, 1}, {first + 1 + below(7), below(3) == 0 ? -1.0F : 1.0F}};
    program.add_column(1 + below(60), entries);
  };
  for (int group = 0; group < rows / 2; ++group) {
    const int begin = program.column_count();
    for (int column = below(6); column >= 0; --column) {
      add_column();
    }
    program.close_group(begin, 1 + below(2));
    add_column();
  }
  return program;
}

/// One unit is ready at first. Two are wanted later, from a dear early source or a cheap one that comes too late.
LinearProgram stock_program() {
  LinearProgram program;
  program.add_row({RowKind::carries_surplus, -1, 100, 10});
  program.add_row({RowKind::carries_surplus, 2, 100, 10});
  program.add_row({RowKind::at_least, 0, 100, 10});
  program.add_column(7, std::vector<Entry>{{0, 1}});
  program.add_column(1, std::vector<Entry>{{2, 1}});
  return program;
}

TEST(LinearProgram, BothMethodsCarryASurplusOnlyForwards) {
  const LinearProgram program = stock_program();
  Point exact;
  ASSERT_TRUE(Simplex().solve(program, exact, Change::rows).optimal);
  Point near;
  improve_first_order(program, near, {.restarts = 5});
  for (const Point& point : {exact, near}) {
    EXPECT_NEAR(point.values[0], 1, 1e-3);
    EXPECT_NEAR(point.values[1], 0, 1e-3);
    EXPECT_NEAR(point.duals[0], 7, 1e-2);
    EXPECT_NEAR(point.duals[1], 7, 1e-2);
  }
}

TEST(LinearProgram, ARowThatCannotHoldHasItsPenaltyAsDual) {
  LinearProgram program;
  program.add_row({RowKind::at_least, 1, 50, 10});
  Point exact;
  ASSERT_TRUE(Simplex().solve(program, exact, Change::rows).optimal);
  Point near;
  improve_first_order(program, near, {});
  EXPECT_DOUBLE_EQ(exact.duals[0], 50);
  EXPECT_DOUBLE_EQ(near.duals[0], 50);
  EXPECT_DOUBLE_EQ(program.shortfalls(exact.values)[0], 1);
}

TEST(LinearProgram, AnEmptyOneIsSolved) {
  Point point;
  EXPECT_TRUE(Simplex().solve({}, point, Change::columns).optimal);
  improve_first_order({}, point, {});
  EXPECT_TRUE(point.values.empty());
}

TEST(FirstOrder, ReachesTheSimplexOptimumAndKeepsGroups) {
  for (unsigned seed = 0; seed < 8; ++seed) {
    const LinearProgram program = random_program(seed, 60);
    Point exact;
    ASSERT_TRUE(Simplex().solve(program, exact, Change::rows).optimal);
    Point near;
    improve_first_order(program, near, {.restarts = 20});
    EXPECT_NEAR(objective(program, near), objective(program, exact), 1e-3 * objective(program, exact)) << seed;
    for (const Group& group : program.groups()) {
      EXPECT_NEAR(std::accumulate(near.values.begin() + group.begin, near.values.begin() + group.end, 0.0), group.total,
                  1e-4);
    }
  }
}

TEST(FirstOrder, GivesTheSameBitsOnAnyNumberOfThreads) {
  const LinearProgram program = random_program(1, 6000);
  Point one;
  Point two;
  improve_first_order(program, one, {.iterations = 20, .threads = 1});
  improve_first_order(program, two, {.iterations = 20, .threads = 2});
  EXPECT_EQ(one.values, two.values);
  EXPECT_EQ(one.duals, two.duals);
}

TEST(Simplex, AWarmStartSavesPivots) {
  LinearProgram program = random_program(2, 200);
  Simplex simplex;
  Point point;
  const int cold = simplex.solve(program, point, Change::rows).pivots;
  program.add_column(0.5, std::vector<Entry>{{4, 1}, {9, 1}});
  const SimplexResult warm = simplex.solve(program, point, Change::columns);
  Point fresh;
  simplex.solve(program, fresh, Change::rows);
  EXPECT_TRUE(warm.optimal);
  EXPECT_LT(warm.pivots, cold / 3);
  EXPECT_NEAR(objective(program, point), objective(program, fresh), 1e-6);
}

}  // namespace
}  // namespace irops::lp
