# Builds the ns-3 module in one of two ways:
#  - as contrib/nstr of an ns-3 source tree, or
#  - on its own, as a CMake package for an installed ns-3 or the ns-3 wheel.

if(COMMAND build_lib)
  # ns-3 learns what a module depends on by searching this very file for these variables.
  set(NSTR_CONTRIB_MODULES
      ${libwifi} ${libspectrum} ${libpropagation} ${libmobility} ${libnetwork} ${libcore})
  set(NSTR_CONTRIB_PROGRAM_MODULES ${libapplications} ${libinternet})
  include(cmake/Contrib.cmake)
  return()
endif()

cmake_minimum_required(VERSION 3.20)
file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(nstr VERSION ${version} DESCRIPTION "Wi-Fi 7 NSTR multi-link operation for ns-3" LANGUAGES CXX)
include(cmake/Package.cmake)
