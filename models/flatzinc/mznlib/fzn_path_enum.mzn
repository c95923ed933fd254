include "foothold_graphs.mzn";

predicate fzn_path(array[int] of int: from, array[int] of int: to, var int: s, var int: t,
    array[int] of var bool: ns, array[int] of var bool: es) =
  foothold_path(foothold_nodes(from, ns), foothold_nodes(to, ns), ns, es, foothold_node(s, ns), foothold_node(t, ns));
