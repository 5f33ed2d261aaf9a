#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace irops::learning {

enum class Method : std::uint8_t {
  automatic,  ///< `exact` up to `kMaxAutomaticExactDepth`, and `local` beyond.
  exact,      ///< The best tree of the depth, with proof.
  local,      ///< One tree by local search with restarts.
  greedy,     ///< One tree by the best Gini split at each node, as in CART.
  forest,
  boosted,
  logistic,
};

/// Proofs take seconds to this depth, and rarely end beyond it.
inline constexpr int kMaxAutomaticExactDepth = 4;
/// A million leaves; it also bounds every recursion.
inline constexpr int kMaxDepth = 20;

/// The moment at which training hands back the best that it has.
class Deadline {
 public:
  /// Never passes.
  Deadline() = default;
  /// Passes after so many seconds, or as soon as `interrupt` is set.
  explicit Deadline(double seconds, const std::atomic<bool>* interrupt = nullptr)
      : moment_(now() + seconds), interrupt_(interrupt) {}

  [[nodiscard]] bool passed() const { return (interrupt_ != nullptr && *interrupt_) || (moment_ && now() >= *moment_); }
  /// The deadline that uses `share` of the time left.
  [[nodiscard]] Deadline part(double share) const {
    return moment_ ? Deadline((*moment_ - now()) * share, interrupt_) : *this;
  }

 private:
  static double now() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
  }

  std::optional<double> moment_;
  const std::atomic<bool>* interrupt_ = nullptr;
};

/// A single tree minimises the weight of the rows that it gets wrong, plus `split_cost` for each split.
/// A row weighs its own weight times that of its class.
struct TrainingOptions {
  Method method = Method::automatic;
  int depth = 3;                      ///< The most splits on the way to a leaf.
  std::size_t min_leaf_rows = 1;      ///< The fewest rows in a leaf of a single tree or a forest.
  double split_cost = 0;              ///< Single trees only.
  std::vector<double> class_weights;  ///< One a class, or none for all 1.
  int restarts = 0;                   ///< Starting trees of the local search; 0 chooses by the size of the data.
  int trees = 100;                    ///< Trees of a forest, or rounds of boosting.
  double learning_rate = 0.1;         ///< Boosting only.
  double ridge = 1;                   ///< The penalty on squared leaf scores (boosting) or coefficients (logistic).
  std::uint64_t seed = 0;
  int threads = 1;  ///< Changes the time taken, and never the result.
  Deadline deadline;

  [[nodiscard]] double class_weight(std::size_t label) const {
    return class_weights.empty() ? 1.0 : class_weights[label];
  }
};

}  // namespace irops::learning
