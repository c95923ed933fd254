% The constraints on a subgraph, which Gecode lacks. Their nodes count from 0.

include "foothold_natives.mzn";

function array[int] of int: foothold_nodes(array[int] of int: names, array[int] of var bool: ns) =
  let { int: first = foothold_first(index_set(ns)) } in [name - first | name in names];
function var int: foothold_node(var int: name, array[int] of var bool: ns) = name - foothold_first(index_set(ns));

predicate foothold_connected(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es);
predicate foothold_dconnected(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es);
predicate foothold_reachable(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: root);
predicate foothold_dreachable(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: root);
predicate foothold_tree(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: root);
predicate foothold_dtree(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: root);
predicate foothold_path(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: source, var int: sink);
predicate foothold_dpath(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: source, var int: sink);
predicate foothold_dag(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es);
