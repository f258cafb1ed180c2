# Clang in the place of MSVC, and MinGW's import libraries in the place of the Windows SDK's.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR AMD64)
set(CMAKE_C_COMPILER clang-cl)
set(CMAKE_LINKER lld-link CACHE STRING "")

set(NO_C_LIBRARY TRUE)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
set(CMAKE_C_FLAGS_INIT /clang:-ffreestanding)
set(CMAKE_C_STANDARD_LIBRARIES "" CACHE STRING "")
add_link_options(/nodefaultlib /force:unresolved /manifest:no /errorlimit:0)
