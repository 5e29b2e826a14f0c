#pragma once
// The processes that share one job. Unless the engine has joined others, it is the only one and all of this is trivial.
// Apart from `count`, `own` and `requireAlone`, every rank must make the same calls in the same order.
#include <algorithm>
#include <functional>
#include <numeric>
#include <string>
#include <vector>

#include "parallel/transport.h"

namespace tomomech::ranks {

/// Loads the module of native/parallel/mpi, and meets the other ranks that were launched with this one.
void join(const std::string& module);
/// After a job that succeeded. A rank that ends without it takes the others with it.
void leave();

[[nodiscard]] int count();
/// From 0. That rank speaks for all.
[[nodiscard]] int own();
/// Only where there are several ranks.
[[nodiscard]] Transport& transport();

/// Guards what app/engine/ranks.ts should have given to one process.
void requireAlone(const std::string& what);

[[nodiscard]] std::string textOfFirst(std::string text);

/// The value of each rank. It must be plain data.
template <class Value>
[[nodiscard]] std::vector<Value> each(const Value& value) {
  std::vector<Value> all(count(), value);
  if (count() > 1) transport().gather(std::as_bytes(std::span(&value, 1)), all.data());
  return all;
}

/// Folds the values in the order of the ranks. Each gets the very same bits, so all take the same decisions.
template <class Value, class Fold>
[[nodiscard]] Value folded(const Value& value, const Fold& fold) {
  if (count() == 1) return value;
  const std::vector<Value> all = each(value);
  return std::accumulate(all.begin() + 1, all.end(), all.front(), fold);
}

template <class Number>
[[nodiscard]] Number sum(Number value) {
  return folded(value, std::plus<>());
}

template <class Number, std::size_t Length>
[[nodiscard]] std::array<Number, Length> sum(const std::array<Number, Length>& values) {
  return folded(values, [](std::array<Number, Length> total, const std::array<Number, Length>& more) {
    std::ranges::transform(total, more, total.begin(), std::plus<>());
    return total;
  });
}

/// For totals that have a `merge`.
template <class Totals>
[[nodiscard]] Totals merged(const Totals& totals) {
  return folded(totals, [](Totals total, const Totals& more) {
    total.merge(more);
    return total;
  });
}

[[nodiscard]] double largest(double value);
[[nodiscard]] bool any(bool value);
/// Returns once every rank has called it.
void wait();

/// Where this rank's items lie when those of all ranks follow each other.
struct Place {
  Index first, total;
};
[[nodiscard]] Place placeOf(Index items);

/// The items of all ranks in their order, on rank 0. The others get none.
template <class Item>
[[nodiscard]] std::vector<Item> collected(std::vector<Item> items) {
  if (count() == 1) return items;
  std::vector<Index> sent(count());
  sent[0] = std::ssize(items);
  std::vector<Index> received = each(sent[0]);
  if (own() > 0) std::ranges::fill(received, 0);
  std::vector<Item> all(std::accumulate(received.begin(), received.end(), Index{0}));
  transport().exchange(sizeof(Item), {items.data(), sent}, {all.data(), received});
  return all;
}

}  // namespace tomomech::ranks
