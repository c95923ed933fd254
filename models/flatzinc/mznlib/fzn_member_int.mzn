include "foothold_natives.mzn";

predicate fzn_member_int(array[int] of var int: x, var int: value) = gecode_member_int(x, value);
