#pragma once

#include <functional>
#include <memory>
#include <stdexcept>

#include "recovery/models/numbering.hpp"

namespace irops {

/// One family of columns or rows. Its constructor takes the reduction and the formulation first, and adds its own part
/// to the formulation. The plans that it sees are in the reduction's numbering.
class Block {
 public:
  Block() = default;
  Block(const Block&) = delete;
  Block& operator=(const Block&) = delete;
  virtual ~Block() = default;

  virtual void price(const branching::PricingRequest& /*request*/, branching::PricingResult& /*result*/) {}
  virtual void separate(const branching::FractionalSolution& /*solution*/,
                        std::vector<branching::Row>& /*rows*/) const {}
  /// Writes its part of a true solution.
  virtual void round(const branching::FractionalSolution& /*solution*/, Plan& /*plan*/) const {}
  /// Of its part of a plan.
  [[nodiscard]] virtual double cost(const Plan& /*plan*/) const { return 0; }
};

/// A model is a list of blocks on a reduction. They are asked in the order in which they were added.
class BlockModel final : public branching::Model {
 public:
  BlockModel(const Day& whole, const IndexedPlan& plan, Scope scope, const Fixings* fixings);

  template <typename Kind, typename... Arguments>
  Kind& add(Arguments&&... arguments) {
    auto block = std::make_unique<Kind>(reduction_, formulation_, std::forward<Arguments>(arguments)...);
    Kind& added = *block;
    best_cost_ += added.cost(best_);
    blocks_.push_back(std::move(block));
    return added;
  }

  /// Throws std::logic_error if the model has none of that kind.
  template <typename Kind>
  [[nodiscard]] const Kind& block() const {
    for (const std::unique_ptr<Block>& each : blocks_) {
      if (const auto* found = dynamic_cast<const Kind*>(each.get())) {
        return *found;
      }
    }
    throw std::logic_error("the model has no such block");
  }

  [[nodiscard]] const Reduction& reduction() const { return reduction_; }
  /// Until the search takes it.
  [[nodiscard]] branching::Formulation& formulation() { return formulation_; }

  branching::Formulation formulate() override { return std::move(formulation_); }
  void price(const branching::PricingRequest& request, branching::PricingResult& result) override;
  std::vector<branching::Row> separate(const branching::FractionalSolution& solution) override;
  void round(const branching::FractionalSolution& solution) override;
  [[nodiscard]] double best_cost() const override { return best_cost_; }

  /// For a relaxation, whose own costs are not those of a plan: it is searched until its bound reaches `cost`.
  /// `judge`, if given, sees the model with each rounded solution as its best, and returns the new cost to reach.
  void only_bound(double cost, std::function<double()> judge = nullptr) {
    best_cost_ = cost;
    is_relaxation_ = true;
    judge_ = std::move(judge);
  }

  /// Writes the best solution into a plan of the whole day.
  void apply(Plan& whole) const { reduction_.expand(best_, whole); }

 private:
  Reduction reduction_;
  branching::Formulation formulation_;
  std::vector<std::unique_ptr<Block>> blocks_;
  Plan best_;
  double best_cost_ = 0;
  bool is_relaxation_ = false;
  std::function<double()> judge_;
};

/// The flights whose times a model decides. Their departures are the first clocks, and their arrivals come next, so
/// this is a model's first block.
class TimedFlights final : public Block {
 public:
  /// `allowed` has a window for each flight.
  TimedFlights(const Reduction& reduction, branching::Formulation& formulation, Legs timed, std::vector<Window> allowed,
               bool cancellable = false);

  [[nodiscard]] int count() const { return static_cast<int>(flights.size()); }

  Legs flights;
  std::vector<Window> windows;
  Table<FlightId, int> position;  ///< In `flights`; -1 for a flight that keeps its time.
  bool may_be_cancelled = false;
  Resources departures;
  Resources arrivals;  ///< A cancelled flight arrives at the last tick, and never departs.
};

}  // namespace irops
