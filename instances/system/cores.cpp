#include "instances/system/cores.hpp"

#include <omp.h>
#include <sched.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <string>
#include <vector>

#include "instances/tables/text.hpp"

namespace irops {
namespace {

constexpr int kMostCores = CPU_SETSIZE;

/// OpenMP's places keep the cores that the process had before its main thread was bound to the first of them.
std::optional<cpu_set_t> allowed_cores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof(cores), &cores) != 0) {
    return std::nullopt;  // The machine has more cores than a cpu_set_t holds.
  }
  for (int place = 0; place < omp_get_num_places(); ++place) {
    std::vector<int> ids(omp_get_place_num_procs(place));
    omp_get_place_proc_ids(place, ids.data());
    for (const int id : ids) {
      CPU_SET(id, &cores);
    }
  }
  return cores;
}

/// Version 2 of control groups has cpu.max, and version 1 two files. No limit reads as "max" or -1.
std::optional<int> quota_of_group(const std::filesystem::path& group) {
  double quota = 0;
  double period = 0;
  if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) {
    return std::nullopt;
  }
  return static_cast<int>(std::min<double>(std::ceil(quota / period), kMostCores));
}

}  // namespace

std::optional<int> quota_cores(const std::filesystem::path& root) {
  std::optional<int> least;
  const auto consider = [&](const std::filesystem::path& group) {
    if (const std::optional<int> cores = quota_of_group(group)) {
      least = std::min(*cores, least.value_or(kMostCores));
    }
  };
  std::ifstream groups(root / "proc/self/cgroup");
  std::string number;
  std::string controllers;
  std::string path;
  while (std::getline(groups, number, ':') && std::getline(groups, controllers, ':') && std::getline(groups, path)) {
    if (!controllers.empty() && ("," + controllers + ",").find(",cpu,") == std::string::npos) {
      continue;
    }
    // A quota on any group above ours holds too, and a container may see its own group as the top one.
    std::filesystem::path group = root / "sys/fs/cgroup" / (controllers.empty() ? "" : "cpu");
    consider(group);
    for (const std::filesystem::path& part : std::filesystem::path(path).relative_path()) {
      consider(group /= part);
    }
  }
  return least;
}

int usable_cores() {
  const std::optional<cpu_set_t> cores = allowed_cores();
  return std::clamp(cores ? CPU_COUNT(&*cores) : omp_get_num_procs(), 1, quota_cores().value_or(kMostCores));
}

std::optional<int> threads_from_environment() {
  const char* const value = std::getenv("OMP_NUM_THREADS");
  const std::string_view list = value != nullptr ? value : "";
  const std::string_view first = trim(list.substr(0, list.find(',')));
  int threads = 0;
  const auto [end, error] = std::from_chars(first.data(), first.data() + first.size(), threads);
  if (error != std::errc{} || end != first.data() + first.size() || threads < 1) {
    return std::nullopt;  // OpenMP has warned of a bad value as the program started.
  }
  return std::min(threads, kMostCores);
}

int default_threads() {
  const std::optional<int> asked = threads_from_environment();
  return asked ? *asked : usable_cores();
}

void unbind_this_thread() {
  if (const std::optional<cpu_set_t> cores = allowed_cores()) {
    sched_setaffinity(0, sizeof(*cores), &*cores);  // If it is refused, the thread is only slower.
  }
}

}  // namespace irops
