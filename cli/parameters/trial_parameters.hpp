#pragma once

#include "cli/parameters/days.hpp"
#include "cli/parameters/guidance_parameters.hpp"
#include "studies/comparison.hpp"

namespace irops::cli {

/// What the commands that try methods on many days share: their options, and then their input.
class Trial {
 public:
  /// The arguments, then `own`, then the shared options.
  [[nodiscard]] std::vector<Parameter> parameters(const std::vector<Parameter>& own);
  /// Reads the files. Throws InputError.
  void read();

  [[nodiscard]] Problem problem() const { return problem_; }
  [[nodiscard]] const Network& network() const { return network_; }
  [[nodiscard]] const Days& days() const { return days_; }
  [[nodiscard]] const ReadOptions& read_options() const { return read_options_; }
  [[nodiscard]] const SolveOptions& options() const { return options_; }
  [[nodiscard]] Limits limits(std::vector<double> values) const { return {std::move(values), by_work_}; }

  /// A method's name; a default method's with "+model"; "swap+rules"; or "mts-3" for three searches.
  /// Throws UsageError.
  [[nodiscard]] Entrant entrant(const std::string& name) const;
  /// Every entrant at every limit on every day, with a line of progress for each run.
  [[nodiscard]] std::vector<Run> run(const std::vector<Entrant>& entrants, const Limits& limits) const;
  void show_progress(const std::string& line) const;

 private:
  Problem problem_ = Problem::crew;
  std::filesystem::path network_folder_;
  std::filesystem::path days_folder_;
  std::vector<std::string> only_;
  bool by_work_ = false;
  bool quiet_ = false;
  GuidanceParameters guidance_;
  ReadOptions read_options_;
  SolveOptions options_;
  Network network_;
  Days days_;
};

}  // namespace irops::cli
