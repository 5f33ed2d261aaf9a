#pragma once

#include <cstdint>
#include <vector>

#include "branching/model.hpp"
#include "branching/random.hpp"

namespace irops::branching {

/// A model as one search sees it: under a cutoff, perhaps permuted, and with its pricing rounds counted.
class SearchedModel final : public Model {
 public:
  /// Any `permutation` but 0 shuffles the rows, and the columns of each round.
  SearchedModel(Model& model, double cutoff, std::uint64_t permutation)
      : model_(model), cutoff_(cutoff), permutes_(permutation != 0), random_(permutation) {}

  [[nodiscard]] Formulation formulate() override;
  void price(const PricingRequest& request, PricingResult& result) override;
  [[nodiscard]] std::vector<Row> separate(const FractionalSolution& solution) override;
  void round(const FractionalSolution& solution) override { model_.round(solution); }
  [[nodiscard]] double best_cost() const override;

  /// For a trial that this search does not count. Unless it `generates`, it offers no columns and no rows.
  [[nodiscard]] SearchedModel for_trial(bool generates) const;
  [[nodiscard]] std::int64_t pricing_rounds() const { return pricing_rounds_; }
  [[nodiscard]] const std::vector<Task>& clock_tasks() const { return clock_tasks_; }

 private:
  Model& model_;
  double cutoff_;
  bool permutes_;
  bool generates_ = true;
  Random random_;
  std::int64_t pricing_rounds_ = 0;
  std::vector<Task> clock_tasks_;
};

}  // namespace irops::branching
