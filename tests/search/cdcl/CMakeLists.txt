foothold_test(test_search_cdcl handover_test.cpp policies_test.cpp strength_test.cpp)
