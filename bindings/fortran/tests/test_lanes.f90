! Kernels along an axis, and reductions of the user's own.
module test_lanes
  use checks
  use triot
  implicit none
  private
  public :: run_lane_tests

  type(triot_options), parameter :: WAYS(2) = [triot_options(), triot_options(threads=3, grain=1)]

  type :: sample
    real(dp) :: weight = 1
    complex(dp) :: z = (1, 2)
  end type

contains

  subroutine run_lane_tests()
    real(dp), target :: a(5, 70, 3)
    integer :: way

    a = reshape(mod(7 * ramp(size(a)), 11.0_dp), shape(a))
    do way = 1, size(WAYS)
      call lanes(a, WAYS(way))
      call accumulations(a, WAYS(way))
      call accumulations(a(5:2:-1, :69, :), WAYS(way))
    end do
    call awkward_strides(a)
  end subroutine

  subroutine lanes(a, options)
    real(dp), intent(in), target :: a(5, 70, 3)
    type(triot_options), intent(in) :: options
    real(dp), target :: b(5, 70, 3), peaks(5, 1, 3)
    integer :: k

    b = a
    call triot_lanes(running_sum, 2, 1, [triot_view(b)], options=options)
    call check(all([(b(:, k, :) == sum(a(:, :k, :), 2), k = 1, 70)]), 'running sums along an axis')
    b = a
    call triot_lanes(running_sum, 1, 1, [triot_view(b)], options=options)
    call check(all([(b(k, :, :) == sum(a(:k, :, :), 1), k = 1, 5)]), 'and along the first')
    call triot_lanes(peak, 2, 1, [triot_view(peaks), triot_view(b)], options=options)
    call check(all(peaks(:, 1, :) == maxval(b, 2)), 'a lane of length 1')
  end subroutine

  subroutine accumulations(a, options)
    real(dp), intent(in), target :: a(:, :, :)
    type(triot_options), intent(in) :: options
    integer, target :: counts(size(a))
    type(triot_view) :: whole

    whole = triot_view(a)
    call check(all(tally([1]) == [count(a > 4, 1)]), 'a count along the first axis')
    call check(all(tally([2]) == [count(a > 4, 2)]), 'along the second')
    call check(all(tally([3]) == [count(a > 4, 3)]), 'along the last')
    call check(all(tally([2, 1]) == sum(count(a > 4, 1), 1)), 'along two')
    call check(all(tally([1, 3]) == sum(count(a > 4, 3), 1)), 'along two that are apart')
    call check(all(tally([1, 2, 3]) == count(a > 4)), 'along all')
  contains
    function tally(axes)
      integer, intent(in) :: axes(:)
      integer, allocatable :: tally(:), kept(:)
      integer :: k

      allocate (kept, source=pack(shape(a), [(all(axes /= k), k = 1, 3)]))
      counts = 0
      call triot_accumulate(count_large, axes, 1, &
                            [triot_view_reshape(triot_view(counts(:product(kept))), kept), whole], &
                            options=options)
      tally = counts(:product(kept))
    end function
  end subroutine

  subroutine awkward_strides(a)
    real(dp), intent(in), target :: a(5, 70, 3)
    type(sample), target :: samples(4, 3)
    complex(dp), target :: sums(3)
    integer, target :: counts(70)
    real(dp), target :: peaks(1, 70)
    type(triot_view) :: repeated

    repeated = triot_view_broadcast(triot_view(a(:1, :, 1)), [9, 70])
    counts = 0
    call triot_accumulate(count_large, [1], 1, [triot_view(counts), repeated])
    call check(all(counts == merge(9, 0, a(1, :, 1) > 4)), 'a broadcast source is accumulated')
    sums = 0
    call triot_accumulate(add_complex, [1], 1, [triot_view(sums), triot_view(samples(:, :)%z)])
    call check(all(sums == (4, 8)), 'and so are complex components')

    call triot_lanes(peak, 1, 1, [triot_view(peaks), repeated], stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_NEEDS_COPY, 'length 1 instead (operand 2, axis 1)')
    call triot_lanes(peak, 1, 0, [triot_view(samples(:, :)%z)], stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_NEEDS_COPY, 'no multiple')
    call triot_lanes(peak, 4, 0, [triot_view(a)], stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_INVALID_AXIS, 'triot_lanes: ')
    call triot_lanes(peak, 1, -1, [triot_view(a)], stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_INVALID_ARGUMENT, 'negative')
    call triot_accumulate(count_large, [2], 1, [triot_view(counts), repeated], &
                          stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_SHAPE_MISMATCH, ': [70] and [9, 70]')
  end subroutine

  recursive subroutine running_sum(block)
    type(triot_block), intent(inout) :: block
    real(dp), pointer :: x(:, :)
    integer :: i
    call block%get(1, x)
    do i = 2, size(x, 1)
      x(i, :) = x(i, :) + x(i - 1, :)
    end do
  end subroutine

  recursive subroutine peak(block)
    type(triot_block), intent(inout) :: block
    real(dp), pointer :: top(:, :), x(:, :)
    call block%get(1, top)
    call block%get(2, x)
    top = spread(maxval(x, 1), 1, 1)
  end subroutine

  recursive subroutine count_large(block)
    type(triot_block), intent(inout) :: block
    integer, pointer :: n(:, :)
    real(dp), pointer :: x(:, :)
    call block%get(1, n)
    call block%get(2, x)
    ! Through a temporary, which would lose terms if two columns had one destination.
    n = reshape(n(1, :) + count(x > 4, 1), shape(n))
  end subroutine

  subroutine add_complex(block)
    type(triot_block), intent(inout) :: block
    complex(dp), pointer :: total(:, :), z(:, :)
    call block%get(1, total)
    call block%get(2, z)
    total(1, :) = total(1, :) + sum(z, 1)
  end subroutine
end module
