#include "cli/process/launcher.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>
#include <fstream>
#include <initializer_list>
#include <optional>
#include <string>

#include "instances/system/cores.hpp"

namespace irops::cli {
namespace {

/// The number in the first of these variables that is set.
std::optional<int> launcher_number(std::initializer_list<const char*> names) {
  for (const char* const name : names) {
    const char* const value = std::getenv(name);
    const std::string_view text = value != nullptr ? value : "";
    if (int number = 0; std::from_chars(text.data(), text.data() + text.size(), number).ec == std::errc{}) {
      return number;
    }
  }
  return std::nullopt;
}

bool user_chose_binding() {
  // The settings behind --bind-to, --cpu-set, --cpu-list, --cpus-per-proc, --rankfile and --map-by.
  constexpr std::array kSettings{"OMPI_MCA_hwloc_base_binding_policy", "OMPI_MCA_hwloc_base_cpu_set",
                                 "OMPI_MCA_hwloc_base_cpu_list", "OMPI_MCA_rmaps_base_cpus_per_rank",
                                 "OMPI_MCA_orte_rankfile"};
  const char* const value = std::getenv("OMPI_MCA_rmaps_base_mapping_policy");
  const std::string_view mapping = value != nullptr ? value : "";
  return mapping.find("pe=") != std::string_view::npos || mapping.find("PE=") != std::string_view::npos ||
         std::ranges::any_of(kSettings, [](const char* name) { return std::getenv(name) != nullptr; });
}

/// A launcher starts each rank as a process group, so it is the parent of the group's leader, whatever scripts lie
/// between that and irops.
std::optional<cpu_set_t> launcher_cores() {
  std::ifstream status(fmt::format("/proc/{}/status", getpgrp()));
  for (std::string word; status >> word && word != "PPid:";) {
  }
  pid_t launcher = 0;
  cpu_set_t cores;
  if (!(status >> launcher) || launcher == 0 || sched_getaffinity(launcher, sizeof(cores), &cores) != 0) {
    return std::nullopt;
  }
  return cores;
}

}  // namespace

int launched_ranks() {
  return std::max(1, launcher_number({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}).value_or(1));
}

int claim_cores() {
  const std::optional<int> neighbours = launcher_number({"OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS"});
  const std::optional<cpu_set_t> machine = neighbours ? launcher_cores() : std::nullopt;
  if (!neighbours || !machine) {
    return default_threads();
  }
  if (std::getenv("OMPI_MCA_orte_bound_at_launch") != nullptr && !user_chose_binding()) {
    sched_setaffinity(0, sizeof(*machine), &*machine);
  }
  const int ranks = std::max(1, *neighbours);
  const int rank = launcher_number({"OMPI_COMM_WORLD_LOCAL_RANK", "MPI_LOCALRANKID"}).value_or(0);
  const int cores = std::min(CPU_COUNT(&*machine), quota_cores().value_or(CPU_SETSIZE));
  const int share = cores / ranks + (rank < cores % ranks ? 1 : 0);
  return threads_from_environment().value_or(std::clamp(share, 1, usable_cores()));
}

}  // namespace irops::cli
