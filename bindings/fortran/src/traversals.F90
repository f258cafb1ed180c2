! What runs a kernel. The library calls run_block, which calls the user's procedure.
#include "compiler.h"

module triot_m_traversals
  use, intrinsic :: iso_c_binding
  use triot_m_blocks
  use triot_m_constants
  use triot_m_native
  use triot_m_plans, only: triot_plan, prepare_for
  use triot_m_status, only: triot_options
  use triot_m_views, only: triot_view, triot_view_rank, triot_view_shape
  implicit none
  private
  public :: triot_kernel, triot_merge, triot_fold, triot_enumerate_fold
  public :: triot_plan_run, triot_plan_fold, triot_lanes, triot_accumulate
  public :: triot_for_each, triot_apply, triot_modify
  public :: triot_enumerate_for_each, triot_enumerate_apply, triot_enumerate_modify

  abstract interface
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
    ! Several threads have one job, unless it is a fold's.
    logical :: is_shared = .false.
    type(triot_block) :: block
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

    subroutine c_plan_run(kernel, context, plan, options, stat, errmsg) &
        bind(c, name='triot_f_plan_run')
      import
      type(c_funptr), value :: kernel
      type(c_ptr), value :: context
      type(triot_plan), intent(in) :: plan
      include 'options_and_report.inc'
    end subroutine

    subroutine c_lanes(kernel, context, axis, written, views, options, stat, errmsg) &
        bind(c, name='triot_f_lanes')
      import
      type(c_funptr), value :: kernel
      type(c_ptr), value :: context
      integer(c_int), value :: axis
      integer(c_int), value :: written
      type(triot_view), intent(in) :: views(:)
      include 'options_and_report.inc'
    end subroutine

    subroutine c_accumulate(kernel, context, axes, written, views, options, stat, errmsg) &
        bind(c, name='triot_f_accumulate')
      import
      type(c_funptr), value :: kernel
      type(c_ptr), value :: context
      type(*), intent(in) :: axes(:)
      integer(c_int), value :: written
      type(triot_view), intent(in) :: views(:)
      include 'options_and_report.inc'
    end subroutine

    subroutine c_fold(kernel, merge, states, state_size, state_count, are_found, plan, verb, &
                      shape, views, options, stat, errmsg) bind(c, name='triot_f_fold')
      import
      type(c_funptr), value :: kernel, merge
      type(c_ptr), value :: states
      integer(c_size_t), value :: state_size, state_count
      logical(c_bool), value :: are_found
      include 'plan_or_traversal.inc'
      include 'c_report.inc'
    end subroutine
  end interface

#ifdef LOSES_COMPONENTS
  ! States of an intrinsic type avoid class(*), and so may be components. The standard would call
  ! these ambiguous. gfortran does not, and tries the last first.
#define FOLD triot_fold
#define ENUMERATE_FOLD triot_enumerate_fold
#define PLAN_FOLD triot_plan_fold
#define TEMPLATE "fold_names.inc"
#include "one_type.inc"
#include "each_state_type.inc"
#undef TEMPLATE
#endif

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

  recursive subroutine triot_plan_run(kernel, plan, context, options, stat, errmsg)
    procedure(triot_kernel) :: kernel
    type(triot_plan), intent(in) :: plan
    class(*), target, optional :: context
    type(triot_options), intent(in), optional :: options
    include 'report.inc'
    type(job), target :: whole

    call describe(whole, kernel, context, options)
    call prepare_for(whole%block, plan)
    call c_plan_run(c_funloc(run_block), c_loc(whole), plan, options, stat, errmsg)
  end subroutine

  recursive subroutine triot_lanes(kernel, axis, written, views, context, options, stat, errmsg)
    integer, intent(in) :: axis
    include 'along.inc'
    type(job), target :: whole
    integer :: k

    call describe(whole, kernel, context, options)
    call prepare(whole%block, TRIOT_VERB_MODIFY, views)
    do k = 1, size(views)
      if (axis < 1 .or. axis > triot_view_rank(views(k))) exit
      associate (lengths => triot_view_shape(views(k)))
        if (lengths(axis) == 1) call flatten(whole%block, k)
      end associate
    end do
    call c_lanes(c_funloc(run_block), c_loc(whole), axis, written, views, options, stat, errmsg)
  end subroutine

  recursive subroutine triot_accumulate(kernel, axes, written, views, context, options, stat, &
                                        errmsg)
    type(*), intent(in) :: axes(:)
    include 'along.inc'
    type(job), target :: whole
    integer :: k

    call describe(whole, kernel, context, options)
    call prepare(whole%block, TRIOT_VERB_MODIFY, views)
    do k = 1, min(written, size(views))
      call flatten(whole%block, k)
    end do
    call c_accumulate(c_funloc(run_block), c_loc(whole), axes, written, views, options, stat, &
                      errmsg)
  end subroutine

