% No half-reified built-in is declared, although the solver reads them all: local search can compute the Boolean of
% a full reification, and would have to search for that of a half one.

% Float built-ins that Gecode lacks.

predicate float_sinh(var float: x, var float: y) = (2.0 * y = exp(x) - exp(-x));
predicate float_cosh(var float: x, var float: y) = (2.0 * y = exp(x) + exp(-x));
predicate float_tanh(var float: x, var float: y) = (y = 1.0 - 2.0 / (exp(2.0 * x) + 1.0));
predicate float_asinh(var float: x, var float: y) = (y = ln(x + sqrt(x * x + 1.0)));
predicate float_acosh(var float: x, var float: y) = (x >= 1.0 /\ y = ln(x + sqrt(x * x - 1.0)));
predicate float_atanh(var float: x, var float: y) = (2.0 * y = ln(1.0 + x) - ln(1.0 - x));

% Only a whole exponent allows a base that is not positive.
predicate float_pow(var float: x, var float: y, var float: z) =
  if not is_fixed(y) then z = exp(y * ln(x))
  elseif fix(y) = 0.0 then z = 1.0
  elseif fix(y) = 0.5 then z = sqrt(x)
  elseif fix(y) != floor(fix(y)) then z = exp(fix(y) * ln(x))
  elseif fix(y) < 0.0 then z * foothold_whole_power(x, -floor(fix(y))) = 1.0
  else z = foothold_whole_power(x, floor(fix(y))) endif;

function var float: foothold_whole_power(var float: x, int: n) =
  if n = 1 then x
  elseif n mod 2 = 1 then x * foothold_whole_power(x, n - 1)
  else foothold_whole_power(x * x, n div 2) endif;

predicate float_ne_reif(var float: x, var float: y, var bool: holds) =
  let { var bool: equal } in float_eq_reif(x, y, equal) /\ bool_not(equal, holds);
predicate float_lin_ne(array[int] of float: a, array[int] of var float: x, float: total) =
  float_lin_eq_reif(a, x, total, false);
predicate float_lin_ne_reif(array[int] of float: a, array[int] of var float: x, float: total, var bool: holds) =
  let { var bool: equal } in float_lin_eq_reif(a, x, total, equal) /\ bool_not(equal, holds);
predicate float_in_reif(var float: x, float: least, float: most, var bool: holds) =
  (holds <-> least <= x /\ x <= most);

predicate array_float_element(var int: index, array[int] of float: x, var float: y) =
  index in index_set(x) /\ forall(i in index_set(x))(index != i \/ y = x[i]);
predicate array_var_float_element(var int: index, array[int] of var float: x, var float: y) =
  index in index_set(x) /\ forall(i in index_set(x))(index != i \/ y = x[i]);
