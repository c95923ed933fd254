include "foothold_natives.mzn";

predicate fzn_table_int_reif(array[int] of var int: x, array[int, int] of int: rows, var bool: holds) =
  if length(x) > 0 then gecode_table_int_reif(x, array1d(rows), holds)
  else holds = (card(index_set_1of2(rows)) > 0) endif;
