#include "instances/tables/archive.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <memory>
#include <utility>

#include "instances/input_error.hpp"
#include "instances/limits.hpp"
#include "instances/tables/text.hpp"

namespace irops {
namespace {

enum class Packing { none, stream, zip };

Packing packing_of(const std::filesystem::path& file) {
  std::array<char, 6> bytes{};
  const std::string_view start(bytes.data(), file_source(file).open()(bytes));
  if (start.starts_with("PK\3\4") || start.starts_with("PK\5\6")) {
    return Packing::zip;
  }
  return start.starts_with("\x1f\x8b") || start.starts_with("BZh") || start.starts_with("\3757zXZ") ? Packing::stream
                                                                                                    : Packing::none;
}

/// One pass through a packed file.
class Unpacker {
 public:
  Unpacker(std::filesystem::path file, Packing packing)
      : file_(std::move(file)), handle_(archive_read_new(), archive_read_free) {
    if (packing == Packing::zip) {
      archive_read_support_format_zip_seekable(handle_.get());
    } else {
      archive_read_support_filter_gzip(handle_.get());
      archive_read_support_filter_bzip2(handle_.get());
      archive_read_support_filter_xz(handle_.get());
      archive_read_support_format_raw(handle_.get());
    }
    constexpr std::size_t kBlockBytes = std::size_t{64} << 10U;
    if (archive_read_open_filename(handle_.get(), file_.c_str(), kBlockBytes) != ARCHIVE_OK) {
      throw_damaged();
    }
    limit_ =
        std::clamp(kMaxPackingRatio * std::filesystem::file_size(file_), kBytesUnpackedAtAnyRatio, kMaxUnpackedBytes);
  }

  /// Null after the last.
  archive_entry* next_member() {
    archive_entry* member = nullptr;
    const int status = archive_read_next_header(handle_.get(), &member);
    if (status < ARCHIVE_WARN) {
      throw_damaged();
    }
    return status == ARCHIVE_EOF ? nullptr : member;
  }

  std::size_t read(std::span<char> buffer) {
    const la_ssize_t count = archive_read_data(handle_.get(), buffer.data(), buffer.size());
    if (count < 0) {
      throw_damaged();
    }
    count_bytes(static_cast<std::uint64_t>(count));
    return static_cast<std::size_t>(count);
  }

  void count_bytes(std::uint64_t count) {
    unpacked_ += std::min(count, limit_ + 1);
    if (unpacked_ > limit_) {
      throw InputError(file_, 0, fmt::format("unpacks to more than {} MB, the limit for its size", limit_ >> 20U),
                       "if you trust it, unpack it yourself and give the plain files");
    }
  }

 private:
  [[noreturn]] void throw_damaged() const {
    const char* reason = archive_error_string(handle_.get());
    throw InputError(file_, 0, "cannot be unpacked" + (reason == nullptr ? "" : ": " + quote(reason)),
                     "it may be cut short, so download it again");
  }

  std::filesystem::path file_;
  std::unique_ptr<archive, int (*)(archive*)> handle_;
  std::uint64_t limit_ = 0;
  std::uint64_t unpacked_ = 0;
};

Source member_source(const std::filesystem::path& name, const std::filesystem::path& file, Packing packing,
                     std::size_t position) {
  return {name, [=]() -> ByteStream {
            const auto unpacker = std::make_shared<Unpacker>(file, packing);
            for (std::size_t skipped = 0; skipped <= position; ++skipped) {
              unpacker->next_member();
            }
            return [unpacker](std::span<char> buffer) { return unpacker->read(buffer); };
          }};
}

/// Downloads come with a read-me and a list of terms, and macOS adds a hidden twin of each file.
bool is_table_member(const std::filesystem::path& member) {
  const std::string stem = fold(member.stem().string());
  const std::string extension = fold(member.extension().string());
  return (extension == ".csv" || extension == ".tsv" || extension == ".txt") && !stem.starts_with('.') &&
         stem != "readme" && stem != "term" && stem != "documentation";
}

}  // namespace

std::vector<Source> unpack_tables(const std::filesystem::path& file) {
  const Packing packing = packing_of(file);
  if (packing != Packing::zip) {
    return {packing == Packing::none ? file_source(file) : member_source(file, file, packing, 0)};
  }
  std::vector<Source> tables;
  Unpacker listing(file, packing);
  for (std::size_t position = 0; archive_entry* member = listing.next_member(); ++position) {
    if (position == kMaxArchiveMembers) {
      throw InputError(file, 0, fmt::format("has more than the limit of {} members", kMaxArchiveMembers),
                       "unpack it yourself and give the plain files");
    }
    const char* stored_name = archive_entry_pathname(member);
    std::string name = stored_name == nullptr ? "?.csv" : stored_name;  // It has none in this locale's characters.
    std::ranges::replace_if(name, is_control, '?');
    if (archive_entry_filetype(member) == AE_IFREG && is_table_member(name)) {
      listing.count_bytes(static_cast<std::uint64_t>(archive_entry_size(member)));
      tables.push_back(member_source(fmt::format("{}({})", file.string(), name), file, packing, position));
    }
  }
  if (tables.empty()) {
    throw InputError(file, 0, "holds no .csv file", "give the archive as it was downloaded; save a workbook as CSV");
  }
  return tables;
}

Source unpack_table(const std::filesystem::path& file) {
  std::vector<Source> tables = unpack_tables(file);
  if (tables.size() > 1) {
    throw InputError(file, 0, fmt::format("holds {} tables", tables.size()),
                     "unpack it, and give the one that is meant");
  }
  return std::move(tables.front());
}

}  // namespace irops
