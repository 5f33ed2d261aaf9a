// Kills a write at each of its system calls in turn. That takes time by the square of their number, so the rarer
// ways of writing are only stopped at each call, and the disk is read as a kill would leave it.

#include <gtest/gtest.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/ptrace.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <functional>
#include <set>

#include "instances/files.hpp"
#include "instances/generator/generator.hpp"
#include "small_airline.hpp"

namespace irops::test {
namespace {

enum class FileSystem { usual, without_exchange, without_links };

enum class Blow { kill, stop };

constexpr int kCannotTrace = 77;
constexpr int kAllCalls = 1'000'000;

/// Makes this process's calls fail as they do on such a file system, and skips its flushes, which no kill can undo.
bool imitate(FileSystem system) {
  std::vector<sock_filter> filter{{BPF_LD | BPF_W | BPF_ABS, 0, 0, offsetof(seccomp_data, nr)}};
  const auto answer = [&](unsigned call, unsigned error) {
    filter.push_back({BPF_JMP | BPF_JEQ | BPF_K, 0, 1, call});
    filter.push_back({BPF_RET | BPF_K, 0, 0, SECCOMP_RET_ERRNO | error});
  };
  answer(SYS_fsync, 0);
  if (system != FileSystem::usual) {
    answer(SYS_renameat2, EINVAL);
  }
  if (system == FileSystem::without_links) {
    answer(SYS_linkat, EPERM);
    answer(SYS_symlinkat, EPERM);
#ifdef SYS_link
    answer(SYS_link, EPERM);
    answer(SYS_symlink, EPERM);
#endif
  }
  filter.push_back({BPF_RET | BPF_K, 0, 0, SECCOMP_RET_ALLOW});
  const sock_fprog program{static_cast<std::uint16_t>(filter.size()), filter.data()};
  return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 && prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) == 0;
}

/// Runs `write` in a child, which is killed after so many system calls. Its exit status, if it ended before that.
std::optional<int> run_until_call(
    int calls, FileSystem system, const std::function<void()>& write, const std::function<void()>& after_call = [] {}) {
  const pid_t child = fork();
  if (child == 0) {
    if (!imitate(system) || ptrace(PTRACE_TRACEME, 0, nullptr, nullptr) != 0) {
      _exit(kCannotTrace);
    }
    std::raise(SIGSTOP);
    try {
      write();
    } catch (const std::exception&) {
      _exit(1);
    }
    _exit(0);
  }
  int status = 0;
  waitpid(child, &status, 0);
  // The child stops as it enters each call, and as it leaves it.
  for (int stop = 0; stop < 2 * calls && WIFSTOPPED(status); ++stop) {
    ptrace(PTRACE_SYSCALL, child, nullptr, nullptr);
    waitpid(child, &status, 0);
    if (stop % 2 == 1) {
      after_call();
    }
  }
  if (!WIFSTOPPED(status)) {
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  }
  kill(child, SIGKILL);
  waitpid(child, &status, 0);
  return std::nullopt;
}

class SlowKilledWrite : public testing::Test {
 public:
  void SetUp() override {
    if (run_until_call(1, FileSystem::usual, [] {}) == kCannotTrace) {
      GTEST_SKIP() << "needs ptrace and seccomp";
    }
    // The new disruption loses one file, gains one, changes one of the user's own making, and leaves one alone.
    after.flights[FlightId(1)].cancelled = true;
    after.flights[FlightId(2)].delay = Minutes{7};
    after.absent[CrewId(0)] = true;
    write_files(scratch / "before", {{"delays.csv", kOwnDelays},
                                     {"rotations.csv", "tail,flights\nT001,\n"},
                                     {"crew_absences.csv", "crew\n" + network.crews[CrewId(0)].name + "\n"},
                                     {"notes.txt", "mine"}});
  }

