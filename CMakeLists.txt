# For FetchContent and add_subdirectory: has Cargo build the library, and defines the targets of the
# installed package. To install triot, use `make install`.
cmake_minimum_required(VERSION 3.18)

file(STRINGS Cargo.toml version_line REGEX "^version = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(triot VERSION ${version} LANGUAGES C)

set(TRIOT_RUST_TARGET "" CACHE STRING "Rust's name for the target, when cross-compiling")
set(TRIOT_MAX_RANK "$ENV{TRIOT_MAX_RANK}" CACHE STRING "A rank limit below 32")
set(TRIOT_TYPES "$ENV{TRIOT_TYPES}" CACHE STRING "The types to compute with, if not all")
set(TRIOT_SEMIRINGS "$ENV{TRIOT_SEMIRINGS}" CACHE STRING "The semirings, if not all")
string(REPLACE ";" "," types "${TRIOT_TYPES}")
string(REPLACE ";" "," semirings "${TRIOT_SEMIRINGS}")
find_program(TRIOT_CARGO cargo REQUIRED NO_CMAKE_FIND_ROOT_PATH
  HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" "$ENV{USERPROFILE}/.cargo/bin")

include(cmake/platform.cmake)

if(bare_metal)
  set(profile embedded)
  set(cargo_options --no-default-features)
else()
  set(profile release)
  set(cargo_options "")
endif()
if(rust_target)
  list(APPEND cargo_options --target ${rust_target})
endif()
set(cargo_environment "TRIOT_MAX_RANK=${TRIOT_MAX_RANK}" "TRIOT_TYPES=${types}"
  "TRIOT_SEMIRINGS=${semirings}")
if(CMAKE_SYSTEM_NAME STREQUAL "Darwin" AND CMAKE_OSX_DEPLOYMENT_TARGET)
  list(APPEND cargo_environment "MACOSX_DEPLOYMENT_TARGET=${CMAKE_OSX_DEPLOYMENT_TARGET}")
endif()

set(cargo_dir "${PROJECT_BINARY_DIR}/cargo")
set(cargo_archive "${cargo_dir}/${rust_target}/${profile}/${archive_name}")
get_filename_component(cargo_archive "${cargo_archive}" ABSOLUTE)
set(archive "${PROJECT_BINARY_DIR}/${archive_name}")

# Cargo knows when there is nothing to do, and then leaves the archive's time alone.
add_custom_target(triot_cargo
  COMMAND "${CMAKE_COMMAND}" -E env ${cargo_environment}
    "${TRIOT_CARGO}" rustc --locked -p triot-capi --crate-type staticlib --profile ${profile}
    --target-dir "${cargo_dir}" ${cargo_options}
  BYPRODUCTS "${cargo_archive}"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)

set(linker "${CMAKE_LINKER}")
if(rust_target MATCHES "^riscv32")
  string(APPEND linker " -m elf32lriscv")
endif()
set(seal_options "")
if(bare_metal)
  set(seal_options --bare-metal)
elseif(rust_target MATCHES "-musl")
  set(seal_options --optional-unwinder)
endif()
if(bare_metal OR CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  set(seal env "AR=${CMAKE_AR}" "LD=${linker}" "NM=${CMAKE_NM}" "OBJCOPY=${CMAKE_OBJCOPY}"
    sh "${PROJECT_SOURCE_DIR}/cmake/seal-archive" ${seal_options})
else()
  set(seal copy)
endif()
add_custom_command(OUTPUT "${archive}"
  COMMAND "${CMAKE_COMMAND}" -E ${seal} "${cargo_archive}" "${archive}"
  DEPENDS "${cargo_archive}" cmake/seal-archive
  VERBATIM)
add_custom_target(triot_archive ALL DEPENDS "${archive}")
add_dependencies(triot_archive triot_cargo)

add_library(triot::triot STATIC IMPORTED GLOBAL)
set_target_properties(triot::triot PROPERTIES
  IMPORTED_LOCATION "${archive}"
  INTERFACE_INCLUDE_DIRECTORIES "${PROJECT_SOURCE_DIR}/include"
  INTERFACE_LINK_LIBRARIES "${system_libraries}")
add_dependencies(triot::triot triot_archive)
if(drop_unused_code)
  target_link_options(triot::triot INTERFACE LINKER:${drop_unused_code})
endif()

if(rust_target MATCHES "^wasm")
  # The linker's 64 KiB are too few, and nothing would catch the overflow.
  set(TRIOT_WASM_STACK_SIZE 1048576 CACHE STRING "The stack of programs that link triot, in bytes")
  if(EMSCRIPTEN)
    target_link_options(triot::triot INTERFACE -sSTACK_SIZE=${TRIOT_WASM_STACK_SIZE})
  else()
    target_link_options(triot::triot INTERFACE -Wl,-z,stack-size=${TRIOT_WASM_STACK_SIZE})
  endif()
elseif(NOT bare_metal AND (WIN32 OR APPLE OR CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF"))
  include(cmake/shared-library.cmake)
endif()

get_property(languages GLOBAL PROPERTY ENABLED_LANGUAGES)
if("Fortran" IN_LIST languages AND EXISTS "${PROJECT_SOURCE_DIR}/bindings/fortran/CMakeLists.txt")
  add_subdirectory(bindings/fortran)
endif()
