foothold_sources(black_box.cpp explained_bc1999.cpp tabulate.cpp widening.cpp)
