#pragma once

#include <optional>
#include <span>
#include <string>

#include "flatzinc/reader/items.hpp"

namespace foothold::models::flatzinc {

/// The arguments of a constraint or an annotation, read by type. A literal serves wherever a variable does. Each reader
/// throws BadItem if the argument is missing or of another type.
class Arguments {
 public:
  Arguments(FlatSpace& space, std::span<ast::Node* const> nodes) : space_(space), nodes_(nodes) {}

  [[nodiscard]] int size() const { return static_cast<int>(nodes_.size()); }
  [[nodiscard]] ast::Node& node(int i) const;
  [[nodiscard]] std::span<ast::Node* const> array(int i) const;

  [[nodiscard]] int integer(int i) const;  ///< also a truth value, as 0 or 1
  [[nodiscard]] double real(int i) const;
  [[nodiscard]] const std::string& word(int i) const;
  [[nodiscard]] Gecode::IntSet int_set(int i) const;
  [[nodiscard]] Gecode::IntArgs integers(int i) const;  ///< also truth values

  [[nodiscard]] Gecode::IntVar int_var(int i) const { return to_int_var(node(i), i); }
  [[nodiscard]] Gecode::BoolVar bool_var(int i) const { return to_bool_var(node(i), i); }
  [[nodiscard]] Gecode::SetVar set_var(int i) const { return space_.arg2SetVar(&node(i)); }
  [[nodiscard]] Gecode::FloatVar float_var(int i) const { return space_.arg2FloatVar(&node(i)); }
  [[nodiscard]] Gecode::IntVarArgs int_vars(int i) const;
  [[nodiscard]] Gecode::BoolVarArgs bool_vars(int i) const;
  [[nodiscard]] Gecode::SetVarArgs set_vars(int i) const { return space_.arg2setvarargs(&node(i)); }
  [[nodiscard]] Gecode::FloatVarArgs float_vars(int i) const { return space_.arg2floatvarargs(&node(i)); }

  /// Throws unless the arrays at these positions are equally long.
  void require_same_length(std::initializer_list<int> positions) const;

 protected:
  FlatSpace& space_;

 private:
  [[nodiscard]] Gecode::IntVar to_int_var(ast::Node& node, int i) const;
  [[nodiscard]] Gecode::BoolVar to_bool_var(ast::Node& node, int i) const;

  std::span<ast::Node* const> nodes_;
};

/// The arguments of a constraint, with what its name and annotations add.
class Call : public Arguments {
 public:
  /// With a `mode`, the last argument is the Boolean that reifies the constraint.
  Call(FlatSpace& space, std::string_view name, const Items::Constraint& expression,
       std::optional<Gecode::ReifyMode> mode);

  [[nodiscard]] std::string_view name() const { return name_; }
  [[nodiscard]] const Items::Constraint& expression() const { return expression_; }
  [[nodiscard]] Gecode::IntPropLevel level() const;

  /// Empty if the constraint must simply hold.
  [[nodiscard]] std::optional<Gecode::Reify> reification() const;

  /// Calls `post(reify)` or `post()`, to suit Gecode's pairs of overloads.
  template <class Post>
  void reified(Post post) const {
    if (const auto reify = reification()) {
      post(*reify);
    } else {
      post();
    }
  }

 private:
  std::string_view name_;
  const Items::Constraint& expression_;
  std::optional<Gecode::ReifyMode> mode_;
};

}  // namespace foothold::models::flatzinc
