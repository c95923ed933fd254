include "foothold_natives.mzn";

predicate fzn_among(var int: n, array[int] of var int: x, set of int: values) = gecode_among(n, x, values);
