#pragma once

#include <optional>
#include <string>
#include <utility>

namespace irops {

/// The processes that share one offline phase. Rank 0 leads. One thread at a time calls these.
class Cluster {
 public:
  virtual ~Cluster() = default;

  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int size() const = 0;
  virtual void send(int to, const std::string& message) = 0;
  /// A message that has come, after its sender. It does not wait for one.
  [[nodiscard]] virtual std::optional<std::pair<int, std::string>> poll() = 0;
  /// Every rank calls it, and gets the leader's message.
  virtual void broadcast(std::string& message) = 0;
};

}  // namespace irops
