#include "optimise/shortage_search.hpp"

#include "lp/relaxation.hpp"
#include "record/builtin_rule.hpp"
#include "tree/lcg_model.hpp"

namespace foothold::detail {
namespace {

/// It has a store of its own, which goes when it is done. The learner's would have to keep a copy of each clause.
class ShortageSearch final : public Search {
 public:
  explicit ShortageSearch(SearchContext context) : context_(std::move(context)) {
    context_.options.checked = false;  // which cannot replay a sum of many constraints
  }

  Outcome run() override try {
    if (is_done_ || !Simplex::is_available()) return Outcome::gave_up;
    if (!lcg_) {
      lcg_.emplace(context_.model(), context_.options, StoreUse{StoreUse::Kind::learning, true}, [this] {
        if (lcg_) lcg_->book_work(context_.counts());
        return context_.clock.should_pause();
      });
    }
    if (!lcg_->is_built()) lcg_->build(context_.root());
    Store& store = lcg_->store();
    while (!store.refuted_at_root() && store.propagate()) {
      lcg_->book_work(context_.counts());
      if (relaxation_ == nullptr) {
        RelaxedSoFar none;
        relaxation_ = &store.add_propagator<Relaxation>(store.always().x);
        relaxation_->add_rows(store, relax(store, lcg_->statements(), none, Rows::all));
      } else if (!relaxation_->has_unsolved_rows()) {
        return finish();
      }
      store.wake(*relaxation_);
      if (context_.clock.should_pause()) return Outcome::paused;
    }
    return Outcome::exhausted;
  } catch (const Interrupted&) {
    return Outcome::paused;
  }

  void tighten() override { (void)finish(); }

 private:
  Outcome finish() {
    is_done_ = true;
    lcg_.reset();
    return Outcome::gave_up;
  }

  SearchContext context_;
  std::optional<LcgModel> lcg_;
  Relaxation* relaxation_ = nullptr;
  bool is_done_ = false;
};

}  // namespace

bool may_have_shortage(const Model& model) {
  constexpr std::size_t most_constraints = 100'000;  // the simplex would take minutes
  const auto adds_up = [](const Constraint& each) {
    constexpr std::size_t shortest_sum = 4;  // shorter ones are mostly comparisons and definitions
    const RuleKind kind = kind_of(*each.rule);
    return each.scope.size() >= shortest_sum && (kind == RuleKind::count || kind == RuleKind::linear);
  };
  return model.constraints().size() <= most_constraints && std::ranges::any_of(model.constraints(), adds_up);
}

std::unique_ptr<Search> shortage_search(const SearchContext& context) { return make_search<ShortageSearch>(context); }

}  // namespace foothold::detail
