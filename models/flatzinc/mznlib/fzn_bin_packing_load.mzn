include "foothold_natives.mzn";

predicate fzn_bin_packing_load(array[int] of var int: load, array[int] of var int: bin, array[int] of int: weight) =
  gecode_bin_packing_load(load, bin, weight, foothold_first(index_set(load)));
