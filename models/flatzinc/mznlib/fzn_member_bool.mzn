include "foothold_natives.mzn";

predicate fzn_member_bool(array[int] of var bool: x, var bool: value) = gecode_member_bool(x, value);
