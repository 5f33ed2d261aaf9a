#include "branching/searched_model.hpp"

#include <algorithm>
#include <utility>

namespace irops::branching {

Formulation SearchedModel::formulate() {
  Formulation formulation = model_.formulate();
  clock_tasks_ = std::move(formulation.clock_tasks);
  if (permutes_) {
    shuffle(formulation.rows, random_);
  }
  return formulation;
}

void SearchedModel::price(const PricingRequest& request, PricingResult& result) {
  if (!generates_) {
    return;
  }
  ++pricing_rounds_;
  model_.price(request, result);
  if (permutes_) {
    shuffle(result.columns, random_);
  }
}

std::vector<Row> SearchedModel::separate(const FractionalSolution& solution) {
  return generates_ ? model_.separate(solution) : std::vector<Row>{};
}

double SearchedModel::best_cost() const {
  return std::min(model_.best_cost(), cutoff_);
}

SearchedModel SearchedModel::for_trial(bool generates) const {
  SearchedModel trial(model_, cutoff_, 0);
  trial.generates_ = generates;
  return trial;
}

}  // namespace irops::branching
