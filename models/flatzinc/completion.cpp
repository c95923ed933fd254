#include "flatzinc/completion.hpp"

#include <algorithm>
#include <gecode/search.hh>
#include <memory>

namespace foothold::models::flatzinc {
namespace {

struct Split final : Gecode::Choice {
  Split(const Gecode::Brancher& brancher, int position, int value)
      : Choice(brancher, 2), position(position), value(value) {}

  void archive(Gecode::Archive& archive) const override {
    Choice::archive(archive);
    archive << position << value;
  }

  int position;
  int value;
};

template <class View>
class ShrinkingBrancher final : public Gecode::Brancher {
 public:
  template <class Variables>
  ShrinkingBrancher(Gecode::Home home, const Variables& x)
      : Brancher(home), first_(static_cast<Gecode::Space&>(home).alloc<Entry>(x.size())), last_(first_) {
    for (int i = 0; i < x.size(); ++i) *last_++ = {View(x[i]), i};
  }

  // A space copies its propagators before its branchers, so a variable that has no copy yet is held by none.
  ShrinkingBrancher(Gecode::Space& home, ShrinkingBrancher& other) : Brancher(home, other) {
    const auto matters = [](const Entry& entry) { return entry.view.varimp()->copied() && !entry.view.assigned(); };
    const auto kept = std::count_if(other.first_, other.last_, matters);
    if (kept > 0) first_ = last_ = home.alloc<Entry>(kept);
    for (Entry* entry = other.first_; entry != other.last_; ++entry) {
      if (!matters(*entry)) continue;
      last_->view.update(home, entry->view);
      last_++->position = entry->position;
    }
  }

  [[nodiscard]] bool status(const Gecode::Space& /*home*/) const override {
    while (first_ != last_ && first_->view.assigned()) ++first_;
    return first_ != last_;
  }

  const Gecode::Choice* choice(Gecode::Space& /*home*/) override {
    return new Split(*this, first_->position, first_->view.min());
  }

  const Gecode::Choice* choice(const Gecode::Space& /*home*/, Gecode::Archive& archive) override {
    int position = 0;
    int value = 0;
    archive >> position >> value;
    return new Split(*this, position, value);
  }

  Gecode::ExecStatus commit(Gecode::Space& home, const Gecode::Choice& choice, unsigned int alternative) override {
    const auto& split = static_cast<const Split&>(choice);
    Entry* const entry =
        std::partition_point(first_, last_, [&split](const Entry& each) { return each.position < split.position; });
    // Recomputation can meet a variable that has been let go. Leaving it alone loses no solution.
    if (entry == last_ || entry->position != split.position) return Gecode::ES_OK;
    GECODE_ME_CHECK(alternative == 0 ? entry->view.eq(home, split.value) : entry->view.nq(home, split.value));
    return Gecode::ES_OK;
  }

  Gecode::Actor* copy(Gecode::Space& home) override { return new (home) ShrinkingBrancher(home, *this); }

  std::size_t dispose(Gecode::Space& home) override {
    (void)Brancher::dispose(home);
    return sizeof(*this);
  }

 private:
  struct Entry {
    View view;
    int position = 0;  ///< in the array as posted, which is what choices name
  };

  mutable Entry* first_ = nullptr;
  Entry* last_ = nullptr;
};

struct Verdict final : Gecode::Choice {
  Verdict(const Gecode::Brancher& brancher, bool exists) : Choice(brancher, 1), exists(exists) {}

  void archive(Gecode::Archive& archive) const override {
    Choice::archive(archive);
    archive << exists;
  }

  bool exists;
};

class ExistenceCheck final : public Gecode::Brancher {
 public:
  ExistenceCheck(Gecode::Space& home, Gecode::BrancherGroup later) : Brancher(home), later_(later) {}
  ExistenceCheck(Gecode::Space& home, ExistenceCheck& other)
      : Brancher(home, other), later_(other.later_), asked_(other.asked_) {}

  [[nodiscard]] bool status(const Gecode::Space& /*home*/) const override { return !asked_; }

  const Gecode::Choice* choice(Gecode::Space& home) override {
    asked_ = true;  // so that the clones below go straight on to the later branchers
    Gecode::Search::Options options;
    options.clone = false;
    const std::unique_ptr<Gecode::Space> solution(Gecode::dfs(home.clone(), options));
    return new Verdict(*this, solution != nullptr);
  }

  const Gecode::Choice* choice(const Gecode::Space& /*home*/, Gecode::Archive& archive) override {
    bool exists = false;
    archive >> exists;
    return new Verdict(*this, exists);
  }

  Gecode::ExecStatus commit(Gecode::Space& home, const Gecode::Choice& choice, unsigned int /*alternative*/) override {
    if (!static_cast<const Verdict&>(choice).exists) return Gecode::ES_FAILED;
    asked_ = true;
    later_.kill(home);
    return Gecode::ES_OK;
  }

  Gecode::Actor* copy(Gecode::Space& home) override { return new (home) ExistenceCheck(home, *this); }

  std::size_t dispose(Gecode::Space& home) override {
    (void)Brancher::dispose(home);
    return sizeof(*this);
  }

 private:
  Gecode::BrancherGroup later_;
  bool asked_ = false;
};

}  // namespace

void branch_while_constrained(Gecode::Home home, const Gecode::IntVarArgs& x) {
  if (x.size() > 0) (void)new (home) ShrinkingBrancher<Gecode::Int::IntView>(home, x);
}

void branch_while_constrained(Gecode::Home home, const Gecode::BoolVarArgs& x) {
  if (x.size() > 0) (void)new (home) ShrinkingBrancher<Gecode::Int::BoolView>(home, x);
}

Gecode::BrancherGroup ask_only_for_existence(Gecode::Space& space) {
  const Gecode::BrancherGroup later;
  (void)new (space) ExistenceCheck(space, later);
  return later;
}

}  // namespace foothold::models::flatzinc
