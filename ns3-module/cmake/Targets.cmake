# Compiles the module outside an ns-3 source tree, against the ns-3 under NS3_PREFIX.
#
# Defines nstr-objects and the function nstr_configure_program. The caller puts nstr-bridge.h into
# NSTR_INCLUDE_DIR/ns3.

include("${CMAKE_CURRENT_LIST_DIR}/Releases.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/Sources.cmake")
list(APPEND CMAKE_MODULE_PATH "${CMAKE_CURRENT_LIST_DIR}")
find_package(Ns3Install COMPONENTS ${NSTR_NS3_PROGRAM_MODULES} QUIET)
find_package(Ns3Install REQUIRED COMPONENTS ${NSTR_NS3_MODULES})
nstr_doubt_release("${NS3_VERSION}" NSTR_RELEASE_DOUBT)
if(NSTR_RELEASE_DOUBT)
  message(WARNING "${NSTR_RELEASE_DOUBT}")
endif()
list(TRANSFORM NSTR_NS3_MODULES PREPEND nstr::ns3- OUTPUT_VARIABLE NSTR_NS3_TARGETS)
list(TRANSFORM NSTR_NS3_PROGRAM_MODULES PREPEND nstr::ns3- OUTPUT_VARIABLE NSTR_NS3_PROGRAM_TARGETS)

# As in an ns-3 tree, every header is reached as ns3/NAME.h, and ns3/nstr-module.h has them all.
set(NSTR_INCLUDE_DIR "${CMAKE_CURRENT_BINARY_DIR}/include")
file(MAKE_DIRECTORY "${NSTR_INCLUDE_DIR}/ns3")
file(GLOB links "${NSTR_INCLUDE_DIR}/ns3/*.h")
foreach(link IN LISTS links)
  if(IS_SYMLINK "${link}")
    file(READ_SYMLINK "${link}" header)
    if(NOT header IN_LIST NSTR_HEADERS)
      file(REMOVE "${link}")
    endif()
  endif()
endforeach()
set(includes "")
foreach(header IN LISTS NSTR_HEADERS)
  get_filename_component(name "${header}" NAME)
  if(NOT IS_SYMLINK "${NSTR_INCLUDE_DIR}/ns3/${name}")
    file(CREATE_LINK "${header}" "${NSTR_INCLUDE_DIR}/ns3/${name}" SYMBOLIC)
  endif()
  string(APPEND includes "#include \"ns3/${name}\"\n")
endforeach()
file(CONFIGURE OUTPUT "${NSTR_INCLUDE_DIR}/ns3/nstr-module.h" CONTENT "#pragma once\n${includes}")

option(NSTR_WERROR "Treat warnings in nstr's C++ as errors" OFF)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
include_directories("${NSTR_INCLUDE_DIR}")
add_compile_definitions(NSTR_NS3_VERSION="${NS3_VERSION}")
add_compile_options(-fPIC -fno-plt -fno-semantic-interposition -Wall -Wextra $<$<BOOL:${NSTR_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # Lets ccache see through a precompiled header.
  add_compile_options(-fpch-preprocess)
endif()
# -O3 costs compile time and gains nothing here, and NDEBUG is not how ns-3 switches assertions.
set(CMAKE_CXX_FLAGS_RELEASE -O2)

# Parsing ns-3's headers is most of the work of compiling any one file.
set(NSTR_COMMON_HEADERS
  <ns3/core-module.h> <ns3/ap-wifi-mac.h> <ns3/sta-wifi-mac.h> <ns3/qos-txop.h> <ns3/wifi-phy.h>
  <ns3/eht-frame-exchange-manager.h> <ns3/wifi-net-device.h> <ns3/wifi-mac-queue.h>
  <ns3/wifi-helper.h>)

add_library(nstr-objects OBJECT ${NSTR_SOURCES})
target_link_libraries(nstr-objects PUBLIC ${NSTR_NS3_TARGETS})
target_precompile_headers(nstr-objects PRIVATE ${NSTR_COMMON_HEADERS})
# As one unit, the classes' small functions are inlined into each other. Like a precompiled header
# that hides a missing #include, so the two are turned off together.
if(NOT CMAKE_DISABLE_PRECOMPILE_HEADERS)
  set_target_properties(nstr-objects PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endif()

# Tests and examples only set scenarios up. Unoptimised, they compile in a third of the time.
if(TARGET nstr::ns3-applications)
  add_library(nstr-program-base OBJECT EXCLUDE_FROM_ALL "${NSTR_TEST_MAIN}")
  target_link_libraries(nstr-program-base PUBLIC ${NSTR_NS3_PROGRAM_TARGETS} ${NSTR_NS3_TARGETS})
  target_compile_options(nstr-program-base PUBLIC -O0)
  target_precompile_headers(nstr-program-base PRIVATE
    ${NSTR_COMMON_HEADERS} <ns3/network-module.h> <ns3/yans-wifi-helper.h>
    <ns3/spectrum-wifi-helper.h> <ns3/mobility-helper.h>)
endif()

# Gives the test or example `target` its flags, its precompiled header and ns-3.
function(nstr_configure_program target)
  target_link_libraries(${target} PRIVATE ${NSTR_NS3_PROGRAM_TARGETS} ${NSTR_NS3_TARGETS})
  target_compile_options(${target} PRIVATE -O0)
  target_precompile_headers(${target} REUSE_FROM nstr-program-base)
  set_target_properties(${target} PROPERTIES DEFINE_SYMBOL "")
endfunction()
