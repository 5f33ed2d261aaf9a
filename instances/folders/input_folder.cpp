#include "instances/folders/input_folder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "instances/tables/archive.hpp"
#include "instances/tables/text.hpp"
#include "instances/tables/workbook.hpp"

namespace irops {
namespace {

constexpr std::array kFolderKinds{FolderKind::network, FolderKind::disruption, FolderKind::plan};

bool belongs_to(FolderKind kind, const std::string& file) {
  return std::ranges::count(folder_layout(kind), file, &FileLayout::name) > 0;
}

std::string_view stem_of(std::string_view file) {
  return file.substr(0, file.find('.'));
}

std::string file_names(FolderKind kind, bool as_sheets) {
  std::vector<std::string> names;
  for (const FileLayout& file : folder_layout(kind)) {
    names.emplace_back(as_sheets ? stem_of(file.name) : file.name);
  }
  return name_list(names);
}

bool is_only_written(std::string_view file) {
  return file == "summary.json" || file == "actions.csv";
}

/// The file that a sheet stands for: aircraft_outages.csv for "Aircraft Outages".
std::string file_of_sheet(const std::string& sheet) {
  for (const FolderKind kind : kFolderKinds) {
    for (const FileLayout& file : folder_layout(kind)) {
      if (!is_only_written(file.name) && (fold(sheet) == fold(stem_of(file.name)) || fold(sheet) == fold(file.name))) {
        return std::string(file.name);
      }
    }
  }
  return sheet + ".csv";
}

/// A sheet has each rule in a row, as its key and its value. The lines keep the numbers of the rows.
std::string rules_text(const Source& sheet, const Diagnostics& diagnostics) {
  std::string text;
  LineReader lines(sheet, diagnostics);
  Record row;
  while (const std::optional<std::string_view> line = text.size() <= kMaxRulesBytes ? lines.next() : std::nullopt) {
    row.start(line->substr(std::min(line->size(), line->find_first_not_of(','))), ',');
    const std::string key = fold(row[0]);
    if (key != "key" && key != "rule" && key != "rules" && key != "name") {
      text.append(row[0]).append(row[1].empty() ? "" : " = ").append(row[1]);
    }
    text += '\n';
  }
  return text;
}

}  // namespace

InputFolder::InputFolder(std::filesystem::path folder, FolderKind kind, Diagnostics& diagnostics)
    : places_{std::move(folder), {}}, kind_(kind), diagnostics_(diagnostics) {
  if (std::error_code error; std::filesystem::is_regular_file(places_.folder, error)) {
    list_file();
  } else {
    list_folder();
  }
  for (const auto& [name, source] : sources_) {
    places_.files.emplace(name, source.name);
    check_file_name(name);
  }
  const auto is_here = [&](const FileLayout& file) { return has(file.name); };
  if (kind != FolderKind::disruption || std::ranges::any_of(folder_layout(kind), is_here)) {
    return;
  }
  if (is_workbook_ && !has("flights.csv")) {
    throw InputError(places_.folder, 0, "has no sheet of a disruption",
                     "name its sheets from " + file_names(kind, true));
  }
  if (has_subfolder_ || has("flights.csv")) {
    diagnostics.warning({places_.folder, 0, "holds no file of a disruption, so nothing is disrupted",
                         "if that is not meant, give the folder that holds any of " + file_names(kind, is_workbook_)});
  }
}

void InputFolder::list_folder() {
  std::error_code error;
  // A folder that may be listed but not entered gives names, and then no file.
  if (std::filesystem::is_directory(places_.folder / ".", error) || !error) {
    for (std::filesystem::directory_iterator entry(places_.folder, error); !error && entry != end(entry);
         entry.increment(error)) {
      const std::string name = entry->path().filename().string();
      if (std::error_code ignored; entry->is_directory(ignored) && !belongs_to(kind_, name)) {
        has_subfolder_ = true;
      } else if (is_present(entry->path())) {  // A write that was cut short leaves links to files that are not there.
        sources_.emplace(name, file_source(entry->path()));
      }
    }
  }
  if (error) {
    throw InputError(places_.folder, 0, "cannot be opened as a folder: " + error.message(),
                     error == std::errc::permission_denied
                         ? "check that you may both list it and enter it"
                         : fmt::format("give a {} folder, which holds {}", kind_name(kind_), file_names(kind_, false)));
  }
}

void InputFolder::list_file() {
  const std::filesystem::path& file = places_.folder;
  const std::vector<ZipMember> members =
      packing_of(file) == Packing::zip ? zip_members(file) : std::vector<ZipMember>();
  is_workbook_ = is_workbook(members);
  if (is_workbook_) {
    for (Sheet& sheet : read_workbook(file, members)) {
      add_sheet(sheet.name, std::move(sheet.source));
    }
    const auto schedule = std::ranges::find_if(sources_, [&](const auto& entry) {
      return fold(entry.first) == "schedule.csv" || (sources_.size() == 1 && kind_ == FolderKind::network);
    });
    if (schedule != sources_.end() && !has("flights.csv")) {
      Source source = std::move(schedule->second);
      sources_.erase(schedule);
      sources_.emplace("flights.csv", std::move(source));
    }
    return;
  }
  const std::string extension = fold(file.extension().string());
  if (extension.starts_with(".xls") || extension == ".ods") {
    throw InputError(file, 0, "is no workbook that irops can read", "save it as .xlsx, with no password");
  }
  if (kind_ != FolderKind::network || members.size() > 1) {
    throw InputError(file, 0, "cannot be opened as a folder: it is a file, and no workbook",
                     fmt::format("give a {} folder, which holds {}", kind_name(kind_), file_names(kind_, false)));
  }
  std::error_code ignored;
  if (file.filename() == "flights.csv" && std::filesystem::exists(file.parent_path() / "aircraft.csv", ignored)) {
    diagnostics_.warning({file, 0, "is read alone, without the files beside it", "give its folder to have them read"});
  }
  sources_.emplace("flights.csv", unpack_table(file));
}

void InputFolder::add_sheet(const std::string& name, Source source) {
  const std::string file = file_of_sheet(name);
  if (has(file)) {
    throw InputError(source.name, 0, "has nearly the name of another sheet", "rename or remove one");
  }
  const bool holds_rules = file == "rules.toml" && kind_ == FolderKind::network;
  sources_.emplace(file, holds_rules ? text_source(source.name, rules_text(source, diagnostics_)) : std::move(source));
}

std::string InputFolder::foreign_wording() const {
  return is_workbook_ ? fmt::format("is no sheet of a {}", kind_name(kind_))
                      : fmt::format("is no file of a {} folder", kind_name(kind_));
}

bool InputFolder::check_other_kinds(const std::string& name) const {
  const auto is_this = [&](const std::string& path) {
    std::error_code ignored;
    return std::filesystem::equivalent(path, places_.folder, ignored);
  };
  const ReadOptions& options = diagnostics_.options();
  const auto* other = std::ranges::find_if(kFolderKinds, [&](FolderKind kind) { return belongs_to(kind, name); });
  if (other == kFolderKinds.end()) {
    return false;
  }
  // One folder may be given as both the network and the disruption.
  bool is_read = is_only_written(name);
  if (*other == FolderKind::network) {
    is_read = options.network_path.empty() ? has("flights.csv") : is_this(options.network_path);
  } else if (*other == FolderKind::disruption) {
    is_read = std::ranges::any_of(options.disruption_paths, is_this);
  }
  if (!is_read) {
    diagnostics_.warning({places_ / name, 0, foreign_wording() + ", and is ignored",
                          fmt::format("it is read only as part of the {0}, so move it there, or give {1} as the {0}",
                                      kind_name(*other), places_.folder.string())});
  }
  return true;
}

void InputFolder::check_file_name(const std::string& name) const {
  const std::string extension = fold(std::filesystem::path(name).extension().string());
  const bool is_backup = name.ends_with('~') || extension == ".bak" || extension == ".orig";
  if (name.starts_with('.') || name.starts_with('~') || is_backup || belongs_to(kind_, name) ||
      check_other_kinds(name)) {
    return;
  }
  constexpr std::array<std::string_view, 6> kTableExtensions{".csv", ".tsv", ".toml", ".xlsx", ".xls", ".ods"};
  constexpr std::array<std::string_view, 5> kOtherDataExtensions{"", ".cvs", ".txt", ".gz", ".zip"};
  const bool is_table = std::ranges::count(kTableExtensions, extension) > 0;
  const bool holds_data = is_table || std::ranges::count(kOtherDataExtensions, extension) > 0;
  const std::string stem = fold(stem_of(name));
  Nearest by_name(is_workbook_ ? stem : name);
  for (const FileLayout& known : folder_layout(kind_)) {
    const std::string known_stem = fold(stem_of(known.name));
    const std::string_view shown = is_workbook_ ? stem_of(known.name) : known.name;
    Nearest by_stem(known_stem);
    by_stem.consider(stem);
    by_name.consider(shown);
    // "outages.csv" and "delays (1).csv" are slips too, and so is "delays.cs".
    const bool is_part = stem.size() >= 4 &&
                         (known_stem.ends_with(stem) || known_stem.starts_with(stem) || stem.starts_with(known_stem));
    const bool is_slip = holds_data ? by_stem.close() || is_part : edit_distance(name, known.name) <= 1;
    if (is_slip && !has(known.name) && !is_only_written(known.name)) {
      diagnostics_.error({places_ / name, 0, foreign_wording() + ", and would be ignored",
                          fmt::format("did you mean {}? Save it under that name, or move it away", shown)});
      return;
    }
  }
  if (is_table) {
    diagnostics_.warning(
        {places_ / name, 0, foreign_wording() + ", and is ignored", "the nearest name is " + by_name.best()});
  }
}

InputError InputFolder::missing(std::string_view file) const {
  if (is_workbook_) {
    return {places_.folder, 0, "has no sheet " + quote(stem_of(file)), "add it, or give that name to the right sheet"};
  }
  return {places_ / file, 0, "is missing",
          fmt::format("add it, or check that this is the {} folder", kind_name(kind_))};
}

bool InputFolder::read(std::string_view file, const std::function<void(TableReader&)>& read_row) const {
  return read_table(file, read_row, diagnostics_);
}

void InputFolder::look_ahead(std::string_view file, const std::function<void(TableReader&)>& read_row) const {
  Diagnostics unheard = diagnostics_.unheard();
  read_table(file, read_row, unheard);
}

bool InputFolder::read_table(std::string_view file, const std::function<void(TableReader&)>& read_row,
                             Diagnostics& diagnostics) const {
  const FileLayout& layout = file_layout(kind_, file);
  return diagnostics.attempt([&] {
    if (!has(file)) {
      if (layout.required) {
        throw missing(file);
      }
      return;
    }
    TableReader table(source(file), columns_read(layout), diagnostics, layout.max_rows,
                      {.columns_by_position = layout.columns.size()});
    if (table.empty()) {
      const InputError empty(table.file(), 0, "is empty", "give it a header and its rows");
      // These two may be left out, to be derived, but nothing can fly if they have no rows.
      if (layout.required || file == "airports.csv" || file == "aircraft.csv") {
        throw InputError(empty);
      }
      diagnostics.warning(empty);
    }
    table.warn_of_unknown_columns();
    while (table.next()) {
      read_row(table);
    }
  });
}

}  // namespace irops
