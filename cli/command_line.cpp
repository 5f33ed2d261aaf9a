#include "cli/command_line.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <system_error>

#include "cli/commands/command.hpp"
#include "cli/output/findings_json.hpp"
#include "cli/output/writes.hpp"
#include "cli/process/exit_guard.hpp"
#include "instances/input_error.hpp"
#include "instances/tables/text.hpp"
#include "report/summary.hpp"

namespace irops::cli {
namespace {

using Words = std::vector<std::string>;

std::string first_word(const std::string& words) {
  return words.substr(0, words.find(' '));
}

bool is_argument(const Parameter& parameter) {
  return !parameter.spelling.starts_with('-');
}

bool asks_for_help(const std::string& word) {
  return word == "--help" || word == "-h";
}

/// Offers the nearest of `names`, if it is near enough to be what was meant.
std::string suggestion(const std::string& word, const Words& names) {
  Nearest nearest(word);
  for (const std::string& name : names) {
    nearest.consider(name);
  }
  return nearest.close() ? fmt::format("; did you mean {}?", nearest.best()) : "";
}

std::string program_help(const Commands& commands) {
  std::string help = "irops recovers an airline's disrupted day: flights, aircraft, crews and passengers.\n\n";
  help += "Usage: irops COMMAND [ARGUMENT...]\n\n";
  for (const auto& command : commands) {
    const Usage usage = command->usage();
    help += fmt::format("  {:<18}{}\n", usage.name, usage.summary);
  }
  return help + R"(
Example:
  irops generate --flights 1000 --seed 1 --out day
  irops solve integrated day/network day/integrated/sample --out day/plan

irops COMMAND --help lists a command's options, and irops --version prints the version.
Exit status: 0 done, 1 a plan that check finds illegal, 2 bad input or usage, anything else a fault.
)";
}

std::string command_help(const Usage& usage) {
  std::string synopsis;
  std::string table;
  bool has_options = false;
  for (const Parameter& parameter : usage.parameters) {
    const std::string spelling = parameter.spelling + (parameter.values == Parameter::Values::many ? "..." : "");
    const bool optional = !parameter.required && !is_argument(parameter);
    has_options = has_options || optional;
    synopsis += optional ? "" : " " + spelling;
    const bool has_default = optional && !parameter.default_value.empty();
    table += fmt::format("  {:<24} {}{}\n", spelling, parameter.help,
                         has_default ? fmt::format(" (default {})", parameter.default_value) : "");
  }
  return fmt::format("{}.\n\nUsage: irops {}{}{}\n\n{}\nExample:\n  {}\n", usage.summary, usage.name, synopsis,
                     has_options ? " [OPTION...]" : "", table, usage.example);
}

void declare(CLI::App& parser, const Parameter& parameter) {
  const std::string name = first_word(parameter.spelling);
  if (parameter.values == Parameter::Values::none) {
    parser.add_flag_callback(name, [&parameter] { parameter.store(""); });
    return;
  }
  CLI::Option* const option = parser.add_option(name, [name, &parameter](const CLI::results_t& values) {
    try {
      std::for_each(values.begin(), values.end(), parameter.store);
    } catch (const UsageError& error) {
      throw UsageError(name + " " + error.what());
    }
    return true;
  });
  option->required(parameter.required || is_argument(parameter));
  if (parameter.values == Parameter::Values::many) {
    option->expected(1, -1)->allow_extra_args();
  }
}

/// Stores the value of each parameter that `words` gives.
void parse(const Usage& usage, const Words& words) {
  require_values(usage.parameters, words);
  CLI::App parser;
  Words names;
  for (const Parameter& parameter : usage.parameters) {
    declare(parser, parameter);
    names.push_back(first_word(parameter.spelling));
  }
  try {
    parser.parse(Words(words.rbegin(), words.rend()));
  } catch (const CLI::ParseError& error) {
    // A misspelt option explains whatever else seems to be missing or left over.
    for (const std::string& word : parser.remaining()) {
      if (word.starts_with('-') && word != "--") {
        const std::string name = word.substr(0, word.find('='));
        throw UsageError(fmt::format("{} is not an option of {}{}", name, usage.name, suggestion(name, names)));
      }
    }
    throw UsageError(error.what());
  }
}

/// Answers a command line that does not begin with a command's whole name.
void run_without_command(const Commands& commands, const Words& words) {
  if (words.empty()) {
    std::fputs(program_help(commands).c_str(), stderr);
    throw UsageError("a command is required");
  }
  if (words[0] == "--version") {
    fmt::print("irops {}\n", version());
    return;
  }
  if (words[0] == "help" || std::any_of(words.begin(), words.end(), asks_for_help)) {
    fmt::print("{}", program_help(commands));
    return;
  }
  Words first_words;
  Words completions;
  for (const auto& command : commands) {
    const std::string name = command->usage().name;
    first_words.push_back(first_word(name));
    if (first_words.back() == words[0]) {
      completions.push_back(name);
    }
  }
  if (!completions.empty()) {
    throw UsageError(fmt::format("{} needs its second word; choose from {}", words[0], fmt::join(completions, ", ")));
  }
  throw UsageError(fmt::format("\"{}\" is not a command{}", words[0], suggestion(words[0], first_words)));
}

ExitStatus fail(ExitStatus status, const std::string& message) {
  std::fputs(fmt::format("irops: {}\n", message).c_str(), stderr);
  return status;
}

ExitStatus run_words(const Commands& commands, const Words& words) {
  std::string help_command = "irops";
  // A program that asks for JSON gets it for an error too. The message still goes to standard error.
  const auto answer = [&](const std::string& json) {
    if (std::ranges::count(words, "--json") + std::ranges::count(words, "--with-plan") > 0) {
      std::fputs(json.c_str(), stdout);
    }
  };
  try {
    for (const auto& command : commands) {
      const Usage usage = command->usage();
      const Words name = CLI::detail::split(usage.name, ' ');
      const auto [unmatched, rest] = std::mismatch(name.begin(), name.end(), words.begin(), words.end());
      if (unmatched != name.end()) {
        continue;
      }
      if (std::any_of(rest, words.end(), asks_for_help)) {
        fmt::print("{}", command_help(usage));
        return ExitStatus::done;
      }
      help_command += " " + usage.name;
      parse(usage, Words(rest, words.end()));
      return command->run();
    }
    run_without_command(commands, words);
    return ExitStatus::done;
  } catch (const UsageError& error) {
    answer(error_json("usage", error.what()));
    return fail(ExitStatus::bad_input, fmt::format("{}\nSee {} --help.", error.what(), help_command));
  } catch (const InputError& error) {
    answer(error_json(error));
    return fail(ExitStatus::bad_input, error.what());
  } catch (const PartlyWritten& error) {
    answer(error_json("fault", error.what()));
    return fail(ExitStatus::fault, error.what());
  } catch (const std::bad_alloc&) {
    answer(error_json("fault", "out of memory"));
    return fail(ExitStatus::fault, "out of memory");
  } catch (const std::system_error& error) {
    answer(error_json("fault", error.what()));
    const bool no_thread = error.code() == std::errc::resource_unavailable_try_again;
    return fail(ExitStatus::fault,
                no_thread ? "cannot start a thread; lower --threads" : fmt::format("internal fault: {}", error.what()));
  } catch (const std::exception& error) {
    answer(error_json("fault", error.what()));
    return fail(ExitStatus::fault, fmt::format("internal fault: {}", error.what()));
  }
}

}  // namespace

int run_command_line(int argc, const char* const* argv) {
  // A reader that leaves early, as `head` does, must not cost the user a plan.
  std::signal(SIGPIPE, SIG_IGN);
  const ExitGuard guard;
  ExitStatus status = run_words(all_commands(), Words(argv + 1, argv + argc));
  if (std::fflush(stdout) != 0 && errno != EPIPE) {
    status = fail(ExitStatus::fault, "cannot write to standard output");
  }
  return static_cast<int>(status);
}

}  // namespace irops::cli
