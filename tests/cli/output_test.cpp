#include <gtest/gtest.h>

#include "cli/output/progress_log.hpp"
#include "cli/output/wording.hpp"

namespace irops::cli {
namespace {

TEST(Wording, GroupsThousands) {
  EXPECT_EQ(grouped(0), "0");
  EXPECT_EQ(grouped(-0.4), "0");
  EXPECT_EQ(grouped(999.5), "1,000");
  EXPECT_EQ(grouped(-123456), "-123,456");
  EXPECT_EQ(grouped(21593654.2), "21,593,654");
}

TEST(ProgressLog, StartsWithAHeadingOverFixedColumns) {
  ProgressLog log;
  EXPECT_EQ(log.report({12.44, "crews", 418900, true, 412380, 0.01556}),
            "     time      best cost          bound      gap  phase\n"
            "*   12.4s        418,900        412,380    1.56%  crews\n");
}

TEST(ProgressLog, HoldsBackQuickGainsButLosesNone) {
  ProgressLog log;
  EXPECT_NE(log.report({0, "start", 900, true, {}, {}}), "");
  EXPECT_EQ(log.report({0.1, "dive", 800, true, {}, {}}), "");
  EXPECT_EQ(log.report({0.3, "dive", 800, false, {}, {}}), "*    0.3s            800              -        -  dive\n");
  EXPECT_EQ(log.finish(), "");
  EXPECT_EQ(log.report({0.4, "dive", 700, true, {}, {}}), "");
  EXPECT_EQ(log.finish(), "*    0.4s            700              -        -  dive\n");
}

TEST(ProgressLog, ShowsThatAStalledSearchIsAlive) {
  ProgressLog log;
  EXPECT_NE(log.report({0, "start", 900, true, {}, {}}), "");
  EXPECT_EQ(log.report({4, "tree", 900, false, {}, {}}), "");
  EXPECT_EQ(log.report({5, "tree", 900, false, {}, {}}), "     5.0s            900              -        -  tree\n");
}

}  // namespace
}  // namespace irops::cli
