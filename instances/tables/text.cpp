#include "instances/tables/text.hpp"

#include <fmt/core.h>

#include <array>
#include <numeric>
#include <vector>

namespace irops {
namespace {

/// No-break, narrow no-break, thin, zero-width and ideographic spaces, and a byte-order mark left by joining files.
constexpr std::array<std::string_view, 6> kWideBlanks{"\u00a0", "\u202f", "\u2009", "\u200b", "\u3000", "\ufeff"};

bool is_ascii(char c) {
  return static_cast<unsigned char>(c) < 0x80;
}

bool is_plain_blank(char c) {
  return c == ' ' || c == '\t' || c == '\n';
}

std::size_t trailing_blank(std::string_view text) {
  if (text.empty() || is_ascii(text.back())) {
    return !text.empty() && is_plain_blank(text.back()) ? 1 : 0;
  }
  const auto* blank = std::ranges::find_if(kWideBlanks, [&](std::string_view wide) { return text.ends_with(wide); });
  return blank == kWideBlanks.end() ? 0 : blank->size();
}

/// Apostrophes are skipped so that a name which already starts with one gets another, and reads back unchanged.
bool looks_like_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of('\'');
  return first != std::string_view::npos && std::string_view("=+-@").find(text[first]) != std::string_view::npos;
}

}  // namespace

std::size_t leading_blank(std::string_view text) {
  if (text.empty() || is_ascii(text.front())) {
    return !text.empty() && is_plain_blank(text.front()) ? 1 : 0;
  }
  const auto* blank = std::ranges::find_if(kWideBlanks, [&](std::string_view wide) { return text.starts_with(wide); });
  return blank == kWideBlanks.end() ? 0 : blank->size();
}

std::string_view trim(std::string_view text) {
  while (const std::size_t blank = leading_blank(text)) {
    text.remove_prefix(blank);
  }
  while (const std::size_t blank = trailing_blank(text)) {
    text.remove_suffix(blank);
  }
  return text;
}

std::string_view take_word(std::string_view& text) {
  text = trim(text);
  std::size_t length = 0;
  while (length < text.size() && leading_blank(text.substr(length)) == 0) {
    ++length;
  }
  const std::string_view word = text.substr(0, length);
  text.remove_prefix(length);
  return word;
}

std::string fold(std::string_view text) {
  std::string folded;
  for (std::string_view word = take_word(text); !word.empty(); word = take_word(text)) {
    for (const char c : word) {
      if (c != '_' && c != '-') {
        folded += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
      }
    }
  }
  return folded;
}

std::string plain_code(std::string_view text) {
  std::string code;
  for (const char c : text) {
    if (is_digit(c) || is_letter(c)) {
      code += c >= 'a' ? static_cast<char>(c - 'a' + 'A') : c;
    }
  }
  return code;
}

std::string without_blanks(std::string_view text) {
  std::string joined;
  while (!text.empty()) {
    joined += take_word(text);
  }
  return joined;
}

std::string name_list(const std::vector<std::string>& names, std::size_t most) {
  std::string text;
  for (std::size_t index = 0; index < std::min(names.size(), most); ++index) {
    text.append(index == 0 ? "" : ", ").append(names[index]);
  }
  return names.size() > most ? fmt::format("{} and {} more", text, names.size() - most) : text;
}

std::string count_of(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string quote(std::string_view text) {
  constexpr std::size_t kLongestShown = 60;
  std::string shown = "\"";
  for (const char c : text) {
    const bool inside_character = (static_cast<unsigned char>(c) & 0xc0U) == 0x80U;
    if (shown.size() > kLongestShown && !inside_character) {
      shown += "...";
      break;
    }
    shown += is_control(c) ? fmt::format("\\x{:02x}", static_cast<int>(c)) : std::string(1, c);
  }
  return shown + '"';
}

std::string escape_formula(std::string_view name) {
  return (looks_like_formula(name) ? "'" : "") + std::string(name);
}

std::string_view unescape_formula(std::string_view text) {
  return text.starts_with('\'') && looks_like_formula(text) ? text.substr(1) : text;
}

std::size_t edit_distance(std::string_view left, std::string_view right) {
  std::vector<std::size_t> row(right.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  std::vector<std::size_t> two_above = row;
  for (std::size_t i = 1; i <= left.size(); ++i) {
    two_above.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= right.size(); ++j) {
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (left[i - 1] == right[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1]) {
        row[j] = std::min(row[j], two_above[j - 2] + 1);
      }
    }
  }
  return row.back();
}

void Nearest::consider(std::string_view candidate) {
  const std::size_t distance = edit_distance(word_, fold(candidate.substr(0, kLongestCompared)));
  if (distance < distance_) {
    distance_ = distance;
    best_ = candidate;
  }
}

}  // namespace irops
