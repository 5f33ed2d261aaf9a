#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <vector>

#include "branching/plugins.hpp"
#include "branching/trace.hpp"
#include "cli/output/output_file.hpp"
#include "cli/output/search_picture.hpp"
#include "cli/parameters/parameter.hpp"

namespace irops::cli {

/// Throws InputError for a file that is no plug-in, and std::invalid_argument if it adds a name that is taken.
void load_plugin(const std::filesystem::path& file, branching::Plugins& plugins);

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
  [[nodiscard]] std::optional<int> node_limit() const { return node_limit_; }
  [[nodiscard]] std::optional<double> cutoff() const { return cutoff_; }
  /// Writes the trace, the picture and the saved node, if they were asked for.
  void finish();

  [[nodiscard]] std::int64_t nodes() const { return nodes_; }

 private:
  void save_node() const;

  branching::Plugins plugins_ = branching::built_in_plugins();
  branching::Strategy strategy_;
  std::filesystem::path plugin_file_;
  std::filesystem::path trace_file_;
  std::filesystem::path picture_file_;
  std::filesystem::path saved_file_;
  std::optional<int> saved_tree_;
  std::optional<int> saved_node_;
  std::shared_ptr<const branching::NodeProgram> saved_;
  std::optional<int> node_limit_;
  std::optional<double> cutoff_;
  std::unique_ptr<DraftFile> trace_;
  SearchPicture picture_;
  bool learned_rule_allowed_ = false;
  std::int64_t trees_ = 0;
  std::int64_t nodes_ = 0;
};

}  // namespace irops::cli