#ifdef LOSES_COMPONENTS
#define TEMPLATE "folds.inc"
#define STATES states(:)
#include "each_state_type.inc"
#undef STATES
#define STATES states(..)
#else
#define STATES states(:)
#endif

#define ELEMENT class(*)
#define FOLD triot_fold
#define ENUMERATE_FOLD triot_enumerate_fold
#define PLAN_FOLD triot_plan_fold
#include "folds.inc"

  recursive subroutine traverse(verb, kernel, shape, views, context, options, stat, errmsg)
    integer(c_int), intent(in) :: verb
    include 'verb.inc'
    type(job), target :: whole

    call describe(whole, kernel, context, options)
    call prepare(whole%block, verb, views)
    call c_traverse(verb, c_funloc(run_block), c_loc(whole), shape, views, options, stat, errmsg)
  end subroutine

  recursive subroutine describe(whole, kernel, context, options)
    type(job), intent(inout) :: whole
    procedure(triot_kernel) :: kernel
    class(*), target, optional :: context
    type(triot_options), intent(in), optional :: options

    whole%kernel => kernel
    if (present(options)) whole%is_shared = options%threads > 1
    if (present(context)) whole%context => context
  end subroutine

  recursive subroutine fold(kernel, merge, states, options, stat, errmsg, verb, shape, views, plan)
    class(*), intent(inout), target :: STATES
    include 'plan_or_traversal.inc'
    include 'fold.inc'
    type(job), allocatable, target :: parts(:)
    logical(c_bool) :: are_found

    ! Never empty, so that it has an address.
    allocate (parts(max(1, size(states))))
    parts(1)%kernel => kernel
    parts(1)%merge => merge
    if (present(plan)) then
      call prepare_for(parts(1)%block, plan)
    else
      call prepare(parts(1)%block, verb, views)
    end if
    parts(2:) = parts(1)
#ifdef LOSES_COMPONENTS
    are_found = finds_states(states)
    select rank (states)
    rank (1)
      call point_at(parts, states)
    end select
#else
    are_found = .true.
    call point_at(parts, states)
#endif
    call c_fold(c_funloc(run_block), c_funloc(merge_parts), c_loc(parts(1)), &
                storage_size(parts, c_size_t) / 8, size(states, kind=c_size_t), are_found, &
                plan, verb, shape, views, options, stat, errmsg)
  end subroutine

  recursive subroutine point_at(parts, states)
    type(job), intent(inout) :: parts(:)
    class(*), intent(inout), target :: states(:)
    integer :: k

    do k = 1, size(states)
      parts(k)%context => states(k)
    end do
  end subroutine

  recursive integer(c_int) function run_block(raw, context) bind(c, name='triot_f_run_block')
    type(c_block), intent(in) :: raw
    type(c_ptr), value :: context
    type(job), pointer :: part

    call c_f_pointer(context, part)
    if (part%is_shared) then
      block
        type(triot_block) :: own
        own = part%block
        own%context => part%context
        run_block = merge(1, 0, visit(own, raw, part%kernel))
      end block
    else
      part%block%context => part%context
      run_block = merge(1, 0, visit(part%block, raw, part%kernel))
    end if
  end function

  recursive subroutine merge_parts(into, from) bind(c, name='triot_f_merge_parts')
    type(c_ptr), value :: into, from
    type(job), pointer :: first, later

    call c_f_pointer(into, first)
    call c_f_pointer(from, later)
    call first%merge(first%context, later%context)
  end subroutine
end module
