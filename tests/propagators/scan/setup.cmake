# The scan is compared with its reference below the level of the post functions.
target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}/propagators/src")
