predicate bool_clause_reif(array[int] of var bool: positive, array[int] of var bool: negative, var bool: holds);
predicate array_int_maximum(var int: largest, array[int] of var int: x);
predicate array_int_minimum(var int: smallest, array[int] of var int: x);

predicate array_float_maximum(var float: largest, array[int] of var float: x) =
  largest = foothold_largest(x, min(index_set(x)), max(index_set(x)));
predicate array_float_minimum(var float: smallest, array[int] of var float: x) =
  array_float_maximum(-smallest, [-value | value in x]);

function var float: foothold_largest(array[int] of var float: x, int: first, int: last) =
  let { int: middle = first + (last - first) div 2 } in
    if first = last then x[first]
    else max(foothold_largest(x, first, middle), foothold_largest(x, middle + 1, last)) endif;
