#include "cli/process/interrupt.hpp"

#include <csignal>
#include <ctime>

namespace irops::cli {
namespace {

/// `timeout` and impatient fingers send a signal twice, which must not lose the plan.
constexpr std::time_t kSecondsToWrite = 2;

struct Interrupts {
  std::atomic<bool> raised = false;
  std::atomic<std::time_t> first_at = 0;
};

/// A signal handler can reach only static storage.
Interrupts& interrupts() {
  static constinit Interrupts state;
  return state;
}

void on_interrupt(int signal) {
  const std::time_t now = std::time(nullptr);
  std::time_t first_at = 0;
  if (!interrupts().first_at.compare_exchange_strong(first_at, now) && now - first_at > kSecondsToWrite) {
    std::signal(signal, SIG_DFL);
    std::raise(signal);
  }
  interrupts().raised = true;
}

}  // namespace

const std::atomic<bool>& catch_interrupts() {
  std::signal(SIGINT, on_interrupt);
  std::signal(SIGTERM, on_interrupt);
  return interrupts().raised;
}

}  // namespace irops::cli
