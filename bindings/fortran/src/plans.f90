! A traversal that is checked once. The procedures that run one are in traversals.F90.
module triot_m_plans
  use, intrinsic :: iso_c_binding
  use triot_m_blocks, only: triot_block, prepare
  use triot_m_constants
  use triot_m_status, only: triot_options
  use triot_m_views, only: triot_view
  implicit none
  private
  public :: triot_plan, triot_plan_init, triot_plan_set_views, prepare_for

  ! The fortran_plan of plan.h. A plain value.
  type, bind(c) :: triot_plan
    private
    logical(c_bool) :: is_made = .false.
    integer(c_int32_t) :: verb = 0
    integer(c_size_t) :: count = 0
    type(triot_view) :: views(TRIOT_MAX_OPERANDS)
    integer(c_size_t) :: opaque(1900) = 0
  end type

  interface
    ! Checks a traversal as the verb would. After an error every call refuses the plan.
    subroutine triot_plan_init(plan, verb, shape, views, options, stat, errmsg) &
        bind(c, name='triot_f_plan_init')
      import
      type(triot_plan), intent(inout) :: plan
      integer(c_int32_t), value :: verb
      include 'traversal.inc'
      include 'c_report.inc'
    end subroutine

    ! Moves a plan to other arrays of the same layout. After an error it is as it was.
    subroutine triot_plan_set_views(plan, views, options, stat, errmsg) &
        bind(c, name='triot_f_plan_set_views')
      import
      type(triot_plan), intent(inout) :: plan
      type(triot_view), intent(in) :: views(:)
      include 'options_and_report.inc'
    end subroutine
  end interface

contains

  recursive subroutine prepare_for(block, plan)
    type(triot_block), intent(inout) :: block
    type(triot_plan), intent(in) :: plan
    call prepare(block, plan%verb, plan%views(:plan%count))
  end subroutine
end module
