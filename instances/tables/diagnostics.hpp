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
  using Listener = std::function<void(const InputError&)>;

  /// `on_warning` takes the place of the options' own, which hears only text.
  explicit Diagnostics(ReadOptions options, Listener on_error = {}, Listener on_warning = {})
      : options_(std::move(options)), on_error_(std::move(on_error)), on_warning_(std::move(on_warning)) {}

  /// For a look ahead in a file whose faults are reported when it is read in earnest.
  [[nodiscard]] Diagnostics unheard() const {
    const Listener ignore = [](const InputError&) {};
    return Diagnostics(options_, ignore, ignore);
  }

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
    if (on_warning_) {
      on_warning_(warning);
    } else if (options_.on_warning) {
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
  Listener on_error_;
  Listener on_warning_;
  std::size_t error_count_ = 0;
};

}  // namespace irops
