predicate foothold_mdd(array[int] of var int: x, array[int] of int: from, array[int] of set of int: labels,
    array[int] of int: to);

predicate fzn_mdd(array[int] of var int: xs, int: N, array[int] of int: level, int: E, array[int] of int: from,
    array[int] of set of int: label, array[int] of int: to) = foothold_mdd(xs, from, label, to);
