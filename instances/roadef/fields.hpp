#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

#include "instances/details.hpp"
#include "instances/tables/diagnostics.hpp"

namespace irops::roadef {

/// In the order of `kCabins`.
inline constexpr std::string_view kCabinLetters = "EBF";

/// The fields of one line, taken from the left. Each method throws InputError for one that is missing or bad.
class Fields {
 public:
  Fields(const std::filesystem::path& file, std::size_t line, std::string_view text)
      : file_(file), line_(line), rest_(text) {}

  /// A `#` ends a line's fields.
  [[nodiscard]] bool done() const;
  /// `what` names the field in messages.
  std::string_view word(std::string_view what);
  int integer(std::string_view what, int least, int most);
  double amount(std::string_view what);
  /// Midnight of a date written dd/mm/yy.
  Time date();
  /// Since midnight, with any mark for a later day.
  Minutes clock();
  Time date_and_clock();
  Cabin cabin();
  /// One of `letters`.
  char letter(std::string_view what, std::string_view letters);
  /// The parts of a field that `separator` joins. `text` holds them, and has to outlive the result.
  [[nodiscard]] Fields parts(std::string_view field, char separator, std::string& text) const;

  [[noreturn]] void fail(const std::string& fault, const std::string& remedy) const;

 private:
  const std::filesystem::path& file_;
  std::size_t line_;
  std::string_view rest_;
};

/// Calls `read_line` on each line before the one that starts with `#`, and refuses fields that it leaves.
void read_lines(const std::filesystem::path& file, const Diagnostics& diagnostics,
                const std::function<void(Fields&)>& read_line);

}  // namespace irops::roadef
