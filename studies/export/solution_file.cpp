#include "studies/export/solution_file.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>
#include <optional>
#include <utility>

#include "instances/tables/archive.hpp"
#include "instances/tables/line_reader.hpp"
#include "instances/tables/text.hpp"

namespace irops {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

InputError unknown_layout(const std::filesystem::path& file) {
  return {file, 0, "lists no variable of irops, in any layout that irops knows",
          "have the solver write a name and a value on each line, as its usual solution file does"};
}

InputError no_solution(const std::filesystem::path& file, std::size_t line, std::string_view words) {
  return {file, line, quote(words) + " says that the solver found no solution", "give it more time"};
}

std::optional<double> as_number(std::string_view word) {
  double number = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  return error == std::errc{} && end == word.data() + word.size() ? std::optional(number) : std::nullopt;
}

/// The value of an XML attribute, as CPLEX writes them; empty if the text has none.
std::string_view xml_attribute(std::string_view text, std::string_view name_and_quote) {
  const std::size_t start = text.find(name_and_quote);
  if (start == kNowhere) {
    return {};
  }
  text.remove_prefix(start + name_and_quote.size());
  return text.substr(0, text.find('"'));
}

/// Takes all up to the end of the first name, such as duty(C1,2), off the front of a line. Empty if it has none.
std::string_view take_name(std::string_view& line) {
  const std::size_t open = line.find('(');
  const std::size_t close = line.find(')', open);
  if (close == kNowhere) {
    return {};
  }
  std::size_t start = open;
  while (start > 0 && (is_letter(line[start - 1]) || line[start - 1] == '_')) {
    --start;
  }
  const std::string_view name = start < open ? line.substr(start, close + 1 - start) : "";
  line.remove_prefix(close + 1);
  return name;
}

/// The cell after a name. Only the separator before it can end it, so that 0,6 is never read as 0.
std::string_view value_after_name(std::string_view rest) {
  rest = trim(rest.substr(rest.starts_with('"') ? 1 : 0));
  if (rest.starts_with(',') || rest.starts_with(';') || rest.starts_with('=')) {
    rest = rest.substr(1, rest.find(rest.front(), 1) - 1);
  }
  const std::string_view word = take_word(rest);
  return word.size() > 2 && word.starts_with('"') && word.ends_with('"') ? word.substr(1, word.size() - 2) : word;
}

/// The word that is the `count`th number of a line; empty if it has fewer.
std::string_view nth_number(std::string_view line, int count) {
  std::string_view word = take_word(line);
  while (!word.empty() && !(as_number(word) && --count == 0)) {
    word = take_word(line);
  }
  return word;
}

/// Gurobi numbers all the variables if it dislikes any name: C7, or I7(2) with the type and the count of nonzeros.
bool is_default_name(std::string_view word, std::size_t position) {
  return !word.empty() && is_letter(word.front()) && word.substr(1, word.find('(') - 1) == std::to_string(position);
}

/// Reads the layouts that go line by line. A heading says how the lines below it are laid out.
class SolutionText {
 public:
  explicit SolutionText(const std::filesystem::path& file, const Source& source)
      : file_(file), lines_(source, diagnostics_) {}

  std::vector<ListedValue> read() {
    while (const std::optional<std::string_view> raw = lines_.next()) {
      const std::string_view line = trim(*raw);
      refuse_if_unsolved(line);
      if (!read_heading(line) && !line.empty() && !line.starts_with('#')) {
        read_entry(line);
      }
    }
    end_solution();
    return std::move(best_);
  }

 private:
  enum class Section : std::uint8_t {
    name_then_value,  ///< The usual files of all five solvers, and CPLEX's XML.
    value_then_name,  ///< HiGHS's pretty style.
    glpsol_table,     ///< HiGHS's glpsol pretty style, where a long name has a line of its own.
    glpsol_raw,       ///< Its glpsol raw style: j, a column's number and its value.
    bare_values,      ///< Its old raw style.
    other,            ///< Rows, duals or a basis.
  };

  void refuse_if_unsolved(std::string_view line) const {
    constexpr std::array<std::string_view, 10> kBeginnings{"Infeasible",
                                                           "Integer infeasible",
                                                           "Unbounded",
                                                           "=infeas=",
                                                           "no solution available",
                                                           "solution status: infeasible",
                                                           "Model status: Infeasible",
                                                           "F Primal solution",
                                                           "Status:     INTEGER EMPTY",
                                                           "Status:     INTEGER UNDEFINED"};
    const bool says_so =
        std::ranges::any_of(kBeginnings, [&](std::string_view each) { return line.starts_with(each); });
    if (section_ == Section::other && !values_.empty()) {
      return;  // HiGHS says the same of duals.
    }
    if (says_so || line == "None" || line.find("no integer solution") != kNowhere) {
      throw no_solution(file_, lines_.line(), line);
    }
  }

  bool read_heading(std::string_view line) {
    const auto has = [&](std::string_view words) { return line.find(words) != kNowhere; };
    if (has("<CPLEXSolution ") || (line.starts_with("Objective ") && as_number(trim(line.substr(line.find(' ')))))) {
      end_solution();  // A pool of CPLEX, or HiGHS's improving solutions.
      objective_ = as_number(trim(line.substr(line.find(' ')))).value_or(kNoObjective);
      section_ = Section::name_then_value;
    } else if (line.starts_with("# Dual") || line.starts_with("# Basis") || line.starts_with("# Rows") ||
               line == "Rows" || has(" Row name ")) {
      section_ = Section::other;
    } else if (has("Number of columns and rows")) {
      old_raw_ = true;
    } else if (line == "Columns" && old_raw_) {
      section_ = values_.empty() ? Section::bare_values : Section::other;
    } else if (line.starts_with("Index") && has("Primal") && values_.empty()) {
      section_ = Section::value_then_name;
    } else if (has(" Column name ")) {
      section_ = Section::glpsol_table;
    } else if (line.starts_with("s mip ") || line.starts_with("s bas ")) {
      section_ = Section::glpsol_raw;
    } else {
      objective_ = as_number(xml_attribute(line, "objectiveValue=\"")).value_or(objective_);
      return false;
    }
    return !has("<variable ");
  }

