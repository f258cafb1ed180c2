module test_plans
  use checks
  use triot
  implicit none
  private
  public :: run_plan_tests

contains

  subroutine run_plan_tests()
    ! Long rows are worked on in place, and short ones in copies.
    call runs([40, 30, 2])
    call runs([2, 3, 400])
    call refusals()
  end subroutine

  subroutine runs(n)
    integer, intent(in) :: n(3)
    real(dp), allocatable, target :: x(:, :, :), y(:, :, :), expected(:, :, :)
    type(triot_plan) :: plan, copy
    type(triot_cursor) :: cursor
    type(triot_block) :: block
    type :: tally
      integer :: other = -1
      real(dp) :: total = 0
    end type
    type(tally) :: s(3)
    integer :: part

    x = reshape(ramp(product(n + 1)), n + 1)
    y = -3 * x
    expected = x
    call triot_plan_init(plan, TRIOT_VERB_APPLY, n, [triot_view(x), triot_view(y)])
    copy = plan
    associate (corner => expected(:n(1), :n(2), :n(3)), other => y(:n(1), :n(2), :n(3)))
      call triot_plan_run(add_twice, plan)
      call triot_plan_run(add_twice, copy, options=triot_options(threads=2, grain=1))
      do part = 1, 3
        call triot_plan_run(add_twice, plan, options=triot_options(part=part, parts=3))
      end do
      call cursor%init_plan(plan)
      do while (cursor%next(block))
        call add_twice(block)
      end do
      corner = corner + 8 * other
      call check(all(x == expected), 'a plan, on threads, in parts and by a cursor')

      call triot_plan_set_views(plan, [triot_view(x), triot_view(x)])
      call triot_plan_run(add_twice, plan)
      corner = 4 * corner
      call check(all(x == expected), 'a plan that is moved to identical operands')

      call triot_plan_set_views(plan, [triot_view(y), triot_view(x)])
      call triot_plan_run(add_up, plan, s(1)%total)
      call check(s(1)%total == sum(other), 'a plan with a context')
      s(1)%total = 0
      call triot_plan_fold(add_up, add_sums, s(:)%total, plan, triot_options(threads=2, grain=1))
      call check(s(1)%total == sum(other) .and. all(s%other == -1), 'a fold of a plan')
    end associate
  end subroutine

  subroutine refusals()
    real(dp), target :: x(5, 2), y(4, 2)
    real, target :: single(4, 2)
    type(triot_plan) :: plan
    type(triot_view) :: v(2)
    type(triot_cursor) :: cursor
    type(triot_block) :: block

    x = 1
    y = 2
    call triot_plan_run(add_twice, plan, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_UNINITIALIZED, 'triot_plan_run: the plan was never made')
    v = [triot_view(x(:4, :)), triot_view(x(2:, :))]
    call triot_plan_init(plan, TRIOT_VERB_APPLY, [4, 2], [v(1), v(1)])
    call triot_plan_set_views(plan, v, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_OVERLAP, 'triot_plan_set_views: ')
    call triot_plan_set_views(plan, v(:1), stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_INVALID_ARGUMENT, 'one view for each')
    call triot_plan_set_views(plan, [v(1), triot_view(y)], stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_SHAPE_MISMATCH, 'not that of the plan (operand 2, axis 2)')
    call triot_plan_set_views(plan, [v(1), triot_view(single)], stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_DTYPE_MISMATCH, '(operand 2)')
    call triot_plan_set_views(plan, triot_view_read_only(v), stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_READ_ONLY, '(operand 1)')
    call triot_plan_run(add_twice, plan)
    call check(all(x(:4, :) == 4) .and. all(x(5, :) == 1), 'a plan that did not move is as it was')

    call triot_plan_init(plan, 6, [4, 2], v, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_INVALID_ARGUMENT, 'triot_plan_init: ')
    call cursor%init_plan(plan, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_UNINITIALIZED, 'never made')
    call check(.not. cursor%next(block), 'a plan that failed has no blocks')
  end subroutine

  recursive subroutine add_twice(block)
    type(triot_block), intent(inout) :: block
    real(dp), pointer :: x(:, :), y(:, :)
    call block%get(1, x)
    call block%get(2, y)
    x = x + y
    x = x + y
  end subroutine
end module
