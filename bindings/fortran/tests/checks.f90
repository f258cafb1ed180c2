! What the tests share.
module checks
  use, intrinsic :: iso_fortran_env, only: real64
  use triot
  implicit none
  private
  public :: dp, check, check_error, ramp, elements, stat, message, report, add_up, add_sums

  integer, parameter :: dp = real64
  ! For every call that is expected to fail.
  integer :: stat = 0
  character(200) :: message = ''
  integer :: passed = 0, failed = 0

contains

  subroutine check(condition, what)
    logical, intent(in) :: condition
    character(*), intent(in) :: what
    if (condition) then
      passed = passed + 1
    else
      failed = failed + 1
      print '(2a)', 'FAILED: ', what
    end if
  end subroutine

  ! Checks, and then clears, what the last call left in stat and message.
  subroutine check_error(expected, words)
    integer, intent(in) :: expected
    character(*), intent(in) :: words
    call check(stat == expected .and. index(message, words) > 0, words // ', not ' // trim(message))
    stat = 0
    message = ''
  end subroutine

  ! 1, 2, 3 and so on.
  pure function ramp(n)
    integer, intent(in) :: n
    real(dp) :: ramp(n)
    integer :: k
    ramp = [(real(k, dp), k = 1, n)]
  end function

  ! The elements of a view of real(dp), in array element order.
  function elements(view)
    type(triot_view), intent(in) :: view
    real(dp), allocatable, target :: elements(:)
    type(triot_view) :: dense
    allocate (elements(triot_view_len(view)))
    dense = triot_view_reshape(triot_view(elements), triot_view_shape(view))
    call triot_copy(dense, view)
  end function

  ! A kernel and a merge for a sum.
  recursive subroutine add_up(block)
    type(triot_block), intent(inout) :: block
    real(dp), pointer :: x(:, :)
    call block%get(1, x)
    select type (total => block%context)
    type is (real(dp))
      total = total + sum(x)
    end select
  end subroutine

  subroutine add_sums(into, from)
    class(*), intent(inout) :: into
    class(*), intent(in) :: from
    select type (into)
    type is (real(dp))
      select type (from)
      type is (real(dp))
        into = into + from
      end select
    end select
  end subroutine

  subroutine report()
    print '(a, i0, a, i0, a)', 'fortran: ', passed, ' passed, ', failed, ' failed'
    if (failed > 0) error stop
  end subroutine
end module
