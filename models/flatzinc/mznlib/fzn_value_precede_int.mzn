include "foothold_natives.mzn";

predicate fzn_value_precede_int(int: first, int: second, array[int] of var int: x) = gecode_precede(x, first, second);
