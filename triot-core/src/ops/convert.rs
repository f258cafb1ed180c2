//! Conversion between the real types.

use crate::cpu::Routine;
use crate::cpu::vector::Isa;
use crate::element::Real;
use crate::engine::map::{for_each_block, run};
use crate::error::Result;
use crate::limits::BARE_METAL;
use crate::plan::check_same_shapes;
use crate::view::{AsView, AsViewMut, RawView};
use crate::walk::{Block, offset};
use crate::workers::Workers;
use core::marker::PhantomData;

/// Copies `src` into `dst`, which has another element type.
///
/// Conversion to an integer rounds towards zero and saturates, and NaN becomes 0. Conversion
/// to a float rounds to nearest, and overflows to infinity.
///
/// ```
/// use triot_core::{View, ViewMut, ops};
///
/// let mut pixels = [0_u8; 4];
/// let light = View::new(&[-3.0, 7.9, 300.0, f32::NAN], &[4])?;
/// ops::convert(&mut ViewMut::new(&mut pixels, &[4])?, &light)?;
/// assert_eq!(pixels, [0, 7, 255, 0]);
/// # Ok::<(), triot_core::Error>(())
/// ```
#[inline]
pub fn convert<To: Real, From: Real>(
    dst: &mut impl AsViewMut<To>,
    src: &impl AsView<From>,
) -> Result<()> {
    Workers::SERIAL.convert(dst, src)
}

impl Workers<'_> {
    /// [`ops::convert`](super::convert()) on these workers.
    #[inline]
    pub fn convert<To: Real, From: Real>(
        &self,
        dst: &mut impl AsViewMut<To>,
        src: &impl AsView<From>,
    ) -> Result<()> {
        // SAFETY: borrowed views keep the contract of `ops::raw`.
        unsafe {
            convert_raw(
                &[RawView::of_mut(dst), RawView::of(src)],
                Converter::new::<To, From>(),
                self,
            )
        }
    }
}

/// The kernel for one pair of types. Choosing it apart from the call keeps a hundred pairs small.
/// On bare metal it converts one row only, which keeps them smaller still.
#[derive(Clone, Copy, Debug)]
pub struct Converter(unsafe fn(&Block<2>));

impl Converter {
    /// The kernel that converts `From` to `To`.
    pub const fn new<To: Real, From: Real>() -> Self {
        // SAFETY: `convert_raw` passes blocks of these two types.
        Self(|block| unsafe { run(Convert::<To, From>(PhantomData), block) })
    }
}

/// Converts the second view into the first. Works in place.
///
/// # Safety
///
/// See `ops::raw`. The converter must be that of the views' types.
pub unsafe fn convert_raw(
    views: &[RawView; 2],
    converter: Converter,
    workers: &Workers,
) -> Result<()> {
    check_same_shapes(&views.map(|view| view.geometry))?;
    // SAFETY: the kernel touches its block alone, whose elements have its types.
    unsafe {
        for_each_block(views, workers, &|block| {
            if BARE_METAL {
                block.for_each_row(|row| converter.0(&Block { data: &row, rows: 1, ..*block }));
            } else {
                converter.0(block);
            }
        });
    }
    Ok(())
}

struct Convert<To, From>(PhantomData<(To, From)>);

impl<To: Real, From: Real> Routine<Block<'_, 2>> for Convert<To, From> {
    type Output = ();

    /// Needs a block of `To` and `From`. It takes no references, as the two may coincide.
    #[inline(always)]
    unsafe fn run<I: Isa>(&mut self, block: &Block<2>) {
        let sizes = [size_of::<To>() as isize, size_of::<From>() as isize];
        // SAFETY: the arms pass the block's own strides. As constants they let it vectorise.
        unsafe {
            if BARE_METAL {
                Self::first_row(block);
            } else if *block.stride == sizes {
                Self::rows(block, sizes);
            } else {
                Self::rows(block, *block.stride);
            }
        }
    }
}

impl<To: Real, From: Real> Convert<To, From> {
    /// # Safety
    ///
    /// As for the routine.
    #[inline(always)]
    unsafe fn first_row(block: &Block<2>) {
        let (mut at, stride) = (*block.data, *block.stride);
        for _ in 0..block.len {
            // SAFETY: both are elements of the block.
            unsafe { at[0].cast::<To>().write(at[1].cast::<From>().read().saturate()) };
            at = offset(at, &stride, 1);
        }
    }

    /// # Safety
    ///
    /// As for the routine, and `stride` must be the block's.
    #[inline(always)]
    unsafe fn rows(block: &Block<2>, stride: [isize; 2]) {
        let len = block.len as isize;
        block.for_each_row(
            #[inline(always)]
            |row| {
                for i in 0..len {
                    let [to, from] = offset(row, &stride, i);
                    // SAFETY: both are elements of the block.
                    unsafe { to.cast::<To>().write(from.cast::<From>().read().saturate()) }
                }
            },
        );
    }
}
