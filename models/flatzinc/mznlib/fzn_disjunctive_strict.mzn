include "foothold_natives.mzn";

predicate fzn_disjunctive_strict(array[int] of var int: start, array[int] of var int: duration) =
  gecode_schedule_unary(start, duration);
