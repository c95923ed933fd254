foothold_sources(export.cpp guessed_objective.cpp plot.cpp ranking.cpp report.cpp summary.cpp trials.cpp)
