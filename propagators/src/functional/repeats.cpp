#include "functional/repeats.hpp"

#include <unordered_map>
#include <utility>
#include <vector>

#include "functional/pool.hpp"
#include "support/small_array.hpp"

namespace foothold::detail::scan {
namespace {

/// A relation whose position i reads position `sources[i]` of a shorter tuple.
struct Expansion final : Kernel {
  Expansion(std::shared_ptr<const Relation> relation, std::vector<int> positions)
      : full(std::move(relation)), sources(std::move(positions)) {}

  template <class T, class Use>
  auto with_expanded(std::span<const T> merged, Use use) const {
    SmallArray<T> expanded(sources.size());
    for (std::size_t i = 0; i < sources.size(); ++i) expanded[i] = merged[sources[i]];
    return use(std::span<T>(expanded));
  }

  [[nodiscard]] bool holds(std::span<const int> tuple) const override {
    return with_expanded(tuple, [this](std::span<int> all) { return full->kernel().holds(all); });
  }

  std::shared_ptr<const Relation> full;
  std::vector<int> sources;
};

class MergedRelation final : public Relation {
 public:
  MergedRelation(const std::shared_ptr<const Expansion>& expansion, Domains domains)
      : Relation(
            expansion, std::move(domains), expansion->full->level_asked(),
            {.has_intervals = expansion->full->traits().has_intervals, .is_timed = expansion->full->traits().is_timed},
            expansion->full->tuning(), expansion->full->counts()),
        expansion_(*expansion) {}

  Verdict narrow(Box box, bool wanted) const override {
    return expansion_.with_expanded<Range>(box, [&](Box all) {
      const Verdict verdict = expansion_.full->narrow(all, wanted);
      for (std::size_t i = 0; verdict == Verdict::open && i < all.size(); ++i) {
        Range& merged = box[expansion_.sources[i]];
        merged = {std::max(merged.min, all[i].min), std::min(merged.max, all[i].max)};
        if (merged.min > merged.max) return Verdict::none;
      }
      return verdict;
    });
  }

  [[nodiscard]] Verdict judge(ConstBox box, bool wanted) const override {
    return expansion_.with_expanded(box, [&](Box all) { return expansion_.full->judge(all, wanted); });
  }

  [[nodiscard]] Cost violation(std::span<const int> values) const override {
    return expansion_.with_expanded(values, [this](std::span<int> all) { return expansion_.full->violation(all); });
  }

  bool teach_as(Store& store, std::span<const Var> scope, std::optional<Gecode::ReifyMode> mode) const override {
    std::vector<Var> all;
    for (const int source : expansion_.sources) all.push_back(scope[source]);
    if (mode) all.push_back(scope.back());
    return expansion_.full->teach_as(store, all, mode);
  }

 private:
  const Expansion& expansion_;
};

template <class Args>
std::vector<int> drop_repeated_args(Args& x) {
  if (x.size() < 2 || (x.size() == 2 && x[0].varimp() != x[1].varimp())) return {};
  std::unordered_map<const void*, int> positions;
  std::vector<int> sources;
  Args distinct;
  for (const auto& variable : x) {
    const auto [entry, is_new] = positions.try_emplace(variable.varimp(), distinct.size());
    if (is_new) distinct << variable;
    sources.push_back(entry->second);
  }
  if (distinct.size() == x.size()) return {};
  x = distinct;
  return sources;
}

}  // namespace

std::vector<int> drop_repeats(Variables& x) {
  return std::visit([](auto& variables) { return drop_repeated_args(variables); }, x.args);
}

void merge_repeats(Gecode::Space& home, std::shared_ptr<const Relation>& relation, Variables& x) {
  std::vector<int> sources = drop_repeats(x);
  if (sources.empty()) return;
  const auto expansion = std::make_shared<const Expansion>(relation, std::move(sources));
  relation = Pool::of(home).relation({}, x, relation->level_asked(), [&expansion](Domains domains) {
    return std::make_shared<MergedRelation>(expansion, std::move(domains));
  });
}

}  // namespace foothold::detail::scan
