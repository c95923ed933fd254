include "foothold_natives.mzn";

predicate fzn_maximum_arg_bool(array[int] of var bool: x, var int: index) =
  gecode_maximum_arg_bool_offset(x, foothold_first(index_set(x)), index);
