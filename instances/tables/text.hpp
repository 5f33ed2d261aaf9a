#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace irops {

[[nodiscard]] constexpr bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

[[nodiscard]] constexpr bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

[[nodiscard]] constexpr bool is_control(char c) {
  return static_cast<unsigned char>(c) < ' ' || c == '\x7f';
}

/// The length in bytes of the blank that `text` starts with, or 0. Blanks include Unicode's no-break spaces.
[[nodiscard]] std::size_t leading_blank(std::string_view text);

[[nodiscard]] std::string_view trim(std::string_view text);

/// Takes the next blank-separated word off the front of `text`. Empty when none is left.
[[nodiscard]] std::string_view take_word(std::string_view& text);

/// Lower case without blanks, hyphens and underscores, so that "Time Zone" is time_zone.
[[nodiscard]] std::string fold(std::string_view text);

/// Only its letters and digits, in capitals.
[[nodiscard]] std::string plain_code(std::string_view text);

[[nodiscard]] std::string without_blanks(std::string_view text);

/// Names for a message, with commas between. A long list is cut short, and says how many more there are.
[[nodiscard]] std::string name_list(const std::vector<std::string>& names, std::size_t most = 12);

/// "1 flight", "2 flights".
[[nodiscard]] std::string count_of(std::size_t count, std::string_view noun);

/// A value for a message: in quotes, cut short, and with control characters spelt out.
[[nodiscard]] std::string quote(std::string_view text);

/// A name with an apostrophe in front if a spreadsheet would run it as a formula.
[[nodiscard]] std::string escape_formula(std::string_view name);
[[nodiscard]] std::string_view unescape_formula(std::string_view text);

/// The fewest insertions, deletions, changes and swaps of neighbours that turn one text into the other.
[[nodiscard]] std::size_t edit_distance(std::string_view left, std::string_view right);

/// The candidate most like a word, whatever the letter case.
class Nearest {
 public:
  explicit Nearest(std::string_view word) : word_(fold(word.substr(0, kLongestCompared))) {}

  void consider(std::string_view candidate);
  [[nodiscard]] const std::string& best() const { return best_; }
  /// Whether the word looks like a slip for `best`.
  [[nodiscard]] bool close() const { return distance_ <= std::clamp<std::size_t>(word_.size() / 3, 1, 3); }

 private:
  static constexpr std::size_t kLongestCompared = 64;

  std::string word_;
  std::string best_;
  std::size_t distance_ = std::string::npos;
};

}  // namespace irops
