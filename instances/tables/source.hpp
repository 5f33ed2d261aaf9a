#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <span>
#include <string>

namespace irops {

/// Fills as much of a buffer as it can and returns how much that was; 0 at the end.
using ByteStream = std::function<std::size_t(std::span<char>)>;

/// Bytes that can be read from their start more than once.
struct Source {
  std::filesystem::path name;  ///< For messages.
  std::function<ByteStream()> open;
};

/// Throws InputError unless this is a regular file: a pipe or a device could block, and cannot be read twice.
void require_regular_file(const std::filesystem::path& file);

[[nodiscard]] Source file_source(const std::filesystem::path& file);
[[nodiscard]] Source text_source(const std::filesystem::path& name, std::string text);

}  // namespace irops
