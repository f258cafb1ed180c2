! The built-in operations. An operand is an array or a view. A source may be any expression, since
! nothing is kept after the call. What is written is intent(inout), so that it cannot be one.
#include "entry.inc"

module triot_m_operations
  use, intrinsic :: iso_c_binding
  use triot_m_status, only: triot_options
  implicit none
  private
  public :: triot_copy, triot_convert, triot_fill, triot_embed
  public :: triot_add, triot_subtract, triot_multiply, triot_divide, triot_scale, triot_axpy
  public :: triot_convolve, triot_correlate, triot_max_convolve, triot_convolve_with
  public :: triot_divide_or_zero, triot_normalize, triot_contract, triot_einsum
  public :: triot_reduce_argmin, triot_reduce_argmax
  public :: triot_sum, triot_dot, triot_reduce, triot_reduce_norm, triot_expected_index
  public :: triot_min, triot_max, triot_argmin, triot_argmax, triot_bounding_box
  public :: triot_set_thread_stack_size

  ! Each is written out: gfortran 12 forgets a `procedure(shared), bind(c)` after the first call.
  interface
    ENTRY subroutine triot_copy(dst, src, options, stat, errmsg) NAMED('triot_f_copy')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: src(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_convert(dst, src, options, stat, errmsg) NAMED('triot_f_convert')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: src(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_add(dst, a, b, options, stat, errmsg) NAMED('triot_f_add')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: a(..), b(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_subtract(dst, a, b, options, stat, errmsg) NAMED('triot_f_subtract')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: a(..), b(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_multiply(dst, a, b, options, stat, errmsg) NAMED('triot_f_multiply')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: a(..), b(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_divide(dst, a, b, options, stat, errmsg) NAMED('triot_f_divide')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: a(..), b(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_divide_or_zero(dst, a, b, options, &
        stat, errmsg) NAMED('triot_f_divide_or_zero')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: a(..), b(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_convolve(dst, a, b, mode, options, &
        stat, errmsg) NAMED('triot_f_convolve')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: a(..), b(..)
      integer(c_int), intent(in), optional :: mode
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_correlate(dst, a, b, mode, options, &
        stat, errmsg) NAMED('triot_f_correlate')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: a(..), b(..)
      integer(c_int), intent(in), optional :: mode
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_max_convolve(dst, a, b, mode, options, &
        stat, errmsg) NAMED('triot_f_max_convolve')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: a(..), b(..)
      integer(c_int), intent(in), optional :: mode
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_convolve_with(dst, a, b, mode, semiring, border, options, &
        stat, errmsg) NAMED('triot_f_convolve_with')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: a(..), b(..)
      integer(c_int), intent(in), optional :: mode, semiring, border
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_sum(out, src, options, stat, errmsg) NAMED('triot_f_sum')
      IMPORT
      type(*), intent(inout), target :: out(..)
      type(*), intent(in), target :: src(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_min(out, src, options, stat, errmsg) NAMED('triot_f_min')
      IMPORT
      type(*), intent(inout), target :: out(..)
      type(*), intent(in), target :: src(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_max(out, src, options, stat, errmsg) NAMED('triot_f_max')
      IMPORT
      type(*), intent(inout), target :: out(..)
      type(*), intent(in), target :: src(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_argmin(out, src, options, stat, errmsg) NAMED('triot_f_argmin')
      IMPORT
      type(*), intent(inout), target :: out(:)
      type(*), intent(in), target :: src(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_argmax(out, src, options, stat, errmsg) NAMED('triot_f_argmax')
      IMPORT
      type(*), intent(inout), target :: out(:)
      type(*), intent(in), target :: src(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_fill(dst, value, options, stat, errmsg) NAMED('triot_f_fill')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      ANY_ELEMENT, intent(in), target :: value(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_embed(dst, src, start, padding, options, &
        stat, errmsg) NAMED('triot_f_embed')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: src(..), start(:)
      ANY_ELEMENT, intent(in), target :: padding(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_scale(dst, src, factor, options, stat, errmsg) NAMED('triot_f_scale')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: src(..), factor(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_axpy(y, alpha, x, options, stat, errmsg) NAMED('triot_f_axpy')
      IMPORT
      type(*), intent(inout), target :: y(..)
      type(*), intent(in), target :: alpha(..), x(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_dot(out, a, b, options, stat, errmsg) NAMED('triot_f_dot')
      IMPORT
      type(*), intent(inout), target :: out(..)
      type(*), intent(in), target :: a(..), b(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_reduce(dst, src, how, options, &
        stat, errmsg, axes) NAMED('triot_f_reduce')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: src(..)
      integer(c_int), value :: how
      type(*), intent(in), optional :: axes(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_reduce_norm(dst, src, p, options, &
        stat, errmsg, axes) NAMED('triot_f_reduce_norm')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: src(..), p(..)
      type(*), intent(in), optional :: axes(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_contract(dst, dst_labels, sources, source_labels, semiring, options, &
        stat, errmsg) NAMED('triot_f_contract')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: dst_labels(:), sources(..), source_labels(:)
      integer(c_int), intent(in), optional :: semiring
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_einsum(dst, labels, a, b, c, d, semiring, options, &
        stat, errmsg) NAMED('triot_f_einsum')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      character(*, c_char), intent(in) :: labels
      type(*), intent(in), target :: a(..)
      type(*), intent(in), target, optional :: b(..), c(..), d(..)
      integer(c_int), intent(in), optional :: semiring
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_normalize(dst, sums, src, options, &
        stat, errmsg, axes) NAMED('triot_f_normalize')
      IMPORT
      type(*), intent(inout), target :: dst(..), sums(..)
      type(*), intent(in), target :: src(..)
      type(*), intent(in), optional :: axes(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_reduce_argmin(indices, src, axes, values, options, &
        stat, errmsg) NAMED('triot_f_reduce_argmin')
      IMPORT
      type(*), intent(inout), target :: indices(..)
      type(*), intent(in), target :: src(..), axes(..)
      type(*), intent(inout), target, optional :: values(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_reduce_argmax(indices, src, axes, values, options, &
        stat, errmsg) NAMED('triot_f_reduce_argmax')
      IMPORT
      type(*), intent(inout), target :: indices(..)
      type(*), intent(in), target :: src(..), axes(..)
      type(*), intent(inout), target, optional :: values(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_expected_index(out, weights, options, &
        stat, errmsg) NAMED('triot_f_expected_index')
      IMPORT
      type(*), intent(inout), target :: out(:)
      type(*), intent(in), target :: weights(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_bounding_box(found, start, shape, src, threshold, options, &
        stat, errmsg) NAMED('triot_f_bounding_box')
      IMPORT
      type(*), intent(inout), target :: found(..)
      type(*), intent(inout), target :: start(:), shape(:)
      type(*), intent(in), target :: src(..), threshold(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_set_thread_stack_size(bytes, &
        stat, errmsg) NAMED('triot_f_set_thread_stack_size')
      IMPORT
      type(*), intent(in) :: bytes(..)
      include 'c_report.inc'
    end subroutine
  end interface
end module
