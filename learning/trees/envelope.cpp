#include "learning/envelope.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <cstddef>
#include <fstream>
#include <iterator>
#include <system_error>

#include "instances/input_error.hpp"

namespace irops::learning {
namespace {

constexpr std::size_t kVersionOffset = 8;
constexpr std::size_t kLengthOffset = 12;
constexpr std::size_t kChecksumOffset = 20;
constexpr std::size_t kHeaderBytes = 24;

template <typename Number>
void append_little_endian(std::string& bytes, Number number) {
  for (std::size_t byte = 0; byte < sizeof(Number); ++byte) {
    bytes.push_back(static_cast<char>(number >> (8 * byte)));
  }
}

template <typename Number>
Number read_little_endian(std::string_view bytes, std::size_t offset) {
  Number number = 0;
  for (std::size_t byte = 0; byte < sizeof(Number); ++byte) {
    number |= Number{static_cast<unsigned char>(bytes[offset + byte])} << (8 * byte);
  }
  return number;
}

std::uint32_t checksum(std::string_view header, std::string_view payload) {
  uLong sum = 0;
  for (const std::string_view part : {header.substr(0, kChecksumOffset), payload}) {
    sum = part.empty() ? sum : crc32_z(sum, reinterpret_cast<const Bytef*>(part.data()), part.size());
  }
  return static_cast<std::uint32_t>(sum);
}

}  // namespace

std::string seal(BinaryFormat format, std::string_view payload) {
  std::string bytes(format.magic);
  append_little_endian(bytes, format.version);
  append_little_endian<std::uint64_t>(bytes, payload.size());
  append_little_endian(bytes, checksum(bytes, payload));
  return bytes.append(payload);
}

Payload unseal(BinaryFormat format, std::string_view bytes, const std::filesystem::path& source) {
  const std::string copy_again = "copy it again, or train the model anew";
  if (bytes.empty() || !format.magic.starts_with(bytes.substr(0, kVersionOffset))) {
    throw InputError(source, 0,
                     fmt::format("this is not a model of the right kind, which starts with {}", format.magic),
                     "give a model file that irops wrote for this command");
  }
  if (bytes.size() < kHeaderBytes) {
    throw InputError(source, 0, fmt::format("the model is cut short, after {} bytes", bytes.size()), copy_again);
  }
  const std::string_view payload = bytes.substr(kHeaderBytes);
  if (const auto length = read_little_endian<std::uint64_t>(bytes, kLengthOffset); length != payload.size()) {
    throw InputError(source, 0,
                     fmt::format("the model is {}: {} bytes follow its header, which promises {}",
                                 payload.size() < length ? "cut short" : "too long", payload.size(), length),
                     copy_again);
  }
  if (read_little_endian<std::uint32_t>(bytes, kChecksumOffset) != checksum(bytes, payload)) {
    throw InputError(source, 0, "the model was altered after it was saved: its checksum is wrong", copy_again);
  }
  const auto version = read_little_endian<std::uint32_t>(bytes, kVersionOffset);
  if (version == 0 || version > format.version) {
    throw InputError(
        source, 0,
        fmt::format("the model has format {}, and the newest that this irops reads is {}", version, format.version),
        "use a newer irops, or train the model anew");
  }
  return {version, payload};
}

std::string read_sealed(BinaryFormat format, const std::filesystem::path& file) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(file, error);
  std::ifstream stream(file, std::ios::binary);
  if (error || !stream) {
    throw InputError(file, 0, "the model cannot be read" + (error ? ": " + error.message() : ""),
                     "check the path and its permissions");
  }
  // The magic comes first, so that a large file of another kind is refused unread.
  std::string bytes(std::min<std::uintmax_t>(size, format.magic.size()), '\0');
  stream.read(bytes.data(), std::ssize(bytes));
  if (bytes == format.magic) {
    bytes.append(std::istreambuf_iterator<char>(stream), {});
  }
  return bytes;
}

}  // namespace irops::learning
