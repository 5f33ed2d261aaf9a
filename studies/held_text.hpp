#pragma once

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <string_view>

namespace irops {

/// The lines of a file that is held in memory, so that each copy can read it in its own way, even if it was a pipe.
class HeldText {
 public:
  /// Both have to outlive it.
  HeldText(const std::filesystem::path& file, std::string_view text) : file_(&file), rest_(text) {}

  [[nodiscard]] std::optional<std::string_view> next() {
    if (rest_.empty()) {
      return std::nullopt;
    }
    const std::string_view line = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(rest_.size(), line.size() + 1));
    ++line_;
    return line;
  }
  /// The number of the line last returned, from 1.
  [[nodiscard]] std::size_t line() const { return line_; }
  [[nodiscard]] const std::filesystem::path& file() const { return *file_; }

 private:
  const std::filesystem::path* file_;
  std::string_view rest_;
  std::size_t line_ = 0;
};

}  // namespace irops
