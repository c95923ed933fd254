# Every target of the project is compiled with these warnings.
function(foothold_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic $<$<BOOL:${FOOTHOLD_WERROR}>:-Werror>)
endfunction()
