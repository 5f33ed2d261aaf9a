#include "cli/parameters/search_parameters.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <sstream>

#include "cli/output/json_output.hpp"
#include "cli/output/writes.hpp"
#include "instances/input_error.hpp"
#include "recovery/methods/learned_rule.hpp"

namespace irops::cli {
namespace {

constexpr int kMostNodes = 1'000'000'000;
constexpr double kLargestCutoff = 1e18;
constexpr std::string_view kSavedNodeHeading = "irops: the master problem of";

}  // namespace

SearchParameters::SearchParameters(const std::string& default_rule)
    : strategy_{default_rule.empty() ? plugins_.rules.names().front() : default_rule, plugins_.scores.names().front(),
                plugins_.selections.names().front(), &plugins_} {}

std::vector<Parameter> SearchParameters::parameters() {
  // A plug-in may add names, so they are checked only once it is loaded.
  const auto named = [](std::string spelling, const std::string& help, std::string& target, const auto& registry) {
    Parameter parameter =
        text(std::move(spelling), fmt::format("{}: {}", help, fmt::join(registry.names(), ", ")), target);
    parameter.default_value = target;
    return parameter;
  };
  Parameter rule = named("--branching NAME", "The branching rule", strategy_.rule, plugins_.rules);
  rule.help += learned_rule_allowed_ ? ", learned" : "";
  return {
      rule,
      named("--score NAME", "How a rule weighs two children's gains", strategy_.score, plugins_.scores),
      named("--node-selection NAME", "Which node is next", strategy_.selection, plugins_.selections),
      path("--plugin FILE", "A shared library that adds to those three", plugin_file_),
      path("--trace FILE", "Write every node and candidate as JSON Lines", trace_file_),
      path("--draw FILE", "Draw the largest search tree as SVG", picture_file_),
      number("--node-limit N", "The most nodes of any one tree", node_limit_, 0, kMostNodes),
      number("--cutoff COST", "Seek only what is cheaper than this", cutoff_, -kLargestCutoff, kLargestCutoff),
      path("--save FILE", "Write a node's master problem as MPS", saved_file_),
      number("--save-tree N", "That node's tree, as a trace numbers them; 0 if not given", saved_tree_, 0, kMostNodes),
      number("--save-node N", "That node's number in its tree; 0 if not given", saved_node_, 0, kMostNodes)};
}

void load_plugin(const std::filesystem::path& file, branching::Plugins& plugins) {
  // It stays loaded, as the factories that it registers live in it. A bare name would be sought on the system's path.
  void* const library = dlopen(std::filesystem::absolute(file).c_str(), RTLD_NOW);
  void* const entry = library != nullptr ? dlsym(library, "irops_register_plugins_2") : nullptr;
  if (entry == nullptr) {
    throw InputError(file, 0, fmt::format("is not a plug-in for this irops ({})", dlerror()),
                     "build it with IROPS_REGISTER_PLUGINS against this version's headers, as in docs/branching.md");
  }
  reinterpret_cast<void (*)(branching::Plugins&)>(entry)(plugins);
}

void SearchParameters::prepare() {
  std::string option = "--plugin:";
  try {
    if (!plugin_file_.empty()) {
      load_plugin(plugin_file_, plugins_);
    }
    option = "--branching";
    if (!learned_rule_allowed_ || !wants_learned_rule(strategy_)) {
      static_cast<void>(plugins_.rules.make(strategy_.rule));
    }
    option = "--score";
    static_cast<void>(plugins_.scores.make(strategy_.score));
    option = "--node-selection";
    static_cast<void>(plugins_.selections.make(strategy_.selection));
  } catch (const std::invalid_argument& error) {
    throw UsageError(option + " " + error.what());
  }
  const auto same = [](const std::filesystem::path& one, const std::filesystem::path& other) {
    return !one.empty() && one.lexically_normal() == other.lexically_normal();
  };
  if (same(trace_file_, picture_file_)) {
    throw UsageError("--trace and --draw name the same file; give each its own");
  }
  if (same(saved_file_, trace_file_) || same(saved_file_, picture_file_)) {
    throw UsageError("--save names the same file as --trace or --draw; give each its own");
  }
  if (saved_file_.empty() && (saved_tree_ || saved_node_)) {
    throw UsageError("--save-tree and --save-node say what --save writes; give --save FILE too");
  }
  if (!saved_file_.empty()) {
    require_replaceable(saved_file_, fmt::format("* {}", kSavedNodeHeading));
  }
  if (!picture_file_.empty()) {
    require_replaceable(picture_file_, "<svg");
  }
  if (!trace_file_.empty()) {
    require_replaceable(trace_file_, R"({"tree":)");
    trace_ = std::make_unique<DraftFile>(trace_file_);
  }
}

branching::Trace SearchParameters::trace() {
  const auto on_node = [this](const branching::NodeRecord& record) {
    trees_ += record.node == 0 ? 1 : 0;
    nodes_ += record.in_dive() ? 0 : 1;
    if (record.program && trees_ - 1 == saved_tree_.value_or(0)) {
      saved_ = record.program;
    }
    if (trace_) {
      trace_->stream() << node_json_line(trees_ - 1, record);
    }
    if (!picture_file_.empty() && !record.in_dive()) {
      picture_.add(record);
    }
  };
  return {on_node, trace_ != nullptr, saved_file_.empty() ? std::nullopt : std::optional(saved_node_.value_or(0))};
}

void SearchParameters::save_node() const {
  const std::string node = fmt::format("node {} of tree {}", saved_node_.value_or(0), saved_tree_.value_or(0));
  if (!saved_) {
    throw InputError(saved_file_, 0, fmt::format("is not written, as the search has no feasible {}", node),
                     "choose one that is no dive's from --trace, and repeat the run under --work-limit");
  }
  std::ostringstream text;
  saved_->write_mps(text, {fmt::format("{} {}", kSavedNodeHeading, node)});
  write_file(saved_file_, text.str());
}

void SearchParameters::finish() {
  // A solve has written its plan by now.
  after_writing([&] {
    if (trace_) {
      trace_->commit();
    }
    if (!picture_file_.empty()) {
      write_file(picture_file_, picture_.svg());
    }
    if (!saved_file_.empty()) {
      save_node();
    }
  });
}

}  // namespace irops::cli
