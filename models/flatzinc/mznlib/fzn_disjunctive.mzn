include "foothold_natives.mzn";

predicate fzn_disjunctive(array[int] of var int: start, array[int] of var int: duration) =
  gecode_cumulatives(start, duration, [1 | s in start], 1);
