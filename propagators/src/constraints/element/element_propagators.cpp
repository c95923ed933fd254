#include "constraints/element/element_propagators.hpp"

#include <algorithm>

#include "constraints/parameters.hpp"
#include "support/sparse_set.hpp"

namespace foothold::detail {
namespace {

/// Appends why each value of the index is ruled out, unless `excuse(rank)` held. If the index was fixed, that says it
/// for all others. Else the values that its bounds cut off take one literal on each side, however many they are.
void explain_each_index(const Store& store, const DirectEncoding& index, Position when, const auto& excuse,
                        Literals& reason) {
  const int chosen = index.rank_of(store.min_at(index.var(), when));
  if (chosen != DirectEncoding::absent && store.held_at(index.is(chosen), when) &&
      store.held_at(excuse(chosen), when)) {
    reason.insert(reason.end(), {index.is(chosen), excuse(chosen)});
    return;
  }
  const auto is_settled = [&](int k) { return store.holds_at_root(!index.is(k)) || store.holds_at_root(excuse(k)); };
  const int first = index.below(store.min_at(index.var(), when));
  const int end = index.below(std::int64_t{store.max_at(index.var(), when)} + 1);
  int before = first - 1;
  while (before >= 0 && is_settled(before)) --before;
  if (before >= 0) reason.push_back(at_least(index.var(), index.value(before) + 1));
  int after = end;
  while (after < index.count() && is_settled(after)) ++after;
  if (after < index.count()) reason.push_back(at_most(index.var(), index.value(after) - 1));
  for (int k = first; k < end; ++k) {
    if (!is_settled(k)) reason.push_back(store.held_at(excuse(k), when) ? excuse(k) : !index.is(k));
  }
}

/// The lower bounds of result = entries[index], where `entries` goes by the rank of the index. It goes through the
/// entries only when the one that supports the result's bound is lost, or when one may have passed the result.
class ElementBounds final : public ExplainedPropagator {
 public:
  ElementBounds(Store& store, const DirectEncoding& index, std::vector<SignedVar> entries, SignedVar result)
      : ExplainedPropagator(Priority::medium), index_(index), entries_(std::move(entries)), result_(result) {
    for (int k = 0; k < index.count(); ++k) {
      if (!store.fixed(entries_[k])) store.notify_on_min(entries_[k], k, index.is(k));
    }
    store.wake_on_values(index, store.always());
    store.wake_on_bounds(result.var());
  }

  bool advise(Store& store, int k, std::int64_t /*step*/) override {
    if (store.min(entries_[k]) > highest_) store.assign(highest_, store.min(entries_[k]));
    return highest_ > store.max(result_) || (k == support_ && !supports(store, k));
  }

  bool propagate(Store& store) override {
    if (highest_ > store.max(result_) && !remove_high_entries(store)) return false;
    if (!supports(store, static_cast<int>(support_)) && !find_support(store)) return false;
    if (index_.size() > 1) return true;
    const auto k = static_cast<int>(support_);
    return store.imply({entries_[k], store.min(result_)}, {index_.is(k), store.lower(result_)});
  }

  void explain(const Store& store, const ExplanationRequest& request, Literals& reason) override {
    const auto is_high = [&](int k) { return Literal{entries_[k], request.needed}; };
    explain_each_index(store, index_, request.when, is_high, reason);
  }

 private:
  [[nodiscard]] bool supports(const Store& store, int k) const {
    return index_.has(k) && store.min(entries_[k]) <= store.min(result_);
  }

  bool remove_high_entries(Store& store) {
    const int most = store.max(result_);
    int highest = Gecode::Int::Limits::min;
    store.count_work(index_.size() / glances_per_tick);
    const bool consistent = all_bits(index_.bits(), [&](int k) {
      if (store.min(entries_[k]) > most)
        return store.imply(!index_.is(k), {{entries_[k], most + 1}, at_most(result_, most)});
      highest = std::max(highest, store.min(entries_[k]));
      return true;
    });
    if (consistent) store.assign(highest_, highest);
    return consistent;
  }

  /// Takes the first entry that is low enough, or else raises the result to the lowest.
  bool find_support(Store& store) {
    int lowest = DirectEncoding::absent;
    int seen = 0;
    all_bits(index_.bits(), [&](int k) {
      if (++seen == 1 || store.min(entries_[k]) < store.min(entries_[lowest])) lowest = k;
      return store.min(entries_[k]) > store.min(result_);
    });
    store.count_work(seen / glances_per_tick);
    store.assign(support_, lowest);
    return store.tell({result_, store.min(entries_[lowest])}, store.lazily(0));
  }

