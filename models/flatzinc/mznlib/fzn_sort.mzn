include "foothold_natives.mzn";

predicate fzn_sort(array[int] of var int: x, array[int] of var int: sorted) = gecode_sort(x, sorted);
