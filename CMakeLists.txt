# For FetchContent and add_subdirectory: has Cargo build the library, and defines the targets of the
# installed package. To install triot, use `make install`.
cmake_minimum_required(VERSION 3.18)

file(STRINGS Cargo.toml version_line REGEX "^version = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(triot VERSION ${version} LANGUAGES C)

set(TRIOT_RUST_TARGET "" CACHE STRING "Rust's name for the target, when cross-compiling")
set(TRIOT_MAX_RANK "$ENV{TRIOT_MAX_RANK}" CACHE STRING "A rank limit below 32")
find_program(TRIOT_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" REQUIRED)

if(CMAKE_CROSSCOMPILING AND NOT TRIOT_RUST_TARGET)
  message(FATAL_ERROR "To cross-compile triot, set TRIOT_RUST_TARGET, e.g. thumbv7em-none-eabihf")
endif()

if(TRIOT_RUST_TARGET MATCHES "-none(-|$)")
  set(bare_metal TRUE)
  set(profile embedded)
  set(cargo_options --no-default-features)
  set(seal_options --bare-metal)
  set(system_libraries "")
else()
  set(bare_metal FALSE)
  set(profile release)
  set(cargo_options "")
  set(seal_options "")
  set(system_libraries -lpthread ${CMAKE_DL_LIBS} -lm)
endif()
if(TRIOT_RUST_TARGET)
  list(APPEND cargo_options --target ${TRIOT_RUST_TARGET})
endif()

set(cargo_dir "${PROJECT_BINARY_DIR}/cargo")
set(cargo_archive "${cargo_dir}/${TRIOT_RUST_TARGET}/${profile}/libtriot.a")
get_filename_component(cargo_archive "${cargo_archive}" ABSOLUTE)
set(archive "${PROJECT_BINARY_DIR}/libtriot.a")

# Cargo knows when there is nothing to do, and then leaves the archive's time alone.
add_custom_target(triot_cargo
  COMMAND "${CMAKE_COMMAND}" -E env "TRIOT_MAX_RANK=${TRIOT_MAX_RANK}"
    "${TRIOT_CARGO}" rustc --locked -p triot-capi --crate-type staticlib --profile ${profile}
    --target-dir "${cargo_dir}" ${cargo_options}
  BYPRODUCTS "${cargo_archive}"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)

set(linker "${CMAKE_LINKER}")
if(TRIOT_RUST_TARGET MATCHES "^riscv32")
  string(APPEND linker " -m elf32lriscv")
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

if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF" AND NOT bare_metal)
  # CMake wants a source for every library, though all the code is in the archive.
  file(CONFIGURE OUTPUT shared.c CONTENT "#include \"triot.h\"\n")
  add_library(triot_shared SHARED EXCLUDE_FROM_ALL "${PROJECT_BINARY_DIR}/shared.c")
  set_target_properties(triot_shared PROPERTIES
    OUTPUT_NAME triot VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
  target_include_directories(triot_shared PUBLIC include)
  target_link_libraries(triot_shared PRIVATE
    -Wl,--gc-sections,-Bsymbolic,--whole-archive "${archive}" -Wl,--no-whole-archive
    ${system_libraries})
  add_dependencies(triot_shared triot_archive)
  add_library(triot::shared ALIAS triot_shared)
endif()

get_property(languages GLOBAL PROPERTY ENABLED_LANGUAGES)
if("Fortran" IN_LIST languages AND EXISTS "${PROJECT_SOURCE_DIR}/bindings/fortran/CMakeLists.txt")
  add_subdirectory(bindings/fortran)
endif()
