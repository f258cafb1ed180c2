# cmake -S c-examples/firmware -B build --toolchain cortex-m4.cmake && cmake --build build
cmake_minimum_required(VERSION 3.21)
project(firmware C)

# In a project of your own, FetchContent takes the place of this line.
add_subdirectory(../.. triot)

add_executable(firmware main.c startup.c)
target_link_libraries(firmware PRIVATE triot::triot)
target_link_options(firmware PRIVATE -nostartfiles --specs=nano.specs
  "-T${PROJECT_SOURCE_DIR}/mps2.ld" -Wl,--gc-sections,-z,noexecstack)
