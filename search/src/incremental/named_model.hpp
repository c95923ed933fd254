#pragma once

#include <foothold/incremental.hpp>

#include "incremental/query.hpp"
#include "record/registry.hpp"

namespace foothold::detail {

/// A model and the constraints that may be posted on it. It makes the Gecode space for each choice of those, which
/// alone says what is a solution. All spaces descend from one base that has been read, and so number its variables
/// alike.
class NamedModel {
 public:
  /// `options` must outlive it.
  NamedModel(Gecode::Space* model, const Options& options);

  /// Null if it has failed. Nothing below but `add` and `try_out` may be called then.
  [[nodiscard]] const Gecode::Space* base() const { return base_.get(); }
  /// The variables of its branchers.
  [[nodiscard]] const std::vector<Var>& declared() const { return declared_; }
  [[nodiscard]] int variables() const { return variables_; }
  /// Those of the layers of a descendant's registry that the base does not have.
  [[nodiscard]] std::vector<const ModelRecord*> new_layers(const Registry& descendant) const;

  /// Constraints are numbered from 0.
  void add(Inquiry::Post post) { posts_.push_back(std::move(post)); }
  /// Posts on a space that nothing else uses, so that a fault shows early.
  void try_out(const Inquiry::Post& post);
  /// The number of a goal. The base registers it if it has not yet, and then has more `variables`.
  Var register_goal(const Inquiry::Goals::value_type& goal, const Query& query);

  /// The base with just this constraint: stable, and read. Null if it fails.
  [[nodiscard]] SpacePtr with_only(std::size_t constraint) const;
  /// The root for `query`: stable, read, and with a brancher for each variable that is known. Null if it fails.
  /// An `objective` is one of its goals, which any engine for branch and bound will then minimise.
  SpacePtr root_for(const Query& query, std::optional<Var> objective = std::nullopt);
  [[nodiscard]] PlanValues values_of(const Gecode::Space& solution) const;

 private:
  bool settle(Gecode::Space& space) const;
  const Gecode::Space* posted(const std::vector<std::size_t>& constraints);
  void branch_on_the_rest(Gecode::Space& root, const Query& query, std::optional<Var> objective) const;

  const Options& options_;
  SpacePtr base_;
  int variables_ = 0;
  std::size_t layers_ = 0;
  std::vector<Var> declared_;
  std::vector<Inquiry::Post> posts_;
  SpacePtr trial_;

  /// The last space that `posted` has made, since the next query mostly has the same constraints, or more.
  SpacePtr posted_;
  std::vector<std::size_t> posted_constraints_;
};

}  // namespace foothold::detail
