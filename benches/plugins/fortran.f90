! The Fortran contenders. See problem.h, whose shapes are row-major and so are reversed here.
module fortran_contenders
  use, intrinsic :: iso_c_binding
  use triot
  implicit none
  private
  public :: gfortran_copy, gfortran_dot, gfortran_update, gfortran_convolve
  public :: fortran_kernel_copy, fortran_kernel_dot, fortran_kernel_update, fortran_kernel_convolve
  public :: fortran_builtin_copy, fortran_builtin_dot, fortran_builtin_convolve

  type, bind(c) :: problem
    integer(c_size_t) :: rank
    integer(c_size_t) :: shape(32, 8)
    type(c_ptr) :: data(8)
  end type

  ! For the outer kernel of the convolution.
  type :: convolution
    type(triot_view) :: whole, a
  end type

contains

  pure function lengths(p, k)
    type(problem), intent(in) :: p
    integer, intent(in) :: k
    integer(c_size_t) :: lengths(p%rank)
    lengths = p%shape(p%rank:1:-1, k)
  end function

  ! gfortran's own array expressions. They work on explicit-shape dummy arguments, which it knows
  ! to be dense and distinct, so it makes no temporary.

  function flat(p, k)
    type(problem), intent(in) :: p
    integer, intent(in) :: k
    real(c_double), pointer, contiguous :: flat(:)
    call c_f_pointer(p%data(k), flat, [product(lengths(p, k))])
  end function

  real(c_double) function gfortran_copy(p) bind(c)
    type(problem), intent(in) :: p
    call copy(flat(p, 1), lengths(p, 1), flat(p, 2), lengths(p, 2))
    gfortran_copy = 0
  contains
    subroutine copy(x, n, y, m)
      integer(c_size_t), intent(in) :: n(3), m(3)
      real(c_double), intent(out) :: x(n(1), n(2), n(3))
      real(c_double), intent(in) :: y(m(1), m(2), m(3))
      x = y(:n(1), :n(2), :n(3))
    end subroutine
  end function

  real(c_double) function gfortran_dot(p) bind(c)
    type(problem), intent(in) :: p
    gfortran_dot = dot(flat(p, 1), lengths(p, 1), flat(p, 2), lengths(p, 2))
  contains
    real(c_double) function dot(x, n, y, m)
      integer(c_size_t), intent(in) :: n(3), m(3)
      real(c_double), intent(in) :: x(n(1), n(2), n(3)), y(m(1), m(2), m(3))
      dot = sum(x * y(:n(1), :n(2), :n(3)))
    end function
  end function

  real(c_double) function gfortran_update(p) bind(c)
    type(problem), intent(in) :: p
    call update(flat(p, 1), lengths(p, 1), flat(p, 2), lengths(p, 2), flat(p, 3), lengths(p, 3))
    gfortran_update = 0
  contains
    subroutine update(x, n, y, m, z, l)
      integer(c_size_t), intent(in) :: n(4), m(4), l(4)
      real(c_double), intent(inout) :: x(n(1), n(2), n(3), n(4))
      real(c_double), intent(in) :: y(m(1), m(2), m(3), m(4)), z(l(1), l(2), l(3), l(4))
      x = x + (y(:n(1), :n(2), :n(3), :n(4)) * x - z(:n(1), :n(2), :n(3), :n(4)))
    end subroutine
  end function

  real(c_double) function gfortran_convolve(p) bind(c)
    type(problem), intent(in) :: p
    call convolve(flat(p, 1), flat(p, 2), lengths(p, 2), flat(p, 3), lengths(p, 3))
    gfortran_convolve = 0
  contains
    subroutine convolve(c, a, n, b, m)
      integer(c_size_t), intent(in) :: n(2), m(2)
      real(c_double), intent(out) :: c(n(1) + m(1) - 1, n(2) + m(2) - 1)
      real(c_double), intent(in) :: a(n(1), n(2)), b(m(1), m(2))
      integer(c_size_t) :: i, j
      c = 0
      do j = 1, m(2)
        do i = 1, m(1)
          c(i:i + n(1) - 1, j:j + n(2) - 1) = c(i:i + n(1) - 1, j:j + n(2) - 1) + b(i, j) * a
        end do
      end do
    end subroutine
  end function

  ! triot, at any rank.

  type(triot_view) function view(p, k)
    type(problem), intent(in) :: p
    integer, intent(in) :: k
    view = triot_view_init(p%data(k), TRIOT_F64, lengths(p, k))
  end function

  real(c_double) function fortran_kernel_copy(p) bind(c)
    type(problem), intent(in) :: p
    call triot_apply(copy_block, lengths(p, 1), [view(p, 1), view(p, 2)])
    fortran_kernel_copy = 0
  end function

  real(c_double) function fortran_kernel_dot(p) bind(c) result(total)
    type(problem), intent(in) :: p
    total = 0
    call triot_for_each(dot_block, lengths(p, 1), [view(p, 1), view(p, 2)], total)
  end function

  real(c_double) function fortran_kernel_update(p) bind(c)
    type(problem), intent(in) :: p
    call triot_apply(update_block, lengths(p, 1), [view(p, 1), view(p, 2), view(p, 3)])
    fortran_kernel_update = 0
  end function

  ! One traversal inside another, as in the paper's algorithm 15.
  real(c_double) function fortran_kernel_convolve(p) bind(c)
    type(problem), intent(in) :: p
    type(convolution) :: job
    job = convolution(view(p, 1), view(p, 2))
    call triot_fill(job%whole, 0.0_c_double)
    call triot_enumerate_for_each(spread_block, lengths(p, 3), [view(p, 3)], job)
    fortran_kernel_convolve = 0
  end function

  ! gfortran vectorises loops over dummy arguments, and not those over pointers.

  subroutine copy_block(block)
    type(triot_block), intent(inout) :: block
    real(c_double), pointer :: x(:, :), y(:, :)
    call block%get(1, x)
    call block%get(2, y)
    call copy(x, y)
  contains
    subroutine copy(x, y)
      real(c_double), intent(out) :: x(:, :)
      real(c_double), intent(in) :: y(:, :)
      x = y
    end subroutine
  end subroutine

  subroutine dot_block(block)
    type(triot_block), intent(inout) :: block
    real(c_double), pointer :: x(:, :), y(:, :)
    call block%get(1, x)
    call block%get(2, y)
    select type (total => block%context)
    type is (real(c_double))
      total = total + dot(x, y)
    end select
  contains
    real(c_double) function dot(x, y)
      real(c_double), intent(in) :: x(:, :), y(:, :)
      dot = sum(x * y)
    end function
  end subroutine

  subroutine update_block(block)
    type(triot_block), intent(inout) :: block
    real(c_double), pointer :: x(:, :), y(:, :), z(:, :)
    call block%get(1, x)
    call block%get(2, y)
    call block%get(3, z)
    call update(x, y, z)
  contains
    subroutine update(x, y, z)
      real(c_double), intent(inout) :: x(:, :)
      real(c_double), intent(in) :: y(:, :), z(:, :)
      x = x + (y * x - z)
    end subroutine
  end subroutine

  subroutine spread_block(block)
    type(triot_block), intent(inout) :: block
    real(c_double), pointer :: b(:, :)
    integer(c_int64_t) :: i, j, start(TRIOT_MAX_RANK)
    type(triot_view) :: window
    call block%get(1, b)
    start = block%index
    select type (job => block%context)
    type is (convolution)
      do j = 1, block%shape(2)
        do i = 1, block%shape(1)
          start(:2) = block%index(:2) + [i, j] - 1
          window = triot_view_window(job%whole, start(:block%rank), triot_view_shape(job%a))
          call triot_apply(axpy_block, triot_view_shape(job%a), [window, job%a], b(i, j))
        end do
      end do
    end select
  end subroutine

  subroutine axpy_block(block)
    type(triot_block), intent(inout) :: block
    real(c_double), pointer :: c(:, :), a(:, :)
    call block%get(1, c)
    call block%get(2, a)
    select type (weight => block%context)
    type is (real(c_double))
      call axpy(c, weight, a)
    end select
  contains
    subroutine axpy(c, weight, a)
      real(c_double), intent(inout) :: c(:, :)
      real(c_double), intent(in) :: weight, a(:, :)
      c = c + weight * a
    end subroutine
  end subroutine

  ! The corner of array 2 that has the shape of array 1.
  type(triot_view) function corner(p)
    type(problem), intent(in) :: p
    corner = triot_view_window(view(p, 2), 0 * lengths(p, 1) + 1, lengths(p, 1))
  end function

  real(c_double) function fortran_builtin_copy(p) bind(c)
    type(problem), intent(in) :: p
    type(triot_view) :: dst
    dst = view(p, 1)
    call triot_copy(dst, corner(p))
    fortran_builtin_copy = 0
  end function

  real(c_double) function fortran_builtin_dot(p) bind(c) result(total)
    type(problem), intent(in) :: p
    total = 0
    call triot_dot(total, view(p, 1), corner(p))
  end function

  real(c_double) function fortran_builtin_convolve(p) bind(c)
    type(problem), intent(in) :: p
    type(triot_view) :: dst
    dst = view(p, 1)
    call triot_convolve(dst, view(p, 2), view(p, 3))
    fortran_builtin_convolve = 0
  end function
end module
