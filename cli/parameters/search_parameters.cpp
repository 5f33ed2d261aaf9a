#include "cli/parameters/search_parameters.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/output/json_output.hpp"
#include "cli/output/writes.hpp"
#include "instances/input_error.hpp"
#include "recovery/methods/learned_rule.hpp"

namespace irops::cli {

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
  return {rule,
          named("--score NAME", "How a rule weighs two children's gains", strategy_.score, plugins_.scores),
          named("--node-selection NAME", "Which node is next", strategy_.selection, plugins_.selections),
          path("--plugin FILE", "A shared library that adds to those three", plugin_file_),
          path("--trace FILE", "Write every node and candidate as JSON Lines", trace_file_),
          path("--draw FILE", "Draw the largest search tree as SVG", picture_file_)};
}

void SearchParameters::load_plugin() {
  // It stays loaded, as the factories that it registers live in it. A bare name would be sought on the system's path.
  void* const library = dlopen(std::filesystem::absolute(plugin_file_).c_str(), RTLD_NOW);
  void* const entry = library != nullptr ? dlsym(library, "irops_register_plugins_1") : nullptr;
  if (entry == nullptr) {
    throw InputError(plugin_file_, 0, fmt::format("is not a plug-in for this irops ({})", dlerror()),
                     "build it with IROPS_REGISTER_PLUGINS against this version's headers, as in docs/branching.md");
  }
  reinterpret_cast<void (*)(branching::Plugins&)>(entry)(plugins_);
}

void SearchParameters::prepare() {
  std::string option = "--plugin:";
  try {
    if (!plugin_file_.empty()) {
      load_plugin();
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
  if (!trace_file_.empty() && trace_file_.lexically_normal() == picture_file_.lexically_normal()) {
    throw UsageError("--trace and --draw name the same file; give each its own");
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
    ++nodes_;
    if (trace_) {
      trace_->stream() << node_json_line(trees_ - 1, record);
    }
    if (!picture_file_.empty()) {
      picture_.add(record);
    }
  };
  return {on_node, trace_ != nullptr};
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
  });
}

}  // namespace irops::cli