  void read_entry(std::string_view line) {
    constexpr int kPrimalAfterIndexAndBounds = 4;
    std::string_view rest = line;
    const std::string name(take_name(rest));
    if (section_ == Section::name_then_value) {
      read_usual_entry(line, name, rest);
    } else if (section_ == Section::value_then_name && !name.empty()) {
      add(name, nth_number(line, kPrimalAfterIndexAndBounds));
    } else if (section_ == Section::glpsol_table && !name.empty()) {
      add(name, nth_number(rest.empty() ? lines_.next().value_or("") : rest, 1));
    } else if (section_ == Section::glpsol_raw && line.starts_with("j ")) {
      add("", nth_number(line, 2));
    } else if (section_ == Section::bare_values) {
      add("", take_word(line));
    }
  }

  void read_usual_entry(std::string_view line, const std::string& name, std::string_view rest) {
    constexpr std::string_view kTag = "<variable ";
    if (line.starts_with('<')) {
      for (std::size_t tag = line.find(kTag); tag != kNowhere; tag = line.find(kTag, tag + 1)) {
        const std::string_view element = line.substr(tag, line.find('>', tag) - tag);
        add(xml_attribute(element, " name=\""), xml_attribute(element, " value=\""));
      }
    } else if (!name.empty()) {
      add(name, value_after_name(rest));
    } else if (is_default_name(take_word(line), values_.size())) {
      add("", take_word(line));
    }
  }

  void add(std::string_view name, std::string_view value) {
    values_.push_back({std::string(name), std::string(value), lines_.line()});
  }

  void end_solution() {
    if (!values_.empty() && (best_.empty() || objective_ < best_objective_)) {
      best_ = std::move(values_);
      best_objective_ = objective_;
    }
    values_.clear();
  }

  static constexpr double kNoObjective = std::numeric_limits<double>::infinity();

  const std::filesystem::path& file_;
  Diagnostics diagnostics_{{}};
  LineReader lines_;
  Section section_ = Section::name_then_value;
  bool old_raw_ = false;
  std::vector<ListedValue> values_;
  double objective_ = kNoObjective;
  std::vector<ListedValue> best_;
  double best_objective_ = kNoObjective;
};

/// Zero bytes are text only in UTF-16, which starts with a mark.
bool is_binary(const Source& source) {
  constexpr std::size_t kSampleBytes = 64;
  std::array<char, kSampleBytes> bytes{};
  const std::string_view start(bytes.data(), source.open()(bytes));
  return start.find('\0') != kNowhere && !start.starts_with("\xFF\xFE") && !start.starts_with("\xFE\xFF");
}

/// The whole text if it is JSON, which may be one line longer than a table's can be.
std::optional<std::string> json_text(const Source& source) {
  constexpr std::size_t kBlockBytes = 1U << 16U;
  const ByteStream stream = source.open();
  std::string text;
  std::vector<char> block(kBlockBytes);
  while (const std::size_t size = stream(block)) {
    text.append(block.data(), size);
    const std::size_t first = text.find_first_not_of("\xEF\xBB\xBF \t\r\n");
    if (first == kNowhere || text[first] != '{') {
      return std::nullopt;
    }
  }
  return text.empty() ? std::nullopt : std::optional(std::move(text));
}

/// Gurobi's JSON, or that of CPLEX's modelling layer. Both may write a number as a string.
std::vector<ListedValue> read_solution_json(const std::filesystem::path& file, const std::string& text) {
  std::vector<ListedValue> values;
  try {
    const nlohmann::json document = nlohmann::json::parse(text);
    const bool gurobi = document.contains("SolutionInfo");
    if (gurobi && !document.contains("Vars")) {
      throw InputError(file, 0, "has no Vars, so the solver found no solution", "give it more time");
    }
    for (const nlohmann::json& variable : gurobi ? document.at("Vars") : document.at("CPLEXSolution").at("variables")) {
      const nlohmann::json& value = variable.at(gurobi ? "X" : "value");
      values.push_back({variable.at(gurobi ? "VarName" : "name").get<std::string>(),
                        value.is_number() ? value.dump() : value.get<std::string>()});
    }
  } catch (const nlohmann::json::parse_error& error) {
    throw InputError(file, 0, fmt::format("is not valid JSON at byte {}", error.byte),
                     "have the solver write it again");
  } catch (const nlohmann::json::exception&) {
    throw unknown_layout(file);
  }
  return values;
}

}  // namespace

std::vector<ListedValue> read_solution_file(const std::filesystem::path& file) {
  const Source source = unpack_table(file);
  if (is_binary(source)) {
    throw unknown_layout(file);
  }
  const std::optional<std::string> json = json_text(source);
  std::vector<ListedValue> values = json ? read_solution_json(file, *json) : SolutionText(file, source).read();
  if (values.empty()) {
    throw unknown_layout(file);
  }
  return values;
}

}  // namespace irops
