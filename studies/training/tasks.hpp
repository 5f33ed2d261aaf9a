#pragma once

#include "recovery/learn.hpp"
#include "studies/training/work_folder.hpp"

namespace irops {

/// Runs the stages of the offline phase on all threads and ranks. A task runs on one thread and never reads the clock,
/// so its result is the same wherever it runs. Only the leader touches the work folder.
class TaskRunner {
 public:
  using Task = std::function<std::string(int index)>;
  /// Whether a stored result that names no task could be this one's. It may throw InputError to say no.
  using Fits = std::function<bool(int index, std::string_view result)>;

  explicit TaskRunner(const LearnOptions& options);

  /// Every rank calls it alike, and gets every result. `keys` has each task's fingerprint.
  /// With no `fits`, a result that names no task is computed again.
  [[nodiscard]] std::vector<std::string> run(const std::string& stage, const std::vector<std::string>& keys,
                                             const Task& task, const Fits& fits = {}) const;

 private:
  [[nodiscard]] std::vector<std::string> lead(const std::string& stage, const std::vector<std::string>& keys,
                                              const Task& task, const Fits& fits) const;
  void follow(const Task& task) const;

  const LearnOptions& options_;
  int threads_;
  std::optional<WorkFolder> folder_;
};

}  // namespace irops
