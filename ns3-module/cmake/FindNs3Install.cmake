# Finds the ns-3 under NS3_PREFIX. ns-3's own package file is no use for the wheel, where it names
# paths on the machine that built it.
#
# Defines the target nstr::ns3-<module> for each component, and sets NS3_VERSION, NS3_LIBRARY_DIR
# and NS3_LIBRARY_NAMES (what follows -l, for each component).

set(NS3_LIBRARY_NAMES "")
set(NS3_VERSION "")
set(_ns3_problem "")

# The names are like libns3.44-core.so and libns3-dev-core-debug.so.
file(GLOB _ns3_cores
  "${NS3_PREFIX}/lib/libns3*-core*.so"
  "${NS3_PREFIX}/lib64/libns3*-core*.so"
  "${NS3_PREFIX}/lib/${CMAKE_LIBRARY_ARCHITECTURE}/libns3*-core*.so")
list(FILTER _ns3_cores EXCLUDE REGEX "-core-test[^/]*$")
list(REMOVE_DUPLICATES _ns3_cores)
list(LENGTH _ns3_cores _ns3_count)

if(NOT _ns3_count EQUAL 1)
  set(_ns3_problem
      "NS3_PREFIX (${NS3_PREFIX}) must hold one libns3*-core*.so, not ${_ns3_count}. ${_ns3_cores}")
else()
  get_filename_component(NS3_LIBRARY_DIR "${_ns3_cores}" DIRECTORY)
  string(REGEX MATCH "libns(3[^/]*)-core([^/]*)\\.so$" _ns3_name "${_ns3_cores}")
  set(NS3_VERSION "${CMAKE_MATCH_1}")
  set(_ns3_profile "${CMAKE_MATCH_2}")

  set(_ns3_standard cxx_std_23)
  if(NS3_VERSION MATCHES "^3\\." AND NS3_VERSION VERSION_LESS 3.46)
    set(_ns3_standard cxx_std_20)
    if(NS3_VERSION VERSION_LESS 3.44)
      set(_ns3_problem "NS3_PREFIX holds ns-${NS3_VERSION}, and nstr needs ns-3.44 or later. \
Unset NS3_PREFIX to use the ns-3 wheel.")
    endif()
  endif()

  # These macros change the layout of some classes, so they must be as ns-3 was compiled. An
  # installation lists them; a build folder has only its profile to go by.
  set(_ns3_targets "${NS3_LIBRARY_DIR}/cmake/ns3/ns3Targets.cmake")
  set(_ns3_macros "")
  if(EXISTS "${_ns3_targets}")
    file(READ "${_ns3_targets}" _ns3_text)
    string(REGEX MATCHALL "NS3_(ASSERT_ENABLE|LOG_ENABLE|BUILD_PROFILE_[A-Z]+)" _ns3_macros
           "${_ns3_text}")
    list(REMOVE_DUPLICATES _ns3_macros)
  elseif(_ns3_profile MATCHES "debug|default")
    set(_ns3_macros NS3_ASSERT_ENABLE NS3_LOG_ENABLE NS3_BUILD_PROFILE_DEBUG)
  endif()

  foreach(_ns3_module IN LISTS Ns3Install_FIND_COMPONENTS)
    set(_ns3_name "ns${NS3_VERSION}-${_ns3_module}${_ns3_profile}")
    if(NOT EXISTS "${NS3_LIBRARY_DIR}/lib${_ns3_name}.so")
      continue()
    endif()
    set(Ns3Install_${_ns3_module}_FOUND TRUE)
    list(APPEND NS3_LIBRARY_NAMES "${_ns3_name}")
    if(NOT TARGET nstr::ns3-${_ns3_module})
      add_library(nstr::ns3-${_ns3_module} SHARED IMPORTED)
      set_target_properties(nstr::ns3-${_ns3_module} PROPERTIES
        IMPORTED_LOCATION "${NS3_LIBRARY_DIR}/lib${_ns3_name}.so"
        INTERFACE_INCLUDE_DIRECTORIES "${NS3_PREFIX}/include"
        INTERFACE_COMPILE_DEFINITIONS "${_ns3_macros}"
        INTERFACE_COMPILE_FEATURES ${_ns3_standard})
    endif()
  endforeach()
endif()

if(_ns3_problem)
  set(NS3_LIBRARY_NAMES "")
endif()
include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Ns3Install
  REQUIRED_VARS NS3_LIBRARY_DIR NS3_LIBRARY_NAMES
  HANDLE_COMPONENTS
  REASON_FAILURE_MESSAGE "${_ns3_problem}")
