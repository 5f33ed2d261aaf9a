#include "parallel/team.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <stdexcept>
#include <thread>
#include <vector>

namespace irops::parallel {
namespace {

TEST(Team, CallsEveryIndexOnceAndNoThreadTwiceAtOnce) {
  with_team(4, [] {
    for (int count = 0; count < 300; ++count) {
      const int threads = 1 + count % 6;
      std::vector<int> calls(count, 0);
      std::vector<std::atomic<int>> inside(threads);
      const auto visit = [&](int item, int thread) {
        EXPECT_EQ(inside.at(thread)++, 0);
        ++calls[item];
        --inside[thread];
      };
      for_each(count, threads, visit, 1 + count % 5);
      EXPECT_EQ(calls, std::vector<int>(count, 1));
    }
  });
}

TEST(Team, RunsTasksAtTheSameTime) {
  std::atomic<int> arrived{0};
  const auto meet = [&] {
    for (++arrived; arrived < 3;) {
      std::this_thread::yield();
    }
  };
  together(3, meet, meet, meet);
  EXPECT_EQ(arrived, 3);
}

TEST(Team, RunsALoopWithinALoop) {
  std::atomic<int> calls{0};
  for_each(5, 2, [&](int /*item*/, int /*thread*/) { for_each(7, 2, [&](int /*item*/, int /*thread*/) { ++calls; }); });
  EXPECT_EQ(calls, 35);
}

TEST(Team, ThrowsOnTheCallingThreadAndGoesOn) {
  with_team(2, [] {
    const auto fail = [](int item, int /*thread*/) {
      if (item == 7) {
        throw std::runtime_error("failed");
      }
    };
    EXPECT_THROW(for_each(20, 2, fail), std::runtime_error);
    EXPECT_NO_THROW(for_each(5, 2, fail));
  });
}

}  // namespace
}  // namespace irops::parallel
