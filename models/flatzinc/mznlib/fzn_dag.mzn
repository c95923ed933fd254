include "foothold_graphs.mzn";

predicate fzn_dag(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es) =
  % MiniZinc lets a chosen edge leave a node that is not chosen.
  forall(e in index_set(es))(es[e] -> ns[to[e]]) /\
  foothold_dag(foothold_nodes(from, ns), foothold_nodes(to, ns), [true | i in index_set(ns)], es);
