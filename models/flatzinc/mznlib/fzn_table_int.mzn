include "foothold_natives.mzn";

predicate fzn_table_int(array[int] of var int: x, array[int, int] of int: rows) =
  if length(x) > 0 then gecode_table_int(x, array1d(rows)) else card(index_set_1of2(rows)) > 0 endif;
