//! Arithmetic, position by position. Each result is rounded as the plain expression would be.

use crate::element::Float;
use crate::element::operator::{Add, AddMultiple, Divide, DivideOrZero, Multiply, Subtract};
use crate::engine::map::combine;
use crate::error::Result;
use crate::plan::check_same_shapes;
use crate::view::{AsView, AsViewMut, RawView};
use crate::workers::Workers;

/// Gives each operator its two functions, and the same two methods of [`Workers`].
macro_rules! operators {
    ($($How:ident: $(#[$doc:meta])* fn $name:ident; $(#[$assign_doc:meta])* fn $assign:ident;)*) => {
        $(
            $(#[$doc])*
            #[inline]
            pub fn $name<T: Float>(
                dst: &mut impl AsViewMut<T>,
                a: &impl AsView<T>,
                b: &impl AsView<T>,
            ) -> Result<()> {
                Workers::SERIAL.$name(dst, a, b)
            }

            $(#[$assign_doc])*
            #[inline]
            pub fn $assign<T: Float>(
                dst: &mut impl AsViewMut<T>,
                src: &impl AsView<T>,
            ) -> Result<()> {
                Workers::SERIAL.$assign(dst, src)
            }
        )*

        impl Workers<'_> {$(
            #[doc = concat!("[`ops::", stringify!($name), "`](", stringify!($name), "()) on these workers.")]
            #[inline]
            pub fn $name<T: Float>(
                &self,
                dst: &mut impl AsViewMut<T>,
                a: &impl AsView<T>,
                b: &impl AsView<T>,
            ) -> Result<()> {
                self.operate(dst, a, b, Arithmetic::$How)
            }

            #[doc = concat!("[`ops::", stringify!($assign), "`](", stringify!($assign), "()) on these workers.")]
            #[inline]
            pub fn $assign<T: Float>(
                &self,
                dst: &mut impl AsViewMut<T>,
                src: &impl AsView<T>,
            ) -> Result<()> {
                self.operate_in_place(dst, src, Arithmetic::$How)
            }
        )*}
    };
}

operators! {
    Add:
    /// `dst = a + b` at each position.
    fn add;
    /// `dst += src` at each position.
    fn add_assign;

    Subtract:
    /// `dst = a - b` at each position.
    fn subtract;
    /// `dst -= src` at each position.
    fn subtract_assign;

    Multiply:
    /// `dst = a * b` at each position.
    fn multiply;
    /// `dst *= src` at each position.
    fn multiply_assign;

    Divide:
    /// `dst = a / b` at each position.
    fn divide;
    /// `dst /= src` at each position.
    fn divide_assign;

    DivideOrZero:
    /// `dst = a / b` at each position, except that 0/0 is 0, as tables of probabilities need. Any
    /// other number over 0 is infinite, and NaN propagates.
    fn divide_or_zero;
    /// `dst /= src` at each position, except that 0/0 is 0.
    fn divide_or_zero_assign;
}

/// `dst = src * factor` at each position.
#[inline]
pub fn scale<T: Float>(dst: &mut impl AsViewMut<T>, src: &impl AsView<T>, factor: T) -> Result<()> {
    Workers::SERIAL.scale(dst, src, factor)
}

/// `dst *= factor` at each position.
#[inline]
pub fn scale_assign<T: Float>(dst: &mut impl AsViewMut<T>, factor: T) {
    Workers::SERIAL.scale_assign(dst, factor)
}

/// `y += alpha * x` at each position.
///
/// ```
/// use triot_core::{View, ViewMut, ops};
///
/// let mut y = [1.0; 4];
/// let row = View::new(&[1.0, 2.0], &[2])?;
/// ops::axpy(&mut ViewMut::new(&mut y, &[2, 2])?, 10.0, &row.broadcast(&[2, 2])?)?;
/// assert_eq!(y, [11.0, 21.0, 11.0, 21.0]);
/// # Ok::<(), triot_core::Error>(())
/// ```
#[inline]
pub fn axpy<T: Float>(y: &mut impl AsViewMut<T>, alpha: T, x: &impl AsView<T>) -> Result<()> {
    Workers::SERIAL.axpy(y, alpha, x)
}

impl Workers<'_> {
    /// [`ops::scale`](super::scale()) on these workers.
    #[inline]
    pub fn scale<T: Float>(
        &self,
        dst: &mut impl AsViewMut<T>,
        src: &impl AsView<T>,
        factor: T,
    ) -> Result<()> {
        // SAFETY: borrowed views keep the contract of `ops::raw`.
        unsafe { scale_raw(&[RawView::of_mut(dst), RawView::of(src)], factor, self) }
    }

    /// [`ops::scale_assign`](super::scale_assign()) on these workers.
    #[inline]
    pub fn scale_assign<T: Float>(&self, dst: &mut impl AsViewMut<T>, factor: T) {
        let dst = RawView::of_mut(dst);
        // SAFETY: as above, in place.
        unsafe { combine::<T>(&[dst, dst, RawView::repeated(&factor)], Multiply, self) }
    }

    /// [`ops::axpy`](super::axpy()) on these workers.
    #[inline]
    pub fn axpy<T: Float>(
        &self,
        y: &mut impl AsViewMut<T>,
        alpha: T,
        x: &impl AsView<T>,
    ) -> Result<()> {
        // SAFETY: borrowed views keep the contract of `ops::raw`.
        unsafe { axpy_raw(&[RawView::of_mut(y), RawView::of(x)], alpha, self) }
    }

    #[inline]
    fn operate<T: Float>(
        &self,
        dst: &mut impl AsViewMut<T>,
        a: &impl AsView<T>,
        b: &impl AsView<T>,
        how: Arithmetic,
    ) -> Result<()> {
        let views = [RawView::of_mut(dst), RawView::of(a), RawView::of(b)];
        // SAFETY: borrowed views keep the contract of `ops::raw`.
        unsafe { arithmetic_raw::<T>(&views, how, self) }
    }

    #[inline]
    fn operate_in_place<T: Float>(
        &self,
        dst: &mut impl AsViewMut<T>,
        src: &impl AsView<T>,
        how: Arithmetic,
    ) -> Result<()> {
        let (dst, src) = (RawView::of_mut(dst), RawView::of(src));
        check_same_shapes(&[dst.geometry, src.geometry])?;
        // SAFETY: as above, in place.
        unsafe { arithmetic_raw::<T>(&[dst, dst, src], how, self) }
    }
}

/// An operator of two numbers.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    DivideOrZero,
}

