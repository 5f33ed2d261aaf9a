#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "branching/node_view.hpp"

// Public: the parts of the search that can be replaced. Each tree makes objects of its own, and uses them on one
// thread.

namespace irops::branching {

/// Says what a node should branch on. The engine makes the children, so no rule can lose a solution.
class BranchingRule {
 public:
  virtual ~BranchingRule() = default;
  /// `scores` has one for each candidate, and they start at minus infinity. The first of the highest wins.
  virtual void score(NodeView& node, std::span<double> scores) = 0;
  /// A dive takes a batch of candidates, from the highest score down, and never comes back for the other children.
  /// Equal scores go surest first. A rule that suits trees alone may leave them all as they are.
  virtual void order_dive(NodeView& node, std::span<double> scores) { score(node, scores); }
};

/// Weighs the gains of two children as one number. Higher is better.
class GainScore {
 public:
  virtual ~GainScore() = default;
  [[nodiscard]] virtual double score(const Gains& gains) const = 0;
};

struct OpenNode {
  double bound = 0;
  double estimate = 0;  ///< The bound, plus the gain that its last decision is expected to bring.
  int depth = 0;
};

/// Says which open node is solved next.
class NodeSelection {
 public:
  virtual ~NodeSelection() = default;
  /// The lowest goes first.
  [[nodiscard]] virtual double priority(const OpenNode& node) = 0;
  /// Whether the likelier child of the node just solved goes before all others.
  [[nodiscard]] virtual bool plunges_into(const OpenNode& /*child*/) { return true; }
};

/// Plug-ins of one kind, by name. The first is the default.
template <typename Plugin>
class Registry {
 public:
  using Factory = std::function<std::unique_ptr<Plugin>()>;

  explicit Registry(std::string kind) : kind_(std::move(kind)) {}

  /// Throws std::invalid_argument if the name is taken.
  void add(std::string name, Factory factory) {
    if (std::find(names_.begin(), names_.end(), name) != names_.end()) {
      throw std::invalid_argument{"there is already a " + kind_ + " named \"" + name + "\"; choose another name"};
    }
    names_.push_back(std::move(name));
    factories_.push_back(std::move(factory));
  }

  template <typename Class>
  void add(std::string name) {
    add(std::move(name), [] { return std::make_unique<Class>(); });
  }

  /// An empty name gives the default. Throws std::invalid_argument for an unknown one.
  [[nodiscard]] std::unique_ptr<Plugin> make(const std::string& name) const {
    std::string known;
    for (std::size_t position = 0; position < names_.size(); ++position) {
      if (name.empty() || name == names_[position]) {
        return factories_[position]();
      }
      known += (position > 0 ? ", " : "") + names_[position];
    }
    throw std::invalid_argument{"\"" + name + "\" is not a " + kind_ + "; choose from " + known};
  }

  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

 private:
  std::string kind_;
  std::vector<std::string> names_;
  std::vector<Factory> factories_;
};

struct Plugins {
  Registry<BranchingRule> rules{"branching rule"};
  Registry<GainScore> scores{"score"};
  Registry<NodeSelection> selections{"node selection"};
};

/// Those that irops ships. Copy them to add your own.
[[nodiscard]] const Plugins& built_in_plugins();

/// How trees are searched. An empty name is the default.
struct Strategy {
  std::string rule;
  std::string score;
  std::string selection;
  const Plugins* plugins = &built_in_plugins();  ///< They have to outlast the search.

  /// Throws std::invalid_argument for an unknown name.
  void check() const;
};

}  // namespace irops::branching

/// A shared library for `--plugin` defines this. The number changes if the classes above ever do, so that a library
/// built for others is refused and can be built again.
#define IROPS_REGISTER_PLUGINS(plugins) \
  extern "C" void irops_register_plugins_2(::irops::branching::Plugins& plugins)  // NOLINT(bugprone-macro-parentheses)
