include "foothold_natives.mzn";

% A task that is known to be absent has no start to take.
predicate fzn_disjunctive_strict_opt(array[int] of var opt int: start, array[int] of var int: duration) =
  let { set of int: tasks = {i | i in index_set(start) where ub(bool2int(occurs(start[i]))) = 1} } in
  forall(d in duration)(d >= 0) /\
  gecode_schedule_unary_optional([deopt(start[i]) | i in tasks], [duration[i] | i in tasks],
                                 [occurs(start[i]) | i in tasks]);
