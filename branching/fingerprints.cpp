#include "branching/fingerprints.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace irops::branching {
namespace {

constexpr std::size_t kLeastSlots = 64;

class Fingerprint {
 public:
  void add(double number) { mix(std::bit_cast<std::uint64_t>(number)); }
  void add(int first, int second) {
    mix(std::uint64_t{static_cast<std::uint32_t>(first)} << 32U | static_cast<std::uint32_t>(second));
  }
  [[nodiscard]] std::uint64_t value() const { return std::max<std::uint64_t>(state_, 1); }

 private:
  /// The finaliser of SplitMix64.
  void mix(std::uint64_t word) {
    state_ = (state_ ^ word) + 0x9e3779b97f4a7c15U;
    state_ = (state_ ^ (state_ >> 30U)) * 0xbf58476d1ce4e5b9U;
    state_ = (state_ ^ (state_ >> 27U)) * 0x94d049bb133111ebU;
    state_ ^= state_ >> 31U;
  }

  std::uint64_t state_ = 0;
};

}  // namespace

std::uint64_t fingerprint_of(const Column& column) {
  Fingerprint print;
  print.add(index(column.owner), index(column.agent));
  print.add(column.cost);
  for (const Visit& visit : column.visits) {
    print.add(index(visit.task), visit.covers ? 1 : 0);
  }
  for (const Use& use : column.uses) {
    print.add(index(use.resource), use.time);
    print.add(use.amount);
  }
  return print.value();
}

std::uint64_t fingerprint_of(const Row& row) {
  Fingerprint print;
  print.add(-1, -1);
  print.add(row.bound);
  for (const Term& term : row.terms) {
    print.add(index(term.resource), index(term.agent));
    print.add(term.from, term.to);
    print.add(term.coefficient);
  }
  return print.value();
}

bool FingerprintSet::insert(std::uint64_t fingerprint) {
  const auto slot_for = [this](std::uint64_t wanted) -> std::uint64_t& {
    std::size_t slot = wanted;
    while (slots_[slot &= slots_.size() - 1] != 0 && slots_[slot] != wanted) {
      ++slot;
    }
    return slots_[slot];
  };
  if (2 * size_ >= slots_.size()) {
    std::vector<std::uint64_t> old(std::max(kLeastSlots, 2 * slots_.size()), 0);
    old.swap(slots_);
    for (const std::uint64_t each : old) {
      slot_for(each) = each;
    }
  }
  const bool is_new = std::exchange(slot_for(fingerprint), fingerprint) == 0;
  size_ += is_new ? 1 : 0;
  return is_new;
}

void FingerprintSet::clear() {
  std::ranges::fill(slots_, 0);
  size_ = 0;
}

}  // namespace irops::branching
