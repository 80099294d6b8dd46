# Read by CTest, in the build folder: one test for each of the runner's suites.

get_filename_component(runner nstr-test-runner ABSOLUTE)
execute_process(COMMAND "${runner}" --list OUTPUT_VARIABLE listing)
string(REGEX MATCHALL "[^\n]+" suites "${listing}")
if(NOT suites)
  message(FATAL_ERROR "${runner} lists no test suite. Build it first.")
endif()
foreach(suite IN LISTS suites)
  add_test(${suite} "${runner}" --suite=${suite} --verbose)
endforeach()
