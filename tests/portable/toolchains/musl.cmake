set(CMAKE_C_COMPILER musl-gcc)
set(TRIOT_RUST_TARGET x86_64-unknown-linux-musl CACHE STRING "")
set(HOSTED_TESTS helpers threads small_stack)
# A thread has 128 KiB otherwise, which is enough only for an optimised triot.
add_link_options(-Wl,-z,stack-size=1048576)
