#include "instances/tables/packing.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <clocale>
#include <memory>
#include <utility>

#include "instances/input_error.hpp"
#include "instances/limits.hpp"
#include "instances/tables/encoding.hpp"
#include "instances/tables/text.hpp"

namespace irops {
namespace {

constexpr std::size_t kPackedBlockBytes = std::size_t{64} << 10U;

std::string first_bytes(const std::filesystem::path& file) {
  std::array<char, 6> bytes{};
  return {bytes.data(), file_source(file).open()(bytes)};
}

std::uint64_t unpacking_limit(const std::filesystem::path& file) {
  std::error_code error;
  const std::uint64_t size = std::filesystem::file_size(file, error);
  return std::clamp(error ? 0 : kMaxPackingRatio * size, kBytesUnpackedAtAnyRatio, kMaxUnpackedBytes);
}

void require_within(const std::filesystem::path& file, std::uint64_t bytes, std::uint64_t limit) {
  if (bytes > limit) {
    throw InputError(file, 0, fmt::format("unpacks to more than {} MB, the limit for its size", limit >> 20U),
                     "if you trust it, unpack it yourself and give the plain files");
  }
}

InputError damaged(const std::filesystem::path& file, std::string_view reason) {
  return {file, 0, "cannot be unpacked" + (reason.empty() ? "" : ": " + quote(reason)),
          "it may be damaged or cut short, so download it again"};
}

/// libarchive does not test a gzip checksum. Testing it first also keeps damage from showing as a bad row.
void require_intact_gzip(const std::filesystem::path& file) {
  constexpr int kGzipOnly = 16 + MAX_WBITS;
  z_stream state{};
  if (inflateInit2(&state, kGzipOnly) != Z_OK) {
    throw std::bad_alloc();
  }
  const std::unique_ptr<z_stream, int (*)(z_stream*)> ending(&state, inflateEnd);
  const std::uint64_t limit = unpacking_limit(file);
  const ByteStream stream = file_source(file).open();
  std::vector<char> input(kPackedBlockBytes);
  std::vector<Bytef> output(4 * kPackedBlockBytes);
  std::uint64_t unpacked = 0;
  bool between_members = false;
  while (const std::size_t count = stream(input)) {
    state.next_in = reinterpret_cast<Bytef*>(input.data());
    state.avail_in = static_cast<uInt>(count);
    while (state.avail_in > 0) {
      if (between_members && *state.next_in == 0) {  // Padding.
        ++state.next_in;
        --state.avail_in;
        continue;
      }
      state.next_out = output.data();
      state.avail_out = static_cast<uInt>(output.size());
      const int status = inflate(&state, Z_NO_FLUSH);
      if (status != Z_OK && status != Z_STREAM_END) {
        const std::string_view reason = state.msg == nullptr ? "" : state.msg;
        throw damaged(file, reason == "incorrect data check" ? "the checksum is wrong" : reason);
      }
      unpacked += output.size() - state.avail_out;
      require_within(file, unpacked, limit);
      between_members = status == Z_STREAM_END;
      if (between_members) {
        inflateReset(&state);
      }
    }
  }
  if (!between_members) {
    throw damaged(file, "it ends before its checksum");
  }
}

/// libarchive gives names in the thread's character set, and none at all for one that the C locale cannot spell.
class Utf8Locale {
 public:
  Utf8Locale() : own_(newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr)), before_(uselocale(own_)) {}
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;
  ~Utf8Locale() {
    uselocale(before_);
    if (own_ != nullptr) {
      freelocale(own_);
    }
  }

 private:
  locale_t own_;
  locale_t before_;
};

/// One pass through a packed file.
class Unpacker {
 public:
  Unpacker(std::filesystem::path file, Packing packing)
      : file_(std::move(file)), handle_(archive_read_new(), archive_read_free), limit_(unpacking_limit(file_)) {
    if (packing == Packing::zip) {
      archive_read_support_format_zip_seekable(handle_.get());
    } else {
      archive_read_support_filter_gzip(handle_.get());
      archive_read_support_filter_bzip2(handle_.get());
      archive_read_support_filter_xz(handle_.get());
      archive_read_support_format_raw(handle_.get());
    }
    if (archive_read_open_filename(handle_.get(), file_.c_str(), kPackedBlockBytes) != ARCHIVE_OK) {
      throw_failure();
    }
  }