  /// `shown` names what a reader finds in the folder. Returns those names in order, less repeats.
  std::string at_every_call(Blow blow, FileSystem system, const std::function<void()>& write,
                            const std::function<std::string()>& shown) const {
    std::string history;
    std::string last;
    const auto look = [&] {
      if (const std::string now = shown(); now != last) {
        history += (last = now) + " ";
      }
    };
    std::optional<int> status;
    for (int calls = 0; !status; ++calls) {
      std::filesystem::remove_all(scratch / "run");
      std::filesystem::create_directory(scratch / "run");
      if (std::filesystem::exists(scratch / "before")) {
        std::filesystem::copy(scratch / "before", folder, std::filesystem::copy_options::recursive);
      }
      status =
          blow == Blow::kill ? run_until_call(calls, system, write) : run_until_call(kAllCalls, system, write, look);
      look();
    }
    EXPECT_EQ(status, 0);
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator(scratch / "run"), {}), 1);
    return history;
  }

  [[nodiscard]] std::string disruptions_seen(Blow blow, FileSystem system) const {
    const Disruption before = read_disruption(scratch / "before", network);
    const auto write = [&] { write_disruption(folder, network, after); };
    return at_every_call(blow, system, write, [&]() -> std::string {
      try {
        const Disruption found = read_disruption(folder, network);
        if (read_text(folder / "notes.txt") != "mine" ||
            read_text(folder / (found == before ? "delays.csv" : "delays.csv.bak")) != kOwnDelays) {
          return "robbed";
        }
        if (found == before || found == after) {
          return found == before ? "old" : "new";
        }
        return "mixed";
      } catch (const InputError&) {
        return "refused";
      }
    });
  }

  static constexpr const char* kOwnDelays = "Flight;Minutes\nF0001;5\n";

  ScratchFolder scratch;
  std::filesystem::path folder = scratch / "run/day";
  Network network = generate_network({.flights = 20, .seed = 1});
  Disruption after = no_disruption(network);
};

TEST_F(SlowKilledWrite, LeavesTheOldDisruptionOrTheNew) {
  EXPECT_EQ(disruptions_seen(Blow::kill, FileSystem::usual), "old new ");
}

TEST_F(SlowKilledWrite, LeavesOneOrTheOtherWhereFoldersCannotBeExchanged) {
  EXPECT_EQ(disruptions_seen(Blow::stop, FileSystem::without_exchange), "old new ");
}

TEST_F(SlowKilledWrite, NeverLeavesAReadableMixWhereThereAreNoLinks) {
  EXPECT_EQ(disruptions_seen(Blow::stop, FileSystem::without_links), "old refused new ");
}

TEST_F(SlowKilledWrite, LeavesAWholePlanThatTheNextWriteReplaces) {
  const Plan before = schedule_as_plan(network);
  Plan changed = before;
  changed.flights[FlightId(0)] = {};
  changed.duties[CrewId(0)].clear();
  std::filesystem::remove_all(scratch / "before");
  write_plan(scratch / "before", network, before, "old", std::vector<Action>{});
  write_files(scratch / "before/pictures", {{"notes.txt", "mine"}});
  const auto write = [&] { write_plan(folder, network, changed, "new"); };
  const auto is_link = [](const std::filesystem::directory_entry& entry) { return entry.is_symlink(); };
  std::set<std::string> rewritten;
  const auto shown = [&]() -> std::string {
    std::string summary = read_summary(folder);
    const bool whole = read_plan(folder, network) == (summary == "old" ? before : changed) &&
                       std::filesystem::exists(folder / "actions.csv") == (summary == "old");
    const auto links = std::count_if(std::filesystem::directory_iterator(folder), {}, is_link);
    if (rewritten.insert(summary + std::to_string(links)).second) {
      const ScratchFolder copy;
      std::filesystem::copy(folder, copy / "plan",
                            std::filesystem::copy_options::recursive | std::filesystem::copy_options::copy_symlinks);
      write_plan(copy / "plan", network, changed, "again");
      for (const auto& entry : std::filesystem::directory_iterator(copy / "plan")) {
        EXPECT_FALSE(entry.is_symlink() || entry.path().extension() == ".bak") << entry;
      }
    }
    return whole && read_text(folder / "pictures/notes.txt") == "mine" ? summary : "mixed";
  };
  EXPECT_EQ(at_every_call(Blow::stop, FileSystem::usual, write, shown), "old new ");
}

TEST_F(SlowKilledWrite, LeavesANewFolderWholeOrAbsent) {
  std::filesystem::remove_all(scratch / "before");
  const auto shown = [&]() -> std::string {
    if (!std::filesystem::exists(folder)) {
      return "absent";
    }
    return read_disruption(folder / "storm", network) == after ? "new" : "mixed";
  };
  const auto write = [&] { write_disruption(folder / "storm", network, after); };
  EXPECT_EQ(at_every_call(Blow::kill, FileSystem::usual, write, shown), "absent new ");
}

TEST(ReplacedFolder, IsStillTheSameFolder) {
  const ScratchFolder scratch;
  const Network network = generate_network({.flights = 20, .seed = 1});
  const auto inode_after = [&](std::uint64_t seed) {
    write_disruption(scratch / "day", network, sample_disruption(Problem::crew, network, seed));
    struct stat status {};
    stat((scratch / "day").c_str(), &status);
    return status.st_ino;
  };
  const ino_t first = inode_after(1);
  EXPECT_EQ(inode_after(2), first);
}

}  // namespace
}  // namespace irops::test
