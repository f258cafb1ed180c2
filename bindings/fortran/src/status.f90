! Options, messages, and the end of a program that has not asked for stat.
module triot_m_status
  use, intrinsic :: iso_c_binding
  implicit none
  private
  public :: triot_options, triot_status_message, triot_version

  ! Set the components by name, as in triot_options(threads=2): later releases may add some.
  type, bind(c) :: triot_options
    integer(c_int) :: threads = 1
    integer(c_int64_t) :: grain = 0
    integer(c_int) :: part = 1, parts = 1
    logical(c_bool) :: any_order = .false., allow_undecided_overlap = .false.
    logical(c_bool) :: allow_fft = .false.
  end type

  interface
    ! The linked library's version: major * 1000000 + minor * 1000 + patch.
    integer(c_int32_t) function triot_version() bind(c, name='triot_version')
      import
    end function

    type(c_ptr) function c_status_message(status) bind(c, name='triot_status_message')
      import
      integer(c_int32_t), value :: status
    end function

    integer(c_size_t) function c_strlen(text) bind(c, name='strlen')
      import
      type(c_ptr), value :: text
    end function
  end interface

contains

  ! A sentence for any value of stat.
  recursive function triot_status_message(stat) result(message)
    integer, intent(in) :: stat
    character(:), allocatable :: message
    character(kind=c_char), pointer :: letters(:)
    type(c_ptr) :: text

    text = c_status_message(stat)
    call c_f_pointer(text, letters, [c_strlen(text)])
    allocate (character(size(letters)) :: message)
    message = transfer(letters, message)
  end function

  recursive subroutine error_stop(letters, length) bind(c, name='triot_f_error_stop')
    integer(c_size_t), value :: length
    character(kind=c_char), intent(in) :: letters(length)
    character(length) :: message

    message = transfer(letters, repeat(' ', length))
    error stop message
  end subroutine
end module
