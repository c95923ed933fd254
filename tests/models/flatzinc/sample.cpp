#include "sample.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cctype>

namespace foothold::test {
namespace {

constexpr int most_assignments = 600;

std::string set_text(const Values& members) { return fmt::format("{{{}}}", fmt::join(members, ", ")); }

Values times(Values values, int factor) {
  for (int& value : values) value *= factor;
  return values;
}

}  // namespace

Sample::Sample(const Definition& definition, std::uint32_t seed, int unit)
    : definition_(definition),
      dice_(seed),
      unit_(unit),
      length_(dice_.one_in(4) ? dice_.between(0, 5) : dice_.between(2, 3)),
      first_index_(dice_.between(-3, 2)),
      annotation_(dice_.between(0, 4)) {
  for (const char letter : definition.signature) add_argument(letter);
}

void Sample::add_argument(char letter) {
  const bool is_array = std::isupper(letter) != 0;
  const auto add = [&](Type type, int min, int max, bool may_vary) {
    const int unit = type == Type::integer && std::tolower(letter) != 'p' ? unit_ : 1;
    Argument argument{type, is_array, {}};
    for (int i = 0; i < (is_array ? length_ : 1); ++i)
      argument.terms.push_back(draw_term(type, min, max, may_vary, unit));
    arguments_.push_back(argument);
  };
  const auto add_rows = [&](Type type, int min, int max) {
    add_literals(type, true,
                 times(dice_.tuple(length_ * dice_.between(0, 8), min, max), type == Type::integer ? unit_ : 1));
    arguments_.back().columns = length_;
  };
  // Gecode's propagators mostly take over where all sizes are positive, so half of the arrays have no zero.
  const int least_size = is_array ? dice_.between(0, 1) : 0;
  switch (std::tolower(letter)) {
    case '~':
      return void(length_ = dice_.between(0, 3));
    case '\'':
      return void(first_index_ = dice_.between(-3, 2));
    case '2':
      return add_literals(Type::integer, false, {2});
    case 'o':
      return add_literals(Type::integer, false, {first_index_});
    case 'i':
      return add(Type::integer, -2, 3, true);
    case 'k':
      return add(Type::integer, -2, 3, false);
    case 'n':
      return add(Type::integer, least_size, 3, true);
    case 'w':
      return add(Type::integer, least_size, 3, false);
    case 'p':
      return add(Type::integer, first_index_ - dice_.between(0, 1), first_index_ + length_, true);
    case 'b':
      return add(Type::boolean, 0, 1, true);
    case 't':
      return add(Type::boolean, 0, 1, false);
    case 's':
      return add(Type::set, 0, 0, true);
    case 'c':
      return add(Type::set, 0, 0, false);
    case 'r':
      return add_rows(Type::integer, -1, 2);
    case 'q':
      return add_rows(Type::boolean, 0, 1);
    case 'm':
      return add_literals(Type::integer, true, times(dice_.tuple(length_ * length_, -1, 2), unit_));
    case 'd':
      return add_diagram();
    case 'e':
      return add_literals(Type::integer, true, dice_.tuple(edges_, -2, 2));
    default:
      return add_automaton();
  }
}

void Sample::add_literals(Type type, bool is_array, const Values& values) {
  Argument argument{type, is_array, {}};
  for (const int value : values) argument.terms.push_back({-1, value});
  arguments_.push_back(argument);
}

void Sample::add_automaton() {
  const int states = dice_.between(1, 3);
  const int symbols = dice_.between(1, 3);
  add_literals(Type::integer, false, {states});
  add_literals(Type::integer, false, {symbols});
  edges_ = states * symbols;
  add_literals(Type::integer, true, dice_.tuple(edges_, 0, states));
  add_literals(Type::integer, false, {dice_.between(1, states)});
  add_literals(Type::set, false, {dice_.between(0, (1 << states) - 1) << (1 - least_member)});
}

/// The root is node 1, level k after it has the nodes 2k - 2 and 2k - 1, and node 0 is the end.
void Sample::add_diagram() {
  Values from;
  Values labels;
  Values to;
  for (int node = 1; node < 2 * length_; ++node) {
    const int level = node / 2 + 1;
    const int first_label = draw_set();
    for (const int label : {first_label, (draw_set() | draw_set()) & ~first_label}) {
      from.push_back(node);
      labels.push_back(label);
      to.push_back(level == length_ ? 0 : 2 * level + dice_.between(0, 1));
    }
  }
  edges_ = static_cast<int>(from.size());
  add_literals(Type::integer, true, from);
  add_literals(Type::set, true, labels);
  add_literals(Type::integer, true, to);
}

Sample::Term Sample::draw_term(Type type, int min, int max, bool may_vary, int unit) {
  const Term literal{-1, type == Type::set ? draw_set() : unit * dice_.between(min, max)};
  if (!may_vary || dice_.one_in(8)) return literal;
  const Values domain = times(draw_domain(type, min, max), unit);
  const int size = static_cast<int>(domain.size());
  if (assignments_ * size <= most_assignments && (types_.empty() || !dice_.one_in(5))) {
    assignments_ *= size;
    types_.push_back(type);
    domains_.push_back(domain);
    return {static_cast<int>(types_.size()) - 1, 0};
  }
  const int earlier = dice_.between(0, static_cast<int>(types_.size()) - 1);
  return types_[earlier] == type && domains_[earlier].front() >= std::min(min, 0) ? Term{earlier, 0} : literal;
}

Values Sample::draw_domain(Type type, int min, int max) {
  if (type == Type::boolean) return {0, 1};
  Values domain;
  if (type == Type::set) {
    const int universe = draw_set() | draw_set();
    for (int subset = 0; subset <= universe; ++subset)
      if ((subset & ~universe) == 0) domain.push_back(subset);
    return domain;
  }
  for (int value = min; value <= max; ++value)
    if (!dice_.one_in(4)) domain.push_back(value);
  return domain.empty() ? Values{max} : domain;
}

int Sample::draw_set() { return dice_.between(0, 15) << (-1 - least_member); }

int Sample::longest_array() const {
  std::size_t longest = 0;
  for (const Argument& argument : arguments_) longest = std::max(longest, argument.terms.size());
  return static_cast<int>(longest);
}

std::string Sample::declarations(const std::string& prefix, const std::string& annotation) const {
  std::string text;
  for (std::size_t v = 0; v < types_.size(); ++v) {
    std::string type = "bool";
    if (types_[v] == Type::integer) type = set_text(domains_[v]);
    if (types_[v] == Type::set) type = "set of " + set_text(members_of(domains_[v].back()));
    text += fmt::format("var {}: {}v{:02}{};\n", type, prefix, v, annotation);
  }
  return text;
}

std::string Sample::text_of(const Argument& argument, const std::string& prefix) const {
  std::vector<std::string> terms;
  for (const Term term : argument.terms) {
    if (term.variable >= 0) {
      terms.push_back(fmt::format("{}v{:02}", prefix, term.variable));
    } else if (argument.type == Type::set) {
      terms.push_back(set_text(members_of(term.literal)));
    } else {
      terms.push_back(argument.type == Type::boolean ? fmt::to_string(term.literal == 1)
                                                     : fmt::to_string(term.literal));
    }
  }
  return argument.is_array ? fmt::format("[{}]", fmt::join(terms, ", ")) : terms[0];
}

std::string Sample::flatzinc() const {
  return declarations("", " :: output_var") + flatzinc_constraint("") + "solve satisfy;\n";
}

std::string Sample::flatzinc_constraint(const std::string& prefix) const {
  constexpr std::array annotations{"", "", " :: domain", " :: bounds", " :: val"};
  std::vector<std::string> arguments;
  arguments.reserve(arguments_.size());
  for (const Argument& argument : arguments_) arguments.push_back(text_of(argument, prefix));
  return fmt::format("constraint {}({}){};\n", definition_.name, fmt::join(arguments, ", "),
                     annotations.at(annotation_));
}

std::vector<std::string> Sample::integer_names(const std::string& prefix) const {
  std::vector<std::string> names;
  for (std::size_t v = 0; v < types_.size(); ++v)
    if (types_[v] == Type::integer) names.push_back(fmt::format("{}v{:02}", prefix, v));
  return names;
}

std::string Sample::minizinc(const std::string& prefix) const {
  std::string call = definition_.minizinc;
  for (std::size_t at = call.find('$'); at != std::string::npos; at = call.find('$')) {
    const Argument& argument = arguments_.at(call[at + 1] - '0');
    const int size = static_cast<int>(argument.terms.size());
    std::string text = text_of(argument, prefix);
    if (argument.columns > 0) {
      text = fmt::format("array2d(1..{}, {}..{}, {})", size / argument.columns, first_index_,
                         first_index_ + argument.columns - 1, text);
    } else if (argument.is_array) {
      text = fmt::format("array1d({}..{}, {})", first_index_, first_index_ + size - 1, text);
    }
    call.replace(at, 2, "(" + text + ")");
  }
  return fmt::format("{}constraint {};\n", declarations(prefix, ""), call);
}

std::vector<std::string> Sample::solutions() const {
  TinyModel model{domains_, {}, {}};
  TinyConstraint constraint;
  for (std::size_t v = 0; v < domains_.size(); ++v) constraint.scope.push_back(static_cast<int>(v));
  ArgumentValues values(arguments_.size());
  constraint.holds = [&](std::span<const int> assigned) {
    for (std::size_t i = 0; i < arguments_.size(); ++i) {
      values[i].clear();
      for (const Term term : arguments_[i].terms)
        values[i].push_back(term.variable < 0 ? term.literal : assigned[term.variable]);
    }
    return definition_.holds(values);
  };
  model.constraints.push_back(constraint);

  std::vector<std::string> texts;
  for (const Tuple& solution : oracle::solutions(model)) {
    std::string& text = texts.emplace_back();
    for (std::size_t v = 0; v < solution.size(); ++v) {
      if (types_[v] == Type::integer) text += fmt::format("{} ", solution[v]);
      if (types_[v] == Type::boolean) text += fmt::format("{} ", solution[v] == 1);
      if (types_[v] == Type::set) text += fmt::format("[{}] ", fmt::join(members_of(solution[v]), ", "));
    }
  }
  std::sort(texts.begin(), texts.end());
  return texts;
}

testing::AssertionResult same_solutions(const std::vector<std::string>& found,
                                        const std::vector<std::string>& expected) {
  const auto [extra, missing] = std::mismatch(found.begin(), found.end(), expected.begin(), expected.end());
  if (missing != expected.end() && (extra == found.end() || *missing < *extra))
    return testing::AssertionFailure() << "missing solution: " << *missing;
  if (extra != found.end()) return testing::AssertionFailure() << "false or repeated solution: " << *extra;
  return testing::AssertionSuccess();
}

}  // namespace foothold::test
