#pragma once

#include <filesystem>
#include <functional>
#include <stdexcept>

// Exit status 2 promises that nothing on disk has changed. These keep that promise for a command that writes more
// than once, by turning a later InputError or UsageError into PartlyWritten.

namespace irops::cli {

class PartlyWritten : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Runs what follows a command's first write.
void after_writing(const std::function<void()>& rest);

/// A command's writes in turn, each of which is whole or changes nothing.
class Writes {
 public:
  void operator()(const std::function<void()>& write);

 private:
  bool begun_ = false;
};

/// Runs work that stores tasks in `work_folder` as it goes.
void storing_tasks(const std::filesystem::path& work_folder, const std::function<void()>& work);

}  // namespace irops::cli
