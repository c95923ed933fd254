foothold_test(test_propagators_constraints globals_test.cpp graphs_test.cpp kernel.cpp large_values.cpp large_values_test.cpp
              strength_test.cpp)
