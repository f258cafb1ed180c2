set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR AMD64)
set(CMAKE_C_COMPILER x86_64-w64-mingw32-gcc)
set(CMAKE_C_FLAGS_INIT -O1)
# More stack than triot's least, for tests/c/hosted/helpers.c to find in the header.
set(CMAKE_EXE_LINKER_FLAGS_INIT "-static -Wl,--stack,0x2100000")
set(CMAKE_CROSSCOMPILING_EMULATOR wine)
set(HOSTED_TESTS helpers threads)
