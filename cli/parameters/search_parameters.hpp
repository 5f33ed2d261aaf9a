#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "branching/plugins.hpp"
#include "branching/trace.hpp"
#include "cli/output/output_file.hpp"
#include "cli/output/search_picture.hpp"
#include "cli/parameters/parameter.hpp"

namespace irops::cli {

/// The options that choose how trees are searched, and that record the search.
class SearchParameters {
 public:
  explicit SearchParameters(const std::string& default_rule = {});
  SearchParameters(const SearchParameters&) = delete;
  SearchParameters& operator=(const SearchParameters&) = delete;

  [[nodiscard]] std::vector<Parameter> parameters();

  /// That rule is added by the solve, which has the predictions.
  void allow_learned_rule() { learned_rule_allowed_ = true; }

  /// Loads the plug-in, and checks names and paths. Call it before `strategy` and `trace`.
  void prepare();
  [[nodiscard]] const branching::Strategy& strategy() const { return strategy_; }
  [[nodiscard]] branching::Trace trace();
  /// Writes the trace and the picture, if they were asked for.
  void finish();

  [[nodiscard]] std::int64_t nodes() const { return nodes_; }

 private:
  void load_plugin();

  branching::Plugins plugins_ = branching::built_in_plugins();
  branching::Strategy strategy_;
  std::filesystem::path plugin_file_;
  std::filesystem::path trace_file_;
  std::filesystem::path picture_file_;
  std::unique_ptr<DraftFile> trace_;
  SearchPicture picture_;
  bool learned_rule_allowed_ = false;
  std::int64_t trees_ = 0;
  std::int64_t nodes_ = 0;
};

}  // namespace irops::cli
