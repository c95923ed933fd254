include "foothold_natives.mzn";

predicate fzn_circuit(array[int] of var int: successor) =
  % MiniZinc lets no node follow itself, not even the only one.
  length(successor) != 1 /\ gecode_circuit(foothold_first(index_set(successor)), successor);
