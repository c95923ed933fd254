include "foothold_natives.mzn";

predicate fzn_minimum_arg_bool(array[int] of var bool: x, var int: index) =
  gecode_minimum_arg_bool_offset(x, foothold_first(index_set(x)), index);

predicate fzn_minimum_arg_bool_reif(array[int] of var bool: x, var int: index, var bool: holds) =
  let { var index_set(x): actual } in fzn_minimum_arg_bool(x, actual) /\ (holds <-> index = actual);
