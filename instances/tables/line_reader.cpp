#include "instances/tables/line_reader.hpp"

#include <algorithm>

#include "instances/limits.hpp"
#include "instances/tables/text.hpp"

namespace irops {

LineReader::LineReader(const Source& source, const Diagnostics& diagnostics)
    : name_(source.name), diagnostics_(diagnostics), stream_(source.open()) {}

bool LineReader::fill() {
  constexpr std::size_t kBlockBytes = std::size_t{64} << 10U;
  const std::size_t kept = undecoded_.size();
  undecoded_.resize(kept + kBlockBytes);
  const std::size_t count = stream_(std::span(undecoded_).subspan(kept));
  undecoded_.resize(kept + count);
  if (!started_) {
    started_ = true;
    if (undecoded_.starts_with("PK\3\4") || undecoded_.starts_with("\xd0\xcf\x11\xe0")) {
      throw InputError(name_, 0, "is a workbook or an archive, not text",
                       "save the sheet as CSV, or give a whole .xlsx workbook in place of the folder");
    }
    if (const std::string encoding = wide_encoding(undecoded_); !encoding.empty()) {
      wide_ = Decoder::from(encoding);
    }
  }
  if (!wide_) {
    buffer_ += undecoded_;
    undecoded_.clear();
  } else if (!wide_->decode(undecoded_, buffer_) || (count == 0 && !undecoded_.empty())) {
    throw InputError(name_, 0, "is damaged UTF-16 or UTF-32 text", "save it again, as UTF-8");
  }
  return count > 0;
}

std::optional<std::string_view> LineReader::next() {
  std::size_t length = 0;
  for (bool more = true; more;) {
    if (after_carriage_return_ && position_ < buffer_.size()) {
      position_ += buffer_[position_] == '\n' ? 1 : 0;
      after_carriage_return_ = false;
    }
    const std::string_view rest = std::string_view{buffer_}.substr(position_);
    const std::string_view to_line_feed = rest.substr(0, rest.find('\n', length));
    length = std::min(to_line_feed.size(), to_line_feed.find('\r', length));
    if (length > kMaxLineBytes) {
      throw InputError(name_, line_ + 1, "the line is longer than the limit of 1 MB",
                       "check that this is a text table");
    }
    if (length < rest.size()) {
      after_carriage_return_ = rest[length] == '\r';
      position_ += length + 1;
      return as_utf8(rest.substr(0, length));
    }
    buffer_.erase(0, position_);
    position_ = 0;
    more = fill();
  }
  if (buffer_.ends_with('\x1a')) {  // The end-of-file mark of DOS.
    buffer_.pop_back();
  }
  position_ = buffer_.size();
  return buffer_.empty() ? std::nullopt : std::optional(as_utf8(buffer_));
}

std::string_view LineReader::as_utf8(std::string_view text) {
  constexpr std::string_view kByteOrderMark = "\ufeff";
  ++line_;
  if (text.find('\0') != std::string_view::npos) {
    throw InputError(name_, line_, "holds a zero byte, so it is not text", "save it as CSV");
  }
  while (text.starts_with(kByteOrderMark)) {
    text.remove_prefix(kByteOrderMark.size());
  }
  return is_utf8(text) ? text : from_code_page(text);
}

std::string_view LineReader::from_code_page(std::string_view text) {
  const std::string& chosen = diagnostics_.options().encoding;
  const std::string encoding = chosen.empty() ? "windows-1252" : chosen;
  const std::string remedy = "name its code page, as in --encoding windows-1250, or save it as UTF-8";
  if (!code_page_) {
    code_page_ = Decoder::from(encoding);
    if (!code_page_) {
      throw InputError(name_, line_, "the encoding " + quote(encoding) + " is unknown", remedy);
    }
    if (chosen.empty()) {
      diagnostics_.warning({name_, line_, "is not UTF-8, and is read as " + encoding, "if that is wrong, " + remedy});
    }
  }
  std::string input(text);
  converted_.clear();
  if (!code_page_->decode(input, converted_) || !input.empty()) {
    throw InputError(name_, line_, "is neither UTF-8 nor " + encoding, remedy);
  }
  return converted_;
}

}  // namespace irops
