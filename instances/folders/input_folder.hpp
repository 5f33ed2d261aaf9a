#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "instances/folders/layout.hpp"

namespace irops {

/// How messages name the files of a folder: day/flights.csv, or day.xlsx(Flights) for a sheet.
struct Places {
  std::filesystem::path folder;
  std::map<std::string, std::filesystem::path, std::less<>> files;

  [[nodiscard]] std::filesystem::path operator/(std::string_view file) const {
    const auto found = files.find(file);
    return found == files.end() ? folder / file : found->second;
  }
};

/// A folder being read, or what stands for one: a workbook with a sheet for each file, or for a network, its schedule.
class InputFolder {
 public:
  /// Throws InputError if it is none of those or cannot be read. Reports the files that will not be read.
  InputFolder(std::filesystem::path folder, FolderKind kind, Diagnostics& diagnostics);

  [[nodiscard]] bool has(std::string_view file) const { return sources_.contains(file); }
  /// Of a file that it has.
  [[nodiscard]] const Source& source(std::string_view file) const { return sources_.find(file)->second; }
  [[nodiscard]] const Places& places() const { return places_; }

  /// Calls `read_row` on each row of a table, if it is there. False if an error cut that short.
  bool read(std::string_view file, const std::function<void(TableReader&)>& read_row) const;
  /// The same, with nothing reported.
  void look_ahead(std::string_view file, const std::function<void(TableReader&)>& read_row) const;

  [[nodiscard]] InputError missing(std::string_view file) const;

 private:
  void list_folder();
  void list_file();
  void add_sheet(const std::string& name, Source source);
  [[nodiscard]] std::string foreign_wording() const;
  void check_file_name(const std::string& name) const;
  /// Whether the file is one of another kind of folder. It gets a warning unless it is read as that.
  [[nodiscard]] bool check_other_kinds(const std::string& name) const;
  bool read_table(std::string_view file, const std::function<void(TableReader&)>& read_row,
                  Diagnostics& diagnostics) const;

  Places places_;
  FolderKind kind_;
  Diagnostics& diagnostics_;
  std::map<std::string, Source, std::less<>> sources_;
  bool has_subfolder_ = false;
  bool is_workbook_ = false;
};

}  // namespace irops
