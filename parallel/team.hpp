#pragma once

#include <algorithm>
#include <functional>
#include <iterator>
#include <vector>

namespace irops::parallel {

/// Runs `work` on this thread, while up to `threads` - 1 others stand by for its loops. They sleep when idle, and a
/// loop never waits for one that has not started on it, so a busy machine costs little more than one thread would.
void with_team(int threads, const std::function<void()>& work);

/// How many threads a loop started here could use: those of this thread's team, unless that is in a loop already.
[[nodiscard]] int idle_threads();

/// Calls body(chunk, thread) for every chunk below `count`. See `for_each`.
void share_out(int count, int threads, const std::function<void(int, int)>& body);

/// Calls body(index, thread) for every index below `count`, and throws on the calling thread what any call threw.
/// Calls with the same `thread`, which is below `threads`, never overlap. A thread tends to get the same indices every
/// time, and so finds their data in its cache. For repeatable results, the body writes only to its own index's slot.
template <typename Body>
void for_each(int count, int threads, const Body& body, int chunk = 1) {
  const auto run = [&](int begin, int end, int thread) {
    for (int item = begin; item < end; ++item) {
      body(item, thread);
    }
  };
  if (threads <= 1 || count <= chunk) {
    run(0, count, 0);
    return;
  }
  const auto run_chunk = [&](int each, int thread) { run(each * chunk, std::min(count, (each + 1) * chunk), thread); };
  share_out((count + chunk - 1) / chunk, threads, std::cref(run_chunk));
}

/// Calls find(index, items) for every index below `count`, on the idle threads. What the calls add ends up in `items`,
/// in order of index.
template <typename Item, typename Find>
void collect(int count, int chunk, std::vector<Item>& items, const Find& find) {
  std::vector<std::vector<Item>> parts((count + chunk - 1) / chunk);
  for_each(static_cast<int>(parts.size()), idle_threads(), [&](int part, int /*thread*/) {
    std::vector<Item> found;
    for (int item = part * chunk; item < std::min(count, (part + 1) * chunk); ++item) {
      find(item, found);
    }
    parts[part] = std::move(found);
  });
  for (std::vector<Item>& part : parts) {
    items.insert(items.end(), std::make_move_iterator(part.begin()), std::make_move_iterator(part.end()));
  }
}

/// Calls each of `tasks` once, at the same time if there are threads for that.
template <typename... Tasks>
void together(int threads, const Tasks&... tasks) {
  for_each(sizeof...(tasks), threads, [&](int wanted, int /*thread*/) {
    int task = 0;
    ((task++ == wanted ? tasks() : void()), ...);
  });
}

}  // namespace irops::parallel
