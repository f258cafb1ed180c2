# WASI gives the tests a C library. triot itself uses nothing of it.
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR wasm32)
set(CMAKE_C_COMPILER clang)
set(CMAKE_C_COMPILER_TARGET wasm32-wasi)
# The linker must be as recent as the compiler of the objects.
set(CMAKE_EXE_LINKER_FLAGS_INIT "-fuse-ld=$ENV{RUST_LINKERS}/wasm-ld")
set(TRIOT_RUST_TARGET wasm32-unknown-unknown CACHE STRING "")
set(CMAKE_CROSSCOMPILING_EMULATOR node --no-warnings "${CMAKE_CURRENT_LIST_DIR}/../wasi.mjs")
