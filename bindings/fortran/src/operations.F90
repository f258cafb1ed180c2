! Code generated from bindings/operations.toml by `make bindings`. DO NOT EDIT.
! The built-in operations. An operand is an array or a view. A source may be any expression, since
! nothing is kept after the call. What is written is intent(inout), so that it cannot be one.
#include "entry.inc"

module triot_m_operations
  use, intrinsic :: iso_c_binding
  use triot_m_status, only: triot_options
  implicit none
  private
  public :: triot_copy
  public :: triot_fill
  public :: triot_convert
  public :: triot_add
  public :: triot_subtract
  public :: triot_multiply
  public :: triot_divide
  public :: triot_divide_or_zero
  public :: triot_scale
  public :: triot_axpy
  public :: triot_convolve
  public :: triot_correlate
  public :: triot_max_convolve
  public :: triot_convolve_with
  public :: triot_embed
  public :: triot_sum
  public :: triot_dot
  public :: triot_min
  public :: triot_max
  public :: triot_argmin
  public :: triot_argmax
  public :: triot_bounding_box
  public :: triot_expected_index
  public :: triot_reduce
  public :: triot_reduce_norm
  public :: triot_normalize
  public :: triot_reduce_argmin
  public :: triot_reduce_argmax
  public :: triot_contract
  public :: triot_einsum
  public :: triot_set_thread_stack_size

  ! Each is written out: gfortran 12 forgets a `procedure(shared), bind(c)` after the first call.
  interface
    ENTRY subroutine triot_copy(dst, src, options, stat, errmsg) NAMED('triot_f_copy')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: src(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_fill(dst, value, options, stat, errmsg) NAMED('triot_f_fill')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      ANY_ELEMENT, intent(in), target :: value(..)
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
      type(*), intent(in), target :: a(..)
      type(*), intent(in), target :: b(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_subtract(dst, a, b, options, stat, errmsg) NAMED('triot_f_subtract')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: a(..)
      type(*), intent(in), target :: b(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_multiply(dst, a, b, options, stat, errmsg) NAMED('triot_f_multiply')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: a(..)
      type(*), intent(in), target :: b(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_divide(dst, a, b, options, stat, errmsg) NAMED('triot_f_divide')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: a(..)
      type(*), intent(in), target :: b(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_divide_or_zero(dst, a, b, &
        options, stat, errmsg) NAMED('triot_f_divide_or_zero')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: a(..)
      type(*), intent(in), target :: b(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_scale(dst, src, factor, options, stat, errmsg) NAMED('triot_f_scale')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: src(..)
      type(*), intent(in), target :: factor(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_axpy(y, alpha, x, options, stat, errmsg) NAMED('triot_f_axpy')
      IMPORT
      type(*), intent(inout), target :: y(..)
      type(*), intent(in), target :: alpha(..)
      type(*), intent(in), target :: x(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_convolve(dst, a, b, mode, &
        options, stat, errmsg) NAMED('triot_f_convolve')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: a(..)
      type(*), intent(in), target :: b(..)
      integer(c_int), intent(in), optional :: mode
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_correlate(dst, a, b, mode, &
        options, stat, errmsg) NAMED('triot_f_correlate')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: a(..)
      type(*), intent(in), target :: b(..)
      integer(c_int), intent(in), optional :: mode
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_max_convolve(dst, a, b, mode, &
        options, stat, errmsg) NAMED('triot_f_max_convolve')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: a(..)
      type(*), intent(in), target :: b(..)
      integer(c_int), intent(in), optional :: mode
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_convolve_with(dst, a, b, mode, semiring, border, &
        options, stat, errmsg) NAMED('triot_f_convolve_with')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: a(..)
      type(*), intent(in), target :: b(..)
      integer(c_int), intent(in), optional :: mode
      integer(c_int), intent(in), optional :: semiring
      integer(c_int), intent(in), optional :: border
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_embed(dst, src, start, padding, &
        options, stat, errmsg) NAMED('triot_f_embed')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: src(..)
      type(*), intent(in), target :: start(:)
      ANY_ELEMENT, intent(in), target :: padding(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_sum(out, src, options, stat, errmsg) NAMED('triot_f_sum')
      IMPORT
      type(*), intent(inout), target :: out(..)
      type(*), intent(in), target :: src(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_dot(out, a, b, options, stat, errmsg) NAMED('triot_f_dot')
      IMPORT
      type(*), intent(inout), target :: out(..)
      type(*), intent(in), target :: a(..)
      type(*), intent(in), target :: b(..)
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

    ENTRY subroutine triot_bounding_box(found, start, shape, src, threshold, &
        options, stat, errmsg) NAMED('triot_f_bounding_box')
      IMPORT
      type(*), intent(inout), target :: found(..)
      type(*), intent(inout), target :: start(:)
      type(*), intent(inout), target :: shape(:)
      type(*), intent(in), target :: src(..)
      type(*), intent(in), target :: threshold(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_expected_index(out, weights, &
        options, stat, errmsg) NAMED('triot_f_expected_index')
      IMPORT
      type(*), intent(inout), target :: out(:)
      type(*), intent(in), target :: weights(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_reduce(dst, src, how, options, stat, errmsg, &
        axes) NAMED('triot_f_reduce')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: src(..)
      integer(c_int), value :: how
      include 'options_and_report.inc'
      type(*), intent(in), target, optional :: axes(..)
    end subroutine

    ENTRY subroutine triot_reduce_norm(dst, src, p, options, stat, errmsg, &
        axes) NAMED('triot_f_reduce_norm')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: src(..)
      type(*), intent(in), target :: p(..)
      include 'options_and_report.inc'
      type(*), intent(in), target, optional :: axes(..)
    end subroutine

    ENTRY subroutine triot_normalize(dst, sums, src, options, stat, errmsg, &
        axes) NAMED('triot_f_normalize')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(inout), target :: sums(..)
      type(*), intent(in), target :: src(..)
      include 'options_and_report.inc'
      type(*), intent(in), target, optional :: axes(..)
    end subroutine

    ENTRY subroutine triot_reduce_argmin(indices, src, axes, values, &
        options, stat, errmsg) NAMED('triot_f_reduce_argmin')
      IMPORT
      type(*), intent(inout), target :: indices(..)
      type(*), intent(in), target :: src(..)
      type(*), intent(in), target :: axes(..)
      type(*), intent(inout), target, optional :: values(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_reduce_argmax(indices, src, axes, values, &
        options, stat, errmsg) NAMED('triot_f_reduce_argmax')
      IMPORT
      type(*), intent(inout), target :: indices(..)
      type(*), intent(in), target :: src(..)
      type(*), intent(in), target :: axes(..)
      type(*), intent(inout), target, optional :: values(..)
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_contract(dst, dst_labels, sources, source_labels, semiring, &
        options, stat, errmsg) NAMED('triot_f_contract')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      type(*), intent(in), target :: dst_labels(:)
      type(*), intent(in), target :: sources(..)
      type(*), intent(in), target :: source_labels(:)
      integer(c_int), intent(in), optional :: semiring
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_einsum(dst, labels, a, b, c, d, semiring, &
        options, stat, errmsg) NAMED('triot_f_einsum')
      IMPORT
      type(*), intent(inout), target :: dst(..)
      character(*, c_char), intent(in) :: labels
      type(*), intent(in), target :: a(..)
      type(*), intent(in), target, optional :: b(..)
      type(*), intent(in), target, optional :: c(..)
      type(*), intent(in), target, optional :: d(..)
      integer(c_int), intent(in), optional :: semiring
      include 'options_and_report.inc'
    end subroutine

    ENTRY subroutine triot_set_thread_stack_size(bytes, &
        stat, errmsg) NAMED('triot_f_set_thread_stack_size')
      IMPORT
      type(*), intent(in), target :: bytes(..)
      include 'c_report.inc'
    end subroutine
  end interface
end module
