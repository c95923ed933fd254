include "foothold_graphs.mzn";

predicate fzn_reachable(array[int] of int: from, array[int] of int: to, var int: root,
    array[int] of var bool: ns, array[int] of var bool: es) =
  foothold_reachable(foothold_nodes(from, ns), foothold_nodes(to, ns), ns, es, foothold_node(root, ns));
