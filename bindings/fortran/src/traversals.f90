! The six verbs and the two folds. The library calls run_block, which calls the user's kernel.
module triot_m_traversals
  use, intrinsic :: iso_c_binding
  use triot_m_blocks
  use triot_m_constants
  use triot_m_status, only: triot_options
  use triot_m_views, only: triot_view
  implicit none
  private
  public :: triot_kernel, triot_merge, triot_fold, triot_enumerate_fold
  public :: triot_for_each, triot_apply, triot_modify
  public :: triot_enumerate_for_each, triot_enumerate_apply, triot_enumerate_modify

  abstract interface
    subroutine triot_kernel(block)
      import
      type(triot_block), intent(inout) :: block
    end subroutine

    ! Merges the state of a later part of a fold into that of the first.
    subroutine triot_merge(into, from)
      class(*), intent(inout) :: into
      class(*), intent(in) :: from
    end subroutine
  end interface

  ! The context that the library holds. A fold has one for each state.
  type :: job
    procedure(triot_kernel), pointer, nopass :: kernel => null()
    procedure(triot_merge), pointer, nopass :: merge => null()
    class(*), pointer :: context => null()
    type(element_types) :: types
  end type

  interface
    subroutine c_traverse(verb, kernel, context, shape, views, options, stat, errmsg) &
        bind(c, name='triot_f_traverse')
      import
      integer(c_int32_t), value :: verb
      type(c_funptr), value :: kernel
      type(c_ptr), value :: context
      include 'traversal.inc'
      include 'c_report.inc'
    end subroutine

    subroutine c_fold(verb, kernel, merge, states, state_size, state_count, shape, views, options, &
                      stat, errmsg) bind(c, name='triot_f_fold')
      import
      integer(c_int32_t), value :: verb
      type(c_funptr), value :: kernel, merge
      type(c_ptr), value :: states
      integer(c_size_t), value :: state_size, state_count
      include 'traversal.inc'
      include 'c_report.inc'
    end subroutine
  end interface

contains

  recursive subroutine triot_for_each(kernel, shape, views, context, options, stat, errmsg)
    include 'verb.inc'
    call traverse(TRIOT_VERB_FOR_EACH, kernel, shape, views, context, options, stat, errmsg)
  end subroutine

  recursive subroutine triot_apply(kernel, shape, views, context, options, stat, errmsg)
    include 'verb.inc'
    call traverse(TRIOT_VERB_APPLY, kernel, shape, views, context, options, stat, errmsg)
  end subroutine

  recursive subroutine triot_modify(kernel, shape, views, context, options, stat, errmsg)
    include 'verb.inc'
    call traverse(TRIOT_VERB_MODIFY, kernel, shape, views, context, options, stat, errmsg)
  end subroutine

  recursive subroutine triot_enumerate_for_each(kernel, shape, views, context, options, stat, &
                                                errmsg)
    include 'verb.inc'
    call traverse(TRIOT_VERB_ENUMERATE_FOR_EACH, kernel, shape, views, context, options, stat, &
                  errmsg)
  end subroutine

  recursive subroutine triot_enumerate_apply(kernel, shape, views, context, options, stat, errmsg)
    include 'verb.inc'
    call traverse(TRIOT_VERB_ENUMERATE_APPLY, kernel, shape, views, context, options, stat, errmsg)
  end subroutine

  recursive subroutine triot_enumerate_modify(kernel, shape, views, context, options, stat, errmsg)
    include 'verb.inc'
    call traverse(TRIOT_VERB_ENUMERATE_MODIFY, kernel, shape, views, context, options, stat, errmsg)
  end subroutine

  recursive subroutine triot_fold(kernel, merge, states, shape, views, options, stat, errmsg)
    include 'fold.inc'
    call fold(TRIOT_VERB_FOR_EACH, kernel, merge, states, shape, views, options, stat, errmsg)
  end subroutine

  recursive subroutine triot_enumerate_fold(kernel, merge, states, shape, views, options, stat, &
                                            errmsg)
    include 'fold.inc'
    call fold(TRIOT_VERB_ENUMERATE_FOR_EACH, kernel, merge, states, shape, views, options, stat, &
              errmsg)
  end subroutine

  recursive subroutine traverse(verb, kernel, shape, views, context, options, stat, errmsg)
    integer(c_int), intent(in) :: verb
    include 'verb.inc'
    type(job), target :: whole

    whole%kernel => kernel
    whole%types = types_of(views)
    if (present(context)) whole%context => context
    call c_traverse(verb, c_funloc(run_block), c_loc(whole), shape, views, options, stat, errmsg)
  end subroutine

  recursive subroutine fold(verb, kernel, merge, states, shape, views, options, stat, errmsg)
    integer(c_int), intent(in) :: verb
    include 'fold.inc'
    ! Never empty, so that it has an address.
    type(job), target :: parts(max(1, size(states)))
    integer :: k

    do k = 1, size(states)
      parts(k)%kernel => kernel
      parts(k)%merge => merge
      parts(k)%types = types_of(views)
      parts(k)%context => states(k)
    end do
    call c_fold(verb, c_funloc(run_block), c_funloc(merge_parts), c_loc(parts(1)), &
                storage_size(parts, c_size_t) / 8, size(states, kind=c_size_t), shape, views, &
                options, stat, errmsg)
  end subroutine

  recursive integer(c_int) function run_block(raw, context) bind(c, name='triot_f_run_block')
    type(c_block), intent(in) :: raw
    type(c_ptr), value :: context
    type(job), pointer :: part
    type(triot_block) :: whole
    integer(c_int64_t) :: number

    call c_f_pointer(context, part)
    call load(whole, raw, part%types)
    whole%context => part%context
    run_block = 1
    if (fits_pointers(whole)) then
      call part%kernel(whole)
      if (has_stopped(whole)) return
    else
      do number = 1, piece_count(whole)
        block
          type(triot_block) :: piece
          call cut(piece, whole, number)
          call part%kernel(piece)
          if (has_stopped(piece)) return
        end block
      end do
    end if
    run_block = 0
  end function

  recursive subroutine merge_parts(into, from) bind(c, name='triot_f_merge_parts')
    type(c_ptr), value :: into, from
    type(job), pointer :: first, later

    call c_f_pointer(into, first)
    call c_f_pointer(from, later)
    call first%merge(first%context, later%context)
  end subroutine
end module
