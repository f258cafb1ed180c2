//! Finds the hot spot in a stream of frames from an 8 x 8 thermal sensor, with no heap.
//!
//! A ring keeps the last frames as raw counts. The newest few are summed as integers, exactly, then
//! calibrated, and the hottest pixel is reported. The sensor is simulated, so the answer can be
//! checked.

#![no_std]

use core::array::from_fn;
use core::ffi::c_char;
use triot_core::{Error, Shape, View, ViewMut, ops, over};

const RING: usize = 16;
const WINDOW: usize = 6;
const SIDE: usize = 8;
const PIXELS: usize = SIDE * SIDE;
const HOT: [usize; 2] = [5, 2];

unsafe extern "C" {
    fn board_print(text: *const c_char);
    safe fn board_exit(status: i32) -> !;
}

/// The temperature, row and column of the hottest pixel in the frames from `first` on.
fn find_hot_spot(ring: &[i16], gains: &[f32], first: usize) -> Result<(f32, Shape), Error> {
    let (mut sums, mut degrees, frame) = ([0_i32; PIXELS], [0.0; PIXELS], [SIDE, SIDE]);
    let counts = View::new(ring, &[RING, SIDE, SIDE])?.slice(0, first, WINDOW, 1)?;
    ops::reduce_sum_as(&mut ViewMut::new(&mut sums, &[1, SIDE, SIDE])?, &counts)?;

    let (sums, gains) = (View::new(&sums, &frame)?, View::new(gains, &frame)?);
    let mut mean = ViewMut::new(&mut degrees, &frame)?;
    over(&frame, (&mut mean, &sums, &gains))?
        .for_each(|(mean, &sum, gain)| *mean = sum as f32 * gain / WINDOW as f32);
    Ok((ops::max(&mean)?, ops::argmax(&mean)?))
}

#[unsafe(no_mangle)]
extern "C" fn main(_: i32, _: *const *const c_char) -> i32 {
    // A room at 20 degrees that flickers by 1. In the newest frames one pixel is 40 degrees hotter.
    let counts_per_degree = |pixel: usize| if pixel % 2 == 1 { 256 } else { 512 };
    let gains: [f32; PIXELS] = from_fn(|pixel| 1.0 / counts_per_degree(pixel) as f32);
    let ring: [i16; RING * PIXELS] = from_fn(|i| {
        let (frame, pixel) = (i / PIXELS, i % PIXELS);
        let is_hot = frame >= RING - WINDOW && [pixel / SIDE, pixel % SIDE] == HOT;
        ((19 + frame % 2 * 2 + 40 * usize::from(is_hot)) * counts_per_degree(pixel)) as i16
    });

    let found = find_hot_spot(&ring, &gains, RING - WINDOW);
    let is_right = found.is_ok_and(|(degrees, pixel)| degrees == 60.0 && pixel == HOT);
    let report = if is_right { c"found the hot spot\n" } else { c"missed the hot spot\n" };
    // SAFETY: the text ends in a zero.
    unsafe { board_print(report.as_ptr()) };
    i32::from(!is_right)
}

#[panic_handler]
fn on_panic(_: &core::panic::PanicInfo) -> ! {
    board_exit(2)
}
