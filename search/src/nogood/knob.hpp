#pragma once
#include <cstdlib>
#define knob(name, fallback)                                                           \
  ([] {                                                                                \
    static const int value = getenv("K_" name) ? atoi(getenv("K_" name)) : (fallback); \
    return value;                                                                      \
  }())
