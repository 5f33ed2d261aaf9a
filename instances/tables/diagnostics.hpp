#pragma once

#include <cstddef>
#include <functional>
#include <utility>

#include "instances/input_error.hpp"
#include "instances/read_options.hpp"

namespace irops {

/// The options of one reading, and where its errors go. By default the first error is thrown; given `on_error`,
/// readers go on, so that everything can be listed at once.
class Diagnostics {
 public:
  explicit Diagnostics(ReadOptions options, std::function<void(const InputError&)> on_error = {})
      : options_(std::move(options)), on_error_(std::move(on_error)) {}

  [[nodiscard]] const ReadOptions& options() const { return options_; }
  [[nodiscard]] std::size_t error_count() const { return error_count_; }

  void error(const InputError& error) {
    ++error_count_;
    if (!on_error_) {
      throw InputError(error);
    }
    on_error_(error);
  }

  void warning(const InputError& warning) const {
    if (options_.on_warning) {
      options_.on_warning(warning.what());
    }
  }

  /// Runs a step that may throw, such as reading one file, and says whether it came to its end.
  bool attempt(const std::function<void()>& step) {
    try {
      step();
      return true;
    } catch (const InputError& thrown) {
      error(thrown);
      return false;
    }
  }

 private:
  ReadOptions options_;
  std::function<void(const InputError&)> on_error_;
  std::size_t error_count_ = 0;
};

}  // namespace irops
