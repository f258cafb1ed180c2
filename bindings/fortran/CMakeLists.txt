# triot::fortran, built by the enclosing project's Fortran compiler. It needs triot::triot.

enable_language(Fortran)
if(CMAKE_Fortran_COMPILER_ID STREQUAL "GNU" AND CMAKE_Fortran_COMPILER_VERSION VERSION_LESS 12)
  message(STATUS "No triot::fortran: it needs gfortran 12 or later")
  return()
endif()

# The layout of array descriptors differs between compilers, so only this one's header will do.
get_filename_component(compiler "${CMAKE_Fortran_COMPILER}" REALPATH)
get_filename_component(compiler_directory "${compiler}" DIRECTORY)
find_file(TRIOT_DESCRIPTOR_HEADER ISO_Fortran_binding.h
  PATHS "${compiler_directory}/../include/flang" ${CMAKE_Fortran_IMPLICIT_INCLUDE_DIRECTORIES}
    ${CMAKE_Fortran_IMPLICIT_LINK_DIRECTORIES} "${compiler_directory}/.."
  PATH_SUFFIXES include
  NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH)
if(NOT TRIOT_DESCRIPTOR_HEADER)
  message(STATUS "No triot::fortran: set TRIOT_DESCRIPTOR_HEADER to its ISO_Fortran_binding.h")
  return()
endif()

file(GLOB modules src/*.f90 src/*.F90)
file(GLOB shim shim/*.c)
add_library(triot_fortran STATIC EXCLUDE_FROM_ALL ${modules} ${shim})
set_source_files_properties(${shim} PROPERTIES
  COMPILE_DEFINITIONS "TRIOT_DESCRIPTOR_HEADER=\"${TRIOT_DESCRIPTOR_HEADER}\"")
set_target_properties(triot_fortran PROPERTIES
  Fortran_MODULE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/modules"
  POSITION_INDEPENDENT_CODE ON
  C_STANDARD 99)
target_include_directories(triot_fortran PRIVATE src shim
  INTERFACE "${CMAKE_CURRENT_BINARY_DIR}/modules")
if(CMAKE_Fortran_COMPILER_ID STREQUAL "GNU")
  string(REGEX MATCH "^[0-9]+" major "${CMAKE_Fortran_COMPILER_VERSION}")
  target_compile_definitions(triot_fortran PRIVATE TRIOT_GFORTRAN=${major})
  # Kernels run on threads. Fortran 2018 makes procedures re-entrant, but gfortran must be asked.
  target_compile_options(triot_fortran PRIVATE $<$<COMPILE_LANGUAGE:Fortran>:-frecursive>)
endif()
target_link_libraries(triot_fortran PUBLIC triot::triot)
add_library(triot::fortran ALIAS triot_fortran)
