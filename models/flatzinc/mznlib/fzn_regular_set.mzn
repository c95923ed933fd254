include "foothold_natives.mzn";

predicate fzn_regular_set(array[int] of var int: x, int: states, set of int: symbols, array[int, int] of int: next,
    int: start, set of int: accepting) = gecode_regular_set(x, states, symbols, array1d(next), start, accepting);
