# Fills in foothold.msc.in. Takes: program, version, executable, library, output.
execute_process(COMMAND "${program}" --list-engines OUTPUT_VARIABLE engines OUTPUT_STRIP_TRAILING_WHITESPACE
                COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCH "^[^\n]+" default_engine "${engines}")
string(REPLACE "\n" ":" engines "${engines}")
configure_file("${CMAKE_CURRENT_LIST_DIR}/foothold.msc.in" "${output}" @ONLY ESCAPE_QUOTES)
