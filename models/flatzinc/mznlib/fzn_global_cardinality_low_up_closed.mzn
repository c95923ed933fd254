include "foothold_natives.mzn";

predicate fzn_global_cardinality_low_up_closed(array[int] of var int: x, array[int] of int: values,
    array[int] of int: least, array[int] of int: most) =
  gecode_global_cardinality_low_up_closed(x, values, least, most);
