recursive subroutine FOLD(kernel, merge, states, shape, views, options, stat, errmsg)
  ELEMENT, intent(inout), target :: STATES
  include 'traversal.inc'
  include 'fold.inc'
  call fold(kernel, merge, states, options, stat, errmsg, TRIOT_VERB_FOR_EACH, shape, views)
end subroutine

recursive subroutine ENUMERATE_FOLD(kernel, merge, states, shape, views, options, &
                                    stat, errmsg)
  ELEMENT, intent(inout), target :: STATES
  include 'traversal.inc'
  include 'fold.inc'
  call fold(kernel, merge, states, options, stat, errmsg, TRIOT_VERB_ENUMERATE_FOR_EACH, shape, &
            views)
end subroutine

recursive subroutine PLAN_FOLD(kernel, merge, states, plan, options, stat, errmsg)
  ELEMENT, intent(inout), target :: STATES
  type(triot_plan), intent(in) :: plan
  type(triot_options), intent(in), optional :: options
  include 'fold.inc'
  call fold(kernel, merge, states, options, stat, errmsg, plan=plan)
end subroutine
