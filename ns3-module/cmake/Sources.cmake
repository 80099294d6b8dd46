# What the module consists of, for every way of building it.

get_filename_component(NSTR_MODULE_DIR "${CMAKE_CURRENT_LIST_DIR}" DIRECTORY)

function(nstr_glob result)
  list(TRANSFORM ARGN PREPEND "${NSTR_MODULE_DIR}/")
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${ARGN})
  set(${result} "${files}" PARENT_SCOPE)
endfunction()

nstr_glob(NSTR_SOURCES model/*.cc helper/*.cc)
nstr_glob(NSTR_HEADERS model/*.h helper/*.h)
nstr_glob(NSTR_SCENARIO_SOURCES scenario/*.cc)
nstr_glob(NSTR_EXAMPLE_SOURCES examples/*.cc)
nstr_glob(NSTR_TEST_SOURCES test/*.cc)
# An ns-3 source tree has a test runner of its own.
set(NSTR_TEST_MAIN "${NSTR_MODULE_DIR}/test/runner/main.cc")
# The differential test is a program, not a suite.
nstr_glob(NSTR_DIFFERENTIAL_SOURCES test/differential/*.cc)
list(REMOVE_ITEM NSTR_TEST_SOURCES "${NSTR_TEST_MAIN}" ${NSTR_DIFFERENTIAL_SOURCES})

# The ns-3 modules that ours uses, and those that only its tests and examples add.
set(NSTR_NS3_MODULES wifi spectrum propagation mobility network core)
set(NSTR_NS3_PROGRAM_MODULES applications internet traffic-control)
