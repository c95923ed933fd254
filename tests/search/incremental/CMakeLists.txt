foothold_test(test_search_incremental oracle_test.cpp solver_test.cpp)
if(FOOTHOLD_READS_GECODE)
  target_sources(test_search_incremental PRIVATE strength_test.cpp)
endif()
