recursive subroutine FOLD(kernel, merge, states, shape, views, options, stat, errmsg)
  ELEMENT, intent(inout), target :: STATES
  include 'fold.inc'
  call fold(TRIOT_VERB_FOR_EACH, kernel, merge, states, shape, views, options, stat, errmsg)
end subroutine

recursive subroutine ENUMERATE_FOLD(kernel, merge, states, shape, views, options, &
                                    stat, errmsg)
  ELEMENT, intent(inout), target :: STATES
  include 'fold.inc'
  call fold(TRIOT_VERB_ENUMERATE_FOR_EACH, kernel, merge, states, shape, views, options, stat, &
            errmsg)
end subroutine
