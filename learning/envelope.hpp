#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

// The header before every binary file, in little-endian order:
// 8 bytes of magic, a 32-bit version, the 64-bit length of the payload, and a CRC-32 of all the rest of the file.

namespace irops::learning {

struct BinaryFormat {
  std::string_view magic;  ///< Eight characters.
  std::uint32_t version;   ///< The one that is written, and the newest that is read.
};

struct Payload {
  std::uint32_t version;
  std::string_view bytes;
};

[[nodiscard]] std::string seal(BinaryFormat format, std::string_view payload);

/// Throws InputError, naming `source`, for bytes of another kind, or truncated, altered or newer ones.
[[nodiscard]] Payload unseal(BinaryFormat format, std::string_view bytes, const std::filesystem::path& source);

/// A file's bytes, for `unseal`. Throws InputError if it cannot be read.
[[nodiscard]] std::string read_sealed(BinaryFormat format, const std::filesystem::path& file);

}  // namespace irops::learning
