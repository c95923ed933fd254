foothold_test(test_search_engine goals_test.cpp groups_test.cpp lifetime_test.cpp meta_engines_test.cpp
              progress_test.cpp ranked_test.cpp repeat_test.cpp tracer_test.cpp)
