! Views made from views. Nothing is copied. An argument of type(*) is an integer of any kind, except
! for an element's value.
#include "entry.inc"

module triot_m_view_operations
  use, intrinsic :: iso_c_binding
  use triot_m_views, only: triot_view
  implicit none
  private
  public :: triot_view_window, triot_view_slice, triot_view_select, triot_view_permute
  public :: triot_view_transpose, triot_view_flip, triot_view_broadcast, triot_view_reshape
  public :: triot_view_insert_axis, triot_view_remove_axis, triot_view_squeeze
  public :: triot_view_split_at, triot_view_intersect, triot_view_get, triot_view_set
  public :: triot_view_overlap, triot_view_overlaps_itself

  ! Each is written out: gfortran 12 forgets a `procedure(shared), bind(c)` after the first call.
  interface
    type(triot_view) function triot_view_transpose(view, stat, errmsg) &
        bind(c, name='triot_f_view_transpose')
      import
      type(triot_view), intent(in) :: view
      include 'c_report.inc'
    end function

    type(triot_view) function triot_view_squeeze(view, stat, errmsg) &
        bind(c, name='triot_f_view_squeeze')
      import
      type(triot_view), intent(in) :: view
      include 'c_report.inc'
    end function

    type(triot_view) function triot_view_flip(view, axis, stat, errmsg) &
        bind(c, name='triot_f_view_flip')
      import
      type(triot_view), intent(in) :: view
      integer(c_int), value :: axis
      include 'c_report.inc'
    end function

    type(triot_view) function triot_view_insert_axis(view, axis, stat, errmsg) &
        bind(c, name='triot_f_view_insert_axis')
      import
      type(triot_view), intent(in) :: view
      integer(c_int), value :: axis
      include 'c_report.inc'
    end function

    type(triot_view) function triot_view_remove_axis(view, axis, stat, errmsg) &
        bind(c, name='triot_f_view_remove_axis')
      import
      type(triot_view), intent(in) :: view
      integer(c_int), value :: axis
      include 'c_report.inc'
    end function

    type(triot_view) function triot_view_broadcast(view, shape, stat, errmsg) &
        bind(c, name='triot_f_view_broadcast')
      import
      type(triot_view), intent(in) :: view
      type(*), intent(in) :: shape(:)
      include 'c_report.inc'
    end function

    type(triot_view) function triot_view_reshape(view, shape, stat, errmsg) &
        bind(c, name='triot_f_view_reshape')
      import
      type(triot_view), intent(in) :: view
      type(*), intent(in) :: shape(:)
      include 'c_report.inc'
    end function

    type(triot_view) function triot_view_window(view, start, shape, stat, errmsg) &
        bind(c, name='triot_f_view_window')
      import
      type(triot_view), intent(in) :: view
      type(*), intent(in) :: start(:), shape(:)
      include 'c_report.inc'
    end function

    ENTRY type(triot_view) function triot_view_slice(view, axis, start, len, step, &
        stat, errmsg) NAMED('triot_f_view_slice')
      IMPORT
      type(triot_view), intent(in) :: view
      integer(c_int), value :: axis
      type(*), intent(in) :: start(..), len(..)
      type(*), intent(in), optional :: step(..)
      include 'c_report.inc'
    end function

    ENTRY type(triot_view) function triot_view_select(view, axis, index, &
        stat, errmsg) NAMED('triot_f_view_select')
      IMPORT
      type(triot_view), intent(in) :: view
      integer(c_int), value :: axis
      type(*), intent(in) :: index(..)
      include 'c_report.inc'
    end function

    type(triot_view) function triot_view_permute(view, axes, stat, errmsg) &
        bind(c, name='triot_f_view_permute')
      import
      type(triot_view), intent(in) :: view
      type(*), intent(in) :: axes(:)
      include 'c_report.inc'
    end function

    ENTRY subroutine triot_view_split_at(before, onwards, view, axis, index, &
        stat, errmsg) NAMED('triot_f_view_split_at')
      IMPORT
      type(triot_view), intent(inout) :: before, onwards
      type(triot_view), intent(in) :: view
      integer(c_int), value :: axis
      type(*), intent(in) :: index(..)
      include 'c_report.inc'
    end subroutine

    ! Crops the views to the part that all cover. origins(:, k) places the first element of view k.
    subroutine triot_view_intersect(views, origins, stat, errmsg) &
        bind(c, name='triot_f_view_intersect')
      import
      type(triot_view), intent(inout) :: views(:)
      type(*), intent(in) :: origins(:, :)
      include 'c_report.inc'
    end subroutine

    subroutine triot_view_get(value, view, index, stat, errmsg) bind(c, name='triot_f_view_get')
      import
      type(*), intent(inout), target :: value(..)
      type(triot_view), intent(in) :: view
      type(*), intent(in) :: index(:)
      include 'c_report.inc'
    end subroutine

    ENTRY subroutine triot_view_set(view, index, value, stat, errmsg) NAMED('triot_f_view_set')
      IMPORT
      type(triot_view), intent(in) :: view
      ANY_ELEMENT, intent(in) :: value(..)
      type(*), intent(in) :: index(:)
      include 'c_report.inc'
    end subroutine

    integer(c_int) function triot_view_overlap(a, b, stat, errmsg) &
        bind(c, name='triot_f_view_overlap')
      import
      type(triot_view), intent(in) :: a, b
      include 'c_report.inc'
    end function

    logical(c_bool) function triot_view_overlaps_itself(view, stat, errmsg) &
        bind(c, name='triot_f_view_overlaps_itself')
      import
      type(triot_view), intent(in) :: view
      include 'c_report.inc'
    end function
  end interface
end module
