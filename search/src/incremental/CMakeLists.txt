foothold_sources(
  change_limit.cpp
  fresh_engine.cpp
  inquiry.cpp
  kept_learner.cpp
  named_model.cpp
  race.cpp
  switched.cpp)
