set(CMAKE_SYSTEM_NAME Darwin)
set(CMAKE_SYSTEM_VERSION 20.0.0)
set(CMAKE_SYSTEM_PROCESSOR x86_64)
set(CMAKE_C_COMPILER clang)
set(CMAKE_C_COMPILER_TARGET x86_64-apple-macos11)
# CMake insists on this tool, which only an installation uses.
set(CMAKE_INSTALL_NAME_TOOL false CACHE STRING "")

set(NO_C_LIBRARY TRUE)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
set(CMAKE_C_FLAGS_INIT -ffreestanding)
add_link_options(-fuse-ld=lld -mlinker-version=609 -nostdlib -Wl,-undefined,dynamic_lookup)
