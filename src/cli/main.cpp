#include <cerrno>
#include <csignal>
#include <cstdio>

#include "cli/command_line.hpp"

int main(int argc, char** argv) {
  using irops::cli::ExitStatus;
  // A reader that leaves early, as `head` does, must not cost the user a plan.
  std::signal(SIGPIPE, SIG_IGN);
  ExitStatus status = irops::cli::run_command_line(irops::cli::all_commands(), {argv + 1, argv + argc});
  if (std::fflush(stdout) != 0 && errno != EPIPE) {
    std::perror("irops: cannot write to standard output");
    status = ExitStatus::fault;
  }
  return static_cast<int>(status);
}
