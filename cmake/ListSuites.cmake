# Read by CTest: one test for each suite of the program `runner`.

execute_process(COMMAND "${runner}" --list OUTPUT_VARIABLE listing)
string(REGEX MATCHALL "[^\n]+" suites "${listing}")
if(NOT suites)
  message(FATAL_ERROR "${runner} lists no test suite. Build it first.")
endif()
foreach(suite IN LISTS suites)
  add_test(${suite} "${runner}" --suite=${suite} --verbose)
endforeach()
