#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "instances/tables/diagnostics.hpp"
#include "instances/tables/encoding.hpp"
#include "instances/tables/source.hpp"

namespace irops {

/// Streams a text file as lines of UTF-8, whatever its encoding and line ends. Throws InputError if it is not text.
class LineReader {
 public:
  LineReader(const Source& source, const Diagnostics& diagnostics);

  /// The next line without its end, valid until the next call.
  [[nodiscard]] std::optional<std::string_view> next();
  /// The number of the line last returned, from 1.
  [[nodiscard]] std::size_t line() const { return line_; }

 private:
  /// Appends a block to `buffer_`; false at the end of the file.
  bool fill();
  [[nodiscard]] std::string_view as_utf8(std::string_view text);
  [[nodiscard]] std::string_view from_code_page(std::string_view text);

  std::filesystem::path name_;
  const Diagnostics& diagnostics_;
  ByteStream stream_;
  bool started_ = false;
  std::optional<Decoder> wide_;
  std::optional<Decoder> code_page_;
  std::string undecoded_;
  std::string buffer_;
  std::size_t position_ = 0;
  std::string converted_;
  bool after_carriage_return_ = false;
  std::size_t line_ = 0;
};

}  // namespace irops
