# What differs between platforms. This sets:
#
#   rust_target       Rust's name for the platform, or nothing for Rust's own default
#   bare_metal        whether there is no operating system
#   archive_name      the name that Cargo gives the static library
#   system_libraries  what Rust's standard library needs beside the C library
#   drop_unused_code  the linker's option that leaves out what a program does not call, if it needs one

# Rust's names for what Visual Studio, MinGW and Xcode call processors.
function(triot_rust_processor out name)
  string(TOLOWER "${name}" name)
  if(name MATCHES "^(x64|amd64|x86_64)$")
    set(name x86_64)
  elseif(name MATCHES "^(x86|i.86)$")
    set(name i686)
  elseif(name MATCHES "^(arm64|aarch64)$")
    set(name aarch64)
  else()
    message(FATAL_ERROR "To build triot for the processor '${name}', set TRIOT_RUST_TARGET")
  endif()
  set(${out} ${name} PARENT_SCOPE)
endfunction()

# On Windows and macOS even a native C compiler often has another target than Rust's default.
if(TRIOT_RUST_TARGET)
  set(rust_target "${TRIOT_RUST_TARGET}")
elseif(WIN32)
  # The system's processor is that of the machine, which may be wider than the compiler's.
  if(CMAKE_C_COMPILER_ARCHITECTURE_ID)
    triot_rust_processor(processor "${CMAKE_C_COMPILER_ARCHITECTURE_ID}")
  elseif(CMAKE_SIZEOF_VOID_P EQUAL 4)
    set(processor i686)
  else()
    triot_rust_processor(processor "${CMAKE_SYSTEM_PROCESSOR}")
  endif()
  if(NOT MINGW)
    set(rust_target ${processor}-pc-windows-msvc)
  elseif(processor STREQUAL "aarch64")
    set(rust_target ${processor}-pc-windows-gnullvm)
  else()
    set(rust_target ${processor}-pc-windows-gnu)
  endif()
elseif(CMAKE_SYSTEM_NAME STREQUAL "Darwin")
  if(CMAKE_OSX_ARCHITECTURES MATCHES ";")
    message(FATAL_ERROR "Build triot for each of CMAKE_OSX_ARCHITECTURES, and join them with lipo")
  elseif(CMAKE_OSX_ARCHITECTURES)
    triot_rust_processor(processor "${CMAKE_OSX_ARCHITECTURES}")
  else()
    triot_rust_processor(processor "${CMAKE_SYSTEM_PROCESSOR}")
  endif()
  set(rust_target ${processor}-apple-darwin)
elseif(CMAKE_CROSSCOMPILING)
  message(FATAL_ERROR "To cross-compile triot, set TRIOT_RUST_TARGET, e.g. thumbv7em-none-eabihf")
else()
  set(rust_target "")
endif()

set(bare_metal FALSE)
if(rust_target MATCHES "-none(-|$)")
  set(bare_metal TRUE)
endif()

set(archive_name libtriot.a)
if(rust_target MATCHES "-msvc$")
  set(archive_name triot.lib)
endif()

if(bare_metal OR APPLE OR rust_target MATCHES "^wasm")
  set(system_libraries "")
elseif(WIN32)
  set(system_libraries kernel32 ntdll userenv ws2_32 dbghelp)
elseif(ANDROID)
  set(system_libraries -ldl -lm)
else()
  set(system_libraries -lpthread ${CMAKE_DL_LIBS} -lm)
endif()

# MSVC's linker does it unless it is debugging, and WebAssembly's always.
if(APPLE)
  set(drop_unused_code -dead_strip)
elseif(bare_metal OR MINGW OR CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  set(drop_unused_code --gc-sections)
else()
  set(drop_unused_code "")
endif()
