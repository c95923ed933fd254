include "foothold_graphs.mzn";

predicate fzn_path(array[int] of int: from, array[int] of int: to, var int: source, var int: sink,
    array[int] of var bool: ns, array[int] of var bool: es) =
  foothold_path(foothold_nodes(from, ns), foothold_nodes(to, ns), ns, es, foothold_node(source, ns),
    foothold_node(sink, ns));
