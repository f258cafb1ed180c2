//! Arithmetic, position by position. Each result is rounded as the plain expression would be.

use crate::element::Float;
use crate::element::operator::{Add, AddMultiple, Divide, DivideOrZero, Multiply, Subtract};
use crate::engine::map::Argument::{Array, Itself, Value};
use crate::engine::map::Pairs;
use crate::error::Result;
use crate::fault::known;
use crate::view::{AsView, AsViewMut, Input, Output};
use crate::workers::Workers;

/// Gives each operator its two operations.
macro_rules! operators {
    ($($How:ident: $(#[$doc:meta])* fn $name:ident; $(#[$assign_doc:meta])* fn $assign:ident;)*) => {
        $(operations! {
            on workers:

            $(#[$doc])*
            pub fn $name<T: Float>(
                dst: &mut impl AsViewMut<T>,
                a: &impl AsView<T>,
                b: &impl AsView<T>,
            ) -> Result<()> {
                Arithmetic::$How.run(&mut Output::of(dst), [Input::of(a), Input::of(b)], workers)
            }

            $(#[$assign_doc])*
            pub fn $assign<T: Float>(dst: &mut impl AsViewMut<T>, src: &impl AsView<T>) -> Result<()> {
                Pairs::new(&mut Output::of(dst), Itself, Array(Input::of(src)))?.combine($How, workers);
                Ok(())
            }
        })*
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

operations! {
    on workers:

    /// `dst = src * factor` at each position.
    pub fn scale<T: Float>(
        dst: &mut impl AsViewMut<T>,
        src: &impl AsView<T>,
        factor: T,
    ) -> Result<()> {
        scale_into(&mut Output::of(dst), Input::of(src), factor, workers)
    }

    /// `dst *= factor` at each position.
    pub fn scale_assign<T: Float>(dst: &mut impl AsViewMut<T>, factor: T) {
        known(Pairs::new(&mut Output::of(dst), Itself, Value(&factor)).ok()).combine(Multiply, workers)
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
    pub fn axpy<T: Float>(y: &mut impl AsViewMut<T>, alpha: T, x: &impl AsView<T>) -> Result<()> {
        add_multiple(&mut Output::of(y), alpha, Input::of(x), workers)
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

impl Arithmetic {
    /// Sets `dst` from `a` and `b`. Works in place.
    #[inline(always)]
    pub fn run<T: Float>(
        self,
        dst: &mut Output<T>,
        [a, b]: [Input<T>; 2],
        workers: &Workers,
    ) -> Result<()> {
        let mut pairs = Pairs::new(dst, Array(a), Array(b))?;
        match self {
            Self::Add => pairs.combine(Add, workers),
            Self::Subtract => pairs.combine(Subtract, workers),
            Self::Multiply => pairs.combine(Multiply, workers),
            Self::Divide => pairs.combine(Divide, workers),
            Self::DivideOrZero => pairs.combine(DivideOrZero, workers),
        }
        Ok(())
    }
}

/// [`scale`]. Works in place.
pub fn scale_into<T: Float>(
    dst: &mut Output<T>,
    src: Input<T>,
    factor: T,
    workers: &Workers,
) -> Result<()> {
    Pairs::new(dst, Array(src), Value(&factor))?.combine(Multiply, workers);
    Ok(())
}

/// [`axpy`]. Works in place.
pub fn add_multiple<T: Float>(
    y: &mut Output<T>,
    alpha: T,
    x: Input<T>,
    workers: &Workers,
) -> Result<()> {
    Pairs::new(y, Itself, Array(x))?.combine(AddMultiple(alpha), workers);
    Ok(())
}
