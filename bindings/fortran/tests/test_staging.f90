! Short axes, on which a kernel gets copies of its operands.
module test_staging
  use checks
  use triot
  implicit none
  private
  public :: run_staging_tests

  integer :: calls

contains

  subroutine run_staging_tests()
    real(dp), allocatable, target :: x(:, :, :, :), y(:, :, :, :), expected(:, :, :, :)
    real(dp) :: sums(7)
    type(triot_view) :: views(2)
    integer, parameter :: N(4) = [2, 3, 5, 90]
    integer :: k

    x = reshape(ramp(3 * 4 * 6 * 90), [3, 4, 6, 90])
    y = -2 * x
    expected = x
    views = [triot_view(x), triot_view(y(3:1:-1, 2:, :, :))]
    associate (written => expected(:2, :3, :5, :), read => y(3:2:-1, 2:, :5, :))
      calls = 0
      call triot_apply(add_counting, N, views)
      written = written + read
      call check(all(x == expected), 'short axes')
      call check(calls < product(N) / 100, 'come in long rows')

      do k = 1, 3
        call triot_apply(add, N, views, options=triot_options(part=k, parts=3))
      end do
      call triot_modify(add, N, views, options=triot_options(threads=3, grain=1, any_order=.true.))
      written = written + 2 * read
      call check(all(x == expected), 'in parts, and on threads')

      call triot_for_each(add, N, views)
      written = written + read
      call check(all(x == expected), 'a write to an operand that is only read is kept')

      call triot_apply(add_twice, N, [views(1), views(1)])
      written = 4 * written
      call check(all(x == expected), 'identical operands stay identical')

      call triot_apply(add, N, [views(1), triot_view_broadcast(triot_view(y(:1, :3, :1, :)), N)])
      written = written + spread(spread(y(1, :3, 1, :), 2, 5), 1, 2)
      call check(all(x == expected), 'a broadcast source')

      sums = 0
      call triot_fold(add_up, add_sums, sums, N, views(2:), triot_options(threads=2, grain=1))
      call check(sums(1) == sum(read), 'a fold')
    end associate

    call triot_apply(mark_and_stop, N, views, stat=stat)
    call check(stat == TRIOT_STOPPED .and. x(1, 1, 1, 1) == 0.5 .and. count(x /= expected) == 1, &
               'a write before a stop is kept')
    call triot_apply(add, N, [triot_view(x), triot_view(x(2:, :, :, :))], stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_OVERLAP, 'triot_apply: ')
    call triot_apply(add, N + [0, 1, 0, 0], views, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_OPERAND_TOO_SMALL, '(operand 2, axis 2)')
  end subroutine

  recursive subroutine add(block)
    type(triot_block), intent(inout) :: block
    real(dp), pointer :: x(:, :), y(:, :)
    call block%get(1, x)
    call block%get(2, y)
    x = x + y
  end subroutine

  subroutine add_counting(block)
    type(triot_block), intent(inout) :: block
    call add(block)
    calls = calls + 1
  end subroutine

  subroutine add_twice(block)
    type(triot_block), intent(inout) :: block
    call add(block)
    call add(block)
  end subroutine

  subroutine mark_and_stop(block)
    type(triot_block), intent(inout) :: block
    real(dp), pointer :: x(:, :)
    call block%get(1, x)
    x(1, 1) = 0.5
    call block%stop()
  end subroutine
end module
