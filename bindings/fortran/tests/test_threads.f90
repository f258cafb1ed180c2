! Folds, and everything on several threads.
module test_threads
  use, intrinsic :: iso_c_binding
  use checks
  use triot
  implicit none
  private
  public :: run_thread_tests

  ! A state that owns memory, and whose merge depends on the order.
  type :: history
    integer(c_int64_t), allocatable :: lasts(:)
    integer(c_intptr_t) :: thread = 0
    logical :: several_threads = .false.
  end type

  type :: tally
    integer :: before = -1
    real(dp) :: total = 0
    type(history) :: history
  end type

  interface
    integer(c_intptr_t) function pthread_self() bind(c)
      import
    end function

    integer(c_int) function usleep(microseconds) bind(c)
      import
      integer(c_int), value :: microseconds
    end function
  end interface

  ! Inlined, that function would put its locals on the main thread's stack too.
  procedure(fills_locals), pointer :: deep

contains

  subroutine run_thread_tests()
    real(dp), allocatable, target :: a(:, :, :), b(:, :, :)
    real(dp) :: sums(8, 2), single, shared
    type(history) :: parts(6)
    integer :: k

    a = reshape(1 / ramp(70 * 60 * 50), [70, 60, 50])
    sums = 0
    call triot_fold(add_up, add_sums, sums(:, 1), [69, 60, 50], [triot_view(a)])
    call triot_fold(add_up, add_sums, sums(:, 2), [69, 60, 50], [triot_view(a)], &
                    triot_options(threads=5, grain=1))
    call check(abs(sums(1, 1) - sum(a(:69, :, :))) < 1e-11_dp, 'fold')
    call check(all(sums(:, 1) == sums(:, 2)), 'a fold has the same bits on threads')

    call triot_enumerate_fold(remember, join, parts, [2, 2, 6], &
                              options=triot_options(threads=2, grain=1))
    call check(all(parts(1)%lasts == [(k, k = 1, 6)]), 'states merge in order')
    call check(parts(1)%several_threads, 'a fold uses the threads')

    allocate (b, mold=a)
    call triot_apply(double_by_nesting, shape(b), [triot_view(b), triot_view(a)], &
                     options=triot_options(threads=4, grain=100))
    call check(all(b == 2 * a), 'kernels on threads call triot again')

    call triot_dot(single, a, b)
    call triot_dot(shared, a, b, triot_options(threads=TRIOT_ALL_CORES, grain=1))
    call check(single == shared, 'a built-in operation has the same bits on threads')
    call components_as_states(a)
    call large_stacks()
  end subroutine

  subroutine large_stacks()
    type(history), target :: caller

    call triot_set_thread_stack_size(-1, stat, message)
    call check_error(TRIOT_ERROR_INVALID_ARGUMENT, 'negative')
    call triot_set_thread_stack_size(64 * 2**20)
    caller%thread = pthread_self()
    deep => fills_locals
    call triot_for_each(go_deep, [2], context=caller, options=triot_options(threads=2, grain=1))
    call check(caller%several_threads, 'a kernel with 24 MiB of locals on a thread of triot')
    call triot_set_thread_stack_size(0)
  end subroutine

  recursive subroutine go_deep(block)
    type(triot_block), intent(inout) :: block
    select type (caller => block%context)
    type is (history)
      if (pthread_self() /= caller%thread) then
        caller%several_threads = deep()
      else if (usleep(100000) /= 0) then
        call block%stop()
      end if
    end select
  end subroutine

  recursive logical function fills_locals()
    real(dp) :: locals(3 * 2**20)
    call triot_copy(locals, 1.0_dp)
    fills_locals = all(locals == 1)
  end function

  subroutine components_as_states(a)
    real(dp), intent(in), target :: a(:, :, :)
    type(tally) :: s(4)
    real(dp) :: plain(4)
    class(*), allocatable :: polymorphic(:)
    integer :: k

    plain = 0
    call triot_fold(add_up, add_sums, plain, shape(a), [triot_view(a)])
    call triot_fold(add_up, add_sums, s(:)%total, shape(a), [triot_view(a)])
    call check(all(s%total == plain), 'components as states')
    s%total = 0
    call triot_enumerate_fold(add_up, add_sums, s(4:1:-1)%total, shape(a), [triot_view(a)])
    call check(abs(s(4)%total - plain(1)) < 1e-11_dp, 'a section of components as states')
    call check(all(s%before == -1 .and. s%history%thread == 0), 'no other component changes')

    allocate (polymorphic(4), source=0.0_dp)
    call triot_fold(add_up, add_sums, polymorphic, shape(a), [triot_view(a)])
    select type (polymorphic)
    type is (real(dp))
      call check(all(polymorphic == plain), 'polymorphic states')
    end select

    ! gfortran does not pass the address of these.
    call triot_enumerate_fold(remember, join, s(:2)%history, [1, 1, 2], stat=stat, errmsg=message)
    if (stat == TRIOT_OK) then
      call check(all(s(1)%history%lasts == [1, 2]), 'derived components as states')
    else
      call check_error(TRIOT_ERROR_INVALID_ARGUMENT, 'derived components')
      call check(.not. any([(allocated(s(k)%history%lasts), k = 1, 4)]), 'no state changes')
    end if
    call check(all(s%before == -1), 'nor does any other component')
  end subroutine

  recursive subroutine remember(block)
    type(triot_block), intent(inout) :: block
    select type (state => block%context)
    type is (history)
      state%lasts = block%index(3:3)
      ! Sleeps long enough for another thread to take a part, even on a busy machine.
      if (usleep(100000) == 0) state%thread = pthread_self()
    end select
  end subroutine

  subroutine join(into, from)
    class(*), intent(inout) :: into
    class(*), intent(in) :: from
    select type (into)
    type is (history)
      select type (from)
      type is (history)
        into%lasts = [into%lasts, from%lasts]
        if (from%thread /= into%thread) into%several_threads = .true.
      end select
    end select
  end subroutine

  recursive subroutine double_by_nesting(block)
    type(triot_block), intent(inout) :: block
    real(dp), pointer :: x(:, :), y(:, :)
    real(dp), target :: total(1)
    call block%get(1, x)
    call block%get(2, y)
    call triot_scale(x, y, 2, triot_options(threads=2, grain=1))
    total = 0
    call triot_for_each(add_up, block%shape, [triot_view(x)], total(1))
    if (abs(total(1) - sum(x)) > 1e-11_dp) x = -1
  end subroutine
end module
