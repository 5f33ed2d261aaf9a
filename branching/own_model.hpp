#pragma once

#include <optional>
#include <string>
#include <vector>

#include "branching/branch_and_price.hpp"
#include "branching/model.hpp"

namespace irops::branch_and_price {

/// Presents a user's model to the engine, and checks all that it returns. Its resources are the tasks' cover, and then
/// the user's.
class OwnModel final : public branching::Model {
 public:
  explicit OwnModel(branch_and_price::Model& model);

  [[nodiscard]] branching::Formulation formulate() override;
  void price(const branching::PricingRequest& request, branching::PricingResult& result) override;
  [[nodiscard]] std::vector<branching::Row> separate(const branching::FractionalSolution& solution) override;
  void round(const branching::FractionalSolution& solution) override;
  [[nodiscard]] double best_cost() const override { return best_cost_; }

  [[nodiscard]] const std::vector<Column>& best() const { return best_; }
  [[nodiscard]] bool whole_costs() const { return master_.whole_costs; }

 private:
  [[nodiscard]] Column for_user(const branching::Column& column) const;
  void check(const Column& column) const;
  void check(const std::vector<Amount>& amounts) const;
  [[nodiscard]] double typical_cost() const;
  [[nodiscard]] branching::Column for_engine(const Column& column) const;
  [[nodiscard]] branching::Row for_engine(const Constraint& constraint) const;
  [[nodiscard]] Pricing pricing_of(const branching::PricingRequest& request) const;
  [[nodiscard]] std::vector<ColumnValue> for_user(const branching::FractionalSolution& solution) const;
  /// Why the columns are no solution, if they are not.
  [[nodiscard]] std::optional<std::string> fault_of(const std::vector<Column>& columns) const;
  void keep_if_cheaper(std::vector<Column> columns);

  branch_and_price::Model& model_;
  Master master_;
  std::vector<Column> best_;
  double best_cost_ = branching::kInfinity;
};

}  // namespace irops::branch_and_price
