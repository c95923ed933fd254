include "foothold_natives.mzn";

predicate fzn_inverse(array[int] of var int: f, array[int] of var int: g) =
  gecode_inverse_offsets(f, foothold_first(index_set(g)), g, foothold_first(index_set(f)));