  const DirectEncoding& index_;
  std::vector<SignedVar> entries_;
  SignedVar result_;
  // Both are undone on backtracking.
  std::int64_t support_ = 0;  ///< At a fixpoint, the rank of an entry that can be as low as the result.
  std::int64_t highest_ = std::numeric_limits<int>::max();  ///< No entry that is left has a larger lower bound.
};

/// The values of result = entries[index]. Unless the result has lost a value, it looks only at the entries that have.
class ElementDomain final : public ExplainedPropagator {
 public:
  ElementDomain(Store& store, const DirectEncoding& index, std::vector<const DirectEncoding*> entries,
                const DirectEncoding& result)
      : ExplainedPropagator(Priority::medium),
        index_(index),
        entries_(std::move(entries)),
        result_(result),
        residues_(result.count()) {
    changed_.grow(index.count());
    for (int k = 0; k < index.count(); ++k) store.notify_on_values(*entries_[k], k, index.is(k));
    store.wake_on_values(index, store.always());
    store.wake_on_values(result, store.always());
  }

  bool advise(Store& /*store*/, int k, std::int64_t /*step*/) override {
    if (!changed_.contains(k)) changed_.insert(k);
    return true;
  }

  bool propagate(Store& store) override {
    std::uint64_t looks = 0;
    const auto is_supported = [&](int rank) {
      const auto lacks = [&](int k) {
        ++looks;
        return !offers(residues_[rank] = k, result_.value(rank));
      };
      return (index_.has(residues_[rank]) && !lacks(residues_[rank])) || !all_bits(index_.bits(), lacks) ||
             store.tell(!result_.is(rank), store.lazily(rank));
    };
    const auto matches = [&](int k) {
      ++looks;
      return !index_.has(k) || match_entry(store, k);
    };
    const bool looks_at_all = matched_size_ != result_.size() || index_.size() == 1;
    if (matched_size_ != result_.size()) store.assign(matched_size_, result_.size());
    const bool consistent =
        all_bits(result_.bits(), is_supported) &&
        (looks_at_all ? all_bits(index_.bits(), matches) : std::ranges::all_of(changed_.items(), matches));
    changed_.clear();
    store.count_work(looks / 4);
    return consistent;
  }

  void explain(const Store& store, const ExplanationRequest& request, Literals& reason) override {
    const auto lacks = [&](int k) { return without(store, *entries_[k], result_.value(request.tag)); };
    explain_each_index(store, index_, request.when, lacks, reason);
  }

 private:
  [[nodiscard]] bool offers(int k, int value) const { return entries_[k]->has(entries_[k]->rank_of(value)); }

  static Literal without(const Store& store, const DirectEncoding& values, int value) {
    const int rank = values.rank_of(value);
    return rank == DirectEncoding::absent ? store.always() : !values.is(rank);
  }

  bool match_entry(Store& store, int k) {
    const DirectEncoding& entry = *entries_[k];
    if (index_.size() == 1) {
      return all_bits(entry.bits(), [&](int rank) {
        return result_.has(result_.rank_of(entry.value(rank))) ||
               store.imply(!entry.is(rank), {index_.is(k), without(store, result_, entry.value(rank))});
      });
    }
    if (result_.size() > 1 && entry.size() > 1) return true;
    const DirectEncoding& single = result_.size() == 1 ? result_ : entry;
    const DirectEncoding& other = result_.size() == 1 ? entry : result_;
    const int value = store.min(single.var());
    return other.has(other.rank_of(value)) ||
           store.imply(!index_.is(k), {single.is(single.rank_of(value)), without(store, other, value)});
  }

  const DirectEncoding& index_;
  std::vector<const DirectEncoding*> entries_;
  const DirectEncoding& result_;
  std::vector<int> residues_;      ///< Per value of the result, the entry that last offered it.
  SparseSet changed_;              ///< The entries that have lost a value since the last run, and perhaps others.
  std::int64_t matched_size_ = 0;  ///< Of the result, when all entries were last held against it.
};

void link_element_values(Store& store, const DirectEncoding& index, const std::vector<Var>& entries, Var result,
                         bool is_asked_for) {
  const auto is_encoded = [&store](Var x) { return store.fixed(x) || store.encoding(x) != nullptr; };
  const bool wanted = is_asked_for || store.encoding(result) != nullptr || std::ranges::all_of(entries, is_encoded);
  const int limit = wanted ? policy(store).element_values : policy(store).few_element_values;
  if (store.encode(result, limit) == nullptr) return;
  std::vector<const DirectEncoding*> encodings;
  for (const Var entry : entries) {
    encodings.push_back(store.encode(entry, limit));
    if (encodings.back() == nullptr) return;
  }
  store.add_propagator<ElementDomain>(index, std::move(encodings), *store.encoding(result));
}

}  // namespace

void require_element(Store& store, const DirectEncoding& index, const std::vector<Var>& entries, Var result,
                     Gecode::IntPropLevel level) {
  std::vector<SignedVar> signed_entries(entries.begin(), entries.end());
  store.add_propagator<ElementBounds>(index, signed_entries, result);
  for (SignedVar& entry : signed_entries) entry = -entry;
  store.add_propagator<ElementBounds>(index, std::move(signed_entries), -SignedVar(result));
  if (level == Gecode::IPL_BND || store.root_size(result) <= 2) return;
  store.defer([&store, &index, entries, result, level] {
    link_element_values(store, index, entries, result, level == Gecode::IPL_DOM);
  });
}

}  // namespace foothold::detail
