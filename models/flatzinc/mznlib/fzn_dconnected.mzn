include "foothold_graphs.mzn";

predicate fzn_dconnected(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es) =
  foothold_dconnected(foothold_nodes(from, ns), foothold_nodes(to, ns), ns, es);