  /// Null after the last.
  archive_entry* next_member() {
    archive_entry* member = nullptr;
    const int status = archive_read_next_header(handle_.get(), &member);
    if (status < ARCHIVE_WARN) {
      throw_failure();
    }
    return status == ARCHIVE_EOF ? nullptr : member;
  }

  std::size_t read(std::span<char> buffer) {
    const la_ssize_t count = archive_read_data(handle_.get(), buffer.data(), buffer.size());
    if (count < 0) {
      throw_failure();
    }
    unpacked_ += static_cast<std::uint64_t>(count);
    require_within(file_, unpacked_, limit_);
    return static_cast<std::size_t>(count);
  }

 private:
  [[noreturn]] void throw_failure() const {
    const char* text = archive_error_string(handle_.get());
    const std::string_view reason = text == nullptr ? "" : text;
    const std::string remedy = "unpack it yourself and give the plain files";
    if (reason.starts_with("Unsupported ZIP compression")) {
      // Windows packs large files with Deflate64.
      const std::string method = reason.find("64") != std::string_view::npos
                                     ? "Deflate64"
                                     : "the method " + quote(reason.substr(reason.find('(') + 1));
      throw InputError(file_, 0, "is compressed with " + method + ", which irops cannot unpack", remedy);
    }
    if (reason.find("assphrase") != std::string_view::npos || reason.starts_with("Encrypted")) {
      throw InputError(file_, 0, "is locked with a password", remedy);
    }
    throw damaged(file_, trim(reason));
  }

  std::filesystem::path file_;
  std::unique_ptr<archive, int (*)(archive*)> handle_;
  std::uint64_t limit_;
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

std::string shown_name(archive_entry* member) {
  const char* stored = archive_entry_pathname(member);
  std::string name = stored == nullptr ? "?.csv" : stored;  // It claims to be UTF-8, and is not.
  const bool in_code_page = !is_utf8(name);
  std::ranges::replace_if(
      name, [&](char c) { return is_control(c) || (in_code_page && static_cast<unsigned char>(c) >= 0x80); }, '?');
  std::ranges::replace(name, '\\', '/');
  return name;
}

}  // namespace

Packing packing_of(const std::filesystem::path& file) {
  const std::string start = first_bytes(file);
  if (start.starts_with("PK\3\4") || start.starts_with("PK\5\6")) {
    return Packing::zip;
  }
  return start.starts_with("\x1f\x8b") || start.starts_with("BZh") || start.starts_with("\3757zXZ") ? Packing::stream
                                                                                                    : Packing::none;
}

Source unpacked_stream(const std::filesystem::path& file) {
  if (first_bytes(file).starts_with("\x1f\x8b")) {
    require_intact_gzip(file);
  }
  return member_source(file, file, Packing::stream, 0);
}

std::vector<ZipMember> zip_members(const std::filesystem::path& file) {
  const Utf8Locale locale;
  std::vector<ZipMember> members;
  Unpacker listing(file, Packing::zip);
  for (std::size_t position = 0; archive_entry* member = listing.next_member(); ++position) {
    if (position == kMaxArchiveMembers) {
      throw InputError(file, 0, fmt::format("has more than the limit of {} members", kMaxArchiveMembers),
                       "unpack it yourself and give the plain files");
    }
    if (archive_entry_filetype(member) == AE_IFREG) {
      const std::string name = shown_name(member);
      members.push_back({name, std::min(static_cast<std::uint64_t>(archive_entry_size(member)), kMaxUnpackedBytes + 1),
                         member_source(fmt::format("{}({})", file.string(), name), file, Packing::zip, position)});
    }
  }
  return members;
}

void require_unpacked_size(const std::filesystem::path& file, std::uint64_t bytes) {
  require_within(file, bytes, unpacking_limit(file));
}

}  // namespace irops
