% Lets a model that was written for Gecode keep its `include "gecode.mzn"` with Gecode's annotations and
% its own integer constraints.

annotation afc_min;
annotation afc_max;
annotation afc_size_min;
annotation afc_size_max;
annotation action_min;
annotation action_max;
annotation action_size_min;
annotation action_size_max;
ann: activity_min = action_min;
ann: activity_max = action_max;
ann: activity_size_min = action_size_min;
ann: activity_size_max = action_size_max;
annotation random;
annotation int_assign(array[int] of var int: x, ann: value_choice);
annotation int_default_search(ann: variable_choice, ann: value_choice);
annotation bool_default_search(ann: variable_choice, ann: value_choice);
annotation set_default_search(ann: variable_choice, ann: value_choice);
annotation float_default_search(ann: variable_choice, ann: value_choice);
annotation relax_and_reconstruct(array[int] of var int: x, int: percent, array[int] of int: first_values);

predicate gecode_among_seq_int(array[int] of var int: x, set of int: values, int: window, int: least, int: most);
predicate gecode_among_seq_bool(array[int] of var bool: x, bool: value, int: window, int: least, int: most);
predicate gecode_circuit_cost(array[int] of int: costs, array[int] of var int: successor, var int: total);
predicate gecode_circuit_cost_array(array[int] of int: costs, array[int] of var int: successor,
    array[int] of var int: legs, var int: total);

predicate among_seq(array[int] of var int: x, set of int: values, int: window, int: least, int: most) =
  gecode_among_seq_int(x, values, window, least, most);
predicate among_seq(array[int] of var bool: x, bool: value, int: window, int: least, int: most) =
  gecode_among_seq_bool(x, value, window, least, most);
predicate circuit_cost(array[int] of int: costs, array[int] of var int: successor, var int: total) =
  gecode_circuit_cost(costs, [next - min(index_set(successor)) | next in successor], total);
predicate circuit_cost_array(array[int] of int: costs, array[int] of var int: successor, array[int] of var int: legs,
    var int: total) =
  gecode_circuit_cost_array(costs, [next - min(index_set(successor)) | next in successor], legs, total);
