foothold_sources(deletion.cpp find_mus.cpp model_rotation.cpp subset_solver.cpp)
