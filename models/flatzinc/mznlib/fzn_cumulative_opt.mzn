include "foothold_natives.mzn";

predicate fzn_cumulative_opt(array[int] of var opt int: start, array[int] of var int: duration,
    array[int] of var int: usage, var int: capacity) =
  gecode_cumulatives([deopt(s) | s in start], duration, [occurs(start[i]) * usage[i] | i in index_set(start)],
                     capacity);
