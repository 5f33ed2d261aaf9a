#include "learning/trees/logistic.hpp"

#include <Eigen/Core>

#include <algorithm>
#include <cmath>

namespace irops::learning {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr int kMaxNewtonSteps = 100;
constexpr int kMaxConjugateSteps = 200;
constexpr int kMaxHalvings = 30;
/// The gradient at which training ends, for each row.
constexpr double kGradientTolerance = 1e-8;
/// Keeps the intercept of a class with no rows finite.
constexpr double kInterceptRidge = 1e-3;

/// The penalised log loss. Coefficients have a column for each class, and a last row for the intercepts.
class LogLoss {
 public:
  LogLoss(const Dataset& data, double ridge)
      : labels_(data.labels),
        inputs_(static_cast<Index>(data.rows()), static_cast<Index>(data.features()) + 1),
        weights_(inputs_.rows()),
        penalties_(VectorXd::Constant(inputs_.cols(), ridge)) {
    for (Index row = 0; row < inputs_.rows(); ++row) {
      weights_[row] = data.weight(row);
    }
    weights_ /= weights_.sum() / static_cast<double>((weights_.array() > 0).count());
    for (std::size_t feature = 0; feature < data.features(); ++feature) {
      standardise(data, feature);
    }
    inputs_.col(inputs_.cols() - 1).setOnes();
    penalties_[inputs_.cols() - 1] = kInterceptRidge;
  }

  [[nodiscard]] const std::vector<double>& means() const { return means_; }
  [[nodiscard]] const std::vector<double>& spreads() const { return spreads_; }

  /// Returns the loss there. The gradient and curvature are those of the last point moved to.
  double move_to(const MatrixXd& coefficients) {
    probabilities_ = inputs_ * coefficients;
    double loss = (penalties_.asDiagonal() * coefficients).cwiseProduct(coefficients).sum() / 2;
    for (Index row = 0; row < inputs_.rows(); ++row) {
      auto scores = probabilities_.row(row).array();
      scores -= scores.maxCoeff();
      const double own_score = scores[labels_[row]];
      scores = scores.exp();
      loss += weights_[row] * (std::log(scores.sum()) - own_score);
      scores /= scores.sum();
    }
    return loss;
  }

  [[nodiscard]] MatrixXd gradient(const MatrixXd& coefficients) const {
    MatrixXd errors = probabilities_;
    for (Index row = 0; row < inputs_.rows(); ++row) {
      errors(row, labels_[row]) -= 1;
    }
    return gather(errors, coefficients);
  }

  /// The Hessian times a direction.
  [[nodiscard]] MatrixXd curvature(const MatrixXd& direction) const {
    MatrixXd changes = inputs_ * direction;
    const VectorXd mean_changes = changes.cwiseProduct(probabilities_).rowwise().sum();
    changes.colwise() -= mean_changes;
    return gather(changes.cwiseProduct(probabilities_), direction);
  }

 private:
  void standardise(const Dataset& data, std::size_t feature) {
    auto column = inputs_.col(static_cast<Index>(feature));
    double mean = 0;
    double known_weight = 0;
    for (Index row = 0; row < inputs_.rows(); ++row) {
      column[row] = weights_[row] > 0 ? data.value(row, feature) : kMissing;
      if (!std::isnan(column[row])) {
        known_weight += weights_[row];
        mean = std::lerp(mean, column[row], weights_[row] / known_weight);  // Exact for a constant feature.
      }
    }
    double largest = 0;
    for (double& value : column) {
      value = std::isnan(value) ? 0 : value / 2 - mean / 2;  // Halves and ratios cannot overflow.
      largest = std::max(largest, std::abs(value));
    }
    double spread = 1;
    if (std::isnormal(largest)) {
      column /= largest;
      const double relative_spread = std::sqrt(column.cwiseAbs2().dot(weights_) / weights_.sum());
      column /= relative_spread;
      spread = 2 * relative_spread * largest;
    }
    means_.push_back(mean);
    spreads_.push_back(spread);
  }

  /// From amounts by row and class to amounts by coefficient, with the penalty's part.
  [[nodiscard]] MatrixXd gather(const MatrixXd& by_row, const MatrixXd& coefficients) const {
    const MatrixXd weighted = weights_.asDiagonal() * by_row;
    MatrixXd result = penalties_.asDiagonal() * coefficients;
    result.noalias() += inputs_.transpose() * weighted;
    return result;
  }

  std::span<const Label> labels_;
  MatrixXd inputs_;
  VectorXd weights_;
  VectorXd penalties_;
  std::vector<double> means_;
  std::vector<double> spreads_;
  MatrixXd probabilities_;
};

/// Newton's step, by conjugate gradients, which never form the Hessian.
MatrixXd newton_step(const LogLoss& loss, const MatrixXd& gradient, const Deadline& deadline) {
  constexpr double kSquaredResidualShare = 1e-3;
  MatrixXd step = MatrixXd::Zero(gradient.rows(), gradient.cols());
  MatrixXd residual = -gradient;
  MatrixXd direction = residual;
  for (int round = 0; round < kMaxConjugateSteps; ++round) {
    const MatrixXd curved = loss.curvature(direction);
    const double before = residual.squaredNorm();
    const double length = before / direction.cwiseProduct(curved).sum();
    step += length * direction;
    residual -= length * curved;
    if (residual.squaredNorm() <= kSquaredResidualShare * gradient.squaredNorm() || deadline.passed()) {
      break;
    }
    direction = residual + residual.squaredNorm() / before * direction;
  }
  return step;
}

MatrixXd minimise(LogLoss& loss, const Dataset& data, const Deadline& deadline) {
  MatrixXd coefficients = MatrixXd::Zero(static_cast<Index>(data.features()) + 1, static_cast<Index>(data.classes()));
  double value = loss.move_to(coefficients);
  for (int round = 0; round == 0 || (round < kMaxNewtonSteps && !deadline.passed()); ++round) {
    const MatrixXd gradient = loss.gradient(coefficients);
    if (gradient.norm() <= kGradientTolerance * static_cast<double>(data.rows())) {
      break;
    }
    MatrixXd step = newton_step(loss, gradient, deadline);
    double next = loss.move_to(coefficients + step);
    for (int halving = 0; halving < kMaxHalvings && !(next < value); ++halving) {
      step /= 2;
      next = loss.move_to(coefficients + step);
    }
    if (!(next < value)) {
      break;
    }
    coefficients += step;
    value = next;
  }
  return coefficients;
}

}  // namespace

Logistic fit_logistic(const Dataset& data, const TrainingOptions& options, std::span<double> sizes) {
  LogLoss loss(data, options.ridge);
  const MatrixXd coefficients = minimise(loss, data, options.deadline);
  Logistic logistic{loss.means(), {}, {}};
  const Index features = coefficients.rows() - 1;
  for (Index label = 0; label < coefficients.cols(); ++label) {
    logistic.intercepts.push_back(coefficients(features, label));
    for (Index feature = 0; feature < features; ++feature) {
      logistic.coefficients.push_back(coefficients(feature, label) / loss.spreads()[feature]);
      sizes[feature] += std::abs(coefficients(feature, label));
    }
  }
  return logistic;
}

}  // namespace irops::learning
