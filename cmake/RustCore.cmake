# Has Cargo build rust-core, entirely inside the build folder.

find_program(NSTR_CARGO cargo HINTS ENV CARGO_HOME ENV HOME PATH_SUFFIXES bin .cargo/bin
             DOC "The Cargo that builds nstr's core")
get_filename_component(NSTR_ROOT_DIR "${CMAKE_CURRENT_LIST_DIR}" DIRECTORY)
set(NSTR_CORE_ARCHIVE "${CMAKE_CURRENT_BINARY_DIR}/cargo/release/libnstr_core.a")

# Defines the target nstr-core, which makes NSTR_CORE_ARCHIVE and `header_dir`/nstr-bridge.h.
function(nstr_add_core header_dir)
  file(GLOB_RECURSE inputs CONFIGURE_DEPENDS "${NSTR_ROOT_DIR}/rust-core/*")
  set(target_dir "${CMAKE_CURRENT_BINARY_DIR}/cargo")
  add_custom_command(
    OUTPUT "${NSTR_CORE_ARCHIVE}"
    BYPRODUCTS "${header_dir}/nstr-bridge.h"
    COMMAND "${CMAKE_COMMAND}" -E env "NSTR_BRIDGE_HEADER=${target_dir}/nstr-bridge.h"
            "${NSTR_CARGO}" rustc --package nstr-core --lib --crate-type staticlib --release --locked
            --target-dir "${target_dir}"
    # An unchanged header must keep its time, or each edit to the Rust would recompile the C++.
    COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${target_dir}/nstr-bridge.h" "${header_dir}"
    COMMAND "${CMAKE_COMMAND}" -E touch_nocreate "${NSTR_CORE_ARCHIVE}"
    DEPENDS ${inputs} "${NSTR_ROOT_DIR}/Cargo.toml" "${NSTR_ROOT_DIR}/Cargo.lock"
    WORKING_DIRECTORY "${NSTR_ROOT_DIR}"
    COMMENT "Building nstr's core with Cargo"
    VERBATIM)
  add_custom_target(nstr-core DEPENDS "${NSTR_CORE_ARCHIVE}")
endfunction()

# Puts the core inside the shared library `target`, so that its users need nothing of Rust's.
function(nstr_link_core target)
  add_dependencies(${target} nstr-core)
  target_link_libraries(${target} PRIVATE "${NSTR_CORE_ARCHIVE}" ${CMAKE_DL_LIBS} pthread)
  target_link_options(${target} PRIVATE LINKER:--gc-sections)
endfunction()
