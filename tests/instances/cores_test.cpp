#include "instances/system/cores.hpp"

#include <gtest/gtest.h>

#include <cstdlib>
#include <map>

#include "small_airline.hpp"

namespace irops::test {
namespace {

std::optional<int> quota_under(const std::string& groups, const std::map<std::string, std::string>& files) {
  const ScratchFolder root;
  write_files(root / "proc/self", {{"cgroup", groups}});
  for (const auto& [name, text] : files) {
    const std::filesystem::path file = root / "sys/fs/cgroup" / name;
    write_files(file.parent_path(), {{file.filename().string(), text}});
  }
  return quota_cores(root.path());
}

TEST(Cores, FollowTheTightestQuotaOfEitherVersionOfControlGroups) {
  EXPECT_EQ(quota_under("0::/\n", {{"cpu.max", "150000 100000\n"}}), 2);
  EXPECT_EQ(quota_under("0::/\n", {{"cpu.max", "max 100000\n"}}), std::nullopt);
  EXPECT_EQ(quota_under("0::/pod/job\n", {{"pod/cpu.max", "300000 100000\n"}, {"pod/job/cpu.max", "800000 100000\n"}}),
            3);
  const std::string version_1 = "5:cpuset:/other\n4:cpu,cpuacct:/docker/abc\n";
  EXPECT_EQ(quota_under(version_1, {{"cpu/cpu.cfs_quota_us", "20000\n"}, {"cpu/cpu.cfs_period_us", "100000\n"}}), 1);
  EXPECT_EQ(quota_under(version_1, {{"cpu/docker/abc/cpu.cfs_quota_us", "-1\n"},
                                    {"cpu/docker/abc/cpu.cfs_period_us", "100000\n"},
                                    {"cpu/other/cpu.cfs_quota_us", "100000\n"},
                                    {"cpu/other/cpu.cfs_period_us", "100000\n"}}),
            std::nullopt);
}

TEST(Cores, GiveWayToAValidOmpNumThreads) {
  for (const auto& [value, threads] : std::map<std::string, int>{
           {"37", 37}, {" 5 ,2", 5}, {"0", usable_cores()}, {"37x", usable_cores()}, {"", usable_cores()}}) {
    setenv("OMP_NUM_THREADS", value.c_str(), 1);
    EXPECT_EQ(default_threads(), threads) << value;
  }
  unsetenv("OMP_NUM_THREADS");
}

}  // namespace
}  // namespace irops::test
