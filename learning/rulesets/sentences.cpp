#include "learning/rulesets/sentences.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "instances/tables/line_reader.hpp"
#include "instances/tables/text.hpp"
#include "instances/tables/values.hpp"
#include "learning/prediction/follow_on_features.hpp"

namespace irops::learning {
namespace {

/// In the order of `Comparison`.
constexpr std::array<std::string_view, 5> kComparisonWords{"under", "at most", "", "at least", "over"};
constexpr std::string_view kSampleRule =
    "Prefer a follow-on if it is in the aircraft plan and the crew slack is under 30.";
constexpr double kLongestLimitInRule = 1e6;

/// In lower case with single blanks, and with the plain apostrophe for a word processor's.
std::string tidied(std::string_view line) {
  std::string text;
  for (std::string_view word = take_word(line); !word.empty(); word = take_word(line)) {
    text += (text.empty() ? "" : " ") + std::string(word);
  }
  constexpr std::string_view kCurly = "\u2019";
  for (std::size_t at = text.find(kCurly); at != std::string::npos; at = text.find(kCurly, at)) {
    text.replace(at, kCurly.size(), "'");
  }
  std::ranges::transform(text, text.begin(), [](char c) { return is_letter(c) ? static_cast<char>(c | ' ') : c; });
  return text;
}

bool take_prefix(std::string_view& text, std::string_view prefix) {
  const bool found = text.starts_with(prefix);
  text = trim(text.substr(found ? prefix.size() : 0));
  return found;
}

/// Takes what comes before the separator, or all if there is none.
std::string_view take_until(std::string_view& text, std::string_view separator) {
  const std::size_t end = text.find(separator);
  const std::string_view taken = trim(text.substr(0, end));
  text = end == std::string_view::npos ? "" : text.substr(end + separator.size());
  return taken;
}

class SentenceParser {
 public:
  SentenceParser(const std::filesystem::path& file, std::size_t line) : file_(file), line_(line) {}

  [[nodiscard]] InputError error(const std::string& fault, const std::string& remedy) const {
    return {file_, line_, fault, remedy};
  }

  [[nodiscard]] double number(std::string_view text) const {
    std::string_view minutes = text;
    const bool clock = text.find(':') != std::string_view::npos;
    const std::optional<double> whole = parse_number(take_until(minutes, ":"), DecimalMark::point);
    const std::optional<double> part = clock ? parse_number(minutes, DecimalMark::point) : 0;
    if (!whole || !part || *part < 0 || *part >= kMinutesPerHour || text.find(',') != std::string_view::npos ||
        (clock && text.starts_with('-')) || !std::isfinite(*whole * kMinutesPerHour)) {
      throw error(quote(text) + " is not a number", "write it as 30 or 7.5, or a time as 17:30");
    }
    return clock ? *whole * kMinutesPerHour + *part : *whole;
  }

  [[nodiscard]] RuleOfThumb rule(std::string_view text) const {
    RuleOfThumb result;
    if (take_prefix(text, "limit a flight's delay to ")) {
      const std::string_view minutes = take_until(text, " minutes if ");
      const double limit = number(minutes);
      if (limit < 0 || limit > kLongestLimitInRule || limit != std::round(limit)) {
        throw error(quote(minutes) + " is not a delay limit", "give whole minutes, 0 or more");
      }
      result = {Advice::limit, Minutes{static_cast<int>(limit)}};
    } else if (take_prefix(text, "avoid a follow-on if ")) {
      result.advice = Advice::avoid;
    } else if (!take_prefix(text, "prefer a follow-on if ")) {
      throw error(quote(text) + " is not a rule", fmt::format("write one like: {}", kSampleRule));
    }
    const Problem problem = result.advice == Advice::limit ? Problem::integrated : Problem::crew;
    do {
      result.conditions.push_back(condition(take_until(text, " and "), problem));
    } while (!text.empty());
    return result;
  }

 private:
  [[nodiscard]] Condition condition(std::string_view text, Problem problem) const {
    if (problem == Problem::crew &&
        (text == "it is in the aircraft plan" || text == "it is not in the aircraft plan")) {
      return {kInAircraftPlan, Comparison::equal, text.starts_with("it is not") ? 0.0 : 1.0};
    }
    if (text.find(" is ") == std::string_view::npos) {
      throw error(quote(text) + " is not a condition", "write one like: the crew slack is under 30");
    }
    take_prefix(text, "the ");
    const std::string_view name = take_until(text, " is ");
    const std::vector<std::string> names = rule_feature_names(problem);
    Condition result{static_cast<std::size_t>(std::ranges::find(names, name) - names.begin())};
    if (result.feature == names.size() || (problem == Problem::crew && result.feature == kInAircraftPlan)) {
      Nearest nearest(name);
      std::ranges::for_each(names, [&](const std::string& each) { nearest.consider(each); });
      throw error(quote(name) + " is not a feature of such a rule",
                  fmt::format("the nearest is \"{}\", and docs/rules.md lists all", nearest.best()));
    }
    for (std::size_t each = 0; each < kComparisonWords.size(); ++each) {
      if (!kComparisonWords[each].empty() && take_prefix(text, kComparisonWords[each])) {
        result.comparison = static_cast<Comparison>(each);
        break;
      }
    }
    result.threshold = number(text);
    return result;
  }

