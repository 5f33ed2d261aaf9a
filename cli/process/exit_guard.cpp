#include "cli/process/exit_guard.hpp"

#include <atomic>
#include <cstdio>
#include <cstdlib>

#include "cli/process/exit_status.hpp"

namespace irops::cli {
namespace {

/// An exit handler can reach only static storage.
std::atomic<bool>& exit_is_guarded() {
  static constinit std::atomic<bool> guarded = false;
  return guarded;
}

void on_early_exit() {
  if (exit_is_guarded()) {
    std::fputs("irops: a library ended the command; if it could not start a thread, lower --threads\n", stderr);
    std::_Exit(static_cast<int>(ExitStatus::fault));
  }
}

}  // namespace

ExitGuard::ExitGuard() {
  exit_is_guarded() = true;
  std::atexit(on_early_exit);
}

ExitGuard::~ExitGuard() {
  exit_is_guarded() = false;
}

}  // namespace irops::cli
