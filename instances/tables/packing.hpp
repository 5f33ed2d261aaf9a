#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "instances/tables/source.hpp"

// Packed files as streams of bytes. Everything here throws InputError for a file that is damaged or unpacks to too
// much.

namespace irops {

/// A stream is one file compressed with gzip, bzip2 or xz.
enum class Packing : std::uint8_t { none, stream, zip };

[[nodiscard]] Packing packing_of(const std::filesystem::path& file);

[[nodiscard]] Source unpacked_stream(const std::filesystem::path& file);

struct ZipMember {
  std::string name;  ///< Its path in the archive, fit to be shown.
  std::uint64_t size = 0;
  Source source;  ///< Named as in month.zip(flights.csv).
};

/// The regular files in a zip archive.
[[nodiscard]] std::vector<ZipMember> zip_members(const std::filesystem::path& file);

/// Throws if the file may not unpack to so many bytes.
void require_unpacked_size(const std::filesystem::path& file, std::uint64_t bytes);

}  // namespace irops
