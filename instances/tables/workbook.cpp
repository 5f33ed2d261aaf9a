#include "instances/tables/workbook.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <map>
#include <memory>
#include <optional>
#include <utility>

#include "instances/input_error.hpp"
#include "instances/limits.hpp"
#include "instances/tables/cell_format.hpp"
#include "instances/tables/text.hpp"
#include "instances/tables/xml_reader.hpp"

namespace irops {
namespace {

constexpr std::string_view kWorkbookPart = "xl/workbook.xml";
constexpr std::string_view kSaveAgain = "open the workbook in a spreadsheet program, and save it again";

/// What the cells of every sheet refer to by number.
struct SharedParts {
  std::string texts;  ///< End to end.
  std::vector<std::uint32_t> text_ends;
  std::vector<CellFormat> formats;  ///< By style.
  bool from_1904 = false;
};

std::optional<std::size_t> whole_number(std::string_view text) {
  std::size_t value = 0;
  const std::from_chars_result result = std::from_chars(text.data(), text.data() + text.size(), value);
  return result.ec == std::errc() && result.ptr == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

void require_few_entries(const Source& part, std::size_t count, std::size_t limit) {
  if (count > limit) {
    throw InputError(part.name, 0, fmt::format("has more than the limit of {} entries", limit),
                     "save the sheets as CSV files");
  }
}

/// Gathers the text of a cell, which may come in runs of several fonts, and with a guide to its sound.
class CellText {
 public:
  void start(std::string_view element) {
    phonetic_ = phonetic_ || element == "rPh";
    open_ = !phonetic_ && (element == "t" || element == "v");
  }

  void end(std::string_view element) {
    phonetic_ = phonetic_ && element != "rPh";
    open_ = false;
  }

  /// Beyond the limit of a line, the rest need not be kept for the cell to be refused.
  void add(std::string_view piece) { text_ += open_ && text_.size() <= kMaxLineBytes ? piece : ""; }

  /// Line ends become blanks, so that each row is one line.
  std::string take() {
    constexpr std::string_view kReturn = "_x000D_";
    std::string text;
    for (std::string_view rest = text_; !rest.empty();) {
      const bool is_return = rest.starts_with(kReturn);
      text += is_return || is_control(rest.front()) ? ' ' : rest.front();
      rest.remove_prefix(is_return ? kReturn.size() : 1);
    }
    text_.clear();
    return text;
  }

 private:
  std::string text_;
  bool open_ = false;
  bool phonetic_ = false;
};

void read_shared_texts(const Source& part, SharedParts& shared) {
  CellText cell;
  const auto end = [&](std::string_view name) {
    cell.end(name);
    if (name == "si") {
      shared.texts += cell.take();
      if (shared.texts.size() > kMaxWorkbookTextBytes) {
        throw InputError(part.name, 0, fmt::format("has more than the limit of {} MB", kMaxWorkbookTextBytes >> 20U),
                         "save the sheets as CSV files");
      }
      shared.text_ends.push_back(static_cast<std::uint32_t>(shared.texts.size()));
      require_few_entries(part, shared.text_ends.size(), kMaxWorkbookEntries);
    }
  };
  read_xml(part, {[&](const XmlElement& element) { cell.start(element.name); }, end,
                  [&](std::string_view text) { cell.add(text); }});
}

void read_styles(const Source& part, SharedParts& shared) {
  std::map<std::size_t, CellFormat> custom;
  bool in_cell_styles = false;
  const auto start = [&](const XmlElement& element) {
    const std::size_t number = whole_number(element.attribute("numFmtId")).value_or(0);
    if (element.name == "numFmt") {
      custom.emplace(number, custom_format(element.attribute("formatCode")));
    } else if (element.name == "xf" && in_cell_styles) {
      shared.formats.push_back(custom.contains(number) ? custom[number] : built_in_format(number));
    }
    in_cell_styles = in_cell_styles || element.name == "cellXfs";
    require_few_entries(part, custom.size() + shared.formats.size(), kMaxSheetRows);
  };
  read_xml(part, {start, [&](std::string_view name) { in_cell_styles = in_cell_styles && name != "cellXfs"; }});
}

/// Turns the XML of a sheet into CSV as it is asked for.
class SheetStream {
 public:
  SheetStream(const Source& part, std::shared_ptr<const SharedParts> shared)
      : name_(part.name),
        shared_(std::move(shared)),
        xml_(part, {[this](const XmlElement& element) { start(element); }, [this](std::string_view name) { end(name); },
                    [this](std::string_view text) { cell_.add(text); }}) {}

  std::size_t read(std::span<char> buffer) {
    if (sent_ == ready_.size()) {
      ready_.clear();
      sent_ = 0;
      while (ready_.empty() && xml_.advance()) {
      }
    }
    const std::size_t count = ready_.copy(buffer.data(), buffer.size(), sent_);
    sent_ += count;
    return count;
  }

 private:
  [[noreturn]] void throw_damaged(const std::string& fault) const {
    throw InputError(name_, row_, fault, std::string(kSaveAgain));
  }

  void start(const XmlElement& element) {
    cell_.start(element.name);
    if (element.name == "row") {
      const std::size_t row = whole_number(element.attribute("r")).value_or(row_ + 1);
      if (row <= row_ || row > kMaxSheetRows) {
        throw_damaged(fmt::format("the next row is out of order, or beyond the limit of {} rows", kMaxSheetRows));
      }
      row_ = row;
      column_ = 0;
      commas_ = 0;
      line_.clear();
    } else if (element.name == "c") {
      start_cell(element);
    }
    has_formula_ = has_formula_ || element.name == "f";
  }

  void start_cell(const XmlElement& element) {
    constexpr std::size_t kLetters = 26;
    std::size_t column = 0;
    for (const char c : plain_code(element.attribute("r").substr(0, 4))) {
      column = is_letter(c) ? column * kLetters + static_cast<std::size_t>(c - 'A' + 1) : column;
    }
    column = column == 0 ? column_ + 1 : column;
    if (column <= column_ || column > kMaxSheetColumns) {
      throw_damaged("the cell " + quote(element.attribute("r")) + " is out of order");
    }
    column_ = column;
    type_ = element.attribute("t");
    style_ = whole_number(element.attribute("s")).value_or(0);
    has_formula_ = false;
  }

  [[nodiscard]] std::string value(const std::string& stored) const {
    if (type_ == "str" || type_ == "inlineStr" || type_ == "e") {
      return stored;
    }
    if (stored.empty()) {
      return std::string(has_formula_ ? kUncalculated : "");
    }
    if (type_ == "s") {
      const std::size_t index = whole_number(trim(stored)).value_or(kMaxWorkbookEntries);
      if (index >= shared_->text_ends.size()) {
        throw_damaged("a cell refers to a text that the workbook lacks");
      }
      const std::size_t begin = index == 0 ? 0 : shared_->text_ends[index - 1];
      return shared_->texts.substr(begin, shared_->text_ends[index] - begin);
    }
    if (type_ == "b") {
      return stored == "0" || stored == "false" ? "false" : "true";
    }
    return cell_text(stored, style_ < shared_->formats.size() ? shared_->formats[style_] : CellFormat(),
                     shared_->from_1904);
  }

  void add_cell(const std::string& text) {
    line_.append(column_ - 1 - commas_, ',');
    commas_ = column_ - 1;
    const bool plain = text.find_first_of(",\"") == std::string::npos;
    line_ += plain ? "" : "\"";
    for (const char c : text) {
      line_.append(c == '"' ? 2 : 1, c);
    }
    line_ += plain ? "" : "\"";
    if (line_.size() > kMaxLineBytes) {
      throw InputError(name_, row_, "the row is longer than the limit of 1 MB", "shorten its texts");
    }
  }

  void end(std::string_view element) {
    cell_.end(element);
    if (element == "c") {
      if (const std::string text = value(cell_.take()); !text.empty() && column_ > commas_) {
        add_cell(text);
      }
    } else if (element == "row" && !line_.empty() && row_ > rows_sent_) {
      ready_.append(row_ - rows_sent_ - 1, '\n').append(line_) += '\n';
      rows_sent_ = row_;
      // A text is stored once, however many cells show it.
      total_bytes_ += line_.size();
      if (total_bytes_ > kBytesUnpackedAtAnyRatio) {
        throw InputError(name_, row_, "the sheet has more than the limit of 512 MB", "save it as a CSV file");
      }
    }
  }

  std::filesystem::path name_;
  std::shared_ptr<const SharedParts> shared_;
  XmlReader xml_;
  std::size_t row_ = 0;  ///< From 1, as is the column.
  std::size_t column_ = 0;
  std::string type_;
  std::size_t style_ = 0;
  bool has_formula_ = false;
  CellText cell_;
  std::string line_;
  std::size_t commas_ = 0;  ///< Between the cells of `line_`.
  std::string ready_;       ///< Whole lines.
  std::size_t sent_ = 0;    ///< Bytes of `ready_`.
  std::size_t rows_sent_ = 0;
  std::uint64_t total_bytes_ = 0;
};

/// Finds the parts of a workbook among the members of its archive.
class WorkbookReader {
 public:
  WorkbookReader(const std::filesystem::path& file, const std::vector<ZipMember>& members)
      : file_(file), members_(members) {}

  std::vector<Sheet> read() && {
    read_relationships();
    std::vector<std::pair<std::string, std::string>> listed;
    const Source& index = part(kWorkbookPart);
    read_xml(index, {[&](const XmlElement& element) {
               if (element.name == "workbookPr") {
                 shared_->from_1904 = element.attribute("date1904") == "1" || element.attribute("date1904") == "true";
               } else if (element.name == "sheet") {
                 listed.emplace_back(element.attribute("name").substr(0, kMaxNameBytes), element.attribute("id"));
                 require_few_entries(index, listed.size(), kMaxArchiveMembers);
               }
             }});
    std::vector<Sheet> sheets;
    for (const auto& [name, id] : listed) {
      // A sheet that is a chart has no worksheet part.
      if (auto found = worksheets_.extract(id)) {
        add_sheet(sheets, name, part(found.mapped()));
      }
    }
    if (sheets.empty()) {
      throw InputError(file_, 0, "has no sheet with any cell filled in", "give the workbook that holds the tables");
    }
    return sheets;
  }

 private:
  [[nodiscard]] const Source& part(std::string_view path) const {
    const auto found =
        std::ranges::find(members_, fold(path), [](const ZipMember& member) { return fold(member.name); });
    if (found == members_.end()) {
      throw InputError(file_, 0, "lacks its part " + quote(path), std::string(kSaveAgain));
    }
    return found->source;
  }

  void read_relationships() {
    const Source& source = part("xl/_rels/workbook.xml.rels");
    std::string texts;
    std::string styles;
    read_xml(source, {[&](const XmlElement& element) {
               const std::string_view type = element.attribute("Type");
               const std::string path =
                   (std::filesystem::path("xl") / element.attribute("Target").substr(0, kMaxNameBytes))
                       .lexically_normal()
                       .relative_path()
                       .string();
               if (type.ends_with("/worksheet")) {
                 worksheets_.emplace(element.attribute("Id"), path);
                 require_few_entries(source, worksheets_.size(), kMaxArchiveMembers);
               }
               texts = type.ends_with("/sharedStrings") ? path : texts;
               styles = type.ends_with("/styles") ? path : styles;
             }});
    if (!texts.empty()) {
      read_shared_texts(part(texts), *shared_);
    }
    if (!styles.empty()) {
      read_styles(part(styles), *shared_);
    }
  }

  void add_sheet(std::vector<Sheet>& sheets, std::string name, Source xml) const {
    std::ranges::replace_if(name, is_control, '?');
    xml.name = fmt::format("{}({})", file_.string(), name);
    Source text{xml.name, [xml, shared = shared_]() -> ByteStream {
                  const auto stream = std::make_shared<SheetStream>(xml, shared);
                  return [stream](std::span<char> buffer) { return stream->read(buffer); };
                }};
    if (std::array<char, 1> first{}; text.open()(first) > 0) {
      sheets.push_back({std::move(name), std::move(text)});
    }
  }

  const std::filesystem::path& file_;
  const std::vector<ZipMember>& members_;
  std::shared_ptr<SharedParts> shared_ = std::make_shared<SharedParts>();
  std::map<std::string, std::string> worksheets_;  ///< Their paths, by the ids that the workbook knows them by.
};

}  // namespace

bool is_workbook(const std::vector<ZipMember>& members) {
  return std::ranges::count(members, kWorkbookPart, &ZipMember::name) > 0;
}

std::vector<Sheet> read_workbook(const std::filesystem::path& file, const std::vector<ZipMember>& members) {
  std::uint64_t bytes = 0;
  for (const ZipMember& member : members) {
    bytes += member.size;
  }
  require_unpacked_size(file, bytes);
  return WorkbookReader(file, members).read();
}

}  // namespace irops
