#pragma once

namespace irops::cli {

/// While this lives, a library that ends the process ends it with the status of a fault. OpenMP exits with 1 when it
/// cannot start a thread, and scripts would take that for an illegal plan.
class ExitGuard {
 public:
  ExitGuard();
  ExitGuard(const ExitGuard&) = delete;
  ExitGuard& operator=(const ExitGuard&) = delete;
  ~ExitGuard();
};

}  // namespace irops::cli
