#include "instances/tables/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>

namespace irops {
namespace {

/// The length of the well-formed UTF-8 character of two to four bytes that `text` starts with, or 0.
std::size_t multibyte_length(std::string_view text) {
  const auto byte = [&](std::size_t index) { return static_cast<unsigned char>(text[index]); };
  const unsigned lead = byte(0);
  const std::size_t length = 2 + (lead >= 0xe0 ? 1 : 0) + (lead >= 0xf0 ? 1 : 0);
  if (lead < 0xc2 || lead > 0xf4 || text.size() < length) {
    return 0;
  }
  std::uint32_t code = lead & (0x7fU >> length);
  for (std::size_t index = 1; index < length; ++index) {
    if ((byte(index) & 0xc0U) != 0x80U) {
      return 0;
    }
    code = code << 6U | (byte(index) & 0x3fU);
  }
  constexpr std::array<std::uint32_t, 5> kSmallestOfLength{0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xd800 && code <= 0xdfff;
  return code >= kSmallestOfLength[length] && code <= 0x10ffff && !surrogate ? length : 0;
}

}  // namespace

bool is_utf8(std::string_view text) {
  unsigned char all_bits = 0;
  for (const char c : text) {
    all_bits |= static_cast<unsigned char>(c);
  }
  while (all_bits >= 0x80 && !text.empty()) {
    const std::size_t length = static_cast<unsigned char>(text.front()) < 0x80 ? 1 : multibyte_length(text);
    if (length == 0) {
      return false;
    }
    text.remove_prefix(length);
  }
  return true;
}

std::string wide_encoding(std::string_view beginning) {
  using namespace std::string_view_literals;
  constexpr std::array<std::array<std::string_view, 2>, 4> kMarks{{{"\xff\xfe\0\0"sv, "UTF-32LE"},
                                                                   {"\0\0\xfe\xff"sv, "UTF-32BE"},
                                                                   {"\xff\xfe", "UTF-16LE"},
                                                                   {"\xfe\xff", "UTF-16BE"}}};
  for (const auto& [mark, name] : kMarks) {
    if (beginning.starts_with(mark)) {
      return std::string(name);
    }
  }
  // Without a mark, UTF-16 shows in the zero byte beside each ASCII character.
  std::array<std::size_t, 2> zeros{};
  const std::size_t sample = std::min<std::size_t>(beginning.size(), 1024);
  for (std::size_t index = 0; index < sample; ++index) {
    zeros[index % 2] += beginning[index] == '\0' ? 1 : 0;
  }
  if (std::max(zeros[0], zeros[1]) <= sample / 4 || std::min(zeros[0], zeros[1]) > sample / 16) {
    return "";
  }
  return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

Decoder::Decoder(void* converter) : converter_(converter, iconv_close) {}

std::optional<Decoder> Decoder::from(const std::string& encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    return std::nullopt;
  }
  return Decoder(converter);
}

bool Decoder::decode(std::string& input, std::string& output) {
  constexpr std::size_t kMostBytesPerCharacter = 4;
  std::size_t input_left = input.size();
  std::size_t room = kMostBytesPerCharacter * input_left;
  output.resize(output.size() + room);
  char* from = input.data();
  char* to = output.data() + output.size() - room;
  const bool failed = iconv(converter_.get(), &from, &input_left, &to, &room) == static_cast<std::size_t>(-1);
  const bool cut_short = failed && errno == EINVAL;
  output.resize(output.size() - room);
  input.erase(0, input.size() - input_left);
  return !failed || cut_short;
}

}  // namespace irops
