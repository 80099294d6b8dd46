# The module as contrib/nstr of an ns-3 source tree, through ns-3's own build functions.

include("${CMAKE_CURRENT_LIST_DIR}/RustCore.cmake")
if(NOT NSTR_CARGO)
  message(${HIGHLIGHTED_STATUS}
          "Skipping contrib/nstr: Cargo was not found. Install Rust and configure again.")
  return()
endif()
if(NOT wifi IN_LIST ns3-all-enabled-modules)
  message(${HIGHLIGHTED_STATUS} "Skipping contrib/nstr: it needs the wifi module.")
  return()
endif()

include("${NSTR_ROOT_DIR}/ns3-module/cmake/Releases.cmake")
nstr_doubt_release("${NS3_VER}" doubt)
if(doubt)
  message(WARNING "${doubt}")
endif()

include("${NSTR_ROOT_DIR}/ns3-module/cmake/Sources.cmake")
# build_lib takes headers only by relative paths.
set(headers "")
foreach(header IN LISTS NSTR_HEADERS)
  file(RELATIVE_PATH header "${NSTR_ROOT_DIR}" "${header}")
  list(APPEND headers "${header}")
endforeach()
if(NOT applications IN_LIST ns3-all-enabled-modules)
  set(NSTR_TEST_SOURCES "")
endif()

build_lib(
  LIBNAME nstr
  SOURCE_FILES ${NSTR_SOURCES}
  HEADER_FILES ${headers}
  LIBRARIES_TO_LINK ${NSTR_CONTRIB_MODULES}
  TEST_SOURCES ${NSTR_TEST_SOURCES})

# For the targets of this folder: the module and its tests.
add_compile_definitions(NSTR_NS3_VERSION="${NS3_VER}")
nstr_add_core("${CMAKE_HEADER_OUTPUT_DIRECTORY}")
nstr_link_core(nstr)
install(FILES "${CMAKE_HEADER_OUTPUT_DIRECTORY}/nstr-bridge.h"
        DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/ns3")

if(TARGET nstr-test)
  target_link_libraries(nstr-test ${NSTR_CONTRIB_PROGRAM_MODULES})
endif()

if(ENABLE_EXAMPLES)
  # build_lib would set this and add the folder, were the examples next to this CMakeLists.txt.
  set(BLIB_LIBNAME nstr)
  add_subdirectory(ns3-module/examples)
endif()
