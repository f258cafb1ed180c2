# triot::shared. The project's own linker makes it from the static library, so Cargo needs none, and
# it exports the functions of triot.h and nothing else.

# CMake wants a source for every library, though all the code is in the archive.
file(CONFIGURE OUTPUT shared.c CONTENT "#include \"triot.h\"\n")
add_library(triot_shared SHARED EXCLUDE_FROM_ALL "${PROJECT_BINARY_DIR}/shared.c")
add_library(triot::shared ALIAS triot_shared)
add_dependencies(triot_shared triot_archive)
target_include_directories(triot_shared PUBLIC include)
set_target_properties(triot_shared PROPERTIES
  OUTPUT_NAME triot VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

if(WIN32)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/triot.h)
  file(READ include/triot.h header)
  string(REGEX MATCHALL "\n[a-z][^\n(]*[ *]triot_[a-z0-9_]+\\(" declarations "${header}")
  string(REGEX REPLACE "[^;]*[ *](triot_[a-z0-9_]+)\\(;?" "\\1\n" functions "${declarations}")
  file(CONFIGURE OUTPUT triot.def CONTENT "EXPORTS\n@functions@" @ONLY)
  target_sources(triot_shared PRIVATE "${PROJECT_BINARY_DIR}/triot.def")
  # As Cargo names them. MSVC's usual name for the import library is that of the static one.
  set_target_properties(triot_shared PROPERTIES PREFIX "")
  if(MINGW)
    target_link_options(triot_shared PRIVATE -static-libgcc)
  else()
    set_target_properties(triot_shared PROPERTIES IMPORT_SUFFIX .dll.lib)
  endif()
  target_link_libraries(triot_shared PRIVATE "${archive}")
elseif(APPLE)
  file(CONFIGURE OUTPUT exports.txt CONTENT "_triot_*\n")
  target_link_options(triot_shared PRIVATE LINKER:-dead_strip "LINKER:-force_load,${archive}"
    "LINKER:-exported_symbols_list,${PROJECT_BINARY_DIR}/exports.txt")
  set_target_properties(triot_shared PROPERTIES LINK_DEPENDS "${archive}")
else()
  target_link_libraries(triot_shared PRIVATE
    -Wl,--gc-sections,-Bsymbolic,--whole-archive "${archive}" -Wl,--no-whole-archive)
endif()
target_link_libraries(triot_shared PRIVATE ${system_libraries})
