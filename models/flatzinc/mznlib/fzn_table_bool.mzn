include "foothold_natives.mzn";

predicate fzn_table_bool(array[int] of var bool: x, array[int, int] of bool: rows) =
  if length(x) > 0 then gecode_table_bool(x, array1d(rows)) else card(index_set_1of2(rows)) > 0 endif;
