% The global constraints that fzn-foothold reads, under the names that Gecode's FlatZinc gives them.
% An array loses its index set in FlatZinc, so some of them take its first index as an argument.

function int: foothold_first(set of int: indices) = if card(indices) > 0 then min(indices) else 1 endif;

predicate gecode_all_different_int(array[int] of var int: x);
predicate gecode_all_equal_int(array[int] of var int: x);
predicate gecode_among(var int: n, array[int] of var int: x, set of int: values);
predicate gecode_array_bool_lq(array[int] of var bool: x, array[int] of var bool: y);
predicate gecode_array_bool_lt(array[int] of var bool: x, array[int] of var bool: y);
predicate gecode_array_int_lq(array[int] of var int: x, array[int] of var int: y);
predicate gecode_array_int_lt(array[int] of var int: x, array[int] of var int: y);
predicate gecode_at_least_int(int: n, array[int] of var int: x, int: value);
predicate gecode_at_most_int(int: n, array[int] of var int: x, int: value);
predicate gecode_bin_packing_load(array[int] of var int: load, array[int] of var int: bin, array[int] of int: weight,
    int: first_bin);
predicate gecode_circuit(int: first, array[int] of var int: successor);
predicate gecode_count(array[int] of var int: x, var int: value, var int: n);
predicate gecode_count_reif(array[int] of var int: x, var int: value, var int: n, var bool: holds);
predicate gecode_cumulatives(array[int] of var int: start, array[int] of var int: duration,
    array[int] of var int: usage, var int: capacity);
predicate gecode_decreasing_bool(array[int] of var bool: x);
predicate gecode_decreasing_int(array[int] of var int: x);
predicate gecode_global_cardinality(array[int] of var int: x, array[int] of int: values, array[int] of var int: counts);
predicate gecode_global_cardinality_closed(array[int] of var int: x, array[int] of int: values,
    array[int] of var int: counts);
predicate gecode_global_cardinality_low_up(array[int] of var int: x, array[int] of int: values,
    array[int] of int: least, array[int] of int: most);
predicate gecode_global_cardinality_low_up_closed(array[int] of var int: x, array[int] of int: values,
    array[int] of int: least, array[int] of int: most);
predicate gecode_increasing_bool(array[int] of var bool: x);
predicate gecode_increasing_int(array[int] of var int: x);
predicate gecode_inverse_offsets(array[int] of var int: f, int: least_f, array[int] of var int: g, int: least_g);
predicate gecode_maximum_arg_bool_offset(array[int] of var bool: x, int: first, var int: index);
predicate gecode_maximum_arg_int_offset(array[int] of var int: x, int: first, var int: index);
predicate gecode_member_bool(array[int] of var bool: x, var bool: value);
predicate gecode_member_int(array[int] of var int: x, var int: value);
predicate gecode_minimum_arg_bool_offset(array[int] of var bool: x, int: first, var int: index);
predicate gecode_minimum_arg_int_offset(array[int] of var int: x, int: first, var int: index);
predicate gecode_nooverlap(array[int] of var int: x, array[int] of var int: width, array[int] of var int: y,
    array[int] of var int: height);
predicate gecode_nvalue(var int: n, array[int] of var int: x);
predicate gecode_precede(array[int] of var int: x, int: first, int: second);
predicate gecode_regular(array[int] of var int: x, int: states, int: symbols, array[int] of int: next, int: start,
    set of int: accepting);
predicate gecode_regular_set(array[int] of var int: x, int: states, set of int: symbols, array[int] of int: next,
    int: start, set of int: accepting);
predicate gecode_schedule_unary(array[int] of var int: start, array[int] of var int: duration);
predicate gecode_schedule_unary_optional(array[int] of var int: start, array[int] of var int: duration,
    array[int] of var bool: present);
predicate gecode_sort(array[int] of var int: x, array[int] of var int: sorted);
predicate gecode_subcircuit(int: first, array[int] of var int: successor);
predicate gecode_table_bool(array[int] of var bool: x, array[int] of bool: rows);
predicate gecode_table_bool_reif(array[int] of var bool: x, array[int] of bool: rows, var bool: holds);
predicate gecode_table_int(array[int] of var int: x, array[int] of int: rows);
predicate gecode_table_int_reif(array[int] of var int: x, array[int] of int: rows, var bool: holds);
