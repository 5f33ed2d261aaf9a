#pragma once

#include "recovery/learn.hpp"
#include "studies/training/work_folder.hpp"

namespace irops {

/// Runs the stages of the offline phase on all threads and ranks. A task runs on one thread and never reads the clock,
/// so its result is the same wherever it runs. Only the leader touches the work folder.
class TaskRunner {
 public:
  using Task = std::function<std::string(int index)>;

  explicit TaskRunner(const LearnOptions& options);

  /// Every rank calls it alike, and gets every result. `keys` has each task's fingerprint.
  [[nodiscard]] std::vector<std::string> run(const std::string& stage, const std::vector<std::string>& keys,
                                             const Task& task) const;

 private:
  [[nodiscard]] std::vector<std::string> lead(const std::string& stage, const std::vector<std::string>& keys,
                                              const Task& task) const;
  void follow(const Task& task) const;

  const LearnOptions& options_;
  int threads_;
  std::optional<WorkFolder> folder_;
};

}  // namespace irops
