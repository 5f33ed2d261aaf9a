#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace irops {

[[nodiscard]] bool is_utf8(std::string_view text);

/// The name of the UTF-16 or UTF-32 encoding that a file with this beginning is in, or empty.
[[nodiscard]] std::string wide_encoding(std::string_view beginning);

/// Turns text into UTF-8 with iconv.
class Decoder {
 public:
  /// Nothing for an encoding that the system does not know.
  [[nodiscard]] static std::optional<Decoder> from(const std::string& encoding);

  /// Moves whole characters from `input` to the end of `output`. False at one that the encoding does not have.
  [[nodiscard]] bool decode(std::string& input, std::string& output);

 private:
  explicit Decoder(void* converter);

  std::unique_ptr<void, int (*)(void*)> converter_;
};

}  // namespace irops
