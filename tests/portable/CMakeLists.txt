# A user's project, for each platform in toolchains/. The toolchain file says what can be done there:
#
#   HOSTED_TESTS  the programs of tests/c/hosted that can run
#   NO_C_LIBRARY  that this machine lacks the platform's C library, so that programs only link
cmake_minimum_required(VERSION 3.21)
project(portable C)
enable_testing()

get_filename_component(root ../.. ABSOLUTE)
add_subdirectory("${root}" triot)

set(CMAKE_C_STANDARD 99)
# Windows looks for a DLL beside the program.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/triot")
if(MSVC)
  add_compile_options(/W4 /WX)
else()
  add_compile_options(-Wall -Wextra -Wpedantic -Werror)
endif()

function(program name)
  add_executable(${name} ${ARGN})
  if(NOT NO_C_LIBRARY)
    add_test(NAME ${name} COMMAND ${name})
  endif()
endfunction()

program(static user.c)
target_link_libraries(static PRIVATE triot::triot)
if(NOT CMAKE_SYSTEM_NAME STREQUAL "Generic")
  program(shared user.c)
  target_link_libraries(shared PRIVATE triot::shared)
endif()
if(NO_C_LIBRARY)
  return()
endif()

file(GLOB tests CONFIGURE_DEPENDS "${root}/tests/c/*.c")
set(support ${tests})
list(FILTER support INCLUDE REGEX "/(main|arrays|operations|recorder)\\.c$")
list(REMOVE_ITEM tests ${support})
add_library(support OBJECT ${support})
target_link_libraries(support PUBLIC triot::triot)

program(suite ${tests})
target_link_libraries(suite PRIVATE support)
foreach(name IN LISTS HOSTED_TESTS)
  program(${name} "${root}/tests/c/hosted/${name}.c")
  target_link_libraries(${name} PRIVATE support -pthread)
  target_compile_definitions(${name} PRIVATE UNOPTIMISED_LIBRARY)
endforeach()

if(MINGW)
  add_library(bcryptprimitives SHARED bcryptprimitives.c)
  set_target_properties(bcryptprimitives PROPERTIES PREFIX "")
endif()
