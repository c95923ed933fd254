include "foothold_natives.mzn";

predicate fzn_minimum_arg_int(array[int] of var int: x, var int: index) =
  gecode_minimum_arg_int_offset(x, foothold_first(index_set(x)), index);

predicate fzn_minimum_arg_int_reif(array[int] of var int: x, var int: index, var bool: holds) =
  let { var index_set(x): actual } in fzn_minimum_arg_int(x, actual) /\ (holds <-> index = actual);
