# Every target of the project is compiled with these warnings.
function(foothold_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic $<$<BOOL:${FOOTHOLD_WERROR}>:-Werror>)
  # In a unity build, GCC takes each source file for a header.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
endfunction()
