include "foothold_natives.mzn";

% Capacities and demands that are never negative make a `cumulative` for each machine. Otherwise the load is checked
% wherever it may change, which is where a task starts or ends.
predicate fzn_cumulatives(array[int] of var int: start, array[int] of var int: duration,
    array[int] of var int: resource, array[int] of var int: machine, array[int] of var int: bound,
    bool: is_upper_bound, int: min_machine) =
  forall(m in index_set(bound))(
    let { set of int: tasks = {i | i in index_set(start) where m in dom(machine[i])} } in
    if is_upper_bound /\ lb(bound[m]) >= 0 /\ forall(i in tasks)(lb(resource[i]) >= 0) then
      gecode_cumulatives([start[i] | i in tasks], [duration[i] | i in tasks],
                         [(machine[i] = m) * resource[i] | i in tasks], bound[m])
    else
      forall(t in [start[i] | i in tasks] ++ [start[i] + duration[i] | i in tasks])(
        let {
          array[int] of var bool: runs = [machine[i] = m /\ start[i] <= t /\ t < start[i] + duration[i] | i in tasks];
          array[int] of var int: demand = [resource[i] | i in tasks];
          var int: load = sum(k in index_set(runs))(runs[k] * demand[k]);
        } in exists(runs) -> if is_upper_bound then load <= bound[m] else load >= bound[m] endif)
    endif);
