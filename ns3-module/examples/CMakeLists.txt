# Read in an ns-3 source tree. The CMake package builds the same files in cmake/Package.cmake.

foreach(source IN LISTS NSTR_EXAMPLE_SOURCES)
  get_filename_component(name "${source}" NAME_WE)
  build_lib_example(
    NAME ${name}
    SOURCE_FILES "${source}"
    LIBRARIES_TO_LINK ${NSTR_CONTRIB_PROGRAM_MODULES})
endforeach()
