include "foothold_natives.mzn";

predicate fzn_bin_packing(int: capacity, array[int] of var int: bin, array[int] of int: weight) =
  if length(bin) > 0 then
    let { array[lb_array(bin)..ub_array(bin)] of var 0..min(capacity, sum(weight)): load } in
      gecode_bin_packing_load(load, bin, weight, lb_array(bin))
  else true endif;
