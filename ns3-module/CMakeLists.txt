# What Cargo builds for the nstr command; see build/main.rs. To use the module from C++, start from
# the CMakeLists.txt at the top of the repository.

cmake_minimum_required(VERSION 3.20)
project(nstr-ns3 LANGUAGES CXX)

include(cmake/Targets.cmake)
configure_file("${NSTR_BRIDGE_HEADER}" "${NSTR_INCLUDE_DIR}/ns3/nstr-bridge.h" COPYONLY)

# The scenario has TCP. This also puts its modules among those that the build script links.
set(scenario_modules internet ${NSTR_NS3_MODULES})
find_package(Ns3Install REQUIRED COMPONENTS ${scenario_modules})
list(TRANSFORM scenario_modules PREPEND nstr::ns3-)
add_library(nstr-scenario OBJECT ${NSTR_SCENARIO_SOURCES})
target_link_libraries(nstr-scenario PRIVATE ${scenario_modules})
target_precompile_headers(nstr-scenario REUSE_FROM nstr-objects)
if(NOT CMAKE_DISABLE_PRECOMPILE_HEADERS)
  set_target_properties(nstr-scenario PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  # Its operator new must not be inlined into its users.
  set_source_files_properties(scenario/block-cache.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endif()

add_library(nstr-linked STATIC $<TARGET_OBJECTS:nstr-objects> $<TARGET_OBJECTS:nstr-scenario>)

# test/runner/main.rs builds and loads this, and supplies the module and the core.
if(TARGET nstr-program-base)
  add_library(nstr-suites MODULE ${NSTR_TEST_SOURCES} $<TARGET_OBJECTS:nstr-program-base>)
  nstr_configure_program(nstr-suites)
  # The same for test/differential/main.rs.
  add_library(nstr-differential MODULE ${NSTR_DIFFERENTIAL_SOURCES})
  nstr_configure_program(nstr-differential)
  set_target_properties(nstr-differential PROPERTIES UNITY_BUILD ON)
endif()

# What the build script must link.
string(JOIN "\n" description "${NS3_VERSION}" "${NS3_LIBRARY_DIR}" ${NS3_LIBRARY_NAMES})
file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/ns3.txt" "${description}\n")
# Cargo hides what CMake prints, so the build script passes this on.
file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/warning.txt" "${NSTR_RELEASE_DOUBT}")
