include "foothold_natives.mzn";

predicate fzn_global_cardinality_closed(array[int] of var int: x, array[int] of int: values,
    array[int] of var int: counts) = gecode_global_cardinality_closed(x, values, counts);
