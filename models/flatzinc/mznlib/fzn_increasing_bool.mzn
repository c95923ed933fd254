include "foothold_natives.mzn";

predicate fzn_increasing_bool(array[int] of var bool: x) = gecode_increasing_bool(x);