/// Combines the second and third views into the first. Works in place.
///
/// # Safety
///
/// See `ops::raw`.
pub unsafe fn arithmetic_raw<T: Float>(
    views: &[RawView; 3],
    how: Arithmetic,
    workers: &Workers,
) -> Result<()> {
    check_same_shapes(&views.map(|view| view.geometry))?;
    // SAFETY: passed on to the caller.
    unsafe {
        match how {
            Arithmetic::Add => combine::<T>(views, Add, workers),
            Arithmetic::Subtract => combine::<T>(views, Subtract, workers),
            Arithmetic::Multiply => combine::<T>(views, Multiply, workers),
            Arithmetic::Divide => combine::<T>(views, Divide, workers),
            Arithmetic::DivideOrZero => combine::<T>(views, DivideOrZero, workers),
        }
    }
    Ok(())
}

/// Scales the second view into the first. Works in place.
///
/// # Safety
///
/// See `ops::raw`.
pub unsafe fn scale_raw<T: Float>(
    &[dst, src]: &[RawView; 2],
    factor: T,
    workers: &Workers,
) -> Result<()> {
    check_same_shapes(&[dst.geometry, src.geometry])?;
    // SAFETY: passed on to the caller.
    unsafe { combine::<T>(&[dst, src, RawView::repeated(&factor)], Multiply, workers) };
    Ok(())
}

/// Adds a multiple of the second view to the first. Works in place.
///
/// # Safety
///
/// See `ops::raw`.
pub unsafe fn axpy_raw<T: Float>(
    &[y, x]: &[RawView; 2],
    alpha: T,
    workers: &Workers,
) -> Result<()> {
    check_same_shapes(&[y.geometry, x.geometry])?;
    // SAFETY: passed on to the caller.
    unsafe { combine(&[y, y, x], AddMultiple(alpha), workers) };
    Ok(())
}
