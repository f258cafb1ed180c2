! Blocks on demand, for callers who would rather own the loop.
module triot_m_cursors
  use, intrinsic :: iso_c_binding
  use triot_m_blocks
  use triot_m_plans, only: triot_plan, prepare_for
  use triot_m_status, only: triot_options
  use triot_m_views, only: triot_view
  implicit none
  private
  public :: triot_cursor, c_cursor

  ! The triot_cursor of triot.h.
  type, bind(c) :: c_cursor
    integer(c_size_t) :: opaque(464) = 0
  end type

  ! A place in a traversal. A plain value.
  type :: triot_cursor
    private
    type(c_cursor) :: raw
    ! The library's latest block, and the pieces of it that have been given.
    type(triot_block) :: whole
    integer(c_int64_t) :: given = 0, pieces = 0
  contains
    procedure :: init, init_plan, next
  end type

  interface
    subroutine c_init(cursor, verb, shape, views, options, stat, errmsg) &
        bind(c, name='triot_f_cursor_init')
      import
      type(c_cursor), intent(inout) :: cursor
      integer(c_int32_t), value :: verb
      include 'traversal.inc'
      include 'c_report.inc'
    end subroutine

    subroutine c_init_plan(cursor, plan, options, stat, errmsg) &
        bind(c, name='triot_f_cursor_init_plan')
      import
      type(c_cursor), intent(inout) :: cursor
      type(triot_plan), intent(in) :: plan
      include 'options_and_report.inc'
    end subroutine

    logical(c_bool) function c_next(block, cursor) bind(c, name='triot_cursor_next')
      import
      type(c_block), intent(out) :: block
      type(c_cursor), intent(inout), target :: cursor
    end function
  end interface

contains

  ! Checks a traversal as the verb would. After an error the cursor has no blocks.
  recursive subroutine init(cursor, verb, shape, views, options, stat, errmsg)
    class(triot_cursor), intent(out) :: cursor
    integer, intent(in) :: verb
    include 'traversal.inc'
    include 'report.inc'

    call prepare(cursor%whole, verb, views)
    call c_init(cursor%raw, verb, shape, views, options, stat, errmsg)
  end subroutine

  recursive subroutine init_plan(cursor, plan, options, stat, errmsg)
    class(triot_cursor), intent(out) :: cursor
    type(triot_plan), intent(in) :: plan
    type(triot_options), intent(in), optional :: options
    include 'report.inc'

    call prepare_for(cursor%whole, plan)
    call c_init_plan(cursor%raw, plan, options, stat, errmsg)
  end subroutine

  ! Gives the next block, or returns false at the end.
  recursive logical function next(cursor, block)
    class(triot_cursor), intent(inout), target :: cursor
    type(triot_block), intent(inout) :: block
    type(c_block) :: raw

    next = .true.
    if (cursor%given == cursor%pieces) then
      next = c_next(raw, cursor%raw)
      if (.not. next) return
      call load(cursor%whole, raw)
      cursor%given = 0
      cursor%pieces = piece_count(cursor%whole)
    end if
    cursor%given = cursor%given + 1
    call cut(block, cursor%whole, cursor%given)
  end function
end module