  const std::filesystem::path& file_;
  std::size_t line_;
};

std::string format_threshold(Problem problem, const Condition& condition) {
  const std::string name = rule_feature_names(problem)[condition.feature];
  const double value = condition.threshold;
  if ((name.ends_with("arrival time") || name == "departure time") && value >= 0 && value <= kLongestLimitInRule &&
      value == std::round(value)) {
    return fmt::format("{}:{:02}", std::floor(value / kMinutesPerHour), std::lround(std::fmod(value, kMinutesPerHour)));
  }
  return fmt::format("{}", value);
}

std::string format_condition(Problem problem, const Condition& condition) {
  if (problem == Problem::crew && condition.feature == kInAircraftPlan) {
    return condition.holds(1) ? "it is in the aircraft plan" : "it is not in the aircraft plan";
  }
  const std::string_view words = kComparisonWords[static_cast<std::size_t>(condition.comparison)];
  return fmt::format("the {} is {}{}{}", rule_feature_names(problem)[condition.feature], words,
                     words.empty() ? "" : " ", format_threshold(problem, condition));
}

}  // namespace

Ruleset read_ruleset(const Source& source, const ReadOptions& options) {
  const Diagnostics diagnostics(options);
  LineReader reader(source, diagnostics);
  Ruleset ruleset;
  while (const std::optional<std::string_view> line = reader.next()) {
    std::string_view remark = *line;
    const std::string sentence = tidied(take_until(remark, "#"));
    std::string_view text = sentence;
    text.remove_suffix(text.ends_with('.') ? 1 : 0);
    const SentenceParser parser(source.name, reader.line());
    if (take_prefix(text, "also try ")) {
      std::vector<double>& thresholds = ruleset.variations.emplace_back();
      while (!text.empty()) {
        thresholds.push_back(parser.number(take_until(text, ",")));
      }
      if (const std::size_t wanted = numeric_conditions(ruleset).size(); thresholds.size() != wanted) {
        throw parser.error(
            fmt::format("it has {} values, and the rules above {} thresholds", thresholds.size(), wanted),
            "give one value for each, with commas between");
      }
    } else if (!text.empty()) {
      RuleOfThumb rule = parser.rule(text);
      const Problem problem = rule.advice == Advice::limit ? Problem::integrated : Problem::crew;
      if (!ruleset.rules.empty() && problem != ruleset.problem) {
        throw parser.error("rules on follow-ons and on delays are mixed", "keep each kind in a file of its own");
      }
      if (!ruleset.variations.empty()) {
        throw parser.error("a rule follows \"Also try\"", "move it above those lines, and add its thresholds to them");
      }
      ruleset.problem = problem;
      rule.remark = trim(remark);
      ruleset.rules.push_back(std::move(rule));
    }
  }
  if (ruleset.rules.empty()) {
    throw InputError(source.name, 0, "has no rule", fmt::format("write one like: {}", kSampleRule));
  }
  return ruleset;
}

std::string format_thresholds(const Ruleset& ruleset) {
  std::vector<std::string> values;
  for (const Condition& condition : numeric_conditions(ruleset)) {
    values.push_back(format_threshold(ruleset.problem, condition));
  }
  return fmt::format("{}", fmt::join(values, ", "));
}

std::string format_ruleset(const Ruleset& ruleset) {
  std::string text = fmt::format("{}\n", kRulesetHeading);
  for (const RuleOfThumb& rule : ruleset.rules) {
    std::vector<std::string> conditions;
    for (const Condition& condition : rule.conditions) {
      conditions.push_back(format_condition(ruleset.problem, condition));
    }
    const std::string advice = rule.advice == Advice::prefer ? "Prefer a follow-on" : "Avoid a follow-on";
    text += fmt::format(
        "{} if {}.{}{}\n",
        rule.advice == Advice::limit ? fmt::format("Limit a flight's delay to {} minutes", rule.limit.count()) : advice,
        fmt::join(conditions, " and "), rule.remark.empty() ? "" : "  # ", rule.remark);
  }
  for (const std::vector<double>& thresholds : ruleset.variations) {
    text += fmt::format("Also try {}.\n", fmt::join(thresholds, ", "));
  }
  return text;
}

}  // namespace irops::learning
