! The four workloads of Heyl and Serang's paper, with smaller arrays. Each result is compared with
! Fortran's own array expression, which has to know the rank. The procedures here do not.
module workloads
  use, intrinsic :: iso_fortran_env, only: int64, real64
  use triot
  implicit none

contains

  ! The part of `large` that has the shape of `small`.
  type(triot_view) function corner(large, small)
    type(triot_view), intent(in) :: large, small
    corner = triot_view_window(large, spread(1, 1, triot_view_rank(small)), triot_view_shape(small))
  end function

  subroutine add_products(block)
    type(triot_block), intent(inout) :: block
    real(real64), pointer :: x(:, :), y(:, :)

    call block%get(1, x)
    call block%get(2, y)
    select type (total => block%context)
    type is (real(real64))
      total = total + sum(x * y)
    end select
  end subroutine

  subroutine update(block)
    type(triot_block), intent(inout) :: block
    real(real64), pointer :: x(:, :), y(:, :), z(:, :)
    integer(int64) :: i, j

    call block%get(1, x)
    call block%get(2, y)
    call block%get(3, z)
    do concurrent (j = 1:block%shape(2), i = 1:block%shape(1))
      x(i, j) = x(i, j) + y(i, j) * x(i, j) - z(i, j)
    end do
  end subroutine

  ! c = a * b, as a sum of copies of a, each scaled by an element of b and moved to its index.
  subroutine convolve_by_enumeration(c, a, b)
    type(triot_view), intent(inout) :: c
    type(triot_view), intent(in) :: a, b
    type(triot_cursor) :: cursor
    type(triot_block) :: block
    type(triot_view) :: window
    real(real64), pointer :: weight(:, :)
    integer(int64) :: i, j, tuple(TRIOT_MAX_RANK)

    call triot_fill(c, 0)
    call cursor%init(TRIOT_VERB_ENUMERATE_FOR_EACH, triot_view_shape(b), [b])
    do while (cursor%next(block))
      call block%get(1, weight)
      tuple = block%index
      do j = 1, block%shape(2)
        do i = 1, block%shape(1)
          tuple(:2) = block%index(:2) + [i, j] - 1
          window = triot_view_window(c, tuple(:block%rank), triot_view_shape(a))
          call triot_axpy(window, weight(i, j), a)
        end do
      end do
    end do
  end subroutine
end module

program paper
  use workloads
  implicit none

  call copy_and_inner_product()
  call three_shapes()
  call convolution()

contains

  subroutine report(name, error)
    character(*), intent(in) :: name
    real(real64), intent(in) :: error
    print '(a, t40, a, es8.1)', name, 'error ', error
    if (.not. error < 1e-9_real64) error stop 'the result is wrong'
  end subroutine

  subroutine copy_and_inner_product()
    real(real64), allocatable, target :: x(:, :, :), y(:, :, :)
    real(real64) :: total

    allocate (x(8, 32, 32), y(16, 32, 64))
    call random_number(y)
    call triot_copy(x, corner(triot_view(y), triot_view(x)))
    call report('1. copy', maxval(abs(x - y(:8, :, :32))))

    call triot_dot(total, x, corner(triot_view(y), triot_view(x)))
    call report('2. inner product, built in', abs(total - sum(x * y(:8, :, :32))))
    total = 0
    call triot_for_each(add_products, shape(x), [triot_view(x), triot_view(y)], context=total)
    call report('2. inner product, by a kernel', abs(total - sum(x * y(:8, :, :32))))
  end subroutine

  subroutine three_shapes()
    real(real64), allocatable, target, dimension(:, :, :, :) :: x, y, z, expected

    allocate (x(16, 13, 8, 9), y(23, 16, 16, 13), z(33, 16, 15, 16), expected(16, 13, 8, 9))
    call random_number(x)
    call random_number(y)
    call random_number(z)
    expected = x + y(:16, :13, :8, :9) * x - z(:16, :13, :8, :9)
    call triot_apply(update, shape(x), [triot_view(x), triot_view(y), triot_view(z)])
    call report('3. x = x + y * x - z', maxval(abs(x - expected)))
  end subroutine

  subroutine convolution()
    real(real64), allocatable, target, dimension(:, :) :: a, b, c, expected
    type(triot_view) :: whole
    integer :: i, j

    allocate (a(8, 64), b(8, 64), c(15, 127), expected(15, 127))
    call random_number(a)
    call random_number(b)
    expected = 0
    do j = 1, 64
      do i = 1, 8
        expected(i:i + 7, j:j + 63) = expected(i:i + 7, j:j + 63) + b(i, j) * a
      end do
    end do
    whole = triot_view(c)
    call convolve_by_enumeration(whole, triot_view(a), triot_view(b))
    call report('4. convolution, by enumeration', maxval(abs(c - expected)))
    c = 0
    call triot_convolve(c, a, b)
    call report('4. convolution, built in', maxval(abs(c - expected)))
  end subroutine
end program
