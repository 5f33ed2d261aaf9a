#pragma once

#include <filesystem>
#include <string_view>

namespace irops::cli {

/// Throws InputError unless the file can be written, and is new or begins as one of its kind does.
/// It is cheap, so ask before long work.
void require_replaceable(const std::filesystem::path& file, std::string_view beginning);

/// Writes the file whole or not at all. Throws InputError.
void write_file(const std::filesystem::path& file, std::string_view bytes);

}  // namespace irops::cli
