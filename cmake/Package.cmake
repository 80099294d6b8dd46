# The module as a shared library that outside projects get with find_package(nstr).

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
include("${CMAKE_CURRENT_LIST_DIR}/RustCore.cmake")

set(NS3_PREFIX "$ENV{NS3_PREFIX}" CACHE PATH "Where ns-3 is installed; empty for the ns-3 wheel")
option(NSTR_BUILD_EXAMPLES "Build the examples, and run them under CTest" ON)
option(NSTR_BUILD_TESTS "Build the test suites, and run them under CTest" ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

if(NOT NSTR_CARGO)
  message(FATAL_ERROR "Cargo was not found. Install Rust, or set NSTR_CARGO to the program's path.")
endif()
if(NOT NS3_PREFIX)
  execute_process(
    COMMAND python3 "${NSTR_ROOT_DIR}/ns3-module/build/fetch_wheel.py" ns3
    OUTPUT_VARIABLE NS3_PREFIX ERROR_VARIABLE reason RESULT_VARIABLE status
    OUTPUT_STRIP_TRAILING_WHITESPACE)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "NS3_PREFIX is not set, and python3 did not get ns-3 (${status}): ${reason}")
  endif()
endif()

include("${NSTR_ROOT_DIR}/ns3-module/cmake/Targets.cmake")
nstr_add_core("${NSTR_INCLUDE_DIR}/ns3")
add_dependencies(nstr-objects nstr-core)

add_library(nstr SHARED $<TARGET_OBJECTS:nstr-objects>)
add_library(nstr::nstr ALIAS nstr)
nstr_link_core(nstr)
target_link_libraries(nstr PUBLIC ${NSTR_NS3_TARGETS})
target_include_directories(nstr INTERFACE
  "$<BUILD_INTERFACE:${NSTR_INCLUDE_DIR}>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
set_target_properties(nstr PROPERTIES
  INSTALL_RPATH "${NS3_LIBRARY_DIR}"
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

enable_testing()
if(NOT TARGET nstr-program-base)
  message(STATUS "No tests or examples: they need ns-3's applications and internet modules.")
  set(NSTR_BUILD_EXAMPLES OFF)
  set(NSTR_BUILD_TESTS OFF)
endif()

if(NSTR_BUILD_EXAMPLES)
  foreach(source IN LISTS NSTR_EXAMPLE_SOURCES)
    get_filename_component(name "${source}" NAME_WE)
    add_executable(${name} "${source}")
    nstr_configure_program(${name})
    target_link_libraries(${name} PRIVATE nstr)
    add_test(NAME example-${name} COMMAND ${name} --duration=100ms)
  endforeach()
endif()

if(NSTR_BUILD_TESTS)
  add_executable(nstr-test-runner ${NSTR_TEST_SOURCES} $<TARGET_OBJECTS:nstr-program-base>)
  nstr_configure_program(nstr-test-runner)
  target_link_libraries(nstr-test-runner PRIVATE nstr)
  # CTest has no variable for the build folder, so the runner's path is written out for it.
  file(GENERATE OUTPUT Suites.cmake CONTENT "set(runner [[$<TARGET_FILE:nstr-test-runner>]])
include([[${CMAKE_CURRENT_LIST_DIR}/ListSuites.cmake]])\n")
  set_property(DIRECTORY PROPERTY TEST_INCLUDE_FILES "${CMAKE_CURRENT_BINARY_DIR}/Suites.cmake")
endif()

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/nstr")
configure_package_config_file("${CMAKE_CURRENT_LIST_DIR}/nstrConfig.cmake.in" nstrConfig.cmake
                              INSTALL_DESTINATION "${package_dir}")
write_basic_package_version_file(nstrConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(TARGETS nstr EXPORT nstrTargets)
install(EXPORT nstrTargets NAMESPACE nstr:: DESTINATION "${package_dir}")
install(FILES
  "${CMAKE_CURRENT_BINARY_DIR}/nstrConfig.cmake"
  "${CMAKE_CURRENT_BINARY_DIR}/nstrConfigVersion.cmake"
  "${NSTR_MODULE_DIR}/cmake/FindNs3Install.cmake"
  DESTINATION "${package_dir}")
install(FILES
  ${NSTR_HEADERS} "${NSTR_INCLUDE_DIR}/ns3/nstr-bridge.h" "${NSTR_INCLUDE_DIR}/ns3/nstr-module.h"
  DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/ns3")
install(FILES "${NSTR_MODULE_DIR}/LICENSE" TYPE DOC)
