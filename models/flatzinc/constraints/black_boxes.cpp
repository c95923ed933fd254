// MiniZinc's black boxes. One on integer values is a `foothold::function` for each output, and so prunes.

#include "flatzinc/callee.hpp"
#include "flatzinc/catalog.hpp"

namespace foothold::models::flatzinc {
namespace {

using namespace Gecode;

/// In the order in which they are written.
std::vector<std::string> strings_in(ast::Node& annotation) {
  std::vector<std::string> strings;
  for (std::vector<ast::Node*> pending{&annotation}; !pending.empty();) {
    ast::Node& node = *pending.back();
    pending.pop_back();
    if (const auto* text = as<ast::String>(node)) strings.push_back(text->s);
    if (const auto* call = as<ast::Call>(node)) pending.push_back(call->args);
    if (const auto* list = as<ast::Array>(node)) pending.insert(pending.end(), list->a.rbegin(), list->a.rend());
  }
  return strings;
}

std::shared_ptr<Callee> callee_of(const Builder& builder, const Call& call) {
  if (!builder.black_boxes().are_allowed)
    throw BadItem("the model names a program or a library to run; pass --allow-blackbox if you trust it");
  for (ast::Node* annotation : call.expression().annotations) {
    const auto* named = as<ast::Call>(*annotation);
    if (named == nullptr || !names_a_black_box(named->id)) continue;
    const std::vector<std::string> words = strings_in(*annotation);
    if (words.empty() || words.front().empty()) break;
    Callee::Source source{named->id == "blackbox_dll", words.front(), {words.begin() + 1, words.end()}};
    return std::make_shared<Callee>(std::move(source), builder.black_boxes());
  }
  throw BadItem("expected the annotation blackbox_exec(name, arguments) or blackbox_dll(name, arguments)");
}

/// The functions of one black box are asked for the same tuple one after another, and share that call.
class SharedCall {
 public:
  SharedCall(std::shared_ptr<Callee> callee, int outputs) : callee_(std::move(callee)), outputs_(outputs) {}

  std::int64_t output(int position, std::span<const int> tuple) {
    Message question{{tuple.begin(), tuple.end()}, {}};
    if (const std::lock_guard lock(mutex_); last_ && last_->first == question) return last_->second.integers[position];
    Message answer{std::vector<std::int64_t>(outputs_), {}};
    callee_->call(question, answer);
    const std::int64_t value = answer.integers[position];
    if (const std::lock_guard lock(mutex_); outputs_ > 1) last_.emplace(std::move(question), std::move(answer));
    return value;
  }

 private:
  std::shared_ptr<Callee> callee_;
  int outputs_;
  std::mutex mutex_;
  std::optional<std::pair<Message, Message>> last_;
};

/// Calls a black box on bounds whenever one moves, or on values once its inputs have them.
class CalleePropagator final : public Gecode::Propagator {
 public:
  /// How many of the first integers and floats are inputs. The rest are outputs.
  using Inputs = std::optional<std::pair<int, int>>;

  /// Without `inputs`, it is on bounds.
  static void post(Home home, const IntVarArgs& x, const FloatVarArgs& f, Inputs inputs,
                   std::shared_ptr<Callee> callee) {
    GECODE_POST;
    (void)new (home) CalleePropagator(home, x, f, inputs, std::move(callee));
  }

  CalleePropagator(Space& home, CalleePropagator& other)
      : Propagator(home, other), inputs_(other.inputs_), callee_(other.callee_) {
    x_.update(home, other.x_);
    f_.update(home, other.f_);
  }

  Actor* copy(Space& home) override { return new (home) CalleePropagator(home, *this); }
  [[nodiscard]] PropCost cost(const Space& /*home*/, const ModEventDelta& /*delta*/) const override {
    return PropCost::crazy(PropCost::HI, std::max(x_.size() + f_.size(), 8));
  }
  void reschedule(Space& home) override { Int::IntView::schedule(home, *this, Int::ME_INT_BND); }

  std::size_t dispose(Space& home) override {
    home.ignore(*this, AP_DISPOSE);
    x_.cancel(home, *this, Int::PC_INT_BND);
    f_.cancel(home, *this, Float::PC_FLOAT_BND);
    std::destroy_at(&callee_);
    (void)Propagator::dispose(home);
    return sizeof(*this);
  }

  ExecStatus propagate(Space& home, const ModEventDelta& /*delta*/) override {
    return inputs_ ? on_values(home, inputs_->first, inputs_->second) : on_bounds(home);
  }

