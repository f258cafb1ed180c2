//! Firmware's own Rust library, with its own panic handler and triot's C interface inside it.

#![no_std]

use triot_capi_rlib as _;

#[panic_handler]
fn on_panic(_: &core::panic::PanicInfo) -> ! {
    unsafe extern "C" {
        safe fn board_exit(status: i32) -> !;
    }
    board_exit(2)
}
