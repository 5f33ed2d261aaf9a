#include "lp/dense_kernels.hpp"

#include <array>
#include <cstring>

#if defined(__x86_64__) && !defined(__clang__)
#define IROPS_DENSE_CLONES [[gnu::target_clones("avx2", "default")]]
#else
#define IROPS_DENSE_CLONES
#endif

namespace irops::lp {
namespace {

constexpr int kQuadSize = 4;
using Quad = double __attribute__((vector_size(kQuadSize * sizeof(double))));
/// Several sums, so that one addition need not wait for the last.
constexpr int kQuads = kDenseLanes / kQuadSize;

}  // namespace

IROPS_DENSE_CLONES double add_multiple(double* target, const double* source, double factor, int count) {
  std::array<Quad, kQuads> sums{};
  for (int first = 0; first < count; first += kDenseLanes) {
    for (int quad = 0; quad < kQuads; ++quad) {
      Quad own;
      Quad other;
      std::memcpy(&own, target + first + quad * kQuadSize, sizeof(Quad));
      std::memcpy(&other, source + first + quad * kQuadSize, sizeof(Quad));
      own += factor * other;
      sums[quad] += own * own;
      std::memcpy(target + first + quad * kQuadSize, &own, sizeof(Quad));
    }
  }
  const Quad sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
  return (sum[0] + sum[1]) + (sum[2] + sum[3]);
}

IROPS_DENSE_CLONES double dot_product(const double* left, const double* right, int count) {
  std::array<Quad, kQuads> sums{};
  for (int first = 0; first < count; first += kDenseLanes) {
    for (int quad = 0; quad < kQuads; ++quad) {
      Quad own;
      Quad other;
      std::memcpy(&own, left + first + quad * kQuadSize, sizeof(Quad));
      std::memcpy(&other, right + first + quad * kQuadSize, sizeof(Quad));
      sums[quad] += own * other;
    }
  }
  const Quad sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
  return (sum[0] + sum[1]) + (sum[2] + sum[3]);
}

}  // namespace irops::lp