 private:
  CalleePropagator(Home home, const IntVarArgs& x, const FloatVarArgs& f, Inputs inputs, std::shared_ptr<Callee> callee)
      : Propagator(home), x_(home, x), f_(home, f), inputs_(inputs), callee_(std::move(callee)) {
    home.notice(*this, AP_DISPOSE);
    x_.subscribe(home, *this, Int::PC_INT_BND);
    f_.subscribe(home, *this, Float::PC_FLOAT_BND);
    Int::IntView::schedule(home, *this, Int::ME_INT_BND);
  }

  ExecStatus on_values(Space& home, int integers, int floats) {
    Message question;
    for (int i = 0; i < integers && x_[i].assigned(); ++i) question.integers.push_back(x_[i].val());
    for (int i = 0; i < floats && f_[i].assigned(); ++i) question.floats.push_back(f_[i].med());
    if (std::ssize(question.integers) < integers || std::ssize(question.floats) < floats) return ES_FIX;
    Message answer{std::vector<std::int64_t>(x_.size() - integers), std::vector<double>(f_.size() - floats)};
    callee_->call(question, answer);
    for (int i = integers; i < x_.size(); ++i)
      GECODE_ME_CHECK(x_[i].eq(home, static_cast<long long>(answer.integers[i - integers])));
    for (int i = floats; i < f_.size(); ++i) GECODE_ME_CHECK(f_[i].eq(home, answer.floats[i - floats]));
    return home.ES_SUBSUMED(*this);
  }

  ExecStatus on_bounds(Space& home) {
    const bool was_assigned = x_.assigned() && f_.assigned();
    Message question;
    for (const Int::IntView each : x_) question.integers.insert(question.integers.end(), {each.min(), each.max()});
    for (const Float::FloatView each : f_) question.floats.insert(question.floats.end(), {each.min(), each.max()});
    Message answer = question;
    callee_->call(question, answer);
    bool has_moved = false;
    auto integer = answer.integers.begin();
    for (Int::IntView each : x_) {
      GECODE_ME_CHECK_MODIFIED(has_moved, each.gq(home, static_cast<long long>(*integer++)));
      GECODE_ME_CHECK_MODIFIED(has_moved, each.lq(home, static_cast<long long>(*integer++)));
    }
    auto real = answer.floats.begin();
    for (Float::FloatView each : f_) {
      GECODE_ME_CHECK_MODIFIED(has_moved, each.gq(home, *real++));
      GECODE_ME_CHECK_MODIFIED(has_moved, each.lq(home, *real++));
    }
    return was_assigned ? home.ES_SUBSUMED(*this) : has_moved ? ES_NOFIX : ES_FIX;
  }

  ViewArray<Int::IntView> x_;
  ViewArray<Float::FloatView> f_;
  Inputs inputs_;
  std::shared_ptr<Callee> callee_;
};

void post_black_box(Builder& builder, const Call& call) {
  std::shared_ptr<Callee> callee = callee_of(builder, call);
  const IntVarArgs x = call.int_vars(0);
  const IntVarArgs y = call.int_vars(2);
  const FloatVarArgs floats = call.float_vars(1) + call.float_vars(3);
  if (floats.size() > 0) {
    return CalleePropagator::post(builder.home(), x + y, floats, std::pair(x.size(), call.float_vars(1).size()),
                                  std::move(callee));
  }
  const auto shared = std::make_shared<SharedCall>(std::move(callee), y.size());
  for (int i = 0; i < y.size(); ++i)
    foothold::function(
        builder.home(), x, [shared, i](std::span<const int> tuple) { return shared->output(i, tuple); }, y[i]);
}

/// Its reasons are found by replay, so those that the model gives are not needed, and cannot be wrong.
void post_black_box_on_bounds(Builder& builder, const Call& call) {
  const FloatVarArgs floats = call.float_vars(1);
  std::shared_ptr<Callee> callee = callee_of(builder, call);
  if (floats.size() > 0) return CalleePropagator::post(builder.home(), call.int_vars(0), floats, std::nullopt, callee);
  foothold::constraint(builder.home(), call.int_vars(0), [callee](Home home, const IntVarArgs& x) {
    CalleePropagator::post(home, x, {}, std::nullopt, callee);
  });
}

}  // namespace

void add_black_boxes(Catalog& catalog) {
  catalog.add("blackbox", 4, post_black_box);
  catalog.add("blackbox_bounds", 3, post_black_box_on_bounds);
}

}  // namespace foothold::models::flatzinc
